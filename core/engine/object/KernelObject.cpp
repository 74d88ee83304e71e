#include "core/engine/object/KernelObject.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace cordage {

KernelObject::KernelObject(const Setup& setup, const dsp::Kernel& kernel) : SignalObject(setup), kernel_(kernel) {
    states_.emplace_back(kernel.inputs + kernel.slots);
}

void KernelObject::connect(Wiring& wiring) {
    const int channels = std::max(wiring.channels(), leastChannels_);
    growTo(channels);
    std::vector<dsp::Signal> outputs(wiring.outputCount());
    for (std::size_t channel = 0; channel < static_cast<std::size_t>(channels); ++channel) {
        std::vector<dsp::Wire> inputs(static_cast<std::size_t>(kernel_.inputs));
        for (std::size_t inlet = 0; inlet < std::min(inputs.size(), wiring.inputCount()); ++inlet)
            if (const dsp::Signal& signal = wiring.cords(inlet); !signal.empty())
                inputs[inlet] = signal[channel % signal.size()];
        const int node =
            wiring.graph().addKernel(kernel_, states_[channel], std::move(inputs), static_cast<const Object*>(this));
        for (int output = 0; output < std::min(kernel_.outputs, static_cast<int>(outputs.size())); ++output)
            outputs[static_cast<std::size_t>(output)].push_back({node, output});
    }
    for (std::size_t output = 0; output < outputs.size(); ++output)
        wiring.output(output, std::move(outputs[output]));
}

void KernelObject::connectWith(const dsp::Kernel& kernel, Wiring& wiring) {
    kernel_ = kernel;
    KernelObject::connect(wiring);
}

/// A new channel starts as a copy of the first, so that it has every setting that the box was given.
void KernelObject::growTo(int channels) {
    if (static_cast<std::size_t>(channels) > states_.size())
        states_.reserve(static_cast<std::size_t>(channels));
    while (states_.size() < static_cast<std::size_t>(channels))
        states_.push_back(states_.front());
}

void KernelObject::setAll(int position, float value) {
    for (dsp::NodeState& state : states_)
        state.set(position, value);
}

void KernelObject::setSteadyInput(std::size_t inlet, double value) {
    if (inlet < static_cast<std::size_t>(kernel_.inputs))
        setAll(static_cast<int>(inlet), static_cast<float>(value));
}

void KernelObject::set(int slot, double value) {
    setAll(kernel_.inputs + slot, static_cast<float>(value));
}

void KernelObject::setInteger(int slot, std::int32_t value) {
    setAll(kernel_.inputs + slot, std::bit_cast<float>(value));
}

void KernelObject::setPhase(int slot, double cycles) {
    const double fraction = std::isfinite(cycles) ? cycles - std::floor(cycles) : 0;
    setInteger(slot, static_cast<std::int32_t>(std::llround(std::ldexp(fraction, 32))));
}

void KernelObject::setInChannel(int channel, int slot, double value) {
    if (channel >= leastChannels_) {
        leastChannels_ = channel + 1;
        growTo(leastChannels_);
        rewire();
    }
    states_[static_cast<std::size_t>(channel)].set(kernel_.inputs + slot, static_cast<float>(value));
}

double KernelObject::get(int slot) const {
    return states_.front().get(kernel_.inputs + slot);
}

std::int32_t KernelObject::getInteger(int slot) const {
    return std::bit_cast<std::int32_t>(states_.front().get(kernel_.inputs + slot));
}

void KernelObject::setKernel(const dsp::Kernel& kernel) {
    if (kernel != kernel_)
        rewire();
    kernel_ = kernel;
}

} // namespace cordage
