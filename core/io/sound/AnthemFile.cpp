#include "core/io/sound/AnthemFile.h"

#include "core/io/sound/SoundFile.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <filesystem>
#include <fstream>

namespace cordage::anthem {
namespace {

constexpr std::string_view signature = "ANTHEM";
constexpr std::size_t fileSize = signature.size() + (cycleLength + 1) * sizeof(double);

} // namespace

bool isFileName(std::string_view file) {
    constexpr std::string_view extension = ".wavetable";
    return file.size() >= extension.size() &&
           std::ranges::equal(file.substr(file.size() - extension.size()), extension,
                              [](unsigned char letter, char wanted) { return std::tolower(letter) == wanted; });
}

std::vector<float> read(const std::string& file) {
    const auto failure = [&](std::string_view cause) {
        return SoundFileError(fmt::format("cannot read '{}': {}", file, cause));
    };
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(file, error);
    if (error)
        throw failure(error.message());
    std::string bytes(std::min<std::uintmax_t>(size, fileSize), '\0');
    if (!std::ifstream(file, std::ios::binary).read(bytes.data(), std::ssize(bytes)))
        throw failure(std::generic_category().message(errno));
    if (!bytes.starts_with(signature))
        throw failure("its signature is wrong: a wavetable file begins with ANTHEM");
    if (size != fileSize)
        throw failure(fmt::format("its length is wrong: it has {} bytes, and a wavetable file has {}", size, fileSize));

    std::vector<float> cycle(cycleLength);
    for (std::size_t index = 0; index < cycle.size(); ++index) {
        std::uint64_t bits = 0;
        for (std::size_t byte = 0; byte < sizeof bits; ++byte)
            bits |= std::uint64_t{static_cast<unsigned char>(bytes[signature.size() + index * sizeof bits + byte])}
                    << (8 * byte);
        cycle[index] = static_cast<float>(std::bit_cast<double>(bits));
        if (!std::isfinite(cycle[index]))
            throw failure(fmt::format("point {} is not a finite number", index));
    }
    return cycle;
}

std::string encode(std::span<const float, cycleLength> cycle) {
    std::string bytes(signature);
    for (std::size_t index = 0; index <= cycle.size(); ++index) {
        const auto bits = std::bit_cast<std::uint64_t>(static_cast<double>(cycle[index % cycle.size()]));
        for (std::size_t byte = 0; byte < sizeof bits; ++byte)
            bytes.push_back(static_cast<char>(bits >> (8 * byte)));
    }
    return bytes;
}

} // namespace cordage::anthem
