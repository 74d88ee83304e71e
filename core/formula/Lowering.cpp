#include "core/formula/Lowering.h"

#include "core/formula/Functions.h"
#include "core/formula/VectorMath.h"

#include <algorithm>
#include <cmath>

namespace cordage::formula {
namespace {

using dsp::Value;

/// Each sample of history costs a slot and a move.
constexpr std::size_t deepestHistory = 64;
constexpr double highestWholePower = 16;

class KernelWriter {
public:
    explicit KernelWriter(dsp::Trace& trace)
        : trace_(trace), formula_(trace.context<Formula>()), products_(formula_.registers.size()) {
        for (const Register& each : formula_.registers)
            values_.emplace_back(each.number);
    }

    void write() {
        readInputs();
        recall();
        for (const Instruction& instruction : formula_.code)
            if (instruction.op != Op::SkipIfZero)
                values_[instruction.target] = compute(instruction);
        for (std::size_t index = 0; index < formula_.outputs.size(); ++index)
            trace_.output(static_cast<int>(index), values_[formula_.outputs[index].place]);
        remember();
    }

private:
    void readInputs() {
        int signals = 0;
        int slot = 0;
        for (const Input& input : formula_.inputs) {
            values_[input.place] = input.kind == Input::Kind::Signal ? trace_.input(signals++) : trace_.parameter(slot);
            ++slot;
        }
    }

    void recall() {
        int slot = firstSlotOf(formula_, 0);
        for (const HistorySpec& spec : formula_.histories) {
            std::vector<Value>& past = pasts_.emplace_back(1);
            if (!spec.ofOutput)
                past[0] = values_[formula_.inputs[spec.port].place];
            for (; past.size() <= spec.depth; ++slot)
                past.push_back(spec.ofOutput ? trace_.previous(slot) : trace_.delayed(slot, past.back()));
        }
    }

    void remember() {
        for (std::size_t history = 0; history < pasts_.size(); ++history) {
            const HistorySpec& spec = formula_.histories[history];
            if (!spec.ofOutput)
                continue;
            pasts_[history][0] = values_[formula_.outputs[spec.port].place];
            int slot = firstSlotOf(formula_, history);
            for (const Value& sample : std::span(pasts_[history]).first(spec.depth))
                trace_.keep(slot++, sample);
        }
    }

    Value compute(const Instruction& instruction) {
        const Value a = values_[instruction.a];
        const Value b = values_[instruction.b];
        switch (instruction.op) {
        case Op::Add: return sum(instruction.a, instruction.b);
        case Op::Subtract: return difference(instruction.a, instruction.b);
        case Op::Multiply:
            if (!a.isSteady() || !b.isSteady())
                products_[instruction.target] = b.isSteady() ? Product{b, a} : Product{a, b};
            return a * b;
        case Op::Divide: return constantAt(instruction.b).value_or(0) != 0 ? a / b : ifEqual(b, 0, 0, a / b);
        case Op::Select: return ifEqual(a, 0, values_[instruction.c], b);
        case Op::Past:
            return pasts_[instruction.count][static_cast<std::size_t>(-formula_.registers[instruction.a].number)];
        default: return apply(instruction);
        }
    }

    Value sum(Place a, Place b) const {
        if (const auto& product = products_[b])
            return mulAdd(product->gain, product->signal, values_[a]);
        if (const auto& product = products_[a])
            return mulAdd(product->gain, product->signal, values_[b]);
        return values_[a] + values_[b];
    }

    Value difference(Place a, Place b) const {
        // Fusing one of two products would keep equal ones from cancelling, as they must under a square root.
        if (const auto& product = products_[b]; product && product->gain.isSteady() && !products_[a])
            return mulAdd(-product->gain, product->signal, values_[a]);
        return values_[a] - values_[b];
    }

    Value apply(const Instruction& instruction) const {
        const Function& function = *instruction.function;
        const Value a = values_[instruction.a];
        const Value b = values_[instruction.b];
        // What is steady is seldom computed, so it may as well be exact.
        if (a.isSteady() && b.isSteady())
            return call(function.single, a, b);
        if (function.name == "pow") {
            const double exponent = constantAt(instruction.b).value_or(NAN);
            if (std::abs(exponent) <= highestWholePower && exponent == std::trunc(exponent))
                return wholePower(a, static_cast<int>(exponent));
            if (exponent == 0.5)
                return sqrt(a);
            if (const double base = constantAt(instruction.a).value_or(0); base > 0)
                return exp2(b * std::log2(base));
        }
        return function.vector != nullptr ? function.vector(a, b) : call(function.single, a, b);
    }

    std::optional<double> constantAt(Place place) const {
        const Register& held = formula_.registers[place];
        return held.isConstant ? std::optional(held.number) : std::nullopt;
    }

    /// If either factor is steady, it is the gain.
    struct Product {
        Value gain, signal;
    };

    dsp::Trace& trace_;
    const Formula& formula_;
    std::vector<Value> values_;
    std::vector<std::optional<Product>> products_;
    /// For each history, its samples from the present one back.
    std::vector<std::vector<Value>> pasts_;
};

bool fitsKernel(const Formula& formula) {
    // Whatever reaches an array or a variable does so by its name, which is a text.
    return std::ranges::count(formula.registers, Type::Text, &Register::type) == 0 &&
           std::ranges::count(formula.code, Op::Random, &Instruction::op) == 0 &&
           std::ranges::none_of(formula.histories, [](const HistorySpec& history) {
               return history.hasComputedIndex || history.depth > deepestHistory;
           });
}

} // namespace

dsp::Kernel stopped(dsp::Kernel kernel) {
    kernel.define = [](dsp::Trace& trace) {
        for (int output = 0; output < std::ssize(trace.context<Formula>().outputs); ++output)
            trace.output(output, 0);
    };
    return kernel;
}

int firstSlotOf(const Formula& formula, std::size_t history) {
    std::size_t slot = formula.inputs.size();
    for (const HistorySpec& earlier : std::span(formula.histories).first(history))
        slot += earlier.depth;
    return static_cast<int>(slot);
}

std::optional<dsp::Kernel> lower(const Formula& formula) {
    if (!fitsKernel(formula))
        return {};
    return dsp::Kernel{.inputs =
                           static_cast<int>(std::ranges::count(formula.inputs, Input::Kind::Signal, &Input::kind)),
                       .outputs = static_cast<int>(formula.outputs.size()),
                       .slots = firstSlotOf(formula, formula.histories.size()),
                       .define = [](dsp::Trace& trace) { KernelWriter(trace).write(); },
                       .context = &formula};
}

} // namespace cordage::formula
