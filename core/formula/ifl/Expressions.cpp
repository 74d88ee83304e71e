#include "core/formula/ifl/Expressions.h"

#include "core/formula/ifl/Arithmetic.h"

#include <fmt/format.h>

namespace cordage::formula::ifl {
namespace {

bool isStep(const Token& token) {
    return token.is("++") || token.is("--");
}

bool isAssignment(const Token& token) {
    return token.kind == Token::Kind::Punctuation && token.text.ends_with('=') &&
           findBinaryOperator(token.text) == nullptr;
}

bool isComparison(std::string_view sign) {
    return sign == "<" || sign == ">" || sign.ends_with('=');
}

void requireInteger(const Token& sign, const Operand& operand) {
    if (operand.type != Type::Integer)
        throw SyntaxError(sign.offset, fmt::format("'{}' needs an int, not a double", sign.text));
}

} // namespace

std::optional<Type> Expressions::typeNamedBy(const Token& token) {
    if (token.kind != Token::Kind::Name || (token.text != "int" && token.text != "double"))
        return {};
    return token.text == "int" ? Type::Integer : Type::Real;
}

Operand Expressions::apply(std::string_view function, Type type, const Operand& a, const Operand& b) {
    Operand result = builder_.call(*findCFunction(function), a, b);
    result.type = builder_.formula().registers[result.place].type = type;
    return result;
}

Operand Expressions::convert(Operand operand, Type type) {
    if (type == Type::Integer)
        return apply(operand.type == type ? "int+" : "(int)", type, operand);
    operand.type = type; // a back end reads any register as a double when it needs one
    return operand;
}

Operand Expressions::truthOf(const Operand& operand) {
    return apply("!=", Type::Integer, operand);
}

template <class First, class Second> Operand Expressions::choose(const Operand& condition, First first, Second second) {
    Builder::Choice choice = builder_.beginChoice(truthOf(condition));
    Operand a = first();
    builder_.otherwise(choice);
    Operand b = second();
    if (a.type != b.type)
        a.type = b.type = Type::Real;
    const Operand result = builder_.endChoice(choice, a, b);
    const auto known = builder_.valueOf(choice.condition);
    return !known ? result : *known != 0 ? a : b;
}

Operand Expressions::sequence() {
    Operand result = inner();
    while (lexer_.accept(","))
        result = inner();
    return result;
}

Operand Expressions::expression() {
    if (Lexer ahead = lexer_; ahead.take().kind == Token::Kind::Name && isAssignment(ahead.peek())) {
        const Operand variable = writable(lexer_.take());
        const Token sign = lexer_.take();
        return update(variable, sign, inner());
    }
    const Operand value = binary();
    if (!lexer_.accept("?"))
        return value;
    const auto otherwise = [&] {
        lexer_.expect(":");
        return inner();
    };
    return choose(
        value, [&] { return sequence(); }, otherwise);
}

Operand Expressions::writable(const Token& name) {
    const Variable variable = lookUp(name);
    if (!variable.isWritable)
        throw SyntaxError(name.offset, fmt::format("'{}' cannot be changed by the program", name.text));
    return variable.value;
}

Operand Expressions::update(const Operand& variable, const Token& sign, const Operand& value) {
    const BinaryOperator* rule = findBinaryOperator(sign.text.substr(0, sign.text.size() - 1));
    builder_.assign(variable, convert(rule != nullptr ? combine(sign, *rule, variable, value) : value, variable.type));
    return variable;
}

Operand Expressions::infix(const Token& sign, const BinaryOperator& rule, const Operand& left) {
    const auto right = [&] { return truthOf(rightOf(rule)); };
    const auto settled = [&] { return builder_.constant(sign.is("||") ? 1 : 0, Type::Integer); };
    if (sign.is("&&"))
        return choose(left, right, settled);
    if (sign.is("||"))
        return choose(left, settled, right);
    return combine(sign, rule, left, rightOf(rule));
}

Operand Expressions::combine(const Token& sign, const BinaryOperator& rule, const Operand& left, const Operand& right) {
    if (isComparison(rule.sign))
        return apply(rule.sign, Type::Integer, left, right);
    if (rule.op != Op::Call && (left.type == Type::Real || right.type == Type::Real))
        return rule.op == Op::Divide ? apply("double/", Type::Real, left, right)
                                     : builder_.arithmetic(rule.op, left, right);
    requireInteger(sign, left);
    requireInteger(sign, right);
    const std::string own = fmt::format("int{}", rule.sign);
    return apply(findCFunction(own) != nullptr ? std::string_view(own) : rule.sign, Type::Integer, left, right);
}

Operand Expressions::prefix(const Token& sign, const Operand& operand) {
    if (sign.is("-"))
        return combine(sign, *findBinaryOperator("*"), operand, builder_.constant(-1, Type::Integer));
    if (sign.is("!"))
        return apply("==", Type::Integer, operand);
    if (sign.is("+"))
        return operand;
    requireInteger(sign, operand);
    return apply("^", Type::Integer, operand, builder_.constant(-1, Type::Integer));
}

Operand Expressions::primary() {
    if (lexer_.accept("("))
        return bracketed();
    const Token token = lexer_.peek();
    if (token.kind == Token::Kind::Integer || token.kind == Token::Kind::Real)
        return number(lexer_.take());
    if (isStep(token)) {
        lexer_.take();
        if (lexer_.peek().kind != Token::Kind::Name)
            lexer_.expected("a variable");
        return update(writable(lexer_.take()), token, builder_.constant(1, Type::Integer));
    }
    if (token.kind != Token::Kind::Name)
        lexer_.expected("a value");
    lexer_.take();
    if (lexer_.accept("("))
        return call(token);
    if (!isStep(lexer_.peek()))
        return lookUp(token).value;
    const Operand variable = writable(token);
    const Operand before = builder_.variable(variable.type, true);
    builder_.assign(before, variable);
    update(variable, lexer_.take(), builder_.constant(1, Type::Integer));
    return before;
}

Operand Expressions::bracketed() {
    const std::optional<Type> cast = typeNamedBy(lexer_.peek());
    if (!cast) {
        const Operand result = sequence();
        lexer_.expect(")");
        return result;
    }
    lexer_.take();
    lexer_.expect(")");
    const Level level(*this);
    return convert(unary(), *cast);
}

Operand Expressions::number(const Token& token) {
    if (token.kind == Token::Kind::Real)
        return builder_.constant(token.number);
    if (token.number > UINT32_MAX)
        throw SyntaxError(token.offset, "this is too large for an int; a point after it makes it a double");
    if (token.number >= 8 && token.text.starts_with('0') && token.text.find_first_of("xX") == std::string_view::npos)
        throw SyntaxError(token.offset, "C would read this as octal; leave out the first 0");
    return builder_.constant(token.number, Type::Integer);
}

Operand Expressions::call(const Token& name) {
    const Function* function = findCFunction(name.text);
    if (function == nullptr)
        throw SyntaxError(name.offset, fmt::format("there is no function named '{}'", name.text));
    std::vector<Operand> operands;
    if (!lexer_.accept(")"))
        operands = operandsAfter(inner());
    if (std::ssize(operands) != function->arity)
        throw SyntaxError(name.offset, fmt::format("'{}' takes {} argument{}, not {}", name.text, function->arity,
                                                   function->arity == 1 ? "" : "s", operands.size()));
    operands.resize(2);
    return builder_.call(*function, operands[0], operands[1]);
}

} // namespace cordage::formula::ifl
