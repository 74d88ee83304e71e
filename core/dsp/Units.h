#pragma once

#include <algorithm>
#include <cmath>

/// Pitch and level, with Pd's limits. Unity is at 100 dB, and 0 dB stands for silence.
namespace cordage::dsp {

inline double pitchToHertz(double pitch) {
    return pitch <= -1500 ? 0 : 440 * std::exp2((std::min(pitch, 1499.0) - 69) / 12);
}

inline double hertzToPitch(double hertz) {
    return hertz > 0 ? 69 + 12 * std::log2(hertz / 440) : -1500;
}

inline double decibelsToAmplitude(double decibels) {
    return decibels <= 0 ? 0 : std::pow(10.0, (std::min(decibels, 485.0) - 100) / 20);
}

inline double decibelsToPower(double decibels) {
    return decibels <= 0 ? 0 : std::pow(10.0, (std::min(decibels, 870.0) - 100) / 10);
}

inline double amplitudeToDecibels(double amplitude) {
    return amplitude <= 0 ? 0 : std::max(0.0, 100 + 20 * std::log10(amplitude));
}

inline double powerToDecibels(double power) {
    return power <= 0 ? 0 : std::max(0.0, 100 + 10 * std::log10(power));
}

} // namespace cordage::dsp
