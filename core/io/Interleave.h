#pragma once

#include <cstddef>

namespace cordage {

/// From `Frames` samples of each channel in turn to `Frames` frames.
template <std::size_t Frames>
void interleave(const float* __restrict planar, float* __restrict frames, std::size_t channels) {
    // Spelt out, the usual case compiles to vector shuffles.
    if (channels == 2) {
        for (std::size_t frame = 0; frame < Frames; ++frame) {
            frames[2 * frame] = planar[frame];
            frames[2 * frame + 1] = planar[Frames + frame];
        }
        return;
    }
    for (std::size_t channel = 0; channel < channels; ++channel)
        for (std::size_t frame = 0; frame < Frames; ++frame)
            frames[frame * channels + channel] = planar[channel * Frames + frame];
}

template <std::size_t Frames>
void deinterleave(const float* __restrict frames, float* __restrict planar, std::size_t channels) {
    for (std::size_t channel = 0; channel < channels; ++channel)
        for (std::size_t frame = 0; frame < Frames; ++frame)
            planar[channel * Frames + frame] = frames[frame * channels + channel];
}

} // namespace cordage
