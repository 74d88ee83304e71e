#pragma once

#include "core/formula/Precedence.h"

namespace cordage::formula::ifl {

/// The expressions of a program, with the types and conversions of C. The statements say what the names stand for.
class Expressions : public Grammar {
protected:
    explicit Expressions(std::span<const Token> tokens) : Grammar(Lexer(tokens), false) {}

    struct Variable {
        Operand value;
        bool isWritable = false;
    };
    virtual Variable lookUp(const Token& name) = 0;

    /// The type that `int` or `double` names.
    static std::optional<Type> typeNamedBy(const Token& token);

    Operand expression() override;
    /// Expressions that are separated by commas.
    Operand sequence();
    Operand convert(Operand operand, Type type);
    /// A function or operator of findCFunction, whose result has this type.
    Operand apply(std::string_view function, Type type, const Operand& a, const Operand& b = {});

private:
    Operand primary() override;
    Operand prefix(const Token& sign, const Operand& operand) override;
    Operand infix(const Token& sign, const BinaryOperator& rule, const Operand& left) override;

    Operand combine(const Token& sign, const BinaryOperator& rule, const Operand& left, const Operand& right);
    template <class First, class Second> Operand choose(const Operand& condition, First first, Second second);
    Operand truthOf(const Operand& operand);
    Operand bracketed();
    Operand number(const Token& token);
    Operand call(const Token& name);
    Operand writable(const Token& name);
    /// Carries out `=`, `+=`, `++` or their like.
    Operand update(const Operand& variable, const Token& sign, const Operand& value);
};

} // namespace cordage::formula::ifl
