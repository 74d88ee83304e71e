#include "core/engine/object/BlockObject.h"
#include "core/patch/model/Property.h"
#include "objects/displays/Displays.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {
namespace {

class Meter : public BlockObject {
public:
    using BlockObject::BlockObject;

    static Class declare() {
        return Declare<Meter>("meter~", "Shows the level and the peak of a signal.")
            .addition()
            .signalInlet("in", "The signal. Each channel has a bar of its RMS level, and a mark at its peak.");
    }

    Property view() const override {
        Property::List peaks;
        Property::List levels;
        for (const Reading& reading : readings_) {
            peaks.emplace_back(reading.peak);
            levels.emplace_back(std::sqrt(reading.power));
        }
        Properties fields;
        fields.set("peak", std::move(peaks));
        fields.set("rms", std::move(levels));
        return fields;
    }

private:
    static constexpr double averagingSeconds = 0.1;
    static constexpr double peakFallPerSecond = 0.1; // 20 dB
    static constexpr double quietest = 1e-5;
    static constexpr double loudest = 1e3;

    struct Reading {
        double peak = 0;
        double power = 0;
    };

    void prepare(BlockPlan& plan) override {
        readings_.resize(static_cast<std::size_t>(plan.inputChannels));
        const double seconds = plan.format.blockSize / plan.format.sampleRate;
        powerKept_ = std::exp(-seconds / averagingSeconds);
        peakKept_ = std::pow(peakFallPerSecond, seconds);
        viewChanged();
    }

    void process(const dsp::Block& block) override {
        int channel = 0;
        for (Reading& reading : readings_) {
            const bool wasLit = reading.peak > 0;
            double energy = 0;
            reading.peak *= peakKept_;
            for (const float sample : block.in(0, channel++)) {
                const double size = std::abs(sample) < loudest ? std::abs(sample) : loudest;
                reading.peak = std::max(reading.peak, size);
                energy += size * size;
            }
            reading.power = std::lerp(energy / block.frames, reading.power, powerKept_);
            if (reading.peak < quietest)
                reading = {};
            if (wasLit || reading.peak > 0)
                viewChanged();
        }
    }

    std::vector<Reading> readings_;
    double powerKept_ = 0;
    double peakKept_ = 0;
};

} // namespace

void addMeter(Registry& registry) {
    registry.add(Meter::declare());
}

} // namespace cordage::objects
