#pragma once

#include "core/formula/Builder.h"
#include "core/formula/Lexer.h"
#include "core/formula/Parser.h"

namespace cordage::formula {

/// The rules by which `$f1`, `$v2`, `$y1[-2]` and the like become the inputs and outputs of a formula, in each dialect.
/// Every member throws SyntaxError.
class Ports {
public:
    Ports(Builder& builder, Dialect dialect);

    /// For the text between quotation marks.
    static bool isTextInlet(std::string_view text);
    /// Whether an index may follow the port.
    static bool hasHistory(std::string_view port);

    Operand read(const Token& port, const std::optional<Operand>& index);
    /// A signal formula must know its arrays and variables before it runs.
    void checkName(const Token& user, const Operand& name) const;
    void addOutput(const Token& first, Operand result);
    void finish();

private:
    Operand inlet(const Token& port, std::size_t index, Input::Kind kind);
    std::size_t history(bool ofOutput, std::size_t port);

    Builder& builder_;
    Dialect dialect_;
    std::vector<std::optional<Operand>> inlets_;
    /// The highest `$y` so far.
    Token lastOutlet_;
    std::size_t outletsUsed_ = 0;
};

} // namespace cordage::formula
