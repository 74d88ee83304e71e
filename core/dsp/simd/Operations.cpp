#include "core/dsp/simd/Operations.h"

#include "core/dsp/simd/Targets.h"

#include <cstdlib>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/dsp/simd/Operations.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cordage::dsp::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Up to `count` floats in a register.
template <std::size_t count> struct Pack {
    using Floats = hn::CappedTag<float, count>;
    using Integers = hn::RebindToSigned<Floats>;
    static constexpr std::size_t size = hn::MaxLanes(Floats());

    hn::Vec<Floats> raw;

    HWY_INLINE Pack() : raw(hn::Zero(Floats())) {}
    HWY_INLINE Pack(hn::Vec<Floats> floats) : raw(floats) {}
    HWY_INLINE Pack(hn::Vec<Integers> integers) : raw(hn::BitCast(Floats(), integers)) {}
    HWY_INLINE explicit Pack(float value) : raw(hn::Set(Floats(), value)) {}
    static HWY_INLINE Pack integer(std::int32_t value) { return hn::Set(Integers(), value); }
    static HWY_INLINE Pack load(const float* from) { return hn::Load(Floats(), from); }
    HWY_INLINE void store(float* to) const { hn::Store(raw, Floats(), to); }
    HWY_INLINE hn::Vec<Integers> bits() const { return hn::BitCast(Integers(), raw); }
};

// clang-format off
#define CORDAGE_OPERATION HWY_INLINE
#define CORDAGE_PRIMITIVE template <std::size_t n> HWY_INLINE Pack<n>
CORDAGE_PRIMITIVE operator+(Pack<n> a, Pack<n> b) { return hn::Add(a.raw, b.raw); }
CORDAGE_PRIMITIVE operator-(Pack<n> a, Pack<n> b) { return hn::Sub(a.raw, b.raw); }
CORDAGE_PRIMITIVE operator*(Pack<n> a, Pack<n> b) { return hn::Mul(a.raw, b.raw); }
CORDAGE_PRIMITIVE operator/(Pack<n> a, Pack<n> b) { return hn::Div(a.raw, b.raw); }
CORDAGE_PRIMITIVE mulAdd(Pack<n> a, Pack<n> b, Pack<n> c) { return hn::MulAdd(a.raw, b.raw, c.raw); }
CORDAGE_PRIMITIVE absolute(Pack<n> a) { return hn::Abs(a.raw); }
CORDAGE_PRIMITIVE squareRoot(Pack<n> a) { return hn::Sqrt(a.raw); }
CORDAGE_PRIMITIVE roundDown(Pack<n> a) { return hn::Floor(a.raw); }
CORDAGE_PRIMITIVE roundToZero(Pack<n> a) { return hn::Trunc(a.raw); }
CORDAGE_PRIMITIVE roundToEven(Pack<n> a) { return hn::Round(a.raw); }
CORDAGE_PRIMITIVE ifLess(Pack<n> a, Pack<n> b, Pack<n> x, Pack<n> y) { return hn::IfThenElse(hn::Lt(a.raw, b.raw), x.raw, y.raw); }
CORDAGE_PRIMITIVE ifLessOrEqual(Pack<n> a, Pack<n> b, Pack<n> x, Pack<n> y) { return hn::IfThenElse(hn::Le(a.raw, b.raw), x.raw, y.raw); }
CORDAGE_PRIMITIVE ifEqual(Pack<n> a, Pack<n> b, Pack<n> x, Pack<n> y) { return hn::IfThenElse(hn::Eq(a.raw, b.raw), x.raw, y.raw); }
#if HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128 // only these treat NaN as we define it
CORDAGE_PRIMITIVE lesser(Pack<n> a, Pack<n> b) { return hn::Min(a.raw, b.raw); }
CORDAGE_PRIMITIVE greater(Pack<n> a, Pack<n> b) { return hn::Max(a.raw, b.raw); }
#else
CORDAGE_PRIMITIVE lesser(Pack<n> a, Pack<n> b) { return ifLess(a, b, a, b); }
CORDAGE_PRIMITIVE greater(Pack<n> a, Pack<n> b) { return ifLess(b, a, a, b); }
#endif
CORDAGE_PRIMITIVE convertToInteger(Pack<n> a) { return hn::ConvertTo(typename Pack<n>::Integers(), a.raw); }
CORDAGE_PRIMITIVE convertFromInteger(Pack<n> a) { return hn::ConvertTo(typename Pack<n>::Floats(), a.bits()); }
CORDAGE_PRIMITIVE integerAdd(Pack<n> a, Pack<n> b) { return hn::Add(a.bits(), b.bits()); }
CORDAGE_PRIMITIVE integerSubtract(Pack<n> a, Pack<n> b) { return hn::Sub(a.bits(), b.bits()); }
CORDAGE_PRIMITIVE integerMultiply(Pack<n> a, Pack<n> b) { return hn::Mul(a.bits(), b.bits()); }
CORDAGE_PRIMITIVE integerMax(Pack<n> a, Pack<n> b) { return hn::Max(a.bits(), b.bits()); }
CORDAGE_PRIMITIVE bitAnd(Pack<n> a, Pack<n> b) { return hn::And(a.raw, b.raw); }
CORDAGE_PRIMITIVE bitOr(Pack<n> a, Pack<n> b) { return hn::Or(a.raw, b.raw); }
CORDAGE_PRIMITIVE bitXor(Pack<n> a, Pack<n> b) { return hn::Xor(a.raw, b.raw); }
// Highway 1.0 shifts a single lane by a count that takes in the lane beside it, so that case is done by hand.
HWY_INLINE Pack<1> shiftLeft(Pack<1> a, Pack<1> count) { return Pack<1>::integer(hn::GetLane(a.bits()) << hn::GetLane(count.bits())); }
HWY_INLINE Pack<1> shiftRight(Pack<1> a, Pack<1> count) { return Pack<1>::integer(hn::GetLane(a.bits()) >> hn::GetLane(count.bits())); }
CORDAGE_PRIMITIVE shiftLeft(Pack<n> a, Pack<n> count) { return hn::Shl(a.bits(), count.bits()); }
CORDAGE_PRIMITIVE shiftRight(Pack<n> a, Pack<n> count) { return hn::Shr(a.bits(), count.bits()); }
// clang-format on

#include "core/dsp/kernel/Operations-inl.h"

/// Runs an operation down each column of lanes in turn, with its state in registers. One column's feedback is a chain
/// of waits, but the processor overlaps it with the next column's.
template <Op op, class V, std::size_t... In, std::size_t... State, std::size_t... Out>
HWY_INLINE void runColumns(const Call& call, std::size_t first, std::size_t frames, std::size_t width,
                           std::index_sequence<In...> /*unused*/, std::index_sequence<State...> /*unused*/,
                           std::index_sequence<Out...> /*unused*/) {
    [[maybe_unused]] const std::array<std::size_t, sizeof...(In)> stride{call.stride[In]...};
    for (std::size_t lane = 0; lane < width; lane += V::size) {
        [[maybe_unused]] std::array<const float*, sizeof...(In)> from{call.in[In] + first * stride[In] + lane...};
        [[maybe_unused]] const std::array<float*, sizeof...(Out)> to{call.out[Out] + lane...};
        V state[maxStates] = {V::load(call.state[State] + lane)...}; // NOLINT(modernize-avoid-c-arrays)
        for (std::size_t at = first * width, end = (first + frames) * width; at != end; at += width) {
            const V in[maxOperands] = {V::load(from[In])...}; // NOLINT(modernize-avoid-c-arrays)
            V out[maxResults];                                // NOLINT(modernize-avoid-c-arrays)
            perform<op>(in, state, out);
            (out[Out].store(to[Out] + at), ...);
            ((from[In] += stride[In]), ...);
        }
        (state[State].store(call.state[State] + lane), ...);
    }
}

template <Op op, std::size_t lanes>
void run(const Call& call, std::size_t first, std::size_t frames, std::size_t width) {
    constexpr OpShape shape = shapeOf(op);
    runColumns<op, Pack<lanes>>(call, first, frames, lanes == 1 ? 1 : width, std::make_index_sequence<shape.operands>(),
                                std::make_index_sequence<shape.states>(), std::make_index_sequence<shape.results>());
}

void runFunction(const Call& call, std::size_t first, std::size_t frames, std::size_t width) {
    for (std::size_t frame = first; frame < first + frames; ++frame)
        for (std::size_t lane = 0; lane < width; ++lane)
            call.out[0][frame * width + lane] =
                call.function(call.in[0][frame * call.stride[0] + lane], call.in[1][frame * call.stride[1] + lane]);
}

constexpr InstructionSet instructionSet =
#if HWY_TARGET == HWY_AVX3
    {"AVX-512", "+avx512f,+avx512dq,+avx512vl,+avx512bw,+fma"};
#elif HWY_TARGET == HWY_AVX2
    {"AVX2", "+avx2,+fma"};
#elif HWY_TARGET == HWY_SSE4
    {"SSE4", "+sse4.2"};
#elif HWY_TARGET & HWY_BASELINE_NEON
    {"NEON", "+neon"};
#elif HWY_TARGET == HWY_EMU128 || HWY_TARGET == HWY_SCALAR
    {"scalar", ""};
#else
#error "Each instruction set of Targets.h needs its name here"
#endif

template <std::size_t... Index> constexpr Operations makeOperations(std::index_sequence<Index...> /*unused*/) {
    return {{run<static_cast<Op>(Index), groupSize>..., runFunction},
            {run<static_cast<Op>(Index), 1>..., runFunction},
            Pack<groupSize>::size,
            HWY_NATIVE_FMA != 0,
            instructionSet};
}

} // namespace

const Operations* operationsForTarget() {
    static constexpr Operations table = makeOperations(std::make_index_sequence<definedOps>());
    return &table;
}

} // namespace cordage::dsp::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cordage::dsp::simd {

HWY_EXPORT(operationsForTarget);

const Operations& operations() {
    [[maybe_unused]] static const bool limited = [] {
        const char* setting = std::getenv("CORDAGE_SIMD");
        const std::string_view name = setting != nullptr ? setting : "";
        const std::int64_t best = name == "avx2"     ? HWY_AVX2
                                  : name == "sse4"   ? HWY_SSE4
                                  : name == "scalar" ? HWY_EMU128
                                                     : 0;
        if (best != 0)
            hwy::DisableTargets(best - 1); // better targets have lower bits
        return true;
    }();
    return *HWY_DYNAMIC_DISPATCH(operationsForTarget)();
}

} // namespace cordage::dsp::simd
#endif
