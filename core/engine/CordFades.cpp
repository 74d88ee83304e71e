#include "core/engine/CordFades.h"

#include "core/engine/Canvas.h"
#include "core/engine/Interleaver.h"
#include "core/engine/SignalEngine.h"

#include <algorithm>
#include <set>
#include <unordered_set>

namespace cordage {
namespace {

enum Slot { Gain, Direction, SlotCount };

void defineFade(dsp::Trace& trace) {
    const double step = 1000 / CordFades::milliseconds / trace.format().sampleRate;
    const dsp::Value gain = clamp(trace.previous(Gain) + trace.parameter(Direction) * step, 0, 1);
    trace.keep(Gain, gain);
    trace.output(0, trace.input(0) * gain);
}

constexpr dsp::Kernel fadeKernel{.inputs = 1, .outputs = 1, .slots = SlotCount, .define = defineFade};

bool isSignal(const Outlet& outlet) {
    return outlet.spec().isSignal;
}

/// The boxes and cords that an edit takes away, or those that it brings.
class Touched {
public:
    template <class BoxStep, class CordStep> static Touched by(const std::vector<edit::Step>& steps) {
        Touched touched;
        for (const edit::Step& step : steps) {
            if (const auto* box = std::get_if<BoxStep>(&step))
                touched.boxes_.insert(idOf(*box));
            else if (const auto* replace = std::get_if<edit::ReplaceBox>(&step))
                touched.boxes_.insert(replace->box.id);
            else if (const auto* change = std::get_if<CordStep>(&step))
                touched.cords_.emplace(change->cord.from.box, change->cord.from.index, change->cord.to.box,
                                       change->cord.to.index);
        }
        return touched;
    }

    /// The signal cords by which the change is heard. One into a touched box counts only if the sound ends there.
    std::vector<LiveCord> audibleIn(const Canvas& canvas) const {
        std::vector<LiveCord> found;
        if (boxes_.empty() && cords_.empty())
            return found;
        // Most cords are passed over by the addresses of their boxes, which are then never read.
        std::unordered_set<const Object*> involved;
        for (const std::string_view id : boxes_)
            involved.insert(canvas.find(id));
        for (const auto& cord : cords_)
            involved.insert(canvas.find(std::get<0>(cord)));
        for (const LiveCord& cord : canvas.cords().all())
            if ((involved.contains(cord.from) || involved.contains(cord.to)) && isAudible(cord))
                found.push_back({cord.from, cord.outlet, cord.to, cord.inlet});
        return found;
    }

private:
    bool isAudible(const LiveCord& cord) const {
        const auto outlet = static_cast<std::size_t>(cord.outlet);
        if (outlet >= cord.from->outlets().size() || !isSignal(cord.from->outlet(outlet)))
            return false;
        const std::string_view from = cord.from->box().id;
        const std::string_view to = cord.to->box().id;
        return boxes_.contains(to) ? std::ranges::none_of(cord.to->outlets(), isSignal)
                                   : boxes_.contains(from) || cords_.contains({from, cord.outlet, to, cord.inlet});
    }

    static const BoxId& idOf(const edit::InsertBox& step) { return step.box.id; }
    static const BoxId& idOf(const edit::RemoveBox& step) { return step.id; }

    std::set<std::string_view> boxes_;
    std::set<std::tuple<std::string_view, int, std::string_view, int>> cords_;
};

} // namespace

void CordFades::apply(Canvas& canvas, std::vector<edit::Step> steps) {
    Engine& engine = canvas.engine();
    if (!isEnabled_ || !engine.signals().isOn() || !engine.interleaver().mayPause())
        return canvas.apply(std::move(steps));

    const std::vector<LiveCord> cut = Touched::by<edit::RemoveBox, edit::RemoveCord>(steps).audibleIn(canvas);
    for (const LiveCord& cord : cut)
        begin(cord, false);
    if (!cut.empty()) {
        engine.signals().update();
        engine.interleaver().wait(milliseconds);
    }
    canvas.apply(steps);
    if (std::erase_if(fades_, [](const auto& entry) { return !entry.second.rises; }) > 0)
        engine.signals().invalidate();
    for (const LiveCord& cord : Touched::by<edit::InsertBox, edit::InsertCord>(steps).audibleIn(canvas))
        begin(cord, true);
}

void CordFades::begin(const LiveCord& cord, bool rises) {
    // However long the build takes, the fade has not begun until its program runs.
    constexpr double longestBuild = 1000;
    Engine& engine = cord.from->engine();
    Fade& fade = fades_[{cord.from, cord.outlet, cord.to, cord.inlet}];
    fade.rises = rises;
    fade.end = engine.scheduler().now() + (longestBuild + milliseconds) * timePerMillisecond;
    for (dsp::Voice& channel : fade.channels)
        channel.set(fadeKernel.inputs + Direction, rises ? 1 : -1);
    engine.signals().invalidate();
}

void CordFades::sweep(Time now) {
    std::erase_if(fades_, [now](const auto& entry) { return entry.second.rises && entry.second.end < now; });
}

const dsp::Signal& CordFades::through(const LiveCord& cord, const dsp::Signal& signal, dsp::Graph& graph) {
    const auto found = fades_.find({cord.from, cord.outlet, cord.to, cord.inlet});
    if (found == fades_.end())
        return signal;
    Fade& fade = found->second;
    while (fade.channels.size() < signal.size()) {
        dsp::Voice& channel = fade.channels.emplace_back(fadeKernel.inputs + fadeKernel.slots);
        channel.set(fadeKernel.inputs + Gain, fade.rises ? 0 : 1);
        channel.set(fadeKernel.inputs + Direction, fade.rises ? 1 : -1);
    }
    fade.faded.clear();
    for (std::size_t channel = 0; channel < signal.size(); ++channel)
        fade.faded.push_back({graph.addKernel(fadeKernel, fade.channels[channel], {signal[channel]}, nullptr)});
    return fade.faded;
}

} // namespace cordage
