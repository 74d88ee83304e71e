#include "core/dsp/Fourier.h"

#include "core/dsp/simd/SpectrumLoops.h"

#include <fftw3.h>
#include <hwy/aligned_allocator.h>

#include <bit>
#include <cmath>
#include <map>
#include <mutex>
#include <numbers>
#include <stdexcept>

namespace cordage::dsp {
namespace {

using AlignedFloats = hwy::AlignedFreeUniquePtr<float[]>; // NOLINT(modernize-avoid-c-arrays)

AlignedFloats alignedFloats(std::size_t count) {
    AlignedFloats floats = hwy::AllocateAligned<float>(count);
    if (!floats)
        throw std::bad_alloc();
    return floats;
}

/// An out-of-place transform of interleaved complex numbers. Any number of threads may run it at once.
class ComplexPlan {
public:
    ComplexPlan(std::size_t size, int sign) {
        const AlignedFloats in = alignedFloats(2 * size);
        const AlignedFloats out = alignedFloats(2 * size);
        // A measured plan would be slow to make, and its rounding would vary from run to run.
        plan_.reset(fftwf_plan_dft_1d(static_cast<int>(size), pairs(in.get()), pairs(out.get()), sign,
                                      FFTW_ESTIMATE | FFTW_PRESERVE_INPUT | FFTW_NO_BUFFERING));
    }

    void run(const float* in, float* out) const {
        fftwf_execute_dft(plan_.get(), pairs(const_cast<float*>(in)), pairs(out));
    }

private:
    static fftwf_complex* pairs(float* floats) { return reinterpret_cast<fftwf_complex*>(floats); }

    std::unique_ptr<fftwf_plan_s, decltype(&fftwf_destroy_plan)> plan_{nullptr, &fftwf_destroy_plan};
};

/// All that is constant for one size. A real transform is done as a complex one of half the size, which with FFTW's
/// estimated plans takes about half as long as its own real transform.
struct FourierPlans {
    explicit FourierPlans(std::size_t size)
        : whole(size, FFTW_FORWARD), halfForward(size / 2, FFTW_FORWARD), halfBackward(size / 2, FFTW_BACKWARD),
          table(alignedFloats(size)), turns{size / 2, table.get(), table.get() + size / 2} {
        for (std::size_t k = 0; k < turns.count; ++k) {
            const double angle = std::numbers::pi * static_cast<double>(k) / static_cast<double>(turns.count);
            table[k] = static_cast<float>(std::cos(angle));
            table[turns.count + k] = static_cast<float>(std::sin(angle));
        }
    }

    ComplexPlan whole;
    ComplexPlan halfForward;
    ComplexPlan halfBackward;
    AlignedFloats table;
    spectrum::Turns turns;
};

/// FFTW has one planner for the whole process, which is not thread-safe; so plans are kept for the process too.
const FourierPlans& plansFor(std::size_t size) {
    if (!Fourier::supports(size))
        throw std::invalid_argument("the size of a Fourier transform must be a power of two, and at least 4");
    static std::mutex planner;
    static std::map<std::size_t, const FourierPlans> plans;
    const std::scoped_lock lock(planner);
    return plans.try_emplace(size, size).first->second;
}

} // namespace

struct Fourier::State {
    std::size_t size;
    const FourierPlans& plans;
    AlignedFloats scratch;
};

bool Fourier::supports(std::size_t size) {
    return size >= 4 && std::has_single_bit(size);
}

Fourier::Fourier(std::size_t size)
    : state_(std::make_unique<State>(State{size, plansFor(size), alignedFloats(4 * size)})) {}
Fourier::Fourier(Fourier&&) noexcept = default;
Fourier& Fourier::operator=(Fourier&&) noexcept = default;
Fourier::~Fourier() = default;

std::size_t Fourier::size() const {
    return state_->size;
}

void Fourier::transform(std::span<const float> real, std::span<const float> imaginary, std::span<float> realOut,
                        std::span<float> imaginaryOut) {
    float* const before = state_->scratch.get();
    float* const after = before + 2 * size();
    spectrum::interleave(size(), real.data(), imaginary.data(), before);
    state_->plans.whole.run(before, after);
    spectrum::deinterleave(size(), after, realOut.data(), imaginaryOut.data());
}

void Fourier::analyse(std::span<const float> signal, std::span<float> real, std::span<float> imaginary) {
    float* const pairs = state_->scratch.get();
    state_->plans.halfForward.run(signal.data(), pairs);
    pairs[size()] = pairs[0];
    pairs[size() + 1] = pairs[1];
    spectrum::untangle(state_->plans.turns, pairs, real.data(), imaginary.data());
    real[size() / 2] = pairs[0] - pairs[1];
    imaginary[size() / 2] = 0;
}

void Fourier::synthesise(std::span<const float> real, std::span<const float> imaginary, std::span<float> signal) {
    float* const pairs = state_->scratch.get();
    spectrum::tangle(state_->plans.turns, real.data(), imaginary.data(), pairs);
    pairs[0] = real[0] + real[size() / 2];
    pairs[1] = real[0] - real[size() / 2];
    state_->plans.halfBackward.run(pairs, signal.data());
}

} // namespace cordage::dsp
