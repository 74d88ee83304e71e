#include "core/dsp/Fourier.h"
#include "core/engine/object/BlockObject.h"
#include "core/patch/model/Property.h"
#include "objects/displays/Displays.h"
#include "objects/displays/RecentSignal.h"

#include <numbers>

namespace cordage::objects {
namespace {

class Spectrum : public BlockObject {
public:
    explicit Spectrum(const Setup& setup) : BlockObject(setup), fourier_(sizeFrom(setup)), window_(fourier_.size()) {
        // A Hann window, scaled so that a full-scale sine at the centre of a bin has magnitude 1.
        const auto size = static_cast<double>(window_.size());
        for (std::size_t at = 0; at < window_.size(); ++at)
            window_[at] =
                static_cast<float>(2 * (1 - std::cos(2 * std::numbers::pi * static_cast<double>(at) / size)) / size);
    }

    static Class declare() {
        return Declare<Spectrum>("spectrum~", "Draws the level of a signal at each frequency.")
            .addition()
            .argument("size", Arg::Number,
                      "The samples analysed: a power of two from 64 to 16384; 4096 if it is left out.")
            .signalInlet("in", "The signal. The power of its channels is averaged. A full-scale sine reaches 0 dB.");
    }

    Property view() const override {
        constexpr float quietestPower = 1e-14F;
        const std::size_t bins = window_.size() / 2 + 1;
        std::vector<float> levels(bins);
        std::vector<float> real(bins);
        std::vector<float> imaginary(bins);
        for (std::size_t channel = 0; channel < recent_.channels(); ++channel) {
            std::vector<float> samples = recent_.read(channel);
            std::ranges::transform(samples, window_, samples.begin(), std::multiplies());
            fourier_.analyse(samples, real, imaginary);
            for (std::size_t bin = 0; bin < bins; ++bin)
                levels[bin] +=
                    (real[bin] * real[bin] + imaginary[bin] * imaginary[bin]) / static_cast<float>(recent_.channels());
        }
        for (float& level : levels)
            level = 10 * std::log10(level > quietestPower ? std::min(level, 1 / quietestPower) : quietestPower);
        Properties fields;
        fields.set("decibels", std::make_shared<const std::vector<float>>(std::move(levels)));
        fields.set("nyquist", format().sampleRate / 2);
        return fields;
    }

private:
    static std::size_t sizeFrom(const Setup& setup) {
        const int size = toInt(setup.number(0, 4096));
        if (size < 64 || size > 16384 || !dsp::Fourier::supports(static_cast<std::size_t>(size)))
            throw BadArguments("the size must be a power of two from 64 to 16384");
        return static_cast<std::size_t>(size);
    }

    void prepare(BlockPlan& plan) override {
        plan.inputChannels = std::min(plan.inputChannels, RecentSignal::mostChannels);
        recent_.resize(plan.inputChannels, window_.size());
    }

    void process(const dsp::Block& block) override {
        if (recent_.record(block))
            viewChanged();
    }

    mutable dsp::Fourier fourier_;
    std::vector<float> window_;
    RecentSignal recent_;
};

} // namespace

void addSpectrum(Registry& registry) {
    registry.add(Spectrum::declare());
}

} // namespace cordage::objects
