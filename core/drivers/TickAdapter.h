#pragma once

#include "core/drivers/Driver.h"

#include <vector>

namespace cordage::drivers {

/// One callback's buffers, one for each channel.
struct Period {
    std::span<const float* const> inputs;
    std::span<float* const> outputs;
    std::size_t frames = 0;
};

/// Cuts a device's periods into ticks.
class TickAdapter {
public:
    TickAdapter(const AudioFormat& format, MidiQueues* midi);

    /// The frames by which the output comes late: none if the period is made of whole ticks.
    static std::size_t delayFor(std::size_t period) { return period % tickFrames == 0 ? 0 : tickFrames; }
    /// How many frames have come in.
    std::uint64_t position() const { return position_; }

    void process(DriverClient& client, const Period& period);

private:
    AudioFormat format_;
    MidiQueues* midi_;
    std::vector<float> input_;
    std::vector<float> output_;
    std::size_t filled_ = 0;
    std::size_t delay_ = 0;
    std::uint64_t position_ = 0;
};

} // namespace cordage::drivers
