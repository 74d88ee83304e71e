#include "objects/formula/InterpretedSignal.h"

#include "core/engine/object/BlockObject.h"

#include <cmath>

namespace cordage::objects {

InterpretedSignal::InterpretedSignal(const Object& owner, const formula::Formula& formula)
    : formula_(formula), evaluator_(owner, formula, Evaluator::Faults::Ignore),
      histories_(1, std::vector<formula::History>(formula.histories.size())) {
    for (const formula::Input& input : formula.inputs)
        if (input.kind == formula::Input::Kind::Signal)
            signalPlaces_.push_back(input.place);
    resize(1, dsp::tickSize);
}

void InterpretedSignal::resize(std::size_t channels, std::size_t blockSize) {
    histories_.resize(channels, std::vector(histories_.front()));
    for (std::vector<formula::History>& channel : histories_) {
        for (std::size_t index = 0; index < channel.size(); ++index) {
            const formula::HistorySpec& spec = formula_.histories[index];
            channel[index].setReach(std::max(spec.depth, spec.hasComputedIndex ? blockSize : 0));
        }
    }
}

void InterpretedSignal::prepare(BlockPlan& plan) {
    resize(static_cast<std::size_t>(plan.outputChannels),
           static_cast<std::size_t>(std::max(plan.format.blockSize, dsp::tickSize)));
    evaluator_.declareUses(plan);
    evaluator_.reportMissingNames();
}

void InterpretedSignal::setPast(std::size_t history, AtomSpan samples) {
    for (std::vector<formula::History>& channel : histories_)
        for (std::size_t ago = 0; ago < samples.size(); ++ago)
            channel[history].set(ago, static_cast<float>(samples[ago].number()));
}

void InterpretedSignal::clearPast(std::size_t history) {
    for (std::vector<formula::History>& channel : histories_)
        channel[history].clear();
}

void InterpretedSignal::process(const dsp::Block& block) {
    for (int channel = 0; channel < block.outputChannels; ++channel) {
        if (running_)
            processChannel(block, channel);
        else
            for (int outlet = 0; outlet < std::ssize(formula_.outputs); ++outlet)
                std::ranges::fill(block.out(outlet, channel), 0.0F);
    }
}

void InterpretedSignal::processChannel(const dsp::Block& block, int channel) {
    formula::Interpreter& interpreter = evaluator_.interpreter();
    const std::span<formula::History> histories = histories_[static_cast<std::size_t>(channel)];
    for (std::size_t frame = 0; frame < static_cast<std::size_t>(block.frames); ++frame) {
        int inlet = 0;
        for (const formula::Place place : signalPlaces_)
            interpreter.set(place, block.in(inlet++, channel)[frame]);
        for (std::size_t index = 0; index < histories.size(); ++index) {
            histories[index].advance();
            if (const formula::HistorySpec& spec = formula_.histories[index]; !spec.ofOutput)
                histories[index].set(0, static_cast<float>(interpreter.number(formula_.inputs[spec.port].place)));
        }

        int outlet = 0;
        for (const formula::Output& output : formula_.outputs) {
            interpreter.run(output, histories, frame == 0 && channel == 0);
            block.out(outlet++, channel)[frame] = static_cast<float>(interpreter.number(output.place));
        }
        for (std::size_t index = 0; index < histories.size(); ++index) {
            if (const formula::HistorySpec& spec = formula_.histories[index]; spec.ofOutput) {
                const float sample = block.out(static_cast<int>(spec.port), channel)[frame];
                histories[index].set(0, std::isfinite(sample) ? sample : 0); // or it would be fed back for good
            }
        }
    }
}

} // namespace cordage::objects
