#pragma once

#include <span>
#include <string>
#include <vector>

/// The .wavetable files of the Anthem synthesizer: `ANTHEM`, then 4,096 little-endian doubles, of which the last
/// repeats the first.
namespace cordage::anthem {

inline constexpr std::size_t cycleLength = 4095;

/// By its extension, in any case.
bool isFileName(std::string_view file);

/// The cycle, without the repeated point. Throws SoundFileError.
std::vector<float> read(const std::string& file);

/// The bytes of a file.
std::string encode(std::span<const float, cycleLength> cycle);

} // namespace cordage::anthem
