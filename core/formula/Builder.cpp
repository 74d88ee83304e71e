#include "core/formula/Builder.h"

#include "core/formula/Functions.h"
#include "core/formula/TextFunctions.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace cordage::formula {

Operand Builder::variable(Type type, bool varies) {
    formula_.registers.push_back({.type = type});
    return {.place = static_cast<Place>(formula_.registers.size() - 1), .type = type, .varies = varies};
}

Operand Builder::constant(double number, Type type) {
    const Operand operand = variable(type, false);
    formula_.registers.back() = {.type = type, .isConstant = true, .number = number};
    return operand;
}

Operand Builder::constant(Symbol text) {
    const Operand operand = constant(0, Type::Text);
    formula_.registers.back().text = text;
    return operand;
}

std::optional<double> Builder::valueOf(const Operand& operand) const {
    const Register& held = formula_.registers[operand.place];
    return held.isConstant ? std::optional(held.number) : std::nullopt;
}

Operand Builder::emit(Instruction instruction, Type type, const Operand& a, const Operand& b, const Operand& c) {
    const Operand result = variable(type, a.varies || b.varies || c.varies || instruction.op == Op::Past);
    instruction.oncePerBlock = holdsSteadyValues_ && !result.varies;
    instruction.target = result.place;
    instruction.a = a.place;
    instruction.b = b.place;
    instruction.c = c.place;
    formula_.code.push_back(instruction);
    return result;
}

Operand Builder::integerTest(const Operand& operand) {
    return operand.type == Type::Either ? Operand{.place = operand.isInteger, .varies = operand.varies}
                                        : constant(operand.type == Type::Integer ? 1 : 0);
}

Operand Builder::typedLike(Operand result, const Operand& a, const Operand& b) {
    if (a.type == Type::Real || b.type == Type::Real) {
        result.type = Type::Real;
    } else if (a.type == Type::Integer && b.type == Type::Integer) {
        result.type = Type::Integer;
    } else {
        result.type = Type::Either;
        result.isInteger = a.type == b.type ? emit({Op::Multiply}, Type::Real, integerTest(a), integerTest(b)).place
                                            : (a.type == Type::Either ? a : b).isInteger;
    }
    formula_.registers[result.place].type = result.type;
    return result;
}

Operand Builder::arithmetic(Op op, const Operand& a, const Operand& b) {
    const auto x = valueOf(a);
    const auto y = valueOf(b);
    // Division by zero is left for the time when it can be reported.
    const bool folds = x && y && (op != Op::Divide || *y != 0);
    Operand result = !folds               ? emit({op}, Type::Real, a, b)
                     : op == Op::Add      ? constant(*x + *y)
                     : op == Op::Subtract ? constant(*x - *y)
                     : op == Op::Multiply ? constant(*x * *y)
                                          : constant(*x / *y);
    result = typedLike(result, a, b);
    if (op != Op::Divide || result.type == Type::Real)
        return result;

    const Operand truncated = call(*findFunction("int"), result);
    if (result.type == Type::Integer)
        return truncated;
    return typedLike(emit({Op::Select}, Type::Real, integerTest(result), truncated, result), result, {});
}

Operand Builder::call(const Function& function, const Operand& a, const Operand& b) {
    const auto x = valueOf(a);
    const auto y = valueOf(b);
    const Operand result =
        x && y ? constant(function.exact(*x, *y)) : emit({.op = Op::Call, .function = &function}, Type::Real, a, b);
    return function.keepsIntegers ? typedLike(result, a, b) : result;
}

Operand Builder::call(const TextFunction& function, std::span<const Operand> operands) {
    const Operand missing = constant(-1);
    std::array all{missing, missing, missing};
    std::ranges::copy(operands, all.begin());
    return emit({.op = Op::CallText, .textFunction = &function}, function.result, all[0], all[1], all[2]);
}

Operand Builder::random(const Operand& low, const Operand& high) {
    return typedLike(emit({Op::Random}, Type::Real, low, high), low, high);
}

Operand Builder::access(Op op, const Operand& name, const Operand& b, const Operand& c) {
    const Operand result = emit({op}, op == Op::Size ? Type::Integer : Type::Real, name, b, c);
    return op == Op::Store ? b : op == Op::WriteArray ? c : result;
}

Operand Builder::pastSample(std::size_t history, const std::optional<Operand>& now, double index) {
    if (index == 0)
        return *now;
    std::size_t& depth = formula_.histories[history].depth;
    depth = std::max(depth, static_cast<std::size_t>(-index));
    return emit({.op = Op::Past, .count = static_cast<std::uint32_t>(history)}, Type::Real, constant(index));
}

Operand Builder::past(std::size_t history, const std::optional<Operand>& now, const Operand& index) {
    const double latest = now ? 0 : -1;
    const auto known = valueOf(index);
    if (!known) {
        formula_.histories[history].hasComputedIndex = true;
        return emit({.op = Op::Past, .count = static_cast<std::uint32_t>(history)}, Type::Real,
                    call(*findFunction("min"), constant(latest), index));
    }
    constexpr double earliest = -65536;
    const double position = *known < latest ? std::max(*known, earliest) : latest;
    const double whole = std::ceil(position);
    const Operand later = pastSample(history, now, whole);
    if (whole == position)
        return later;
    const Operand step = arithmetic(Op::Subtract, pastSample(history, now, whole - 1), later);
    return arithmetic(Op::Add, later, arithmetic(Op::Multiply, step, constant(whole - position)));
}

void Builder::assign(const Operand& variable, const Operand& value) {
    formula_.code.push_back({.op = Op::Copy, .target = variable.place, .a = value.place});
}

std::size_t Builder::openSkip(const Operand& condition) {
    formula_.code.push_back({.op = Op::SkipIfZero, .a = condition.place});
    return formula_.code.size() - 1;
}

void Builder::closeSkip(std::size_t skip) {
    formula_.code[skip].count = static_cast<std::uint32_t>(formula_.code.size() - skip - 1);
}

Builder::Choice Builder::beginChoice(const Operand& condition) {
    // A branch that is skipped for the first sample would have no steady values for the later ones.
    if (holdsSteadyValues_ && condition.varies)
        return {condition};
    return {condition, openSkip(condition)};
}

void Builder::otherwise(Choice& choice) {
    if (!choice.openSkip)
        return;
    const std::size_t skip = openSkip();
    closeSkip(*choice.openSkip);
    choice.openSkip = skip;
}

Operand Builder::endChoice(const Choice& choice, const Operand& first, const Operand& second) {
    if (choice.openSkip)
        closeSkip(*choice.openSkip);
    if (first.type == Type::Text)
        return emit({Op::SelectText}, Type::Text, choice.condition, first, second);

    const Type type = !choice.openSkip ? Type::Real : first.type == second.type ? first.type : Type::Either;
    Operand result = emit({Op::Select}, type, choice.condition, first, second);
    if (type == Type::Either)
        result.isInteger =
            emit({Op::Select}, Type::Real, choice.condition, integerTest(first), integerTest(second)).place;
    return result;
}

void Builder::addOutput(const Operand& result) {
    const std::size_t begin = formula_.outputs.empty() ? 0 : formula_.outputs.back().end;
    formula_.outputs.push_back({.begin = begin, .end = formula_.code.size(), .place = result.place});
}

} // namespace cordage::formula
