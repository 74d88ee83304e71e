#include "core/dsp/Fourier.h"
#include "core/engine/Engine.h"
#include "core/engine/object/BlockObject.h"
#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"
#include "core/engine/signal/SignalEngine.h"
#include "objects/Families.h"

#include <algorithm>
#include <cmath>
#include <complex>

namespace cordage::objects {
namespace {

/// A Fourier transform of each block of each channel.
class BlockTransform : public BlockObject {
public:
    using Step = void (*)(dsp::Fourier&, const dsp::Block&, int channel);

    BlockTransform(const Setup& setup, Step step) : BlockObject(setup), step_(step) {}

    void process(const dsp::Block& block) override {
        for (int channel = 0; channel < block.outputChannels; ++channel) {
            if (fourier_)
                step_(*fourier_, block, channel);
            else
                for (int port = 0; port < std::ssize(outlets()); ++port)
                    std::ranges::fill(block.out(port, channel), 0.0F);
        }
    }

private:
    static constexpr std::size_t largestPlannedInPlace = 4096;

    void prepare(BlockPlan& plan) override {
        const auto size = static_cast<std::size_t>(plan.format.blockSize);
        if (!dsp::Fourier::supports(size)) {
            error("the block size is {}, but must be a power of two and at least 4", size);
            fourier_.reset();
        } else if (!fourier_ || fourier_->size() != size) {
            // FFTW's plans are kept, so the second is made at once.
            if (size > largestPlannedInPlace)
                engine().signals().prepareInBackground([size] { dsp::Fourier{size}; });
            fourier_.emplace(size);
        }
    }

    Step step_;
    std::optional<dsp::Fourier> fourier_;
};

void complexForward(dsp::Fourier& fourier, const dsp::Block& block, int channel) {
    fourier.transform(block.in(0, channel), block.in(1, channel), block.out(0, channel), block.out(1, channel));
}

void complexInverse(dsp::Fourier& fourier, const dsp::Block& block, int channel) {
    fourier.transform(block.in(1, channel), block.in(0, channel), block.out(1, channel), block.out(0, channel));
}

void realForward(dsp::Fourier& fourier, const dsp::Block& block, int channel) {
    for (const int part : {0, 1})
        std::ranges::fill(block.out(part, channel).subspan(fourier.size() / 2), 0.0F);
    fourier.analyse(block.in(0, channel), block.out(0, channel), block.out(1, channel));
}

void realInverse(dsp::Fourier& fourier, const dsp::Block& block, int channel) {
    fourier.synthesise(block.in(0, channel), block.in(1, channel), block.out(0, channel));
}

class PartialEstimator : public BlockObject {
public:
    using BlockObject::BlockObject;

    static Class declare() {
        return Declare<PartialEstimator>("framp~", "Estimates the frequency and amplitude of the sinusoid in each bin.")
            .signalInlet("real", "The real part of an rfft~ whose input had no window.")
            .signalInlet("imaginary", "Its imaginary part.")
            .signalOutlet("frequency", "The frequency, measured in bins; 0 where no sinusoid is near.")
            .signalOutlet("amplitude", "How strong that sinusoid is in this bin, under a Hann window.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; channel < block.outputChannels; ++channel)
            estimate(block.in(0, channel), block.in(1, channel), block.out(0, channel), block.out(1, channel));
    }

private:
    static void estimate(std::span<const float> real, std::span<const float> imaginary, std::span<float> frequency,
                         std::span<float> amplitude) {
        std::ranges::fill(frequency, 0.0F);
        std::ranges::fill(amplitude, 0.0F);
        const std::size_t half = real.size() / 2;
        const auto bin = [&](std::size_t k) { return std::complex(real[k], imaginary[k]); };
        for (std::size_t k = 1; k + 2 <= half; ++k) {
            const std::complex windowed = bin(k) - 0.5F * (bin(k - 1) + bin(k + 1));
            const std::complex slope = bin(k - 1) - bin(k + 1);
            const float power = windowed.real() * windowed.real() + windowed.imag() * windowed.imag();
            const float offset = (slope.real() * windowed.real() + slope.imag() * windowed.imag()) / (2 * power);
            if (power > 1e-19F && std::abs(offset) <= 2) {
                frequency[k] = static_cast<float>(k) + offset;
                amplitude[k] = std::sqrt(power) / static_cast<float>(half);
            }
        }
    }
};

class BlockShift : public BlockObject {
public:
    explicit BlockShift(const Setup& setup) : BlockObject(setup), leftward_(toInt(setup.number(0))) {}

    static Class declare() {
        return Declare<BlockShift>("lrshift~",
                                   "Moves the samples of each block sideways, as to reach a neighbouring bin.")
            .addition()
            .argument("shift", Arg::Number, "How many places toward the start; a negative number moves toward the end.")
            .signalInlet("in", "The signal to shift.")
            .signalOutlet("out", "The shifted block, with zeros in the places left empty.");
    }

    void process(const dsp::Block& block) override {
        const auto gap = static_cast<std::size_t>(std::min(std::abs(leftward_), block.frames));
        const std::size_t kept = static_cast<std::size_t>(block.frames) - gap;
        for (int channel = 0; channel < block.outputChannels; ++channel) {
            const std::span<const float> in = block.in(0, channel);
            const std::span<float> out = block.out(0, channel);
            std::copy_n(in.data() + (leftward_ > 0 ? gap : 0), kept, out.data() + (leftward_ > 0 ? 0 : gap));
            std::ranges::fill(leftward_ > 0 ? out.last(gap) : out.first(gap), 0.0F);
        }
    }

private:
    int leftward_;
};

} // namespace

void addSpectral(Registry& registry) {
    registry.beginFamily("spectral");
    registry.add(
        Declare<BlockTransform>("fft~", "Gives the spectrum of each block of a complex signal.", complexForward)
            .signalInlet("real", "The real part of the signal.")
            .signalInlet("imaginary", "Its imaginary part.")
            .signalOutlet("real", "The real part of each bin, with no window and no scaling.")
            .signalOutlet("imaginary", "The imaginary part of each bin."));
    registry.add(Declare<BlockTransform>("ifft~", "Turns a spectrum back into a complex signal.", complexInverse)
                     .signalInlet("real", "The real part of each bin.")
                     .signalInlet("imaginary", "The imaginary part of each bin.")
                     .signalOutlet("real", "The real part of the signal, multiplied by the block size.")
                     .signalOutlet("imaginary", "Its imaginary part."));
    registry.add(Declare<BlockTransform>("rfft~", "Gives the spectrum of each block of a real signal.", realForward)
                     .signalInlet("in", "The signal to analyse.")
                     .signalOutlet("real", "The real part of each bin up to half the block size, then zeros.")
                     .signalOutlet("imaginary", "The imaginary part of the same bins."));
    registry.add(Declare<BlockTransform>("rifft~", "Turns a spectrum back into a real signal.", realInverse)
                     .signalInlet("real", "The real part of each bin up to half the block size.")
                     .signalInlet("imaginary", "The imaginary part of the same bins.")
                     .signalOutlet("out", "The signal, multiplied by the block size."));
    registry.add(PartialEstimator::declare());
    registry.add(BlockShift::declare());
}

} // namespace cordage::objects
