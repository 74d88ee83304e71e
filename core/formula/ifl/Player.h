#pragma once

#include "core/formula/Interpreter.h"
#include "core/formula/ifl/Executable.h"

namespace cordage::formula::ifl {

/// One channel of a program. The interpreter and the machine code work on the same state, so either may take any block.
class Player {
public:
    /// The executable must outlive it.
    explicit Player(const Executable& executable) : executable_(executable), state_(executable.program.formula) {}

    void set(const Parameter& parameter, double value) { state_.set(parameter.place, value); }
    /// Goes back to t = 0, with empty taps and the params' defaults.
    void restart() { state_.reset(); }
    /// Its loops have run for too long, and it is silent until it is restarted.
    bool isStopped() const { return state_.number(executable_.program.allowance) <= 0; }

    /// A sample that is infinite or NaN comes out as 0.
    void play(std::span<const float> input, std::span<float> output);

private:
    void interpret(std::span<const float> input, std::span<float> output);

    const Executable& executable_;
    Interpreter state_;
};

} // namespace cordage::formula::ifl
