#include "core/engine/object/BlockObject.h"
#include "core/patch/model/Property.h"
#include "objects/displays/Displays.h"
#include "objects/displays/RecentSignal.h"

namespace cordage::objects {
namespace {

/// Where in the first half of `samples` to begin, so that a periodic wave stands still: at the last rise through the
/// middle of its range that follows a fall to near the bottom. With no such rise, it is the start of the second half.
std::size_t findTrigger(std::span<const float> samples) {
    const auto [low, high] = std::ranges::minmax(samples);
    const float middle = (low + high) / 2;
    const float armLevel = low + (high - low) / 8;
    std::size_t trigger = samples.size() / 2;
    bool isArmed = false;
    for (std::size_t at = 0; at <= samples.size() / 2; ++at) {
        if (samples[at] < armLevel)
            isArmed = true;
        else if (samples[at] >= middle && std::exchange(isArmed, false))
            trigger = at;
    }
    return trigger;
}

/// A long stretch becomes the least and the greatest of each of some equal columns.
std::vector<float> thinned(std::span<const float> samples) {
    constexpr std::size_t columns = 1024;
    if (samples.size() <= 2 * columns)
        return {samples.begin(), samples.end()};
    std::vector<float> extremes;
    for (std::size_t column = 0; column < columns; ++column) {
        const std::size_t from = column * samples.size() / columns;
        const auto [low, high] =
            std::ranges::minmax(samples.subspan(from, (column + 1) * samples.size() / columns - from));
        extremes.insert(extremes.end(), {low, high});
    }
    return extremes;
}

class Oscilloscope : public BlockObject {
public:
    explicit Oscilloscope(const Setup& setup) : BlockObject(setup), milliseconds_(limited(setup.number(0, 20))) {}

    static Class declare() {
        return Declare<Oscilloscope>("scope~", "Draws the waveform of a signal, from -1 to 1.")
            .addition()
            .argument("time", Arg::Number, "The milliseconds shown; 20 if it is left out, and at most 1000.")
            .signalInlet("in", "The signal. Each channel has its own trace, and the first holds the picture still.")
            .inlet("time", "The milliseconds shown.")
            .on<&Oscilloscope::setTime>("float", "The milliseconds shown.");
    }

    Property view() const override {
        Property::List traces;
        std::size_t start = 0;
        for (std::size_t channel = 0; channel < recent_.channels(); ++channel) {
            const std::vector<float> samples = recent_.read(channel);
            if (channel == 0)
                start = findTrigger(samples);
            const auto shown = std::span(samples).subspan(start, samples.size() / 2);
            traces.emplace_back(std::make_shared<const std::vector<float>>(thinned(shown)));
        }
        Properties fields;
        fields.set("traces", std::move(traces));
        return fields;
    }

private:
    static double limited(double milliseconds) { return milliseconds > 0 ? std::min(milliseconds, 1000.0) : 0; }

    void setTime(double milliseconds) {
        milliseconds_ = limited(milliseconds);
        makeRoom(static_cast<int>(recent_.channels()));
    }

    void makeRoom(int channels) {
        const double frames = std::clamp(milliseconds_ * format().sampleRate / 1000, 2.0, 200000.0);
        recent_.resize(channels, 2 * static_cast<std::size_t>(std::lround(frames)));
        viewChanged();
    }

    void prepare(BlockPlan& plan) override {
        plan.inputChannels = std::min(plan.inputChannels, RecentSignal::mostChannels);
        makeRoom(plan.inputChannels);
    }

    void process(const dsp::Block& block) override {
        if (recent_.record(block))
            viewChanged();
    }

    double milliseconds_;
    RecentSignal recent_;
};

} // namespace

void addScope(Registry& registry) {
    registry.add(Oscilloscope::declare());
}

} // namespace cordage::objects
