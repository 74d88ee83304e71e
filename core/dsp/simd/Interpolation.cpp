#include "core/dsp/Interpolation.h"

#include "core/dsp/simd/Targets.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/dsp/simd/Interpolation.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cordage::dsp::interpolation::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, 16>; // a Block is padded to 16 samples
using Integers = hn::RebindToSigned<Floats>;
using Unsigneds = hn::RebindToUnsigned<Floats>;
using FloatVector = hn::Vec<Floats>;

/// Places are worked out a batch at a time, so that they have left the store buffer when they are read back singly.
struct Places {
    static constexpr std::size_t capacity = 64;
    /// Of the first of the four points.
    HWY_ALIGN std::array<std::int32_t, capacity> index;
    /// From the second point toward the third.
    HWY_ALIGN std::array<float, capacity> fraction;
};

/// NaN gives `low`.
HWY_INLINE FloatVector holdTo(FloatVector x, float low, float high) {
    const Floats d;
    return hn::Min(hn::IfThenElse(hn::Gt(x, hn::Set(d, low)), x, hn::Set(d, low)), hn::Set(d, high));
}

/// In Newton's form, which gives `b` exactly when u is 0.
HWY_INLINE FloatVector cubic(FloatVector a, FloatVector b, FloatVector c, FloatVector e, FloatVector u) {
    const Floats d;
    const auto slope = hn::Sub(c, b);
    const auto bend = hn::Sub(slope, hn::Sub(b, a));
    const auto twist = hn::Sub(hn::Sub(hn::Sub(e, c), slope), bend);
    const auto third = hn::Set(d, 1.0F / 3);
    const auto half = hn::Set(d, 0.5F);
    const auto curve = hn::MulAdd(hn::MulAdd(u, third, third), twist, bend);
    return hn::MulAdd(u, hn::MulAdd(hn::MulSub(u, half, half), curve, slope), b);
}

#if HWY_TARGET == HWY_SCALAR
HWY_INLINE FloatVector interpolate(const float* points, const std::int32_t* index, FloatVector fraction) {
    const Floats d;
    const auto at = hn::Load(Integers(), index);
    return cubic(hn::GatherIndex(d, points, at), hn::GatherIndex(d, points + 1, at), hn::GatherIndex(d, points + 2, at),
                 hn::GatherIndex(d, points + 3, at), fraction);
}
#else
/// The four points of every fourth place, side by side.
template <class Tag> HWY_INLINE hn::Vec<Tag> loadRows(Tag d, const float* points, const std::int32_t* index) {
    if constexpr (hn::MaxLanes(Tag()) == 4) {
        return hn::LoadU(d, points + *index);
    } else {
        const hn::Half<Tag> half;
        return hn::Combine(d, loadRows(half, points, index + hn::MaxLanes(half)), loadRows(half, points, index));
    }
}

/// One load for each place and a 4 by 4 transposition are quicker than four gathers.
HWY_INLINE FloatVector interpolate(const float* points, const std::int32_t* index, FloatVector fraction) {
    const Floats d;
    const auto row0 = loadRows(d, points, index);
    const auto row1 = loadRows(d, points, index + 1);
    const auto row2 = loadRows(d, points, index + 2);
    const auto row3 = loadRows(d, points, index + 3);
    const auto evenLow = hn::InterleaveLower(d, row0, row2);
    const auto oddLow = hn::InterleaveLower(d, row1, row3);
    const auto evenHigh = hn::InterleaveUpper(d, row0, row2);
    const auto oddHigh = hn::InterleaveUpper(d, row1, row3);
    return cubic(hn::InterleaveLower(d, evenLow, oddLow), hn::InterleaveUpper(d, evenLow, oddLow),
                 hn::InterleaveLower(d, evenHigh, oddHigh), hn::InterleaveUpper(d, evenHigh, oddHigh), fraction);
}
#endif

HWY_NOINLINE void readPlaces(float* out, std::size_t count, const float* points, const Places& places) {
    const Floats d;
    for (std::size_t i = 0; i < count; i += hn::Lanes(d))
        hn::Store(interpolate(points, &places.index[i], hn::Load(d, &places.fraction[i])), d, out + i);
}

void fillLine(std::span<float> out, float first, float step) {
    const Floats d;
    auto count = hn::Iota(d, 0);
    for (std::size_t i = 0; i < out.size(); i += hn::Lanes(d)) {
        hn::Store(hn::MulAdd(count, hn::Set(d, step), hn::Set(d, first)), d, out.data() + i);
        count = hn::Add(count, hn::Set(d, static_cast<float>(hn::Lanes(d))));
    }
}

/// For a table whose every index is exact as a float.
void readShortTable(std::span<float> out, std::span<const float> positions, std::span<const float> table) {
    const Floats d;
    const auto size = static_cast<float>(table.size());

    Places places;
    for (std::size_t start = 0; start < out.size(); start += Places::capacity) {
        const std::size_t count = std::min(Places::capacity, out.size() - start);
        for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
            const auto position = holdTo(hn::Load(d, positions.data() + start + i), 1, size - 2);
            const auto whole = hn::Min(hn::Floor(position), hn::Set(d, size - 3));
            hn::Store(hn::ConvertTo(Integers(), hn::Sub(whole, hn::Set(d, 1))), Integers(), &places.index[i]);
            hn::Store(hn::Sub(position, whole), d, &places.fraction[i]);
        }
        readPlaces(out.data() + start, count, table.data(), places);
    }
}

void readTable(std::span<float> out, std::span<const float> positions, std::span<const float> table, double onset) {
    if (onset == 0 && table.size() <= 1U << 24U)
        return readShortTable(out, positions, table);
    const Floats d;
    const Integers di;
    // Whole parts are added as integers, so a large onset costs the fraction none of its precision.
    constexpr float reach = 0x1p30F - 64;
    const double held = std::isnan(onset) ? 0 : std::clamp<double>(onset, -reach, reach);
    const auto firstPoint = hn::Set(di, static_cast<std::int32_t>(std::floor(held)) - 1);
    const auto onsetFraction = hn::Set(d, static_cast<float>(held - std::floor(held)));
    const auto last = hn::Set(di, static_cast<std::int32_t>(table.size() - 4));

    Places places;
    for (std::size_t start = 0; start < out.size(); start += Places::capacity) {
        const std::size_t count = std::min(Places::capacity, out.size() - start);
        for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
            const auto position = holdTo(hn::Load(d, positions.data() + start + i), -reach, reach);
            const auto whole = hn::Floor(position);
            const auto rest = hn::Add(hn::Sub(position, whole), onsetFraction);
            const auto carry = hn::Floor(rest);
            const auto index = hn::Add(hn::ConvertTo(di, hn::Add(whole, carry)), firstPoint);
            const auto early = hn::RebindMask(d, hn::Lt(index, hn::Zero(di)));
            const auto late = hn::RebindMask(d, hn::Gt(index, last));
            hn::Store(hn::Min(hn::Max(index, hn::Zero(di)), last), di, &places.index[i]);
            hn::Store(hn::IfThenElse(late, hn::Set(d, 1), hn::IfThenZeroElse(early, hn::Sub(rest, carry))), d,
                      &places.fraction[i]);
        }
        readPlaces(out.data() + start, count, table.data(), places);
    }
}

std::uint64_t readCycle(std::span<float> out, std::span<const float> hertz, float secondsPerSample,
                        std::span<const float> table, std::uint64_t phase) {
    const Floats d;
    const Integers di;
    const Unsigneds du;
    const int bits = std::countr_zero(table.size() - 3);

    Places places;
    HWY_ALIGN std::array<float, Places::capacity> steps;
    HWY_ALIGN std::array<std::uint32_t, Places::capacity> phases{};
    for (std::size_t start = 0; start < out.size(); start += Places::capacity) {
        const std::size_t count = std::min(Places::capacity, out.size() - start);
        for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
            const auto cycles = hn::Mul(hn::Load(d, hertz.data() + start + i), hn::Set(d, secondsPerSample));
            const auto wrapped = holdTo(hn::Sub(cycles, hn::Round(cycles)), -0.5F, 0.5F);
            hn::Store(hn::Mul(wrapped, hn::Set(d, 0x1p63F)), d, &steps[i]);
        }
        // 32 bits are enough to read with, but would put a slow oscillator out of tune.
        for (std::size_t i = 0; i < count; ++i) {
            phases[i] = static_cast<std::uint32_t>(phase >> 31U);
            phase += static_cast<std::uint64_t>(static_cast<std::int64_t>(steps[i]));
        }
        for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
            const auto now = hn::Load(du, &phases[i]);
            const auto between = hn::BitCast(di, hn::ShiftRight<1>(hn::ShiftLeftSame(now, bits)));
            hn::Store(hn::BitCast(di, hn::ShiftRightSame(hn::ShiftRight<1>(now), 31 - bits)), di, &places.index[i]);
            hn::Store(hn::Mul(hn::ConvertTo(d, between), hn::Set(d, 0x1p-31F)), d, &places.fraction[i]);
        }
        readPlaces(out.data() + start, count, table.data(), places);
    }
    return phase;
}

void readRing(std::span<float> out, std::span<const float> delays, const RingTap& tap) {
    const Floats d;
    const Integers di;
    const auto size = static_cast<std::int32_t>(tap.samples.size() - 3);

    Places places;
    for (std::size_t start = 0; start < out.size(); start += Places::capacity) {
        const std::size_t count = std::min(Places::capacity, out.size() - start);
        for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
            const auto asked = hn::Mul(hn::Load(d, delays.data() + start + i), hn::Set(d, tap.scale));
            const auto delay = holdTo(hn::Add(asked, hn::Set(d, tap.offset)), 1, tap.longest);
            const auto whole = hn::Floor(delay);
            const auto undelayed = hn::Iota(di, tap.origin + static_cast<std::int32_t>(start + i) - 2);
            const auto index = hn::Sub(undelayed, hn::ConvertTo(di, whole));
            const auto wrapped = hn::Add(index, hn::And(hn::BroadcastSignBit(index), hn::Set(di, size)));
            hn::Store(hn::Min(hn::Max(wrapped, hn::Zero(di)), hn::Set(di, size - 1)), di, &places.index[i]);
            hn::Store(hn::Sub(hn::Set(d, 1), hn::Sub(delay, whole)), d, &places.fraction[i]);
        }
        readPlaces(out.data() + start, count, tap.samples.data(), places);
    }
}

} // namespace cordage::dsp::interpolation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cordage::dsp {

namespace interpolation {
HWY_EXPORT(fillLine);
HWY_EXPORT(readTable);
HWY_EXPORT(readCycle);
HWY_EXPORT(readRing);
} // namespace interpolation

void fillLine(std::span<float> out, float first, float step) {
    using namespace interpolation;
    HWY_DYNAMIC_DISPATCH(fillLine)(out, first, step);
}

void readTable(std::span<float> out, std::span<const float> positions, std::span<const float> table, double onset) {
    using namespace interpolation;
    HWY_DYNAMIC_DISPATCH(readTable)(out, positions, table, onset);
}

std::uint64_t readCycle(std::span<float> out, std::span<const float> hertz, float secondsPerSample,
                        std::span<const float> table, std::uint64_t phase) {
    using namespace interpolation;
    return HWY_DYNAMIC_DISPATCH(readCycle)(out, hertz, secondsPerSample, table, phase);
}

void readRing(std::span<float> out, std::span<const float> delays, const RingTap& tap) {
    using namespace interpolation;
    HWY_DYNAMIC_DISPATCH(readRing)(out, delays, tap);
}

} // namespace cordage::dsp
#endif
