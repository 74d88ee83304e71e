#pragma once

#include "core/dsp/Value.h"
#include "core/dsp/kernel/Op.h"

#include <initializer_list>
#include <map>
#include <vector>

namespace cordage::dsp {

/// Records the arithmetic done on Values as a list of instructions, each after its operands.
class Tracer {
public:
    /// An operation without memory. On constants alone it is done at once.
    static Value compute(Op op, std::initializer_list<Value> operands, float (*function)(float, float) = nullptr);

    /// Appends an instruction and gives its first result.
    Value record(Op op, std::int32_t immediate, std::initializer_list<Value> operands = {});
    /// The same for one that must appear only once for each `immediate`.
    Value recordOnce(Op op, std::int32_t immediate);
    /// Another result of the instruction that gave `first`.
    static Value result(Value first, int index);

    Operand operandOf(Value value);
    std::vector<Instruction>& instructions() { return instructions_; }

private:
    std::vector<Instruction> instructions_;
    std::map<std::pair<Op, std::int32_t>, Value> unique_;
};

} // namespace cordage::dsp
