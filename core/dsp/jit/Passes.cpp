#include "core/dsp/jit/Passes.h"

#include "core/dsp/plan/Ordering.h"

#include <algorithm>

namespace cordage::dsp::jit {
namespace {

/// Filters in a row share a pass, so that their waits overlap.
std::vector<int> passesAlongTime(const Routine& routine) {
    constexpr float mostScalarWork = 3.5F; // between two filters; more than this is quicker in a pass of its own
    const std::vector<Instruction>& code = routine.code;
    std::vector<bool> feedsState(code.size());
    for (std::size_t index = code.size(); index-- > routine.varyingBegin;)
        for (const Operand operand : code[index].used())
            if (feedsState[index] || shapeOf(code[index].op).states > 0)
                feedsState[at(operand.instruction)] = true;

    std::vector<int> pass(code.size());
    std::vector<float> scalarWork(code.size());
    int loopPass = 1;
    for (std::size_t index = routine.varyingBegin; index < code.size(); ++index) {
        const OpShape shape = shapeOf(code[index].op);
        for (const Operand operand : code[index].used()) {
            pass[index] = std::max(pass[index], pass[at(operand.instruction)]);
            scalarWork[index] = std::max(scalarWork[index], scalarWork[at(operand.instruction)] + shape.cost);
        }
        if (index >= routine.loopBegin && index < routine.loopEnd)
            pass[index] = loopPass;
        else if (shape.states > 0)
            pass[index] |= 1;
        else if (pass[index] % 2 == 1 && (!feedsState[index] || scalarWork[index] > mostScalarWork))
            ++pass[index];
        if (shape.states > 0 || pass[index] % 2 == 0)
            scalarWork[index] = 0;
        if (index < routine.loopBegin)
            loopPass = std::max(loopPass, pass[index] | 1);
    }
    return pass;
}

/// A processor overlaps one sample's work with the next one's only if it can see that far ahead. So a long chain of
/// operations, each waiting for the last, goes faster when it is cut into several short loops.
std::vector<int> passesInLanes(const Routine& routine) {
    constexpr float longestChain = 8;
    const std::vector<Instruction>& code = routine.code;
    std::vector<int> pass(code.size(), -1);
    std::vector<float> chain(code.size());
    int present = 0;
    for (std::size_t index = routine.varyingBegin; index < code.size(); ++index) {
        for (const Operand operand : code[index].used())
            if (pass[at(operand.instruction)] == present)
                chain[index] = std::max(chain[index], chain[at(operand.instruction)]);
        const float cost = shapeOf(code[index].op).cost;
        const bool insideLoop = index > routine.loopBegin && index < routine.loopEnd;
        if (chain[index] > 0 && chain[index] + cost > longestChain && !insideLoop) {
            ++present;
            chain[index] = 0;
        }
        chain[index] += cost;
        pass[index] = present;
    }
    return pass;
}

} // namespace

std::vector<int> splitIntoPasses(const Routine& routine, Shape shape) {
    if (shape == Shape::Scalar)
        return std::vector<int>(routine.code.size());
    return shape == Shape::Time ? passesAlongTime(routine) : passesInLanes(routine);
}

} // namespace cordage::dsp::jit
