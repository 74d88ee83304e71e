#include "core/engine/signal/CordFades.h"

#include "core/engine/Interleaver.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/signal/SignalEngine.h"

#include <algorithm>
#include <set>
#include <unordered_map>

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

/// The boxes and cords that an edit takes away, or those that it brings. There may be many thousands, so it pauses.
class Touched {
public:
    template <class BoxStep, class CordStep>
    static Touched by(const std::vector<edit::Step>& steps, Interleaver& interleaver) {
        Touched touched;
        for (const edit::Step& step : steps) {
            if (const auto* box = std::get_if<BoxStep>(&step))
                touched.boxes_.push_back(idOf(*box));
            else if (const auto* replace = std::get_if<edit::ReplaceBox>(&step))
                touched.boxes_.push_back(replace->box.id);
            else if (const auto* change = std::get_if<CordStep>(&step))
                touched.cords_.emplace_back(change->cord.from, change->cord.to);
            interleaver.pause();
        }
        return touched;
    }

    /// The signal cords by which the change is heard. One into a touched box counts only if the sound ends there.
    std::vector<LiveCord> audibleIn(const Canvas& canvas) const {
        if (boxes_.empty() && cords_.empty())
            return {};
        // These addresses are only compared, so a pause may do anything to their boxes.
        Interleaver& interleaver = canvas.engine().interleaver();
        std::unordered_map<const Object*, bool> endsSound(boxes_.size());
        std::set<LiveCord::Ends> cords;
        for (const BoxId& id : boxes_) {
            if (const Object* box = canvas.find(id))
                endsSound.emplace(box, std::ranges::none_of(box->outlets(), isSignal));
            interleaver.pause();
        }
        for (const auto& [from, to] : cords_) {
            cords.emplace(canvas.find(from.box), from.index, canvas.find(to.box), to.index);
            interleaver.pause();
        }

        std::vector<LiveCord> found;
        for (const LiveCord& cord : canvas.cords().all()) {
            const auto target = endsSound.find(cord.to);
            const bool counts = target != endsSound.end()
                                    ? target->second
                                    : endsSound.contains(cord.from) || cords.contains(cord.ends());
            const auto outlet = static_cast<std::size_t>(cord.outlet);
            if (counts && outlet < cord.from->outlets().size() && isSignal(cord.from->outlet(outlet)))
                found.push_back({cord.from, cord.outlet, cord.to, cord.inlet});
        }
        interleaver.releaseIfLarge(std::move(endsSound));
        interleaver.releaseIfLarge(std::move(cords));
        return found;
    }

private:
    static const BoxId& idOf(const edit::InsertBox& step) { return step.box.id; }
    static const BoxId& idOf(const edit::RemoveBox& step) { return step.id; }

    std::vector<BoxId> boxes_;
    std::vector<std::pair<Port, Port>> cords_;
};

} // namespace

void CordFades::apply(Canvas& canvas, std::vector<edit::Step> steps, const Properties& data) {
    Engine& engine = canvas.engine();
    if (!isEnabled_ || !engine.signals().isOn() || !engine.interleaver().mayPause())
        return canvas.apply(std::move(steps), data);

    const Touched brought = Touched::by<edit::InsertBox, edit::InsertCord>(steps, engine.interleaver());
    const std::vector<LiveCord> cut =
        Touched::by<edit::RemoveBox, edit::RemoveCord>(steps, engine.interleaver()).audibleIn(canvas);
    for (const LiveCord& cord : cut)
        begin(cord, false);
    if (!cut.empty()) {
        engine.signals().update();
        engine.interleaver().wait(milliseconds);
    }
    canvas.apply(std::move(steps), data);
    std::erase_if(fades_, [](const auto& entry) { return !entry.second.rises; });
    for (const LiveCord& cord : cut)
        engine.signals().cordsChanged(*cord.to);
    for (const LiveCord& cord : brought.audibleIn(canvas))
        begin(cord, true);
}

void CordFades::begin(const LiveCord& cord, bool rises) {
    // However long the build takes, the fade has not begun until its program runs.
    constexpr double longestBuild = 1000;
    Engine& engine = cord.from->engine();
    Fade& fade = fades_[cord.ends()];
    fade.rises = rises;
    fade.end = engine.scheduler().now() + (longestBuild + milliseconds) * timePerMillisecond;
    for (dsp::NodeState& channel : fade.channels)
        channel.set(fadeKernel.inputs + Direction, rises ? 1 : -1);
    engine.signals().cordsChanged(*cord.to);
}

void CordFades::sweep(Time now) {
    std::erase_if(fades_, [now](const auto& entry) { return entry.second.rises && entry.second.end < now; });
}

const dsp::Signal& CordFades::through(const LiveCord& cord, const dsp::Signal& signal, dsp::Graph& graph) {
    const auto found = fades_.find(cord.ends());
    if (found == fades_.end())
        return signal;
    Fade& fade = found->second;
    while (fade.channels.size() < signal.size()) {
        dsp::NodeState& channel = fade.channels.emplace_back(fadeKernel.inputs + fadeKernel.slots);
        channel.set(fadeKernel.inputs + Gain, fade.rises ? 0 : 1);
        channel.set(fadeKernel.inputs + Direction, fade.rises ? 1 : -1);
    }
    fade.faded.clear();
    for (std::size_t channel = 0; channel < signal.size(); ++channel)
        fade.faded.push_back({graph.addKernel(fadeKernel, fade.channels[channel], {signal[channel]}, nullptr)});
    return fade.faded;
}

} // namespace cordage
