#pragma once

#include "core/dsp/Processor.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace cordage::objects {

/// The latest samples of each channel of a signal, kept for a display to look at between blocks.
class RecentSignal {
public:
    static constexpr int mostChannels = 16;

    /// Keeps the samples if nothing changes.
    void resize(int channels, std::size_t length) {
        const auto count = static_cast<std::size_t>(channels);
        if (count == channels_ && length == length_)
            return;
        channels_ = count;
        length_ = length;
        next_ = 0;
        samples_.assign(channels_ * length_, 0);
    }

    std::size_t channels() const { return channels_; }

    /// Returns false once all that is kept has been silence for a while, so that the picture cannot have changed.
    bool record(const dsp::Block& block) {
        const auto frames = static_cast<std::size_t>(block.frames);
        bool isSilent = true;
        for (std::size_t channel = 0; channel < channels_; ++channel) {
            std::span<const float> in = block.in(0, static_cast<int>(channel));
            isSilent = isSilent && std::ranges::all_of(in, [](float sample) { return sample == 0; });
            for (std::size_t at = next_; !in.empty(); at = 0) {
                const std::size_t count = std::min(in.size(), length_ - at);
                std::copy_n(in.begin(), count, &samples_[channel * length_ + at]);
                in = in.subspan(count);
            }
        }
        next_ = (next_ + frames) % length_;
        const bool wasStill = silentFrames_ >= length_;
        silentFrames_ = isSilent ? std::min(silentFrames_ + frames, length_) : 0;
        return !(wasStill && isSilent);
    }

    /// Oldest first. What is not a finite number reads as 0.
    std::vector<float> read(std::size_t channel) const {
        std::vector<float> ordered(length_);
        const float* ring = &samples_[channel * length_];
        std::rotate_copy(ring, ring + next_, ring + length_, ordered.begin());
        std::ranges::replace_if(
            ordered, [](float sample) { return !std::isfinite(sample); }, 0.0F);
        return ordered;
    }

private:
    std::vector<float> samples_;
    std::size_t channels_ = 0;
    std::size_t length_ = 1;
    std::size_t next_ = 0;
    std::size_t silentFrames_ = 0;
};

} // namespace cordage::objects
