#pragma once

#include "core/formula/Formula.h"

#include <optional>
#include <span>

namespace cordage::formula {

/// A value while a formula is being built.
struct Operand {
    Place place = 0;
    Type type = Type::Integer;
    /// It may differ from one sample of a block to the next.
    bool varies = false;
    /// For Type::Either: the place of a number that is 0 unless the value is an integer.
    Place isInteger = 0;
};

/// Puts a Formula together for a parser: it works out types, and folds constants. The parser sees to it that texts
/// and numbers go only where they belong.
class Builder {
public:
    /// With `holdsSteadyValues`, whatever does not vary is computed once for each block.
    explicit Builder(bool holdsSteadyValues) : holdsSteadyValues_(holdsSteadyValues) {}

    Formula& formula() { return formula_; }

    Operand constant(double number, Type type = Type::Real);
    Operand constant(Symbol text);
    /// A register that is written from outside.
    Operand variable(Type type, bool varies);
    std::optional<double> valueOf(const Operand& operand) const;

    /// Add, Subtract, Multiply or Divide. Two integers give an integer.
    Operand arithmetic(Op op, const Operand& a, const Operand& b);
    Operand call(const Function& function, const Operand& a, const Operand& b = {});
    Operand call(const TextFunction& function, std::span<const Operand> operands);
    Operand random(const Operand& low, const Operand& high);
    /// An operation on an array or a variable.
    Operand access(Op op, const Operand& name, const Operand& b = {}, const Operand& c = {});
    /// A sample of a history. For an input, `now` is its present sample; an output has none.
    Operand past(std::size_t history, const std::optional<Operand>& now, const Operand& index);

    /// A choice is built as: beginChoice, the first branch, otherwise, the second branch, endChoice.
    struct Choice {
        Operand condition;
        std::optional<std::size_t> openSkip{};
    };
    Choice beginChoice(const Operand& condition);
    void otherwise(Choice& choice);
    Operand endChoice(const Choice& choice, const Operand& first, const Operand& second);

    /// Passes over what is built from here until closeSkip, if the condition is 0. Without one it always does.
    std::size_t openSkip(const Operand& condition = {});
    void closeSkip(std::size_t skip);
    void assign(const Operand& variable, const Operand& value);

    /// The instructions since the last output belong to this one.
    void addOutput(const Operand& result);

private:
    Operand emit(Instruction instruction, Type type, const Operand& a, const Operand& b = {}, const Operand& c = {});
    Operand typedLike(Operand result, const Operand& a, const Operand& b);
    Operand integerTest(const Operand& operand);
    Operand pastSample(std::size_t history, const std::optional<Operand>& now, double index);

    Formula formula_;
    bool holdsSteadyValues_;
};

} // namespace cordage::formula
