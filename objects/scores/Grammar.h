#pragma once

#include "core/formula/Interpreter.h"
#include "core/message/Atom.h"

#include <array>
#include <map>
#include <memory>

namespace cordage::objects {

/// An L-system: an axiom, and rules that rewrite all its events at once. Whatever reads words throws
/// std::runtime_error, and then changes nothing.
class Grammar : private formula::Surroundings {
public:
    static constexpr std::size_t mostEvents = 1 << 16;
    static constexpr std::size_t mostParameters = 4;
    static constexpr int mostGenerations = 32;

    struct Expression;
    /// A number, or else an expression that is computed when its event is played.
    struct Parameter {
        double number = 0;
        Expression* live = nullptr;
    };
    struct Event {
        Symbol name{};
        std::size_t count = 0;
        std::array<Parameter, mostParameters> parameters{};
    };
    struct Growth {
        std::vector<Event> events;
        /// Fewer than were asked for if a limit was reached.
        int generations = 0;
        /// Keeps the events' expressions alive when the rules change.
        std::vector<std::shared_ptr<const void>> sources;
    };

    void setAxiom(AtomSpan words);
    /// `PATTERN... [if CONDITION] -> EVENT...`
    void addRule(AtomSpan words, bool isRegex);
    void clear();
    void setVariable(Symbol name, double value) { variables_[name.text()] = value; }
    void seed(int number) { random_ = static_cast<std::uint32_t>(number); }

    Growth grow(int generations);
    double valueOf(const Parameter& parameter);
    /// As it would be typed, with each parameter's present value: `note:60:1`.
    std::string textOf(const Event& event);

private:
    struct Rule;
    std::shared_ptr<Expression> compile(std::string_view text, const Rule& rule);
    void readResults(AtomSpan words, Rule& rule);
    bool matches(const Rule& rule, std::span<const Event> events);
    void produce(const Rule& rule, std::span<const Event> matched, std::vector<Event>& events);
    bool rewrite(std::span<const Event> from, std::vector<Event>& to);

    std::span<const float> array(Reference /*reference*/) override { return {}; }
    std::span<float> arrayToEdit(Reference /*reference*/) override { return {}; }
    double load(Reference reference) override;
    void store(Reference reference, double value) override { setVariable(Symbol(reference.name), value); }
    double random() override;
    void dividedByZero() override {}

    std::shared_ptr<const Rule> axiom_;
    std::vector<std::shared_ptr<const Rule>> rules_;
    /// The keys are the texts of symbols, which last for ever.
    std::map<std::string_view, double> variables_;
    /// What the names in the latest pattern stand for.
    std::vector<std::pair<std::string_view, Parameter>> captures_;
    std::uint32_t random_ = 1;
    std::int64_t workLeft_ = 0;
};

} // namespace cordage::objects
