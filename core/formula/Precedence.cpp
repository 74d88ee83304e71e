#include "core/formula/Precedence.h"

#include "core/formula/Parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace cordage::formula {
namespace {

constexpr std::array<BinaryOperator, 18> binaryOperators{{
    {"||", 1},
    {"&&", 2},
    {"|", 3},
    {"^", 4},
    {"&", 5},
    {"==", 6},
    {"!=", 6},
    {"<", 7},
    {"<=", 7},
    {">", 7},
    {">=", 7},
    {"<<", 8},
    {">>", 8},
    {"+", 9, Op::Add},
    {"-", 9, Op::Subtract},
    {"*", 10, Op::Multiply},
    {"/", 10, Op::Divide},
    {"%", 10},
}};

} // namespace

const BinaryOperator* findBinaryOperator(std::string_view sign) {
    const auto* found = std::ranges::find(binaryOperators, sign, &BinaryOperator::sign);
    return found != binaryOperators.end() ? found : nullptr;
}

Grammar::Level::Level(Grammar& grammar) : depth_(grammar.depth_) {
    if (++depth_ > maxNesting)
        throw SyntaxError(grammar.lexer_.peek().offset,
                          fmt::format("a {} may nest only {} deep", grammar.lexer_.subject(), maxNesting));
}

Operand Grammar::binary(int lowestPrecedence) {
    Operand left = unary();
    while (lexer_.peek().kind == Token::Kind::Punctuation) {
        const BinaryOperator* rule = findBinaryOperator(lexer_.peek().text);
        if (rule == nullptr || rule->precedence < lowestPrecedence)
            break;
        left = infix(lexer_.take(), *rule, left);
    }
    return left;
}

Operand Grammar::rightOf(const BinaryOperator& rule) {
    const Level level(*this);
    return binary(rule.precedence + 1);
}

Operand Grammar::unary() {
    const Token sign = lexer_.peek();
    if (!sign.is("-") && !sign.is("+") && !sign.is("!") && !sign.is("~"))
        return primary();
    lexer_.take();
    const Level level(*this);
    return prefix(sign, unary());
}

Operand Grammar::inner() {
    const Level level(*this);
    return expression();
}

std::vector<Operand> Grammar::operandsAfter(const Operand& first) {
    std::vector operands{first};
    while (lexer_.accept(","))
        operands.push_back(inner());
    lexer_.expect(")");
    return operands;
}

} // namespace cordage::formula
