#include "core/formula/Parser.h"
#include "core/formula/ifl/Expressions.h"
#include "core/formula/ifl/IflProgram.h"
#include "core/formula/ifl/Preprocessor.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <numbers>
#include <unordered_map>
#include <utility>

namespace cordage::formula::ifl {
namespace {

constexpr std::size_t mostInstructions = 20'000;
constexpr std::array<std::string_view, 11> keywords{"if",  "else",   "for",    "while", "break", "continue",
                                                    "int", "double", "static", "tap",   "param"};

/// The number in a name such as `S12`.
std::optional<double> tapNumberOf(std::string_view name) {
    unsigned number = 0;
    const char* end = name.data() + name.size();
    const auto result = std::from_chars(name.data() + 1, end, number);
    if (!name.starts_with('S') || result.ec != std::errc() || result.ptr != end)
        return {};
    return number;
}

class Statements : Expressions {
public:
    Statements(std::span<const Token> tokens, double sampleRate)
        : Expressions(tokens), rate_(builder_.constant(sampleRate)), signal_(builder_.variable(Type::Real, true)),
          time_(lasting(Type::Integer)), allowance_(lasting(Type::Integer, loopAllowance)) {
        // The program may declare these for itself, but not y and t.
        scopes_.push_back({{"sr", {rate_}},
                           {"M_PI", {builder_.constant(std::numbers::pi)}},
                           {"M_E", {builder_.constant(std::numbers::e)}},
                           {"M_LN2", {builder_.constant(std::numbers::ln2)}},
                           {"M_LN10", {builder_.constant(std::numbers::ln10)}},
                           {"M_SQRT2", {builder_.constant(std::numbers::sqrt2)}}});
        scopes_.push_back({{"y", {signal_, true}}, {"t", {time_}}});
    }

    Program run() {
        while (!atEnd())
            statement();
        for (const auto& [number, tap] : taps_)
            if (!tap.isPlaced)
                throw SyntaxError(tap.firstUse, fmt::format("there is no 'tap {0}' to give S{0} its signal", number));
        endSample();
        builder_.addOutput(signal_);
        return {.formula = std::move(builder_.formula()),
                .signal = signal_.place,
                .allowance = allowance_.place,
                .state = std::move(state_),
                .parameters = std::move(parameters_),
                .hasLoops = hasLoops_,
                .usesRate = usesRate_};
    }

private:
    struct Tap {
        Operand signal;
        std::size_t firstUse = 0;
        bool isPlaced = false;
    };

    /// The skips that `break` and `continue` have opened.
    struct Loop {
        std::vector<std::size_t> exits, continuations;
    };

    std::vector<Instruction>& code() { return builder_.formula().code; }

    Operand lasting(Type type, double first = 0) {
        const Operand variable = builder_.variable(type, true);
        builder_.formula().registers[variable.place].number = first;
        state_.push_back(variable.place);
        return variable;
    }

    void endSample() {
        // Not the addition of ints, which would wrap.
        const Place one = builder_.constant(1, Type::Integer).place;
        code().push_back({.op = Op::Add, .target = time_.place, .a = time_.place, .b = one});
        if (hasLoops_) {
            const Place isLeft = apply(">", Type::Integer, allowance_).place;
            const Place full = builder_.constant(loopAllowance, Type::Integer).place;
            code().push_back({.op = Op::Select, .target = allowance_.place, .a = isLeft, .b = full});
        }
    }

    Variable lookUp(const Token& name) override {
        if (const auto number = tapNumberOf(name.text)) {
            if (!taps_.contains(*number))
                taps_[*number] = {lasting(Type::Real), name.offset};
            return {taps_[*number].signal};
        }
        for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
            if (const auto found = scope->find(name.text); found != scope->end()) {
                usesRate_ = usesRate_ || found->second.value.place == rate_.place;
                return found->second;
            }
        }
        const bool isKeyword = std::ranges::count(keywords, name.text) != 0;
        throw SyntaxError(name.offset,
                          fmt::format("'{}' {}", name.text, isKeyword ? "cannot stand here" : "is not declared"));
    }

    bool acceptWord(std::string_view word) {
        if (lexer_.peek().kind != Token::Kind::Name || lexer_.peek().text != word)
            return false;
        lexer_.take();
        return true;
    }

    void statement() {
        const Level level(*this);
        const Token first = lexer_.peek();
        if (lexer_.accept("{"))
            block(first);
        else if (acceptWord("if"))
            branch();
        else if (acceptWord("for"))
            forLoop();
        else if (acceptWord("while"))
            whileLoop();
        else
            simpleStatement();
        if (code().size() > mostInstructions)
            throw SyntaxError(first.offset, fmt::format("a program may have only {} operations", mostInstructions));
    }

    void simpleStatement() {
        const Token first = lexer_.peek();
        if (acceptWord("tap"))
            tap();
        else if (acceptWord("param"))
            parameter();
        else if (acceptWord("break") || acceptWord("continue"))
            leave(first);
        else if (acceptWord("static"))
            declaration(true);
        else if (typeNamedBy(first))
            declaration(false);
        else if (!first.is(";"))
            sequence();
        lexer_.expect(";");
    }

    void block(const Token& brace) {
        scopes_.emplace_back();
        while (!lexer_.accept("}")) {
            if (atEnd())
                throw SyntaxError(brace.offset, "this brace is never closed");
            statement();
        }
        scopes_.pop_back();
    }

    Operand condition() {
        lexer_.expect("(");
        const Operand value = sequence();
        lexer_.expect(")");
        return value;
    }

    void branch() {
        Builder::Choice choice = builder_.beginChoice(condition());
        statement();
        if (acceptWord("else")) {
            builder_.otherwise(choice);
            statement();
        }
        builder_.closeSkip(*choice.openSkip);
    }

    void whileLoop() {
        const std::size_t top = code().size();
        loopBody(top, condition(), {});
    }

    void forLoop() {
        scopes_.emplace_back();
        lexer_.expect("(");
        simpleStatement();
        const std::size_t top = code().size();
        const Operand goesOn = lexer_.peek().is(";") ? builder_.constant(1) : sequence();
        lexer_.expect(";");
        // The step runs after the body, so it is passed over now and read then.
        const Lexer step = lexer_;
        for (int open = 1; open > 0;) {
            if (atEnd())
                lexer_.expected("')'");
            const Token token = lexer_.take();
            open += token.is("(") ? 1 : token.is(")") ? -1 : 0;
        }
        loopBody(top, goesOn, step.peek().is(")") ? std::nullopt : std::optional(step));
        scopes_.pop_back();
    }

    void loopBody(std::size_t top, const Operand& goesOn, const std::optional<Lexer>& step) {
        hasLoops_ = true;
        loops_.push_back({{builder_.openSkip(goesOn)}, {}});
        statement();
        for (const std::size_t skip : loops_.back().continuations)
            builder_.closeSkip(skip);
        if (step) {
            const Lexer after = std::exchange(lexer_, *step);
            sequence();
            lexer_.expect(")");
            lexer_ = after;
        }
        const auto length = static_cast<std::uint32_t>(code().size() + 1 - top);
        code().push_back({.op = Op::Repeat, .target = allowance_.place, .count = length});
        for (const std::size_t skip : loops_.back().exits)
            builder_.closeSkip(skip);
        loops_.pop_back();
    }

    void leave(const Token& word) {
        if (loops_.empty())
            throw SyntaxError(word.offset, fmt::format("'{}' must be inside a loop", word.text));
        (word.text == "break" ? loops_.back().exits : loops_.back().continuations).push_back(builder_.openSkip());
    }

    Token newName() {
        const Token name = lexer_.peek();
        if (name.kind != Token::Kind::Name || std::ranges::count(keywords, name.text) != 0)
            lexer_.expected("a name");
        if (tapNumberOf(name.text))
            throw SyntaxError(name.offset, fmt::format("'{}' is kept for the signal of a tap", name.text));
        if (scopes_.back().contains(name.text))
            throw SyntaxError(name.offset, fmt::format("'{}' is declared already", name.text));
        return lexer_.take();
    }

    double constant(std::string_view what, Type type = Type::Real) {
        const std::size_t offset = lexer_.peek().offset;
        const auto value = builder_.valueOf(convert(inner(), type));
        if (!value)
            throw SyntaxError(offset, fmt::format("{} must be a constant", what));
        return *value;
    }

    void declaration(bool isStatic) {
        const std::optional<Type> type = typeNamedBy(lexer_.peek());
        if (!type)
            lexer_.expected("'double' or 'int'");
        lexer_.take();
        do {
            const Token name = newName();
            const bool startsOnce = isStatic && lexer_.accept("=");
            const Operand variable = lasting(*type, startsOnce ? constant("a static's first value", *type) : 0);
            scopes_.back()[name.text] = {variable, true};
            if (!isStatic && lexer_.accept("="))
                builder_.assign(variable, convert(inner(), *type));
        } while (lexer_.accept(","));
    }

    void parameter() {
        const Token name = newName();
        if (parameters_.size() + 1 == maxPorts)
            throw SyntaxError(name.offset, fmt::format("a program may have only {} params", maxPorts - 1));
        const Operand value = lasting(Type::Real, lexer_.peek().is(";") ? 0 : constant("a param's default"));
        scopes_.back()[name.text] = {value};
        parameters_.push_back({std::string(name.text), value.place});
    }

    /// The signal changes only here, so it is a variable. If it was used further up, the wait for the next sample is
    /// one sample of its delay, and uses further down see one sample less.
    void tap() {
        if (lexer_.peek().kind != Token::Kind::Integer)
            lexer_.expected("the number of the tap");
        const Token number = lexer_.take();
        const std::size_t offset = lexer_.peek().offset;
        const double delay = constant("the delay of a tap", Type::Integer);
        const auto [entry, feedsForward] = taps_.try_emplace(number.number);
        Tap& placed = entry->second;
        if (std::exchange(placed.isPlaced, true))
            throw SyntaxError(number.offset, fmt::format("there is a tap {} already", number.text));
        if (feedsForward)
            placed.signal = lasting(Type::Real);
        if (delay < 0)
            throw SyntaxError(offset, "a delay cannot be negative");
        if (delay == 0 && !feedsForward)
            throw SyntaxError(offset, fmt::format("S{} is fed back, so its delay must be at least 1", number.text));
        totalDelay_ += delay;
        if (totalDelay_ > static_cast<double>(maxDelay))
            throw SyntaxError(offset, fmt::format("all the taps together may delay only {} samples", maxDelay));
        delayInto(placed.signal, static_cast<std::size_t>(feedsForward ? delay : delay - 1));
    }

    void delayInto(Operand target, std::size_t samples) {
        constexpr std::size_t longestInRegisters = 2;
        if (samples <= longestInRegisters) {
            for (; samples > 0; --samples) {
                const Operand earlier = lasting(Type::Real);
                builder_.assign(std::exchange(target, earlier), earlier);
            }
            return builder_.assign(target, signal_);
        }
        std::size_t& memory = builder_.formula().delayMemory;
        code().push_back({.op = Op::Delay,
                          .target = target.place,
                          .a = signal_.place,
                          .b = lasting(Type::Integer).place,
                          .c = builder_.constant(static_cast<double>(samples), Type::Integer).place,
                          .count = static_cast<std::uint32_t>(std::exchange(memory, memory + samples))});
    }

    std::vector<Place> state_;
    std::vector<Parameter> parameters_;
    bool hasLoops_ = false;
    bool usesRate_ = false;
    Operand rate_, signal_, time_, allowance_;
    std::vector<std::unordered_map<std::string_view, Variable>> scopes_;
    std::map<double, Tap> taps_;
    double totalDelay_ = 0;
    std::vector<Loop> loops_;
};

} // namespace

Program parseProgram(std::string_view source, double sampleRate) {
    if (source.size() > maxSourceBytes)
        throw SyntaxError(0, fmt::format("a program may have only {} bytes", maxSourceBytes));
    return Statements(preprocess(source), sampleRate).run();
}

} // namespace cordage::formula::ifl
