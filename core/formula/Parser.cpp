#include "core/formula/Parser.h"

#include "core/formula/Functions.h"
#include "core/formula/Ports.h"
#include "core/formula/Precedence.h"
#include "core/formula/TextFunctions.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>

namespace cordage::formula {
namespace {

/// A function whose first operand names an array.
struct ArrayFunction {
    std::string_view name;
    std::string_view parameters;
    Op op;
};

constexpr std::array<ArrayFunction, 6> arrayFunctions{{
    {"size", "t", Op::Size},
    {"sum", "t", Op::Sum},
    {"Sum", "tnn", Op::Sum},
    {"avg", "t", Op::Average},
    {"Avg", "tnn", Op::Average},
    {"tabread4", "tn", Op::ReadCubic},
}};

class Parser : Grammar {
public:
    Parser(std::string_view source, Dialect dialect)
        : Grammar(Lexer(source), dialect == Dialect::Vector), ports_(builder_, dialect) {}

    Formula run() {
        while (!atEnd()) {
            const Token first = lexer_.peek();
            ports_.addOutput(first, binary());
            if (!atEnd() && !lexer_.accept(";"))
                lexer_.expected("an operator");
        }
        ports_.finish();
        return std::move(builder_.formula());
    }

private:
    static const Operand& numeric(const Token& user, const Operand& operand) {
        if (operand.type == Type::Text)
            throw SyntaxError(user.offset, fmt::format("'{}' needs a number, not a symbol", user.text));
        return operand;
    }

    Operand infix(const Token& sign, const BinaryOperator& rule, const Operand& left) override {
        numeric(sign, left);
        const Operand right = numeric(sign, rightOf(rule));
        return rule.op == Op::Call ? builder_.call(*findFunction(sign.text), left, right)
                                   : builder_.arithmetic(rule.op, left, right);
    }

    Operand expression() override { return binary(); }

    Operand prefix(const Token& sign, const Operand& operand) override {
        numeric(sign, operand);
        if (sign.is("-"))
            return builder_.arithmetic(Op::Multiply, builder_.constant(-1, Type::Integer), operand);
        return sign.is("+") ? operand : builder_.call(*findFunction(sign.text), operand);
    }

    Operand primary() override {
        if (lexer_.accept("(")) {
            const Operand result = inner();
            lexer_.expect(")");
            return result;
        }
        if (atEnd() || lexer_.peek().kind == Token::Kind::Punctuation)
            lexer_.expected("a value");
        const Token token = lexer_.take();
        switch (token.kind) {
        case Token::Kind::Name:
            return lexer_.accept("(") ? call(token) : named(token, builder_.constant(Symbol(token.text)));
        case Token::Kind::Text:
            return port(token, Ports::isTextInlet(token.text) ? ports_.read(token, {})
                                                              : builder_.constant(Symbol(token.text)));
        case Token::Kind::Port:
            return port(token, ports_.read(token, Ports::hasHistory(token.text) ? subscript() : std::nullopt));
        default: return builder_.constant(token.number, token.kind == Token::Kind::Real ? Type::Real : Type::Integer);
        }
    }

    /// A symbol with an index after it names an array.
    Operand port(const Token& token, const Operand& value) {
        return value.type == Type::Text && lexer_.peek().is("[") ? named(token, value) : value;
    }

    std::optional<Operand> subscript() {
        const Token bracket = lexer_.peek();
        if (!lexer_.accept("["))
            return {};
        const Operand index = numeric(bracket, inner());
        lexer_.expect("]");
        return index;
    }

    /// Reads or assigns a variable, or an element of an array.
    Operand named(const Token& token, const Operand& name) {
        ports_.checkName(token, name);
        const std::optional<Operand> index = subscript();
        const Token sign = lexer_.peek();
        if (!lexer_.accept("="))
            return index ? builder_.access(Op::ReadArray, name, *index) : builder_.access(Op::Load, name);
        const Operand value = numeric(sign, inner());
        return index ? builder_.access(Op::WriteArray, name, *index, value) : builder_.access(Op::Store, name, value);
    }

    Operand call(const Token& name) {
        if (name.text == "if")
            return choice(name);
        if (const auto* found = std::ranges::find(arrayFunctions, name.text, &ArrayFunction::name);
            found != arrayFunctions.end())
            return arrayCall(name, *found);

        std::vector<Operand> operands;
        if (!lexer_.accept(")"))
            operands = operandsAfter(inner());
        if (name.text == "var") {
            check(name, "t", operands);
            return named(name, operands[0]);
        }
        if (name.text == "random") {
            check(name, "nn", operands);
            return builder_.random(operands[0], operands[1]);
        }
        if (const Function* function = findFunction(name.text)) {
            check(name, function->arity == 1 ? "n" : "nn", operands);
            operands.resize(2);
            return builder_.call(*function, operands[0], operands[1]);
        }
        return textCall(name, operands);
    }

    /// `parameters` is as in TextFunction.
    static void check(const Token& name, std::string_view parameters, std::span<const Operand> operands) {
        const std::size_t least = std::min(parameters.find('|'), parameters.size());
        const std::size_t most = least == parameters.size() ? least : parameters.size() - 1;
        if (operands.size() < least || operands.size() > most)
            throw SyntaxError(name.offset, fmt::format("'{}' takes {}{} argument{}, not {}", name.text,
                                                       least == most ? "" : fmt::format("{} to ", least), most,
                                                       most == 1 ? "" : "s", operands.size()));
        for (std::size_t index = 0; index < operands.size(); ++index) {
            const bool wantsText = parameters[index < least ? index : index + 1] == 't';
            if (wantsText != (operands[index].type == Type::Text))
                throw SyntaxError(name.offset, fmt::format("argument {} of '{}' must be a {}", index + 1, name.text,
                                                           wantsText ? "symbol" : "number"));
        }
    }

    Operand choice(const Token& name) {
        Builder::Choice open = builder_.beginChoice(numeric(name, inner()));
        lexer_.expect(",");
        const Operand first = inner();
        lexer_.expect(",");
        builder_.otherwise(open);
        const Operand second = inner();
        lexer_.expect(")");
        if ((first.type == Type::Text) != (second.type == Type::Text))
            throw SyntaxError(name.offset, "'if' must choose between two numbers or between two symbols");
        return builder_.endChoice(open, first, second);
    }

    Operand arrayCall(const Token& name, const ArrayFunction& function) {
        // Here a bare word is the array's name, and not a variable.
        Lexer ahead = lexer_;
        const bool isBare = ahead.take().kind == Token::Kind::Name && (ahead.peek().is(",") || ahead.peek().is(")"));
        std::vector<Operand> operands = operandsAfter(isBare ? builder_.constant(Symbol(lexer_.take().text)) : inner());
        check(name, function.parameters, operands);
        ports_.checkName(name, operands[0]);
        // With no range given, it is the whole array.
        if (operands.size() == 1)
            operands.emplace_back();
        if (operands.size() == 2)
            operands.push_back(builder_.constant(std::numeric_limits<double>::infinity()));
        return builder_.access(function.op, operands[0], operands[1], operands[2]);
    }

    Operand textCall(const Token& name, std::span<Operand> operands) {
        const TextFunction* function = findTextFunction(name.text, operands.empty() ? Type::Text : operands[0].type);
        if (function == nullptr)
            throw SyntaxError(name.offset, fmt::format("there is no function named '{}'", name.text));
        for (; function->folds && operands.size() > 2; operands = operands.subspan(1))
            operands[1] = textCall(name, operands.first(2));
        check(name, function->parameters, operands);
        return builder_.call(*function, operands);
    }

    Ports ports_;
};

} // namespace

Formula parse(std::string_view source, Dialect dialect) {
    return Parser(source, dialect).run();
}

} // namespace cordage::formula
