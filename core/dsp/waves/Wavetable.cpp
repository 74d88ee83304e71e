#include "core/dsp/waves/Wavetable.h"

#include "core/dsp/Fourier.h"
#include "core/dsp/waves/Cycle.h"

#include <algorithm>
#include <complex>
#include <numbers>

namespace cordage::dsp {
namespace {

constexpr std::size_t guardPoints = 3;

/// The Fourier coefficients of one frame, from the constant term up.
using Harmonics = std::vector<std::complex<float>>;

std::vector<Harmonics> analyseQuickly(std::span<const float> samples, std::size_t length, std::size_t highest) {
    Fourier fourier(length);
    std::vector<float> frame(length);
    std::vector<float> real(length / 2 + 1);
    std::vector<float> imaginary(real.size());
    std::vector<Harmonics> frames(samples.size() / length);
    for (std::size_t index = 0; index < frames.size(); ++index) {
        std::copy_n(&samples[index * length], length, frame.data());
        fourier.analyse(frame, real, imaginary);
        for (std::size_t harmonic = 0; harmonic <= highest; ++harmonic)
            frames[index].push_back(std::complex(real[harmonic], imaginary[harmonic]) / static_cast<float>(length));
    }
    return frames;
}

std::vector<Harmonics> analyseAnyLength(std::span<const float> samples, std::size_t length, std::size_t highest) {
    const auto size = static_cast<double>(length);
    std::vector<std::complex<double>> turns(length);
    for (std::size_t index = 0; index < length; ++index)
        turns[index] = std::polar(1 / size, -2 * std::numbers::pi * static_cast<double>(index) / size);
    std::vector<Harmonics> frames(samples.size() / length);
    for (std::size_t index = 0; index < frames.size(); ++index) {
        for (std::size_t harmonic = 0; harmonic <= highest; ++harmonic) {
            std::complex<double> sum;
            std::size_t turn = 0;
            for (const double sample : samples.subspan(index * length, length)) {
                sum += sample * turns[turn];
                turn += turn + harmonic < length ? harmonic : harmonic - length;
            }
            frames[index].emplace_back(sum);
        }
    }
    return frames;
}

std::vector<float> synthesiseFrames(const std::vector<Harmonics>& frames, std::size_t harmonics, std::size_t length) {
    Fourier fourier(length);
    std::vector<float> cycle(length);
    std::vector<float> real(length / 2 + 1);
    std::vector<float> imaginary(real.size());
    std::vector<float> points;
    points.reserve(frames.size() * (length + guardPoints));
    for (const Harmonics& frame : frames) {
        for (std::size_t harmonic = 0; harmonic <= harmonics; ++harmonic) {
            real[harmonic] = frame[harmonic].real();
            imaginary[harmonic] = frame[harmonic].imag();
        }
        fourier.synthesise(real, imaginary, cycle);
        points.push_back(cycle.back());
        points.insert(points.end(), cycle.begin(), cycle.end());
        points.insert(points.end(), {cycle[0], cycle[1]});
    }
    return points;
}

} // namespace

Wavetable::Wavetable(std::span<const float> samples, std::size_t frameLength) : frames_(samples.size() / frameLength) {
    const std::size_t highest = std::min(maxHarmonics, (frameLength - 1) / 2);
    const std::vector<Harmonics> frames = Fourier::supports(frameLength)
                                              ? analyseQuickly(samples, frameLength, highest)
                                              : analyseAnyLength(samples, frameLength, highest);
    for (std::size_t octave = std::bit_ceil(highest);; octave /= 2) {
        // Many points to the shortest wavelength keep the noise of interpolation low.
        const std::size_t length = std::clamp<std::size_t>(16 * octave, 256, 8 * maxHarmonics);
        const std::size_t harmonics = std::min(octave, highest);
        copies_.push_back({harmonics, length, synthesiseFrames(frames, harmonics, length)});
        if (harmonics == 0)
            break;
    }
}

float Wavetable::Copy::read(std::size_t frame, float morph, double phase) const {
    const double place = phase * static_cast<int>(length);
    const auto index = static_cast<int>(place);
    const auto rest = static_cast<float>(place - index);
    const float* near = &points[frame * (length + guardPoints)] + index;
    if (morph == 0)
        return cubicThrough(near[0], near[1], near[2], near[3], rest);
    const float* far = near + length + guardPoints;
    const auto between = [=](int at) { return near[at] + morph * (far[at] - near[at]); };
    return cubicThrough(between(0), between(1), between(2), between(3), rest);
}

double Wavetable::play(std::span<const float> hertz, std::span<const float> position, double sampleRate, double phase,
                       std::span<float> out) const {
    const auto lastFrame = static_cast<float>(frames_ - 1);
    const Copy* copy = nullptr;
    double step = 0;
    float fade = 0;
    for (std::size_t index = 0; index < out.size(); ++index) {
        if (copy == nullptr || hertz[index] != hertz[index - 1]) {
            step = std::isfinite(hertz[index]) ? hertz[index] / sampleRate : 0;
            const auto reach = [step](const Copy& some) {
                return static_cast<double>(some.harmonics) * std::abs(step);
            };
            copy = &*std::ranges::find_if(copies_, [&](const Copy& some) { return reach(some) < 0.5; });
            // As its top harmonic goes from 0.45 to 0.5 cycles per sample, a copy gives way to the next.
            fade = static_cast<float>((reach(*copy) - 0.45) * 20);
        }
        const float place = std::min(1.0F, std::max(0.0F, position[index])) * lastFrame;
        const auto frame = static_cast<std::size_t>(static_cast<int>(place));
        const float morph = place - static_cast<float>(frame);
        const float sample = copy->read(frame, morph, phase);
        out[index] = fade > 0 ? sample + fade * (copy[1].read(frame, morph, phase) - sample) : sample;
        phase += step;
        if (phase >= 1 || phase < 0)
            phase = withinCycle(phase);
    }
    return phase;
}

} // namespace cordage::dsp
