#include "core/dsp/kernel/Tracer.h"

#include "core/dsp/simd/Operations.h"

#include <algorithm>
#include <bit>

namespace cordage::dsp {

Value Tracer::compute(Op op, std::initializer_list<Value> operands, float (*function)(float, float)) {
    for (const Value& operand : operands) {
        if (operand.tracer_ != nullptr) {
            const Value value = operand.tracer_->record(op, 0, operands);
            operand.tracer_->instructions_.back().function = function;
            return value;
        }
    }
    Value folded;
    simd::Call call{.out = {&folded.constant_}, .function = function};
    std::ranges::transform(operands, call.in.begin(), [](const Value& operand) { return &operand.constant_; });
    simd::operations().scalar[static_cast<std::size_t>(op)](call, 0, 1, 1);
    return folded;
}

Value Tracer::record(Op op, std::int32_t immediate, std::initializer_list<Value> operands) {
    Instruction instruction{.op = op, .immediate = immediate};
    instruction.steady = op != Op::Input && shapeOf(op).states == 0 && std::ranges::all_of(operands, &Value::isSteady);
    std::ranges::transform(operands, instruction.operands.begin(),
                           [this](Value operand) { return operandOf(operand); });

    Value value;
    value.tracer_ = this;
    value.id_ = static_cast<int>(instructions_.size() * maxResults);
    value.steady_ = instruction.steady;
    instructions_.push_back(instruction);
    return value;
}

Value Tracer::recordOnce(Op op, std::int32_t immediate) {
    const auto [entry, isNew] = unique_.try_emplace({op, immediate});
    if (isNew)
        entry->second = record(op, immediate);
    return entry->second;
}

Value Tracer::result(Value first, int index) {
    first.id_ += index;
    return first;
}

Operand Tracer::operandOf(Value value) {
    if (value.tracer_ == nullptr)
        value = recordOnce(Op::Constant, std::bit_cast<std::int32_t>(value.constant_));
    constexpr int results = maxResults;
    return {value.id_ / results, value.id_ % results};
}

} // namespace cordage::dsp
