#pragma once

#include "core/engine/object/SignalObject.h"

namespace cordage {

/// A tilde object that works sample by sample, described once by a dsp::Kernel. That alone gives it any number of
/// channels, vector lanes shared with its like, and fusion with its neighbours.
class KernelObject : public SignalObject {
public:
    /// The kernel has an input for each signal inlet and an output for each signal outlet.
    KernelObject(const Setup& setup, const dsp::Kernel& kernel);

    void connect(Wiring& wiring) override;
    void setSteadyInput(std::size_t inlet, double value) override;

    /// Writes one of the kernel's slots, in every channel.
    void set(int slot, double value);
    void setInteger(int slot, std::int32_t value);
    /// Writes a Trace::phase slot.
    void setPhase(int slot, double cycles);
    /// Writes one channel's slot. The box then has at least that many channels.
    void setInChannel(int channel, int slot, double value);

    /// Reads a slot of the first channel.
    double get(int slot) const;
    std::int32_t getInteger(int slot) const;

protected:
    /// For a box whose arithmetic depends on something other than its slots. The counts must stay as they were.
    void setKernel(const dsp::Kernel& kernel);
    /// For an override of connect(), where setKernel() would end the build that is under way.
    void connectWith(const dsp::Kernel& kernel, Wiring& wiring);

private:
    void setAll(int position, float value);
    void growTo(int channels);

    dsp::Kernel kernel_;
    std::vector<dsp::NodeState> states_;
    int leastChannels_ = 1;
};

} // namespace cordage
