#include "core/dsp/run/LaneState.h"

#include <algorithm>
#include <bit>

namespace cordage::dsp {

LaneState::LaneState(const Graph& graph, const Job& job)
    : routine_(job.routine), store_(std::make_shared<Store>()), width_(simd::wholeGroups(job.members.size())),
      alone_(!job.isInLanes()), flushRows_(simd::moves().flushRows) {
    store_->samples = AlignedSamples(at(routine_->rows) * width_);
    rows_ = store_->samples.data();
    for (std::size_t column = 0; column < job.members.size(); ++column)
        adopt(graph, job.members[column], column);
    tuning_.reserve(routine_->varyingBegin - routine_->steadyBegin);
    for (std::size_t index = routine_->steadyBegin; index < routine_->varyingBegin; ++index)
        tuning_.push_back(bind(index, {}, {}, alone_ ? 1 : width_));
}

void LaneState::adopt(const Graph& graph, const Member& member, std::size_t column) {
    const Routine& own = *member.routine;
    for (std::size_t index = 0; index < own.steadyBegin; ++index)
        if (own.code[index].op == Op::Constant)
            std::fill_n(row(own.places[index][0].index) + column, alone_ ? width_ : 1,
                        std::bit_cast<float>(own.code[index].immediate));
    int slot = 0;
    for (const int index : member.nodes) {
        const Node& node = graph.nodes[at(index)];
        for (NodeState* state : node.states)
            laneSlots_.push_back({state, state == node.states.front() ? row(slot) + column : nullptr});
        slot += node.slots;
        for (Processor* cell : node.cells)
            cells_.push_back({cell, row(slot++) + column});
        owners_.push_back(node.owner);
    }
}

void LaneState::adoptStates() {
    // The sound waits for this, and the states are scattered over the heap.
    constexpr std::size_t ahead = 16;
    std::size_t fetched = 0;
    float* next = nullptr;
    for (std::size_t index = 0; index < laneSlots_.size(); ++index) {
        for (; fetched < std::min(index + ahead, laneSlots_.size()); ++fetched)
            __builtin_prefetch(laneSlots_[fetched].state, 1);
        const LaneSlot& laneSlot = laneSlots_[index];
        next = laneSlot.first != nullptr ? laneSlot.first : next;
        laneSlot.state->moveTo(store_, next, static_cast<int>(width_));
        next += at(laneSlot.state->size()) * width_;
    }
}

simd::Call LaneState::bind(std::size_t instruction, std::span<float* const> ports, std::span<float* const> temporaries,
                           std::size_t frameWidth) const {
    using Area = Routine::Place::Area;
    const auto address = [&](Routine::Place place) {
        return place.area == Area::Row ? row(place.index)
                                       : (place.area == Area::Port ? ports : temporaries)[at(place.index)];
    };
    const Instruction& source = routine_->code[instruction];
    const OpShape shape = shapeOf(source.op);
    const simd::Operations& operations = simd::operations();
    simd::Call call{.run =
                        (frameWidth == 1 ? operations.scalar : operations.vector)[static_cast<std::size_t>(source.op)],
                    .function = source.function};
    for (std::size_t operand = 0; operand < shape.operands; ++operand) {
        const Routine::Place place = routine_->placeOf(source.operands[operand]);
        call.in[operand] = address(place);
        call.stride[operand] = place.area == Area::Row ? 0 : static_cast<std::uint32_t>(frameWidth);
    }
    for (std::size_t result = 0; result < shape.results; ++result)
        call.out[result] = address(routine_->places[instruction][result]);
    for (std::size_t state = 0; state < shape.states; ++state)
        call.state[state] = row(source.immediate) + state * width_;
    return call;
}

void LaneState::retune() {
    store_->changed = false;
    for (const simd::Call& call : tuning_)
        call.run(call, 0, 1, alone_ ? 1 : width_);
    if (alone_)
        for (const int index : routine_->steadyRows)
            std::fill_n(row(index), simd::groupSize, float{*row(index)});
}

void LaneState::loadCells() {
    for (Cell& cell : cells_) {
        cell.outside = cell.processor->cell();
        *cell.inside = cell.outside != nullptr ? *cell.outside : 0;
    }
}

void LaneState::charge(Costs& costs, double seconds) const {
    // The routine may have come from another circuit that happens to trace alike, and so has other parts.
    const std::vector<float>& shares = routine_->partShares;
    double total = 0;
    for (std::size_t index = 0; index < owners_.size(); ++index)
        total += shares[index % shares.size()];
    for (std::size_t index = 0; index < owners_.size(); ++index)
        costs[owners_[index]] += seconds * shares[index % shares.size()] / total;
}

} // namespace cordage::dsp
