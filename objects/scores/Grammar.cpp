#include "objects/scores/Grammar.h"

#include "core/formula/Parser.h"
#include "core/message/Text.h"
#include "objects/math/RandomSequence.h"

#include <fmt/format.h>
#include <regex.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace cordage::objects {
namespace {

constexpr std::size_t mostRules = 256;
/// In comparisons of an event with a pattern. It bounds the time that growing takes.
constexpr std::int64_t mostWork = 4'000'000;
constexpr std::int64_t workOfRegex = 40;
constexpr std::int64_t workOfExpression = 4;

bool isNameCharacter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' || c == '.';
}

/// `note:60:1` gives note, 60 and 1.
std::vector<std::string> fieldsOf(const Atom& word) {
    std::vector<std::string> fields(1);
    for (const char c : plainText(word))
        if (c == ':')
            fields.emplace_back();
        else
            fields.back() += c;
    if (fields.size() > 1 + Grammar::mostParameters || std::ranges::any_of(fields, &std::string::empty))
        throw std::runtime_error(fmt::format("'{}' is no event: write a name and up to {} parameters, as in note:60:1",
                                             plainText(word), Grammar::mostParameters));
    return fields;
}

/// POSIX's, since std::regex backtracks without bound. Counts and back-references would let this one do so too.
std::shared_ptr<regex_t> compileRegex(const std::string& text) {
    if (text.size() > 100 || text.find_first_of("{\\") != std::string::npos || std::ranges::count(text, '+') > 8)
        throw std::runtime_error(fmt::format(
            "'{}': a regular expression may have 100 characters and eight +, and no braces or backslashes", text));
    auto regex = std::make_unique<regex_t>();
    if (const int code = regcomp(regex.get(), ("^(" + text + ")$").c_str(), REG_EXTENDED | REG_NOSUB)) {
        std::array<char, 100> cause{};
        regerror(code, regex.get(), cause.data(), cause.size());
        throw std::runtime_error(fmt::format("'{}' is no regular expression: {}", text, cause.data()));
    }
    return {regex.release(), [](regex_t* compiled) { regfree(std::unique_ptr<regex_t>(compiled).get()); }};
}

} // namespace

struct Grammar::Expression {
    Expression(formula::Formula parsed, formula::Surroundings& surroundings)
        : code(std::move(parsed)), interpreter(code, surroundings) {}

    formula::Formula code;
    formula::Interpreter interpreter;
    bool usesCaptures = false;
};

struct Grammar::Rule {
    /// A number, a captured parameter or an expression.
    struct Term {
        double number = 0;
        std::optional<std::size_t> capture{};
        std::shared_ptr<Expression> expression{};
    };
    struct Element {
        Symbol name{};
        std::vector<Term> terms{};
        std::shared_ptr<regex_t> regex{};
    };

    std::vector<Element> pattern;
    std::vector<Symbol> captured;
    std::shared_ptr<Expression> condition;
    std::vector<Element> results;

    std::optional<std::size_t> captureNamed(std::string_view name) const {
        const auto found = std::ranges::find(captured, name, &Symbol::text);
        return found == captured.end() ? std::nullopt
                                       : std::optional(static_cast<std::size_t>(found - captured.begin()));
    }

    void addToPattern(const Atom& word) {
        const std::vector<std::string> fields = fieldsOf(word);
        Element& element = pattern.emplace_back(Element{Symbol(fields[0])});
        for (const std::string& field : std::span(fields).subspan(1)) {
            if (const auto number = parseNumber(field)) {
                element.terms.push_back({*number});
                continue;
            }
            if (!std::ranges::all_of(field, isNameCharacter) || captureNamed(field))
                throw std::runtime_error(fmt::format("'{}' in a pattern must be a number or a new name", field));
            element.terms.push_back({0, captured.size()});
            captured.emplace_back(field);
        }
    }
};

std::shared_ptr<Grammar::Expression> Grammar::compile(std::string_view text, const Rule& rule) {
    std::string source;
    bool usesCaptures = false;
    for (auto at = text.begin(); at != text.end();) {
        const auto end = isNameCharacter(*at) ? std::find_if_not(at, text.end(), isNameCharacter) : at + 1;
        const std::string_view word(at, end);
        const bool isExponent =
            source.ends_with("e-") && source.size() > 2 && std::isdigit(source.end()[-3] & 0xFF) != 0;
        source += word;
        // Half a beat is written 1/2, which must not be a division of integers.
        if (word.find_first_not_of("0123456789") == std::string_view::npos && !isExponent)
            source += ".0";
        usesCaptures = usesCaptures || rule.captureNamed(word);
        at = end;
    }
    try {
        formula::Formula code = formula::parse(source, formula::Dialect::Control);
        if (code.outputs.size() != 1 || code.registers[code.outputs[0].place].type == formula::Type::Text)
            throw formula::SyntaxError(0, "it must give one number");
        auto expression = std::make_shared<Expression>(std::move(code), static_cast<formula::Surroundings&>(*this));
        expression->usesCaptures = usesCaptures;
        return expression;
    } catch (const formula::SyntaxError& failure) {
        throw std::runtime_error(fmt::format("in '{}': {}", text, failure.what()));
    }
}

void Grammar::readResults(AtomSpan words, Rule& rule) {
    for (const Atom& word : words) {
        const std::vector<std::string> fields = fieldsOf(word);
        Rule::Element& element = rule.results.emplace_back(Rule::Element{Symbol(fields[0])});
        for (const std::string& field : std::span(fields).subspan(1)) {
            const auto number = parseNumber(field);
            const auto capture = rule.captureNamed(field);
            element.terms.push_back({number.value_or(0), capture, number || capture ? nullptr : compile(field, rule)});
        }
    }
}

void Grammar::setAxiom(AtomSpan words) {
    auto axiom = std::make_shared<Rule>();
    readResults(words, *axiom);
    axiom_ = std::move(axiom);
}

void Grammar::addRule(AtomSpan words, bool isRegex) {
    const auto arrow = std::ranges::find(words, Atom(Symbol("->")));
    const auto guard = std::find(words.begin(), arrow, Atom(Symbol("if")));
    if (arrow == words.end() || guard == words.begin())
        throw std::runtime_error("a rule is a pattern, perhaps 'if' and a condition, then '->' and its result");
    if (rules_.size() == mostRules)
        throw std::runtime_error(fmt::format("there may be {} rules at most", mostRules));
    auto rule = std::make_shared<Rule>();
    for (const Atom& word : AtomSpan(words.begin(), guard))
        if (isRegex)
            rule->pattern.push_back({.regex = compileRegex(plainText(word))});
        else
            rule->addToPattern(word);
    for (std::size_t index = 1; isRegex && index <= mostParameters; ++index)
        rule->captured.emplace_back(fmt::format("p{}", index));
    if (guard != arrow) {
        std::string condition;
        for (const Atom& word : AtomSpan(guard + 1, arrow))
            condition += plainText(word) + ' ';
        rule->condition = compile(condition, *rule);
    }
    readResults({arrow + 1, words.end()}, *rule);
    rules_.push_back(std::move(rule));
}

void Grammar::clear() {
    axiom_.reset();
    rules_.clear();
}

double Grammar::valueOf(const Parameter& parameter) {
    if (parameter.live == nullptr)
        return parameter.number;
    const formula::Output& output = parameter.live->code.outputs[0];
    workLeft_ -= workOfExpression + static_cast<std::int64_t>(output.end - output.begin);
    // A live expression knows only the variables, whichever rule it has been carried into.
    auto hidden = parameter.live->usesCaptures ? decltype(captures_)() : std::exchange(captures_, {});
    parameter.live->interpreter.run(output);
    if (!parameter.live->usesCaptures)
        captures_ = std::move(hidden);
    const double value = parameter.live->interpreter.number(output.place);
    return std::isfinite(value) ? value : 0;
}

double Grammar::load(Reference reference) {
    for (const auto& [name, parameter] : captures_)
        if (name == reference.name)
            return valueOf(Parameter(parameter));
    const auto variable = variables_.find(reference.name);
    return variable != variables_.end() ? variable->second : 0;
}

double Grammar::random() {
    return drawFraction(random_);
}

std::string Grammar::textOf(const Event& event) {
    std::string text = event.name.string();
    for (const Parameter& parameter : std::span(event.parameters).first(event.count))
        text += ':' + formatNumber(valueOf(parameter));
    return text;
}

bool Grammar::matches(const Rule& rule, std::span<const Event> events) {
    captures_.clear();
    for (std::size_t index = 0; index < rule.pattern.size(); ++index) {
        const Rule::Element& wanted = rule.pattern[index];
        workLeft_ -= wanted.regex != nullptr ? workOfRegex : 1;
        if (index == events.size())
            return false;
        const Event& event = events[index];
        if (wanted.regex != nullptr) {
            if (regexec(wanted.regex.get(), textOf(event).c_str(), 0, nullptr, 0) != 0)
                return false;
            for (std::size_t place = 0; index == 0 && place < mostParameters; ++place)
                captures_.emplace_back(rule.captured[place].text(), event.parameters[place]);
            continue;
        }
        if (event.name != wanted.name || event.count < wanted.terms.size())
            return false;
        for (std::size_t place = 0; place < wanted.terms.size(); ++place)
            if (const Rule::Term& term = wanted.terms[place]; term.capture)
                captures_.emplace_back(rule.captured[*term.capture].text(), event.parameters[place]);
            else if (valueOf(event.parameters[place]) != term.number)
                return false;
    }
    return rule.condition == nullptr || valueOf({0, rule.condition.get()}) != 0;
}

void Grammar::produce(const Rule& rule, std::span<const Event> matched, std::vector<Event>& events) {
    for (const Rule::Element& result : rule.results) {
        if (result.name == "&") {
            events.insert(events.end(), matched.begin(), matched.end());
            continue;
        }
        Event& event = events.emplace_back(Event{result.name});
        for (const Rule::Term& term : result.terms) {
            const Parameter parameter =
                term.capture ? captures_[*term.capture].second : Parameter{term.number, term.expression.get()};
            const bool isDue = term.expression != nullptr && term.expression->usesCaptures;
            event.parameters[event.count++] = isDue ? Parameter{valueOf(parameter)} : parameter;
        }
    }
}

bool Grammar::rewrite(std::span<const Event> from, std::vector<Event>& to) {
    to.clear();
    while (!from.empty()) {
        const auto rule = std::ranges::find_if(rules_, [&](const auto& each) { return matches(*each, from); });
        const std::size_t taken = rule != rules_.end() ? (*rule)->pattern.size() : 1;
        if (rule != rules_.end())
            produce(**rule, from.first(taken), to);
        else
            to.push_back(from[0]);
        from = from.subspan(taken);
        if (to.size() > mostEvents || workLeft_ < 0)
            return false;
    }
    return true;
}

Grammar::Growth Grammar::grow(int generations) {
    Growth growth;
    if (axiom_ != nullptr)
        produce(*axiom_, {}, growth.events);
    growth.sources.assign(rules_.begin(), rules_.end());
    growth.sources.push_back(axiom_);
    workLeft_ = mostWork;
    for (std::vector<Event> next; growth.generations < generations && rewrite(growth.events, next);
         ++growth.generations)
        growth.events.swap(next);
    captures_.clear();
    return growth;
}

} // namespace cordage::objects
