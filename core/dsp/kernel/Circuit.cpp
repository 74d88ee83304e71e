#include "core/dsp/kernel/Circuit.h"

#include "core/dsp/kernel/Key.h"
#include "core/dsp/simd/Moves.h"

#include <algorithm>

namespace cordage::dsp {
namespace {

/// Adds in the order that simd::Moves::sum does.
Value sumInOrder(std::vector<Value> terms) {
    while (terms.size() > 1) {
        std::vector<Value> totals;
        for (std::size_t first = 0; first < terms.size(); first += simd::maxLanes) {
            const auto bunch = std::span(terms).subspan(first, std::min(simd::maxLanes, terms.size() - first));
            for (std::size_t term = simd::groupSize; term < bunch.size(); ++term)
                bunch[term % simd::groupSize] = bunch[term % simd::groupSize] + bunch[term];
            for (std::size_t lane = 1; lane < std::min(simd::groupSize, bunch.size()); ++lane)
                bunch[0] = bunch[0] + bunch[lane];
            totals.push_back(bunch[0]);
        }
        terms = std::move(totals);
    }
    return terms[0];
}

} // namespace

Kernel Circuit::kernel() const {
    int slots = cells;
    for (const Part& part : parts)
        slots += part.inputSlots + part.kernel.slots;
    return {inputs, static_cast<int>(outputs.size()), slots,
            [](Trace& whole) { whole.context<Circuit>().trace(whole, [] {}); }, this};
}

void Circuit::trace(Trace& trace, const std::function<void()>& afterPart) const {
    std::vector<std::vector<Value>> results;
    const auto valueOf = [&](Source source) {
        return source.part == Source::input
                   ? trace.input(source.index)
                   : results[static_cast<std::size_t>(source.part)][static_cast<std::size_t>(source.index)];
    };
    const int firstCell = kernel().slots - cells;
    std::vector<Value> cellValues;
    cellValues.reserve(static_cast<std::size_t>(cells));
    for (int cell = 0; cell < cells; ++cell)
        cellValues.push_back(trace.previous(firstCell + cell));

    int slot = 0;
    for (const Part& part : parts) {
        std::vector<Value> in;
        in.reserve(part.sources.size());
        for (const Source source : part.sources)
            in.push_back(source.part == Source::none ? trace.parameter(slot + static_cast<int>(in.size()))
                                                     : valueOf(source));
        std::vector<Value> out(static_cast<std::size_t>(part.kernel.outputs));
        switch (part.kind) {
        case Part::Kind::Kernel: {
            Trace inner = trace.part(slot + part.inputSlots, trace.format(), in, out, part.kernel.context);
            part.kernel.define(inner);
            break;
        }
        case Part::Kind::Sum: out = {sumInOrder(std::move(in))}; break;
        case Part::Kind::ReadCell: out = {cellValues[static_cast<std::size_t>(part.cell)]}; break;
        case Part::Kind::WriteCell: cellValues[static_cast<std::size_t>(part.cell)] = in[0]; break;
        }
        results.push_back(std::move(out));
        slot += part.inputSlots + part.kernel.slots;
        afterPart();
    }
    for (int cell = 0; cell < cells; ++cell)
        trace.keep(firstCell + cell, cellValues[static_cast<std::size_t>(cell)]);
    for (std::size_t output = 0; output < outputs.size(); ++output)
        trace.output(static_cast<int>(output), valueOf(outputs[output]));
}

const Circuit& CircuitTable::intern(const Circuit& circuit) {
    key_.clear();
    appendToKey(key_, circuit.parts.size());
    for (const Circuit::Part& part : circuit.parts) {
        appendToKey(key_, part.kind, part.kernel.define, part.kernel.context, part.kernel.outputs, part.kernel.slots,
                    part.inputSlots, part.cell, part.sources.size());
        for (const Circuit::Source source : part.sources)
            appendToKey(key_, source.part, source.index);
    }
    for (const Circuit::Source source : circuit.outputs)
        appendToKey(key_, source.part, source.index);
    return circuits_.try_emplace(key_, circuit).first->second;
}

Extract::Extract(const Graph& graph, std::span<const int> nodes) {
    std::unordered_map<std::int64_t, int> inputOfWire;
    const auto sourceOf = [&](Wire wire) -> Circuit::Source {
        if (!wire.connected())
            return {};
        if (const auto inside = std::ranges::lower_bound(nodes, wire.node);
            inside != nodes.end() && *inside == wire.node)
            return {static_cast<int>(inside - nodes.begin()), wire.output};
        const auto [entry, isNew] =
            inputOfWire.try_emplace(std::int64_t{wire.node} << 32 | wire.output, circuit.inputs);
        if (isNew) {
            inputs.push_back(wire);
            ++circuit.inputs;
        }
        return {Circuit::Source::input, entry->second};
    };

    std::unordered_map<Resource, int> cellOfResource;
    circuit.parts.reserve(nodes.size());
    for (const int index : nodes) {
        const Node& node = graph.nodes[static_cast<std::size_t>(index)];
        Circuit::Part& part = circuit.parts.emplace_back(Circuit::Part{.kernel = node.kernel});
        part.sources.reserve(node.inputs.size());
        for (const Wire wire : node.inputs)
            part.sources.push_back(sourceOf(wire));
        if (node.kind == Node::Kind::Sum) {
            part.kind = Circuit::Part::Kind::Sum;
        } else if (node.kind == Node::Kind::Processor) {
            part.kind = node.inputs.empty() ? Circuit::Part::Kind::ReadCell : Circuit::Part::Kind::WriteCell;
            part.cell = cellOfResource.try_emplace(node.uses[0].resource, circuit.cells).first->second;
            if (part.cell == circuit.cells) {
                cells.push_back(node.processor);
                ++circuit.cells;
            } else if (part.kind == Circuit::Part::Kind::WriteCell) {
                cells[static_cast<std::size_t>(part.cell)] =
                    node.processor; // a writer's cell() marks an array as changed
            }
        } else {
            part.inputSlots = node.slots + static_cast<int>(node.cells.size()) - node.kernel.slots;
        }
    }
}

} // namespace cordage::dsp
