#include "core/formula/Parser.h"
#include "core/formula/ifl/Player.h"
#include "core/message/Text.h"
#include "objects/scores/Grammar.h"
#include "tests/fuzz/targets/FuzzTargets.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace cordage::fuzz {
namespace {

/// Has an array under every name that begins with `a`, and one value under all names.
class SmallWorld : public formula::Surroundings {
public:
    std::span<const float> array(Reference reference) override { return arrayToEdit(reference); }
    std::span<float> arrayToEdit(Reference reference) override {
        return reference.name.starts_with('a') ? std::span(points_) : std::span<float>();
    }
    double load(Reference /*reference*/) override { return value_; }
    void store(Reference /*reference*/, double value) override { value_ = value; }
    double random() override { return 0.5; }
    void dividedByZero() override {}

private:
    std::vector<float> points_{1, 2, 3, 4, 5};
    double value_ = 0;
};

void evaluate(const formula::Formula& parsed) {
    SmallWorld world;
    formula::Interpreter interpreter(parsed, world);
    const std::vector<formula::History> histories(parsed.histories.size());
    for (const double number : {0.0, -2.5, 1e300, std::nan("")}) {
        for (const formula::Input& input : parsed.inputs) {
            if (input.kind == formula::Input::Kind::Text)
                interpreter.set(input.place, Symbol("a name"));
            else
                interpreter.set(input.place, number);
        }
        for (const formula::Output& output : parsed.outputs)
            interpreter.run(output, histories);
    }
}

/// Returns false for a line that is refused.
bool defineIn(objects::Grammar& grammar, AtomSpan line) try {
    if (line[0].is("axiom"))
        grammar.setAxiom(line.subspan(1));
    else
        grammar.addRule(line.subspan(1), line[0].is("regex"));
    return true;
} catch (const std::runtime_error&) {
    return false;
}

} // namespace

bool tryFormula(std::string_view bytes) {
    bool isAccepted = false;
    for (const auto dialect : {formula::Dialect::Control, formula::Dialect::Vector, formula::Dialect::Sample}) {
        try {
            evaluate(formula::parse(bytes, dialect));
            isAccepted = true;
        } catch (const formula::SyntaxError& fault) {
            require(fault.offset() <= bytes.size(), "a fault is inside the formula");
        }
    }
    return isAccepted;
}

bool tryIfl(std::string_view bytes) {
    try {
        const formula::ifl::Executable executable(formula::ifl::parseProgram(bytes, 1000));
        require(!formula::ifl::translate(executable.program).ir.empty(), "a program can be translated");
        const std::array<float, 4> input{1, 0, -1e30F, 0.5F};
        std::array<float, 4> output{};
        formula::ifl::Player(executable).play(input, output);
        require(std::ranges::all_of(output, [](float sample) { return std::isfinite(sample); }), "samples are finite");
        return true;
    } catch (const formula::SyntaxError& fault) {
        require(fault.offset() <= bytes.size(), "a fault is inside the program");
        return false;
    }
}

bool tryLSystem(std::string_view bytes) {
    objects::Grammar grammar;
    bool isAccepted = true;
    while (!bytes.empty()) {
        const std::size_t length = std::min(bytes.find('\n'), bytes.size());
        if (const Atoms line = parseAtoms(bytes.substr(0, length)); !line.empty())
            isAccepted = defineIn(grammar, line) && isAccepted;
        bytes.remove_prefix(std::min(length + 1, bytes.size()));
    }
    const objects::Grammar::Growth growth = grammar.grow(3);
    require(growth.events.size() <= objects::Grammar::mostEvents, "growth keeps to its limit");
    for (const objects::Grammar::Event& event : growth.events)
        grammar.textOf(event);
    return isAccepted;
}

} // namespace cordage::fuzz
