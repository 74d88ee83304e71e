#include "core/dsp/simd/Moves.h"

#include "core/dsp/Vector.h"
#include "core/dsp/simd/Targets.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/dsp/simd/Moves.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cordage::dsp::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, groupSize> d;
constexpr std::size_t lanes = hn::MaxLanes(d);
using Vector = hn::Vec<decltype(d)>;

/// The rows of a square of samples, `lanes` on a side. Every loop over it is unrolled, so it stays in registers.
struct Square {
    Vector rows[lanes]; // NOLINT(modernize-avoid-c-arrays)
};

#if HWY_TARGET == HWY_SCALAR
HWY_INLINE void transpose(Square& /*square*/) {}
#else
/// Turns each 4 x 4 corner, then moves the corners; only the second part has to cross 128-bit boundaries.
HWY_INLINE void transpose(Square& square) {
    constexpr hn::Repartition<std::uint64_t, decltype(d)> pairs;
    Vector* const row = square.rows;
#pragma GCC unroll 4
    for (std::size_t top = 0; top < lanes; top += 4) {
        const auto low01 = hn::BitCast(pairs, hn::InterleaveLower(d, row[top], row[top + 1]));
        const auto high01 = hn::BitCast(pairs, hn::InterleaveUpper(d, row[top], row[top + 1]));
        const auto low23 = hn::BitCast(pairs, hn::InterleaveLower(d, row[top + 2], row[top + 3]));
        const auto high23 = hn::BitCast(pairs, hn::InterleaveUpper(d, row[top + 2], row[top + 3]));
        row[top] = hn::BitCast(d, hn::InterleaveLower(pairs, low01, low23));
        row[top + 1] = hn::BitCast(d, hn::InterleaveUpper(pairs, low01, low23));
        row[top + 2] = hn::BitCast(d, hn::InterleaveLower(pairs, high01, high23));
        row[top + 3] = hn::BitCast(d, hn::InterleaveUpper(pairs, high01, high23));
    }
    if constexpr (lanes == 16) {
#pragma GCC unroll 16
        for (std::size_t upper = 0; upper < lanes; ++upper) {
            if ((upper & 4) == 0) {
                const Vector evens = hn::OddEvenBlocks(hn::SwapAdjacentBlocks(row[upper + 4]), row[upper]);
                row[upper + 4] = hn::OddEvenBlocks(row[upper + 4], hn::SwapAdjacentBlocks(row[upper]));
                row[upper] = evens;
            }
        }
    }
    if constexpr (lanes >= 8) {
#pragma GCC unroll 8
        for (std::size_t upper = 0; upper < lanes / 2; ++upper) {
            const Vector left = hn::ConcatLowerLower(d, row[upper + lanes / 2], row[upper]);
            row[upper + lanes / 2] = hn::ConcatUpperUpper(d, row[upper + lanes / 2], row[upper]);
            row[upper] = left;
        }
    }
}
#endif

void gather(Tile to, const float* const* buffers, std::size_t first) {
    for (std::size_t lane = 0; lane < to.width; lane += lanes) {
        for (std::size_t frame = 0; frame < to.frames; frame += lanes) {
            Square square;
#pragma GCC unroll 16
            for (std::size_t row = 0; row < lanes; ++row)
                square.rows[row] = hn::Load(d, buffers[lane + row] + first + frame);
            transpose(square);
#pragma GCC unroll 16
            for (std::size_t row = 0; row < lanes; ++row)
                hn::Store(square.rows[row], d, to.samples + (frame + row) * to.width + lane);
        }
    }
}

void scatter(Tile from, float* const* buffers, std::size_t first) {
    for (std::size_t lane = 0; lane < from.width; lane += lanes) {
        for (std::size_t frame = 0; frame < from.frames; frame += lanes) {
            Square square;
#pragma GCC unroll 16
            for (std::size_t row = 0; row < lanes; ++row)
                square.rows[row] = hn::Load(d, from.samples + (frame + row) * from.width + lane);
            transpose(square);
#pragma GCC unroll 16
            for (std::size_t row = 0; row < lanes; ++row)
                hn::Store(square.rows[row], d, buffers[lane + row] + first + frame);
        }
    }
}

void broadcast(Tile to, const float* buffer) {
    for (std::size_t frame = 0; frame < to.frames; ++frame) {
        const Vector sample = hn::Set(d, buffer[frame]);
        for (std::size_t lane = 0; lane < to.width; lane += lanes)
            hn::Store(sample, d, to.samples + frame * to.width + lane);
    }
}

/// The first step of a mix: adds a frame's groups of 16 lanes into one, leaving out the lanes that are not in use.
template <std::size_t groups> HWY_INLINE void foldGroups(const float* samples, std::size_t usedInLast, Square& square) {
    const auto used = hn::FirstN(d, usedInLast);
#pragma GCC unroll 16
    for (std::size_t row = 0; row < lanes; ++row, samples += groups * groupSize) {
        const Vector last = hn::IfThenElseZero(used, hn::Load(d, samples + (groups - 1) * groupSize));
        Vector folded = groups == 1 ? last : hn::Load(d, samples);
#pragma GCC unroll 4
        for (std::size_t group = 1; group < groups; ++group)
            folded = hn::Add(folded, group + 1 == groups ? last : hn::Load(d, samples + group * groupSize));
        square.rows[row] = folded;
    }
}

template <std::size_t groups> void mixGroups(Tile from, std::size_t used, float* total) {
    const std::size_t usedInLast = used - (groups - 1) * groupSize;
    for (std::size_t frame = 0; frame < from.frames; frame += lanes) {
        Vector running = hn::Zero(d);
        for (std::size_t lane = 0; lane < groupSize; lane += lanes) {
            Square square;
            foldGroups<groups>(from.samples + frame * from.width + lane,
                               std::min(lanes, usedInLast - std::min(lane, usedInLast)), square);
            transpose(square);
#pragma GCC unroll 16
            for (std::size_t row = 0; row < lanes; ++row)
                running = hn::Add(running, square.rows[row]);
        }
        hn::Store(running, d, total + frame);
    }
}

void mix(Tile from, std::size_t used, float* total) {
    constexpr std::array byGroups{mixGroups<1>, mixGroups<2>, mixGroups<3>, mixGroups<4>};
    byGroups[from.width / groupSize - 1](from, used, total);
}

/// Adds `count` values in the order that Moves::mix describes.
template <class Term> HWY_INLINE Vector addInOrder(std::size_t count, Term term) {
    Vector total = hn::Zero(d);
    for (std::size_t lane = 0; lane < std::min(count, groupSize); ++lane) {
        Vector folded = term(lane);
        for (std::size_t other = lane + groupSize; other < count; other += groupSize)
            folded = hn::Add(folded, term(other));
        total = hn::Add(total, folded);
    }
    return total;
}

/// `bunch` is how many of the terms are added up before they take part here: a power of maxLanes.
Vector sumBunches(std::span<const float* const> terms, std::size_t frame, std::size_t bunch) {
    if (bunch == 1)
        return addInOrder(terms.size(), [&](std::size_t index) HWY_ATTR { return hn::Load(d, terms[index] + frame); });
    return addInOrder((terms.size() + bunch - 1) / bunch, [&](std::size_t index) HWY_ATTR {
        const auto rest = terms.subspan(index * bunch);
        return sumBunches(rest.first(std::min(bunch, rest.size())), frame, bunch / maxLanes);
    });
}

void sum(std::span<const float* const> terms, std::size_t frames, float* total) {
    std::size_t bunch = 1;
    while (bunch * maxLanes < terms.size())
        bunch *= maxLanes;
    for (std::size_t frame = 0; frame < frames; frame += lanes)
        hn::Store(sumBunches(terms, frame, bunch), d, total + frame);
}

template <class D> HWY_INLINE hn::Vec<D> flushed(D tag, hn::Vec<D> samples) {
    const auto size = hn::Abs(samples);
    return hn::IfThenElseZero(hn::And(hn::Ge(size, hn::Set(tag, 0x1p-63F)), hn::Lt(size, hn::Set(tag, 0x1p65F))),
                              samples);
}

void flushRows(float* rows, std::span<const int> which, std::size_t width) {
    for (const int row : which)
        for (float *at = rows + static_cast<std::size_t>(row) * width, *end = at + width; at != end; at += lanes)
            hn::Store(flushed(d, hn::Load(d, at)), d, at);
}

void accumulate(std::span<float> total, const float* term) {
    std::size_t at = 0;
    for (; at + lanes <= total.size(); at += lanes)
        hn::StoreU(hn::Add(hn::LoadU(d, &total[at]), hn::LoadU(d, term + at)), d, &total[at]);
    for (; at < total.size(); ++at)
        total[at] += term[at];
}

void copyFlushed(std::span<float> to, const float* from) {
    constexpr hn::CappedTag<float, 1> one;
    std::size_t at = 0;
    for (; at + lanes <= to.size(); at += lanes)
        hn::StoreU(flushed(d, hn::LoadU(d, from + at)), d, &to[at]);
    for (; at < to.size(); ++at)
        hn::StoreU(flushed(one, hn::LoadU(one, from + at)), one, &to[at]);
}

} // namespace

const Moves* movesForTarget() {
    static constexpr Moves table{gather, scatter, broadcast, mix, sum, flushRows, accumulate, copyFlushed};
    return &table;
}

} // namespace cordage::dsp::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cordage::dsp {
namespace simd {

HWY_EXPORT(movesForTarget);

const Moves& moves() {
    return *HWY_DYNAMIC_DISPATCH(movesForTarget)();
}

} // namespace simd

// These give the same bits with every instruction set, so the choice is made once.

void accumulate(std::span<float> sum, std::span<const float> term) {
    static const auto chosen = simd::moves().accumulate;
    chosen(sum, term.data());
}

void copyFlushed(std::span<float> to, std::span<const float> from) {
    static const auto chosen = simd::moves().copyFlushed;
    chosen(to, from.data());
}

} // namespace cordage::dsp
#endif
