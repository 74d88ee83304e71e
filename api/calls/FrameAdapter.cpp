#include "api/calls/FrameAdapter.h"

#include "core/io/Interleave.h"

#include <algorithm>

namespace cordage::api {

FrameAdapter::FrameAdapter(Engine& engine, bool hasWholeTicks)
    : engine_(engine), hasWholeTicks_(hasWholeTicks),
      inputs_(static_cast<std::size_t>(engine.settings().inputChannels)),
      outputs_(static_cast<std::size_t>(engine.settings().outputChannels)), framesIn_(tick * inputs_),
      planarIn_(tick * inputs_), planarOut_(tick * outputs_), framesOut_(tick * outputs_) {}

void FrameAdapter::process(const float* input, float* output, std::size_t frames) {
    for (std::size_t done = 0; done < frames;) {
        const std::size_t piece = std::min(frames - done, tick - position_);
        if (position_ == 0 && !hasWholeTicks_)
            computeTick();
        takeInput(input != nullptr ? input + done * inputs_ : nullptr, piece);
        if (hasWholeTicks_)
            computeTick();
        std::copy_n(framesOut_.data() + position_ * outputs_, piece * outputs_, output + done * outputs_);
        position_ = (position_ + piece) % tick;
        done += piece;
    }
}

void FrameAdapter::takeInput(const float* input, std::size_t frames) {
    float* const place = framesIn_.data() + position_ * inputs_;
    if (input != nullptr)
        std::copy_n(input, frames * inputs_, place);
    else
        std::fill_n(place, frames * inputs_, 0.0F);
}

void FrameAdapter::computeTick() {
    deinterleave<tick>(framesIn_.data(), planarIn_.data(), inputs_);
    engine_.tick(planarIn_, planarOut_);
    interleave<tick>(planarOut_.data(), framesOut_.data(), outputs_);
}

} // namespace cordage::api
