#pragma once

#include "core/dsp/Format.h"
#include "core/engine/Engine.h"

namespace cordage::api {

/// Runs an engine's ticks under calls for any number of interleaved frames.
///
/// A tick is computed when its first frame is wanted, so the output is never late. Its input must be whole by then,
/// so that is the previous tick's, unless every call is for whole ticks.
class FrameAdapter {
public:
    FrameAdapter(Engine& engine, bool hasWholeTicks);

    bool accepts(std::size_t frames) const { return !hasWholeTicks_ || frames % tick == 0; }
    /// A null input is silence.
    void process(const float* input, float* output, std::size_t frames);

private:
    static constexpr std::size_t tick = dsp::tickSize;
    void takeInput(const float* input, std::size_t frames);
    void computeTick();

    Engine& engine_;
    bool hasWholeTicks_;
    std::size_t inputs_;
    std::size_t outputs_;
    std::vector<float> framesIn_, planarIn_, planarOut_, framesOut_;
    /// How many frames of the present tick have been handed out.
    std::size_t position_ = 0;
};

} // namespace cordage::api
