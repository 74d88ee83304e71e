#pragma once

#include "core/dsp/Processor.h"
#include "objects/formula/Evaluator.h"

namespace cordage::objects {

/// Runs a tilde formula that cannot be a kernel, sample by sample and channel by channel.
class InterpretedSignal : public dsp::Processor {
public:
    InterpretedSignal(const Object& owner, const formula::Formula& formula);

    Evaluator& evaluator() { return evaluator_; }
    void prepare(BlockPlan& plan);
    void process(const dsp::Block& block) override;

    void setRunning(bool running) { running_ = running; }
    /// Makes these the latest samples of a history, newest first, in every channel.
    void setPast(std::size_t history, AtomSpan samples);
    void clearPast(std::size_t history);

private:
    void resize(std::size_t channels, std::size_t blockSize);
    void processChannel(const dsp::Block& block, int channel);

    const formula::Formula& formula_;
    Evaluator evaluator_;
    std::vector<formula::Place> signalPlaces_;
    /// For each channel, one for each of the formula's.
    std::vector<std::vector<formula::History>> histories_;
    bool running_ = true;
};

} // namespace cordage::objects
