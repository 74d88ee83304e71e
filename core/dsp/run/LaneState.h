#pragma once

#include "core/dsp/NodeState.h"
#include "core/dsp/plan/Jobs.h"
#include "core/dsp/run/Step.h"
#include "core/dsp/simd/Moves.h"

namespace cordage::dsp {

/// The rows of some voices of one routine, a voice in each column, with the steady values kept up to date.
/// A lone voice has its steady values repeated across 16 columns, so that they suit vectors that run along time.
class LaneState {
public:
    LaneState(const Graph& graph, const Job& job);

    /// Moves the voices' slots into the rows.
    void adoptStates();

    float* rows() const { return rows_; }
    std::size_t width() const { return width_; }
    /// Binds an instruction to its memory. `frameWidth` is 1 for a scalar call.
    simd::Call bind(std::size_t instruction, std::span<float* const> ports, std::span<float* const> temporaries,
                    std::size_t frameWidth) const;

    void beginBlock() {
        if (store_->changed)
            retune();
        if (!cells_.empty())
            loadCells();
        if (!routine_->stateRows.empty())
            flushRows_(rows_, routine_->stateRows, width_);
    }
    void endBlock() {
        for (const Cell& cell : cells_)
            if (cell.outside != nullptr)
                *cell.outside = *cell.inside;
    }
    void charge(Costs& costs, double seconds) const;

private:
    struct Store : SlotStore {
        AlignedSamples samples;
    };
    struct LaneSlot {
        NodeState* state;
        /// Null if its slots follow those of the state before.
        float* first;
    };
    struct Cell {
        Processor* processor;
        float* inside;
        float* outside = nullptr;
    };

    float* row(int index) const { return rows_ + at(index) * width_; }
    void adopt(const Graph& graph, const Member& member, std::size_t column);
    void retune();
    void loadCells();

    std::shared_ptr<const Routine> routine_;
    std::shared_ptr<Store> store_;
    float* rows_;
    std::size_t width_;
    bool alone_;
    decltype(simd::Moves::flushRows) flushRows_;
    std::vector<LaneSlot> laneSlots_;
    std::vector<Cell> cells_;
    std::vector<simd::Call> tuning_;
    /// Part after part, for each voice.
    std::vector<Owner> owners_;
};

} // namespace cordage::dsp
