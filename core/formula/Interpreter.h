#pragma once

#include "core/formula/Formula.h"
#include "core/formula/History.h"

#include <span>
#include <string>

namespace cordage::formula {

/// What a formula reaches beyond its own registers.
class Surroundings {
public:
    /// A name, and the register that holds it, by which a look-up can be remembered.
    struct Reference {
        Place place = 0;
        std::string_view name;
    };

    virtual ~Surroundings() = default;

    /// Empty if there is no such array.
    virtual std::span<const float> array(Reference reference) = 0;
    virtual std::span<float> arrayToEdit(Reference reference) = 0;
    virtual double load(Reference reference) = 0;
    virtual void store(Reference reference, double value) = 0;
    /// At least 0 and less than 1.
    virtual double random() = 0;
    virtual void dividedByZero() = 0;
};

/// Runs a formula one value at a time, in double precision. Only its constructor allocates.
class Interpreter {
public:
    /// Both must outlive it.
    Interpreter(const Formula& formula, Surroundings& surroundings) : Interpreter(formula) {
        surroundings_ = &surroundings;
    }
    /// For a formula that never calls on its surroundings.
    explicit Interpreter(const Formula& formula);

    /// Puts the numbers and the delay memory back as they began.
    void reset();
    /// All the state of a formula without texts, for machine code to work on.
    std::span<double> numbers() { return numbers_; }
    std::span<double> delayMemory() { return delayMemory_; }

    void set(Place place, double number) { numbers_[place] = number; }
    void set(Place place, Symbol text) { texts_[place] = text.text(); }
    double number(Place place) const { return numbers_[place]; }
    /// Valid until the next run.
    std::string_view text(Place place) const { return texts_[place]; }

    void run(const Output& output, std::span<const History> histories = {}, bool startsBlock = true);

private:
    double access(const Instruction& instruction);
    double callText(const Instruction& instruction);

    const Formula& formula_;
    Surroundings* surroundings_ = nullptr;
    std::vector<double> numbers_;
    std::vector<double> delayMemory_;
    // These two are empty for a formula that has no texts.
    std::vector<std::string_view> texts_;
    std::vector<std::string> rooms_;
};

} // namespace cordage::formula
