#include "core/drivers/TickAdapter.h"

#include <algorithm>
#include <utility>

namespace cordage::drivers {

TickAdapter::TickAdapter(const AudioFormat& format, MidiQueues* midi)
    : format_(format), midi_(midi), input_(format.inputSamples()), output_(format.outputSamples()) {}

void TickAdapter::process(DriverClient& client, const Period& period) {
    if (const std::size_t delay = delayFor(period.frames); std::exchange(delay_, delay) != delay) {
        filled_ = 0;
        std::ranges::fill(output_, 0.0F);
    }
    for (std::size_t done = 0; done < period.frames;) {
        const std::size_t count = std::min(tickFrames - filled_, period.frames - done);
        const auto play = [&, first = filled_] {
            for (std::size_t channel = 0; channel < period.outputs.size(); ++channel)
                std::copy_n(&output_[channel * tickFrames + first], count, period.outputs[channel] + done);
        };
        for (std::size_t channel = 0; channel < period.inputs.size(); ++channel)
            std::copy_n(period.inputs[channel] + done, count, &input_[channel * tickFrames + filled_]);
        // The previous tick plays while this one is gathered.
        if (delay_ != 0)
            play();
        position_ += count;
        filled_ = (filled_ + count) % tickFrames;
        if (filled_ == 0 && !client.tick({format_, input_, output_, midi_, position_ - tickFrames}))
            std::ranges::fill(output_, 0.0F);
        if (delay_ == 0)
            play();
        done += count;
    }
}

} // namespace cordage::drivers
