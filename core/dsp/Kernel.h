#pragma once

#include "core/dsp/Format.h"
#include "core/dsp/Value.h"

#include <span>

namespace cordage::dsp {

struct Complex {
    Value real;
    Value imaginary;
};

/// What a kernel sees while it describes one sample of one channel.
///
/// A box's memory is a row of numbered 32-bit slots, which start at zero. A slot is either a parameter, which only
/// messages write, or state, which belongs to exactly one of the calls below that take a slot.
class Trace {
public:
    Trace(Tracer& tracer, Format format, int firstSlot, std::span<const Value> inputs, std::span<Value> outputs,
          const void* context)
        : tracer_(tracer), format_(format), firstSlot_(firstSlot), inputs_(inputs), outputs_(outputs),
          context_(context) {}

    const Format& format() const { return format_; }
    /// Kernel::context, for kernels that are made at run time.
    template <class T> const T& context() const { return *static_cast<const T*>(context_); }

    /// The signal at an inlet. With no cord there, it is the last number received, and steady.
    Value input(int index) const { return inputs_[static_cast<std::size_t>(index)]; }
    void output(int index, Value value) { outputs_[static_cast<std::size_t>(index)] = value; }
    Value parameter(int slot);

    /// Free-form feedback: `previous` is what `keep` was given one sample ago. Any loop can be made so, but the
    /// ready-made ones below run faster on the precompiled path.
    Value previous(int slot);
    void keep(int slot, Value next);

    /// x[t-1].
    Value delayed(int slot, Value x);
    /// y[t] = x[t] + a y[t-1].
    Value onePole(int slot, Value x, Value a);
    struct History {
        Value now, last, beforeLast;
    };
    /// y[t] = x[t] + a1 y[t-1] + a2 y[t-2]. Takes two slots: y[t-1], then y[t-2].
    History twoPole(int firstSlot, Value x, Value a1, Value a2);
    /// y[t] = x[t] + a y[t-1] in complex numbers. Takes two slots: the real part, then the imaginary.
    Complex complexPole(int firstSlot, Complex x, Complex a);
    /// Takes x whenever a < b, and otherwise repeats itself.
    Value holdUnlessLess(int slot, Value x, Value a, Value b);

    /// An integer phase, in which 2^32 is one cycle. It gives the slot's value, then advances.
    Value phase(int slot, Value hertz);
    /// Gives the slot's integer value, then lowers it by one, stopping at zero.
    Value countdown(int slot);
    /// Gives the slot's integer value s, then makes it s * multiplier + increment.
    Value congruential(int slot, std::int32_t multiplier, std::int32_t increment);

    /// For kernels made of other kernels: a view of the slots from `slot` on.
    Trace part(int slot, Format format, std::span<const Value> inputs, std::span<Value> outputs,
               const void* context) const {
        return {tracer_, format, firstSlot_ + slot, inputs, outputs, context};
    }

private:
    Tracer& tracer_;
    Format format_;
    int firstSlot_;
    std::span<const Value> inputs_;
    std::span<Value> outputs_;
    const void* context_;
};

/// The arithmetic of a per-sample box. `define` runs when the graph is compiled, never for a block, and must depend on
/// nothing but its Trace. Boxes with equal kernels can share vector lanes.
struct Kernel {
    int inputs = 0;
    int outputs = 0;
    int slots = 0;
    void (*define)(Trace&) = nullptr;
    const void* context = nullptr;

    bool operator==(const Kernel&) const = default;
};

} // namespace cordage::dsp
