#include "core/dsp/simd/Sines.h"

#include "core/dsp/simd/Targets.h"

#include <algorithm>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/dsp/simd/Sines.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cordage::dsp::sines::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Four recursions run side by side, so that none waits for its own last result.
constexpr std::size_t abreast = 4;
using Tag = hn::CappedTag<double, groupSize / abreast>;
using Doubles = hn::Vec<Tag>;
constexpr std::size_t lanes = hn::MaxLanes(Tag());

HWY_INLINE Doubles all(double value) {
    return hn::Set(Tag(), value);
}

/// cos(2 pi cycles), by the sine's Taylor series over a quarter of a cycle.
HWY_INLINE Doubles cosine(Doubles cycles) {
    constexpr auto terms = [] {
        std::array<double, 9> series{1};
        for (std::size_t k = 1; k < series.size(); ++k)
            series[k] = -series[k - 1] / static_cast<double>(2 * k * (2 * k + 1));
        return series;
    }();
    const Doubles fromPeak = hn::Abs(hn::Sub(cycles, hn::Round(cycles)));
    const Doubles angle = hn::Mul(hn::Sub(all(0.25), fromPeak), all(2 * std::numbers::pi));
    const Doubles square = hn::Mul(angle, angle);
    Doubles sum = all(terms.back());
#pragma GCC unroll 8
    for (std::size_t k = 2; k <= terms.size(); ++k)
        sum = hn::MulAdd(sum, square, all(terms[terms.size() - k]));
    return hn::Mul(sum, angle);
}

/// Returns the values at the end of the run.
HWY_INLINE Doubles glide(Glides& glides, std::size_t first, Doubles frames) {
    const Tag d;
    const Doubles remaining = hn::Max(hn::Load(d, &glides.remaining[first]), frames);
    const Doubles left = hn::Sub(remaining, frames);
    const Doubles target = hn::Load(d, &glides.target[first]);
    const Doubles now = hn::MulAdd(hn::Sub(hn::Load(d, &glides.now[first]), target), hn::Div(left, remaining), target);
    hn::Store(now, d, &glides.now[first]);
    hn::Store(left, d, &glides.remaining[first]);
    return now;
}

struct Recursion {
    Doubles twiceCosine, now, last, level, slope;

    HWY_INLINE bool isSilent() const { return hn::AllTrue(Tag(), hn::Eq(hn::Or(level, slope), all(0))); }

    HWY_INLINE Doubles addTo(Doubles sum) {
        sum = hn::MulAdd(now, level, sum);
        const Doubles next = hn::MulSub(twiceCosine, now, last);
        last = now;
        now = next;
        level = hn::Add(level, slope);
        return sum;
    }
};

HWY_INLINE Recursion start(Group& group, std::size_t first, double scale, double length) {
    const Tag d;
    const Doubles frames = all(length);
    const Doubles wanted = hn::Mul(glide(group.frequency, first, frames), all(scale));
    const auto isAudible = hn::Lt(hn::Abs(wanted), all(0.5));
    // A partial that leaves the band fades out at its last frequency inside it.
    const Doubles step = hn::IfThenElse(isAudible, wanted, hn::Load(d, &group.step[first]));
    const Doubles endLevel = hn::IfThenElseZero(isAudible, glide(group.amplitude, first, frames));
    const Doubles level = hn::Load(d, &group.level[first]);
    const Doubles phase = hn::Load(d, &group.phase[first]);
    const Doubles endPhase = hn::MulAdd(step, frames, phase);
    hn::Store(hn::Sub(endPhase, hn::Round(endPhase)), d, &group.phase[first]);
    hn::Store(step, d, &group.step[first]);
    hn::Store(endLevel, d, &group.level[first]);

    const Doubles lagging = hn::Sub(phase, all(0.25));
    return {hn::Mul(cosine(step), all(2)), cosine(lagging), cosine(hn::Sub(lagging, step)), level,
            hn::Mul(hn::Sub(endLevel, level), all(1 / length))};
}

void run(Group* groups, std::size_t count, double scale, float* out, std::size_t frames) {
    const Tag d;
    alignas(64) std::array<double, longestRun * lanes> sums;
    std::fill_n(sums.data(), frames * lanes, 0.0);
    const auto length = static_cast<double>(frames);
    for (Group& group : std::span(groups, count)) {
        for (std::size_t first = 0; first < groupSize; first += abreast * lanes) {
            Recursion one = start(group, first, scale, length);
            Recursion two = start(group, first + lanes, scale, length);
            Recursion three = start(group, first + 2 * lanes, scale, length);
            Recursion four = start(group, first + 3 * lanes, scale, length);
            if (one.isSilent() && two.isSilent() && three.isSilent() && four.isSilent())
                continue;
#pragma GCC unroll 2
            for (double* sum = sums.data(); sum != sums.data() + frames * lanes; sum += lanes)
                hn::Store(four.addTo(three.addTo(two.addTo(one.addTo(hn::Load(d, sum))))), d, sum);
        }
    }
    for (std::size_t frame = 0; frame < frames; ++frame)
        out[frame] = static_cast<float>(hn::GetLane(hn::SumOfLanes(d, hn::Load(d, &sums[frame * lanes]))));
}

} // namespace cordage::dsp::sines::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cordage::dsp::sines {

HWY_EXPORT(run);

void run(std::span<Group> groups, double scale, std::span<float> out) {
    HWY_DYNAMIC_DISPATCH(run)(groups.data(), groups.size(), scale, out.data(), out.size());
}

} // namespace cordage::dsp::sines
#endif
