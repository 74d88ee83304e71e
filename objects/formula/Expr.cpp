#include "objects/formula/Evaluator.h"
#include "objects/formula/Formulas.h"

namespace cordage::objects {
namespace {

class Expr : public Object {
public:
    explicit Expr(const Setup& setup)
        : Object(setup), formula_(formulaOf(setup, formula::Dialect::Control)),
          evaluator_(*this, formula_, Evaluator::Faults::Report) {
        layInlets(inletLayoutOf(formula_));
        repeatOutlet(0, formula_.outputs.size());
    }

    static Class declare() {
        return Declare<Expr>("expr", "Computes formulas written as in C, from numbers, symbols, arrays and [value]s.")
            .argument("formula", Arg::Rest,
                      "Expressions, separated by semicolons. $f1 is the number at inlet 1, $i2 the whole part of the "
                      "one at inlet 2, $s3 the symbol at inlet 3, name a [value] and name[n] a point of an array. "
                      "Integers divide as integers: 1/2 is 0, and 1./2 is 0.5.")
            .inlet("first", "The value of $f1, $i1 or $s1. A list fills the inlets from the left.")
            .on<&Expr::evaluate>("bang", "Computes the results again.")
            .on<&Expr::takeNumber>("float", "Is stored, and the results are sent.")
            .on<&Expr::takeSymbol>("symbol", "Is stored, and the results are sent.")
            .inlet("number", "The value of the $f or $i with this inlet's number.")
            .on<&Expr::takeNumber>("float", "Is stored.")
            .inlet("symbol", "The value of the $s with this inlet's number: a text, or the name of an array.")
            .on<&Expr::takeSymbol>("symbol", "Is stored.")
            .outlet("result", "One for each expression. The last is computed and sent first.");
    }

private:
    void takeNumber(Inlet inlet, double number) {
        const formula::Input& input = formula_.inputs[inlet.index];
        if (input.kind == formula::Input::Kind::Text)
            error("the first inlet is $s1, so it needs a symbol");
        else
            evaluator_.interpreter().set(input.place, inletValue(input, number));
        if (inlet.index == 0)
            evaluate();
    }

    void takeSymbol(Inlet inlet, Symbol symbol) {
        const formula::Input& input = formula_.inputs[inlet.index];
        if (input.kind == formula::Input::Kind::Text)
            evaluator_.setSymbol(input, symbol);
        else
            error("the first inlet needs a number; write $s1 to have it take symbols");
        if (inlet.index == 0)
            evaluate();
    }

    void evaluate() {
        formula::Interpreter& interpreter = evaluator_.interpreter();
        for (std::size_t index = formula_.outputs.size(); index-- > 0;) {
            const formula::Output& output = formula_.outputs[index];
            interpreter.run(output);
            if (formula_.registers[output.place].type == formula::Type::Text)
                outlet(index).send(Symbol(interpreter.text(output.place)));
            else
                outlet(index).send(interpreter.number(output.place));
        }
    }

    const formula::Formula& formula_;
    Evaluator evaluator_;
};

} // namespace

void addExpr(Registry& registry) {
    registry.add(Expr::declare());
}

} // namespace cordage::objects
