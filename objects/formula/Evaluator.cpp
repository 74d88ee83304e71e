#include "objects/formula/Evaluator.h"

#include "core/engine/Engine.h"
#include "core/engine/object/Array.h"
#include "core/engine/object/BlockObject.h"
#include "core/engine/object/SharedValue.h"

#include <algorithm>
#include <array>
#include <utility>

namespace cordage::objects {

using formula::Op;

/// One stream for every formula in an engine. It is the additive generator r[i] = r[i-3] + r[i-31], seeded so as to
/// give the numbers that Pd gives on Linux.
class Evaluator::RandomStream : public Service {
public:
    RandomStream() {
        std::uint64_t seed = 1;
        for (std::uint32_t& word : words_) {
            word = static_cast<std::uint32_t>(seed);
            seed = seed * 16807 % 2147483647;
        }
        for (std::size_t count = 0; count < 10 * words_.size(); ++count)
            next();
    }

    double next() {
        const std::uint32_t word = words_[(position_ + 3) % words_.size()] += words_[position_];
        position_ = (position_ + 1) % words_.size();
        return ((word >> 1U) & 0x7fffU) / 32768.0;
    }

private:
    std::array<std::uint32_t, 31> words_{};
    std::size_t position_ = 0;
};

namespace {

bool usesVariable(Op op) {
    return op == Op::Load || op == Op::Store;
}

bool usesName(Op op) {
    return usesVariable(op) || op == Op::ReadArray || op == Op::ReadCubic || op == Op::WriteArray || op == Op::Size ||
           op == Op::Sum || op == Op::Average;
}

bool assigns(Op op) {
    return op == Op::Store || op == Op::WriteArray;
}

} // namespace

Evaluator::Evaluator(const Object& owner, const formula::Formula& formula, Faults faults)
    : owner_(owner), formula_(formula), interpreter_(formula, *this), faults_(faults) {
    for (const formula::Instruction& instruction : formula.code) {
        if (instruction.op == Op::Random)
            random_ = &owner.engine().service<RandomStream>();
        if (!usesName(instruction.op))
            continue;
        names_.resize(formula.registers.size());
        if (formula.registers[instruction.a].isConstant)
            names_[instruction.a] = &nameIn(owner, formula.registers[instruction.a].text);
    }
    for (const formula::Input& input : formula.inputs)
        if (input.kind == formula::Input::Kind::Text)
            setSymbol(input, {});
}

const Name& Evaluator::setSymbol(const formula::Input& input, Symbol symbol) {
    interpreter_.set(input.place, symbol);
    const Name& name = nameIn(owner_, symbol);
    if (!names_.empty())
        names_[input.place] = &name;
    return name;
}

bool Evaluator::writes(formula::Place name) const {
    return std::ranges::any_of(formula_.code,
                               [name](const formula::Instruction& each) { return assigns(each.op) && each.a == name; });
}

void Evaluator::declareUses(BlockPlan& plan) const {
    if (random_ != nullptr)
        plan.uses.push_back({random_, dsp::Access::Write});
    for (const formula::Instruction& instruction : formula_.code) {
        if (assigns(instruction.op))
            plan.writes(*names_[instruction.a]);
        else if (usesName(instruction.op))
            plan.reads(*names_[instruction.a]);
    }
}

void Evaluator::reportMissingNames() const {
    for (const formula::Instruction& instruction : formula_.code) {
        if (!usesName(instruction.op) || names_[instruction.a]->symbol().empty())
            continue;
        if (usesVariable(instruction.op))
            findOrReport<SharedValue>(*names_[instruction.a]);
        else
            findOrReport<Array>(*names_[instruction.a]);
    }
}

template <class T> T* Evaluator::findOrReport(const Name& name) const {
    if constexpr (std::is_same_v<T, Array>) {
        return findArray(owner_, name);
    } else {
        T* found = name.find<T>();
        if (found == nullptr)
            owner_.error("there is no [value] named '{}'", name.symbol().text());
        return found;
    }
}

template <class T> T* Evaluator::find(Reference reference) const {
    const Name* known = names_[reference.place];
    const Name& name = known != nullptr ? *known : nameIn(owner_, Symbol(reference.name));
    return faults_ == Faults::Report ? findOrReport<T>(name) : name.find<T>();
}

std::span<const float> Evaluator::array(Reference reference) {
    const Array* found = find<Array>(reference);
    return found != nullptr ? found->samples() : std::span<const float>();
}

std::span<float> Evaluator::arrayToEdit(Reference reference) {
    auto* found = find<Array>(reference);
    return found != nullptr ? found->edit() : std::span<float>();
}

double Evaluator::load(Reference reference) {
    const SharedValue* found = find<SharedValue>(reference);
    return found != nullptr ? found->get() : 0;
}

void Evaluator::store(Reference reference, double value) {
    if (auto* found = find<SharedValue>(reference))
        found->set(value);
}

double Evaluator::random() {
    return random_->next();
}

void Evaluator::dividedByZero() {
    if (faults_ == Faults::Report && !std::exchange(hasDividedByZero_, true))
        owner_.warn("division by zero gives 0; this box will not say so again");
}

} // namespace cordage::objects
