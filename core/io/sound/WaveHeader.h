#pragma once

#include "core/io/sound/SoundFile.h"

namespace cordage {

/// All that stands before the samples of a WAVE or an RF64 file. Its length does not depend on `frames`. An odd number
/// of bytes of samples must be followed by a zero.
///
/// libsndfile's headers will not do: they cannot go down a pipe, and sox warns of both kinds that it has for floats.
std::string waveHeader(const SoundFormat& sound, int channels, int sampleRate, std::uint64_t frames);

} // namespace cordage
