#include "core/dsp/simd/SpectrumLoops.h"

#include "core/dsp/simd/Targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/dsp/simd/SpectrumLoops.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cordage::dsp::spectrum::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Calls step(tag, first) over `count` elements: in whole vectors, or singly if there are too few for one.
template <class Step> HWY_INLINE void forEachVector(std::size_t count, Step step) {
    const hn::ScalableTag<float> wide;
    if (count % hn::Lanes(wide) == 0)
        for (std::size_t k = 0; k < count; k += hn::Lanes(wide))
            step(wide, k);
    else
        for (std::size_t k = 0; k < count; ++k)
            step(hn::CappedTag<float, 1>(), k);
}

template <class Tag> HWY_INLINE hn::Vec<Tag> backward(Tag d, hn::Vec<Tag> lanes) {
    if constexpr (hn::MaxLanes(Tag()) == 1)
        return lanes;
    else
        return hn::Reverse(d, lanes);
}

void interleave(std::size_t count, const float* real, const float* imaginary, float* pairs) {
    forEachVector(count, [=](auto d, std::size_t k) HWY_ATTR {
        hn::StoreInterleaved2(hn::LoadU(d, real + k), hn::LoadU(d, imaginary + k), d, pairs + 2 * k);
    });
}

void deinterleave(std::size_t count, const float* pairs, float* real, float* imaginary) {
    forEachVector(count, [=](auto d, std::size_t k) HWY_ATTR {
        auto re = hn::Zero(d);
        auto im = re;
        hn::LoadInterleaved2(d, pairs + 2 * k, re, im);
        hn::StoreU(re, d, real + k);
        hn::StoreU(im, d, imaginary + k);
    });
}

// With a = Z[k] and b = conj(Z[count - k]), bin k is ((a + b) - i exp(-i pi k / count) (a - b)) / 2.
void untangle(const Turns& turns, const float* pairs, float* real, float* imaginary) {
    forEachVector(turns.count, [=](auto d, std::size_t k) HWY_ATTR {
        auto re = hn::Zero(d);
        auto im = re;
        auto mirrorRe = re;
        auto mirrorIm = re;
        hn::LoadInterleaved2(d, pairs + 2 * k, re, im);
        hn::LoadInterleaved2(d, pairs + 2 * (turns.count + 1 - k - hn::Lanes(d)), mirrorRe, mirrorIm);
        mirrorRe = backward(d, mirrorRe);
        mirrorIm = backward(d, mirrorIm);
        const auto oddRe = hn::Sub(re, mirrorRe);
        const auto oddIm = hn::Add(im, mirrorIm);
        const auto cosine = hn::LoadU(d, turns.cosine + k);
        const auto sine = hn::LoadU(d, turns.sine + k);
        const auto half = hn::Set(d, 0.5F);
        const auto binRe = hn::MulAdd(cosine, oddIm, hn::NegMulAdd(sine, oddRe, hn::Add(re, mirrorRe)));
        const auto binIm = hn::NegMulAdd(cosine, oddRe, hn::NegMulAdd(sine, oddIm, hn::Sub(im, mirrorIm)));
        hn::StoreU(hn::Mul(binRe, half), d, real + k);
        hn::StoreU(hn::Mul(binIm, half), d, imaginary + k);
    });
}

// With a = X[k] and b = conj(X[count - k]), pair k is (a + b) + i exp(i pi k / count) (a - b).
void tangle(const Turns& turns, const float* real, const float* imaginary, float* pairs) {
    forEachVector(turns.count, [=](auto d, std::size_t k) HWY_ATTR {
        const std::size_t mirror = turns.count + 1 - k - hn::Lanes(d);
        const auto re = hn::LoadU(d, real + k);
        const auto im = hn::LoadU(d, imaginary + k);
        const auto mirrorRe = backward(d, hn::LoadU(d, real + mirror));
        const auto mirrorIm = backward(d, hn::LoadU(d, imaginary + mirror));
        const auto oddRe = hn::Sub(re, mirrorRe);
        const auto oddIm = hn::Add(im, mirrorIm);
        const auto cosine = hn::LoadU(d, turns.cosine + k);
        const auto sine = hn::LoadU(d, turns.sine + k);
        hn::StoreInterleaved2(hn::NegMulAdd(cosine, oddIm, hn::NegMulAdd(sine, oddRe, hn::Add(re, mirrorRe))),
                              hn::MulAdd(cosine, oddRe, hn::NegMulAdd(sine, oddIm, hn::Sub(im, mirrorIm))), d,
                              pairs + 2 * k);
    });
}

} // namespace cordage::dsp::spectrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cordage::dsp::spectrum {

HWY_EXPORT(interleave);
HWY_EXPORT(deinterleave);
HWY_EXPORT(untangle);
HWY_EXPORT(tangle);

void interleave(std::size_t count, const float* real, const float* imaginary, float* pairs) {
    HWY_DYNAMIC_DISPATCH(interleave)(count, real, imaginary, pairs);
}

void deinterleave(std::size_t count, const float* pairs, float* real, float* imaginary) {
    HWY_DYNAMIC_DISPATCH(deinterleave)(count, pairs, real, imaginary);
}

void untangle(const Turns& turns, const float* pairs, float* real, float* imaginary) {
    HWY_DYNAMIC_DISPATCH(untangle)(turns, pairs, real, imaginary);
}

void tangle(const Turns& turns, const float* real, const float* imaginary, float* pairs) {
    HWY_DYNAMIC_DISPATCH(tangle)(turns, real, imaginary, pairs);
}

} // namespace cordage::dsp::spectrum
#endif
