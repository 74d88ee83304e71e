#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

namespace cordage::dsp {

/// A saw falls and a ramp rises.
enum class Shape { Sine, Square, Saw, Ramp, Triangle, SmoothSquare, SmoothSaw };

inline std::optional<Shape> shapeNamed(std::string_view name) {
    constexpr std::array<std::string_view, 7> names{"sine",     "square",       "saw",      "ramp",
                                                    "triangle", "smoothsquare", "smoothsaw"};
    const auto* found = std::ranges::find(names, name == "sawtooth" ? "saw" : name);
    return found != names.end() ? std::optional(static_cast<Shape>(found - names.begin())) : std::nullopt;
}

} // namespace cordage::dsp
