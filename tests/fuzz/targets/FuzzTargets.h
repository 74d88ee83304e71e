#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

/// Each target gives any bytes to one parser, and then uses what it made. It returns whether the parser accepted them.
/// A refusal is caught; any exception that gets out is a find.
namespace cordage::fuzz {

struct Target {
    /// Also the name of its folder in the corpus.
    std::string_view name;
    bool (*run)(std::string_view bytes);
};

std::span<const Target> targets();

inline void require(bool holds, std::string_view promise) {
    if (!holds)
        throw std::logic_error("a promise is broken: " + std::string(promise));
}

bool tryPd(std::string_view bytes);
bool tryJson(std::string_view bytes);
bool tryMessage(std::string_view bytes);
bool tryFudi(std::string_view bytes);
bool tryOsc(std::string_view bytes);
bool tryMidi(std::string_view bytes);
bool tryCsv(std::string_view bytes);
bool tryFormula(std::string_view bytes);
bool tryIfl(std::string_view bytes);
bool tryLSystem(std::string_view bytes);

} // namespace cordage::fuzz
