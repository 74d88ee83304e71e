#include "core/engine/Engine.h"
#include "core/engine/object/BlockObject.h"
#include "core/engine/object/KernelObject.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/formula/Lowering.h"
#include "core/message/Text.h"
#include "objects/formula/Formulas.h"
#include "objects/formula/InterpretedSignal.h"

namespace cordage::objects {
namespace {

/// expr~ and fexpr~. The box is a kernel if its formula allows, and is otherwise interpreted.
class SignalExpr : public KernelObject {
public:
    SignalExpr(const Setup& setup, formula::Dialect dialect) : SignalExpr(setup, formulaOf(setup, dialect)) {}

    static Class declareVector() {
        Declare<SignalExpr> declaration("expr~", "Computes formulas written as in C, on signals.",
                                        formula::Dialect::Vector);
        declaration
            .argument("formula", Arg::Rest,
                      "Expressions as in [expr], separated by semicolons. $v1 is the signal at inlet 1, and $v2 makes "
                      "inlet 2 a signal inlet too.")
            .signalInlet("first", "The signal $v1.");
        return withOtherPorts(declaration);
    }

    static Class declareSample() {
        Declare<SignalExpr> declaration("fexpr~", "Computes formulas that may use past samples, as a filter does.",
                                        formula::Dialect::Sample);
        declaration
            .argument("formula", Arg::Rest,
                      "Expressions as in [expr], separated by semicolons. $x1 is the sample at inlet 1, $x1[-1] the "
                      "one before it, and $y1[-1] or $y1 the last sample of outlet 1. An index may be fractional; "
                      "one that is computed reaches back one block.")
            .signalInlet("first", "The signal $x1.")
            .on<&SignalExpr::setPasts>("set port samples",
                                       "Sets the past of a port such as x1 or y2, newest sample first. With numbers "
                                       "alone, sets the last sample of each outlet.")
            .on<&SignalExpr::clearPasts>("clear port", "Forgets the past of a port such as x1 or y2, or of them all.")
            .on("stop", "Gives silence, and keeps the past as it is.", [](SignalExpr& self) { self.setRunning(false); })
            .on("start", "Carries on after a stop.", [](SignalExpr& self) { self.setRunning(true); });
        return withOtherPorts(declaration);
    }

    void connect(Wiring& wiring) override {
        if (!interpreted_)
            return KernelObject::connect(wiring);
        BlockPlan plan{wiring.graph().format, engine().signals().builds(), wiring.channels(), wiring.channels()};
        interpreted_->prepare(plan);
        wireProcessor(wiring, *this, *interpreted_, std::move(plan));
    }

    void setSteadyInput(std::size_t inlet, double value) override {
        if (interpreted_)
            SignalObject::setSteadyInput(inlet, value); // NOLINT(bugprone-parent-virtual-call): there is no kernel
        else
            KernelObject::setSteadyInput(inlet, value);
    }

private:
    SignalExpr(const Setup& setup, const formula::Formula& formula)
        : KernelObject(setup, formula::lower(formula).value_or(dsp::Kernel{})), formula_(formula) {
        if (!formula::lower(formula))
            interpreted_ = std::make_unique<InterpretedSignal>(*this, formula);
        layInlets(inletLayoutOf(formula));
        repeatOutlet(0, formula.outputs.size());
    }

    static Class withOtherPorts(Declare<SignalExpr>& declaration) {
        return declaration.inlet("number", "The value of the $f or $i with this inlet's number.")
            .on<&SignalExpr::takeNumber>("float", "Holds from the next block on.")
            .inlet("symbol", "The value of the $s with this inlet's number: the name of an array.")
            .on<&SignalExpr::takeSymbol>("symbol", "Holds from the next block on.")
            .signalInlet("signal", "The signal with this inlet's number.")
            .signalOutlet("result", "One for each expression, with as many channels as the widest input.");
    }

    void takeNumber(Inlet inlet, double number) {
        const formula::Input& input = formula_.inputs[inlet.index];
        if (interpreted_)
            interpreted_->evaluator().interpreter().set(input.place, inletValue(input, number));
        else
            set(static_cast<int>(inlet.index), inletValue(input, number));
    }

    void takeSymbol(Inlet inlet, Symbol symbol) {
        const formula::Input& input = formula_.inputs[inlet.index];
        Evaluator& evaluator = interpreted_->evaluator();
        nowUses(evaluator.setSymbol(input, symbol),
                evaluator.writes(input.place) ? dsp::Access::Write : dsp::Access::Read);
        if (engine().signals().isOn())
            evaluator.reportMissingNames();
    }

    void setRunning(bool running) {
        if (interpreted_)
            interpreted_->setRunning(running);
        else if (const auto kernel = formula::lower(formula_))
            setKernel(running ? *kernel : formula::stopped(*kernel));
    }

    struct Port {
        bool isOutlet = false;
        std::size_t index = 0;
    };

    std::optional<Port> portNamed(Symbol name) const {
        const std::string_view text = name.text();
        const bool isOutlet = text.starts_with('y');
        if (isOutlet || text.starts_with('x')) {
            const int number = text.size() == 1 ? 1 : toInt(parseNumber(text.substr(1)).value_or(0));
            if (number >= 1 && number <= (isOutlet ? std::ssize(formula_.outputs) : std::ssize(formula_.inputs)))
                return Port{isOutlet, static_cast<std::size_t>(number - 1)};
        }
        error("'{}' is not one of this box's ports, which are named like x1 and y1", text);
        return {};
    }

    bool isOf(std::size_t history, Port port) const {
        return formula_.histories[history].ofOutput == port.isOutlet && formula_.histories[history].port == port.index;
    }

    void setPasts(AtomSpan words) {
        if (!atomAt(words, 0).isSymbol()) {
            for (std::size_t index = 0; index < words.size(); ++index)
                setPast({true, index}, words.subspan(index, 1));
        } else if (const auto port = portNamed(words[0].symbol())) {
            setPast(*port, after(words, 1));
        }
    }

    void setPast(Port port, AtomSpan samples) {
        for (std::size_t history = 0; history < formula_.histories.size(); ++history) {
            if (!isOf(history, port))
                continue;
            if (interpreted_)
                interpreted_->setPast(history, samples);
            else
                setSlots(history, samples, std::min(samples.size(), formula_.histories[history].depth));
        }
    }

    void clearPasts(Symbol name) {
        const auto port = name.empty() ? std::nullopt : portNamed(name);
        for (std::size_t history = 0; history < formula_.histories.size(); ++history) {
            if (!name.empty() && !(port && isOf(history, *port)))
                continue;
            if (interpreted_)
                interpreted_->clearPast(history);
            else
                setSlots(history, {}, formula_.histories[history].depth);
        }
    }

    /// Zeros follow the samples.
    void setSlots(std::size_t history, AtomSpan samples, std::size_t count) {
        const int first = formula::firstSlotOf(formula_, history);
        for (std::size_t ago = 0; ago < count; ++ago)
            set(first + static_cast<int>(ago), atomAt(samples, ago).number());
    }

    const formula::Formula& formula_;
    std::unique_ptr<InterpretedSignal> interpreted_;
};

} // namespace

void addSignalExprs(Registry& registry) {
    registry.add(SignalExpr::declareVector());
    registry.add(SignalExpr::declareSample());
}

} // namespace cordage::objects
