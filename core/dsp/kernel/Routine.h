#pragma once

#include "core/dsp/Format.h"
#include "core/dsp/kernel/Op.h"

#include <atomic>
#include <string>
#include <vector>

namespace cordage::dsp {

struct Circuit;

/// How a routine's vectors are filled.
enum class Shape {
    Time,      ///< one voice, with consecutive samples in the lanes wherever there is no feedback
    Scalar,    ///< one voice in a block too short for that
    Lanes,     ///< a voice in each lane, 16 at a time
    WideLanes, ///< the same, 32 at a time, so that one half works while the other waits
};
inline constexpr std::size_t shapeCount = 4;

/// A routine as machine code. `ports` holds its inputs, then its outputs; `width` is the length of a row.
using MachineCode = void (*)(float* rows, float* const* ports, std::size_t first, std::size_t frames,
                             std::size_t width);

/// The most frames that machine code may be asked for at once.
inline constexpr std::size_t maxCodeFrames = 64;

/// A circuit, traced and put in order, with a home for every value. It has no state, so all its voices share it.
///
/// Each voice has a column of rows: its slots, then the constants and the steady values.
struct Routine {
    Routine(const Circuit& circuit, const Format& format);

    struct Place {
        enum class Area { Row, Port, Temporary };
        Area area = Area::Row;
        int index = 0;
    };
    const Place& placeOf(Operand operand) const {
        return places[static_cast<std::size_t>(operand.instruction)][static_cast<std::size_t>(operand.result)];
    }
    /// Equal for routines that would run alike.
    std::string key() const;
    /// Equal for routines that differ in their constants at most, and so can run side by side.
    std::string outline() const;
    /// Estimated cycles for a block of one voice along time, and for a block of 16 voices in lanes.
    float costAlongTime(int frames) const;
    float costInLanes(int frames) const;

    /// In five runs: those that only name a value; steady ones; then, for each sample, those before the free-form
    /// feedback loop, those in it, and those after it.
    std::vector<Instruction> code;
    std::size_t steadyBegin = 0;
    std::size_t varyingBegin = 0;
    std::size_t loopBegin = 0;
    std::size_t loopEnd = 0;
    std::vector<std::array<Place, maxResults>> places;

    int inputs = 0;
    int outputs = 0;
    int rows = 0;
    int temporaries = 0;
    /// The slots that hold floating-point state.
    std::vector<int> stateRows;
    /// The rows, other than constants, that varying instructions read.
    std::vector<int> steadyRows;
    /// Each part's share of the cost; they add up to 1.
    std::vector<float> partShares;

    /// Filled in by the JIT's thread, for the shapes that were asked for.
    std::array<std::atomic<MachineCode>, shapeCount> machineCode{};

private:
    void arrange(const std::vector<Instruction>& traced, const std::vector<bool>& needed,
                 std::vector<Operand>& results);
    void place(const std::vector<Operand>& results);
};

} // namespace cordage::dsp
