#pragma once

#include "core/formula/Builder.h"
#include "core/formula/Lexer.h"

namespace cordage::formula {

struct BinaryOperator {
    std::string_view sign;
    int precedence;
    Op op = Op::Call;
};

/// Null if there is none.
const BinaryOperator* findBinaryOperator(std::string_view sign);

/// How the operators of C bind. Each language says what they mean, and what its values are.
class Grammar {
public:
    Grammar(const Grammar&) = delete;
    Grammar& operator=(const Grammar&) = delete;
    virtual ~Grammar() = default;

protected:
    Grammar(const Lexer& lexer, bool holdsSteadyValues) : lexer_(lexer), builder_(holdsSteadyValues) {}

    /// Every rule that recurses holds one, so that no text can overflow the stack.
    class Level {
    public:
        explicit Level(Grammar& grammar);
        Level(const Level&) = delete;
        Level& operator=(const Level&) = delete;
        ~Level() { --depth_; }

    private:
        int& depth_;
    };

    virtual Operand expression() = 0;
    virtual Operand primary() = 0;
    virtual Operand prefix(const Token& sign, const Operand& operand) = 0;
    /// Reads the other operand itself, with rightOf.
    virtual Operand infix(const Token& sign, const BinaryOperator& rule, const Operand& left) = 0;

    bool atEnd() const { return lexer_.peek().kind == Token::Kind::End; }
    Operand binary(int lowestPrecedence = 1);
    Operand rightOf(const BinaryOperator& rule);
    Operand unary();
    /// An expression inside another.
    Operand inner();
    /// The rest of a call, with its closing bracket.
    std::vector<Operand> operandsAfter(const Operand& first);

    Lexer lexer_;
    Builder builder_;

private:
    int depth_ = 0;
};

} // namespace cordage::formula
