#pragma once

#include "core/dsp/Processor.h"
#include "core/io/sound/HeadResponses.h"
#include "objects/space/Motion.h"

#include <memory>

namespace cordage::objects {

/// Gives one source its direction. Over each step of so many samples, it moves from the last direction to the next.
class Renderer {
public:
    static constexpr std::size_t stepSize = 64;

    virtual ~Renderer() = default;
    /// Begins a step. `direction` is the source's place as the listener sees it.
    virtual void aim(const Place& direction) = 0;
    /// Adds a piece of the step, which begins `phase` samples into it, to the block's outlet from `frame` on.
    virtual void add(std::span<const float> piece, std::size_t phase, const dsp::Block& block, std::size_t frame) = 0;
};

/// Pans at constant power between the two nearest speakers. Their azimuths are in degrees, to the right of ahead.
std::unique_ptr<Renderer> makeSpeakerRenderer(std::vector<double> azimuths);
/// Filters for the two ears. `responses` must outlive it.
std::unique_ptr<Renderer> makeHeadphoneRenderer(const HeadResponses& responses);

} // namespace cordage::objects
