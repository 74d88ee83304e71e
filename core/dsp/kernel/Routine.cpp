#include "core/dsp/kernel/Routine.h"

#include "core/dsp/kernel/Circuit.h"
#include "core/dsp/kernel/Key.h"
#include "core/dsp/kernel/Tracer.h"
#include "core/dsp/simd/Operations.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace cordage::dsp {
namespace {

std::size_t sourceOf(Operand operand) {
    return static_cast<std::size_t>(operand.instruction);
}

bool onlyNames(const Instruction& instruction) {
    return instruction.op >= Op::Input;
}

/// Extends `marked` to everything that a marked instruction reads.
void markUpstream(const std::vector<Instruction>& code, std::vector<bool>& marked) {
    for (std::size_t index = code.size(); index-- > 0;)
        if (marked[index])
            for (const Operand operand : code[index].used())
                marked[sourceOf(operand)] = true;
}

std::vector<bool> markAll(const std::vector<Instruction>& code, Op op) {
    std::vector<bool> marked(code.size());
    for (std::size_t index = 0; index < code.size(); ++index)
        marked[index] = code[index].op == op;
    return marked;
}

/// Spares a two-pole filter the storing of a history that nothing reads.
void dropUnreadHistory(std::vector<Instruction>& code) {
    std::vector<bool> read(code.size());
    for (const Instruction& instruction : code)
        for (const Operand operand : instruction.used())
            read[sourceOf(operand)] = read[sourceOf(operand)] || operand.result > 0;
    for (std::size_t index = 0; index < code.size(); ++index)
        if (code[index].op == Op::TwoPoleWithHistory && !read[index])
            code[index].op = Op::TwoPole;
}

/// The instruction whose result goes straight to each output. One that cannot has a copy made.
std::vector<Operand> giveOutputs(Tracer& tracer, std::span<const Value> values) {
    std::vector<Operand> results;
    std::vector<bool> taken;
    for (const Value& value : values) {
        Operand operand = tracer.operandOf(value);
        taken.resize(tracer.instructions().size());
        const Instruction& source = tracer.instructions()[sourceOf(operand)];
        if (source.steady || onlyNames(source) || shapeOf(source.op).results > 1 || taken[sourceOf(operand)]) {
            operand = tracer.operandOf(tracer.record(Op::Copy, 0, {value}));
            tracer.instructions().back().steady = false;
        } else {
            taken[sourceOf(operand)] = true;
        }
        results.push_back(operand);
    }
    return results;
}

} // namespace

Routine::Routine(const Circuit& circuit, const Format& format)
    : inputs(circuit.inputs), outputs(static_cast<int>(circuit.outputs.size())), rows(circuit.kernel().slots) {
    Tracer tracer;
    std::vector<Value> in;
    in.reserve(static_cast<std::size_t>(inputs));
    for (int input = 0; input < inputs; ++input)
        in.push_back(tracer.record(Op::Input, input));
    std::vector<Value> out(circuit.outputs.size());
    std::vector<Instruction>& traced = tracer.instructions();
    std::vector<std::size_t> partEnds;
    Trace trace(tracer, format, 0, in, out, nullptr);
    circuit.trace(trace, [&] { partEnds.push_back(traced.size()); });
    std::vector<Operand> results = giveOutputs(tracer, out);
    dropUnreadHistory(traced);

    std::vector<bool> needed = markAll(traced, Op::Keep);
    for (const Operand result : results)
        needed[sourceOf(result)] = true;
    markUpstream(traced, needed);

    std::size_t index = 0;
    for (const std::size_t end : partEnds) {
        float& share = partShares.emplace_back(0.01F);
        for (; index < end; ++index)
            share += needed[index] && !traced[index].steady ? shapeOf(traced[index].op).cost : 0;
    }
    const float total = std::accumulate(partShares.begin(), partShares.end(), 0.F);
    for (float& share : partShares)
        share /= total;

    arrange(traced, needed, results);
    place(results);
}

void Routine::arrange(const std::vector<Instruction>& traced, const std::vector<bool>& needed,
                      std::vector<Operand>& results) {
    std::vector<bool> fedBack = markAll(traced, Op::Previous);
    std::vector<bool> feedsBack = markAll(traced, Op::Keep);
    markUpstream(traced, feedsBack);

    enum Run { Naming, Steady, BeforeLoop, InLoop, AfterLoop, RunCount };
    std::array<std::vector<std::size_t>, RunCount> runs;
    for (std::size_t index = 0; index < traced.size(); ++index) {
        const Instruction& instruction = traced[index];
        for (const Operand operand : instruction.used())
            fedBack[index] = fedBack[index] || fedBack[sourceOf(operand)];
        const bool inLoop =
            instruction.op == Op::Previous || instruction.op == Op::Keep || (fedBack[index] && feedsBack[index]);
        if (needed[index])
            runs[onlyNames(instruction) ? Naming
                 : instruction.steady   ? Steady
                 : inLoop               ? InLoop
                 : fedBack[index]       ? AfterLoop
                                        : BeforeLoop]
                .push_back(index);
    }
    steadyBegin = runs[Naming].size();
    varyingBegin = steadyBegin + runs[Steady].size();
    loopBegin = varyingBegin + runs[BeforeLoop].size();
    loopEnd = loopBegin + runs[InLoop].size();

    std::vector<int> moved(traced.size());
    for (const std::vector<std::size_t>& run : runs) {
        for (const std::size_t index : run) {
            moved[index] = static_cast<int>(code.size());
            for (Operand& operand : code.emplace_back(traced[index]).used())
                operand.instruction = moved[sourceOf(operand)];
        }
    }
    for (Operand& result : results)
        result.instruction = moved[sourceOf(result)];
}

void Routine::place(const std::vector<Operand>& results) {
    using Area = Place::Area;
    places.resize(code.size());
    for (std::size_t output = 0; output < results.size(); ++output)
        places[sourceOf(results[output])][0] = {Area::Port, inputs + static_cast<int>(output)};
    for (std::size_t index = 0; index < varyingBegin; ++index) {
        const Instruction& instruction = code[index];
        places[index][0] = instruction.op == Op::Input       ? Place{Area::Port, instruction.immediate}
                           : instruction.op == Op::Parameter ? Place{Area::Row, instruction.immediate}
                                                             : Place{Area::Row, rows++};
    }

    // Going backward, a value is born at its last reader and dies at its instruction, which frees its temporary.
    std::vector<int> vacant;
    std::vector<std::array<bool, maxResults>> seen(code.size());
    const auto require = [&](std::size_t instruction, std::size_t result) {
        Place& home = places[instruction][result];
        if (std::exchange(seen[instruction][result], true) || home.area == Area::Port)
            return;
        if (instruction < varyingBegin) {
            if (code[instruction].op != Op::Constant)
                steadyRows.push_back(home.index);
            return;
        }
        if (vacant.empty())
            vacant.push_back(temporaries++);
        home = {Area::Temporary, vacant.back()};
        vacant.pop_back();
    };
    for (std::size_t index = code.size(); index-- > varyingBegin;) {
        const OpShape shape = shapeOf(code[index].op);
        for (std::size_t result = 0; result < shape.results; ++result)
            require(index, result);
        for (const Place& home : std::span(places[index]).first(shape.results))
            if (home.area == Area::Temporary)
                vacant.push_back(home.index);
        for (const Operand operand : code[index].used())
            require(sourceOf(operand), static_cast<std::size_t>(operand.result));
        if (!shape.integerState && code[index].op != Op::Previous)
            for (std::size_t state = 0; state < shape.states; ++state)
                stateRows.push_back(code[index].immediate + static_cast<int>(state));
    }
}

std::string Routine::key() const {
    std::string key = outline();
    for (const Instruction& instruction : std::span(code).first(steadyBegin))
        appendToKey(key, instruction.immediate);
    return key;
}

std::string Routine::outline() const {
    std::string key;
    appendToKey(key, inputs, outputs, rows);
    for (std::size_t index = 0; index < code.size(); ++index) {
        const Instruction& instruction = code[index];
        appendToKey(key, instruction.op, instruction.steady, instruction.operands,
                    instruction.op == Op::Constant ? 0 : instruction.immediate, instruction.function, places[index][0]);
    }
    return key;
}

float Routine::costAlongTime(int frames) const {
    constexpr float perCall = 10;
    constexpr float perFeedbackSample = 3;
    const auto samples = static_cast<float>(frames);
    const float vectors = samples / static_cast<float>(simd::operations().lanes);
    float cost = perCall;
    for (std::size_t index = varyingBegin; index < code.size(); ++index) {
        const OpShape shape = shapeOf(code[index].op);
        const bool inLoop = index >= loopBegin && index < loopEnd;
        cost += inLoop ? samples * perCall
                       : perCall + (shape.states > 0 ? samples * perFeedbackSample : vectors * shape.cost);
    }
    return cost;
}

float Routine::costInLanes(int frames) const {
    constexpr float perTransposition = 3;
    constexpr float perLoopCall = 6;
    float cost = perTransposition * static_cast<float>(inputs + outputs);
    for (std::size_t index = varyingBegin; index < code.size(); ++index)
        cost += shapeOf(code[index].op).cost + (index >= loopBegin && index < loopEnd ? perLoopCall : 0);
    return cost * static_cast<float>(frames) * static_cast<float>(simd::groupSize) /
           static_cast<float>(simd::operations().lanes);
}

} // namespace cordage::dsp
