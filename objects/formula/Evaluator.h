#pragma once

#include "core/engine/object/Name.h"
#include "core/formula/Interpreter.h"

namespace cordage {
struct BlockPlan;
}

namespace cordage::objects {

/// An interpreter, with a box's view of the arrays, the [value]s and the random numbers in its engine.
class Evaluator : private formula::Surroundings {
public:
    /// Nothing can be reported while a block is computed, so a tilde box looks for faults beforehand.
    enum class Faults { Report, Ignore };

    Evaluator(const Object& owner, const formula::Formula& formula, Faults faults);

    formula::Interpreter& interpreter() { return interpreter_; }
    /// Returns the name that the inlet now stands for.
    const Name& setSymbol(const formula::Input& input, Symbol symbol);
    /// Whether the formula assigns to whatever the register names.
    bool writes(formula::Place name) const;

    /// Tells the compiler what the formula shares with other boxes.
    void declareUses(BlockPlan& plan) const;
    void reportMissingNames() const;

private:
    std::span<const float> array(Reference reference) override;
    std::span<float> arrayToEdit(Reference reference) override;
    double load(Reference reference) override;
    void store(Reference reference, double value) override;
    double random() override;
    void dividedByZero() override;

    template <class T> T* find(Reference reference) const;
    template <class T> T* findOrReport(const Name& name) const;

    class RandomStream;

    const Object& owner_;
    const formula::Formula& formula_;
    formula::Interpreter interpreter_;
    /// By register. A name that the formula computes has none.
    std::vector<const Name*> names_;
    RandomStream* random_ = nullptr;
    Faults faults_;
    bool hasDividedByZero_ = false;
};

} // namespace cordage::objects
