#include "core/formula/ifl/Player.h"

#include <cmath>

namespace cordage::formula::ifl {

void Player::play(std::span<const float> input, std::span<float> output) {
    if (!isStopped() && !output.empty()) {
        if (const MachineCode code = executable_.code.load(std::memory_order_acquire))
            code(state_.numbers().data(), state_.delayMemory().data(), input.data(), output.data(), output.size(),
                 executable_.callees.data());
        else
            interpret(input, output);
    }
    if (isStopped())
        std::ranges::fill(output, 0.0F);
}

void Player::interpret(std::span<const float> input, std::span<float> output) {
    const Program& program = executable_.program;
    for (std::size_t frame = 0; frame < output.size(); ++frame) {
        state_.set(program.signal, input[frame]);
        state_.run(program.formula.outputs.front());
        const auto sample = static_cast<float>(state_.number(program.signal));
        output[frame] = std::isfinite(sample) ? sample : 0;
    }
}

} // namespace cordage::formula::ifl
