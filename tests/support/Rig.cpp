#include "tests/support/Rig.h"

#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Array.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/message/Text.h"
#include "objects/Builtins.h"

#include <algorithm>
#include <utility>

namespace cordage::test {
namespace {

class Recorder : public dsp::Processor {
public:
    explicit Recorder(int channel) : channel_(channel) {}

    void process(const dsp::Block& block) override {
        if (channel_ < block.inputChannels)
            samples.insert(samples.end(), block.in(0, channel_).begin(), block.in(0, channel_).end());
    }

    Samples samples;

private:
    int channel_;
};

Samples tick(Engine& engine) {
    Samples output(static_cast<std::size_t>(engine.settings().outputChannels) * dsp::tickSize);
    engine.tick({}, output);
    return output;
}

} // namespace

Rig::Rig(EngineSettings settings, const std::string& folder)
    : engine_(std::make_unique<Engine>(builtinObjects(), *this, std::move(settings))),
      canvas_(&engine_->open({}, folder + "/rig.json")) {
    engine_->signals().setOn(true);
}

Rig::~Rig() = default;

int Rig::addBox(std::string_view type, std::string_view text) {
    canvas_->apply({edit::InsertBox{{canvas_->freshId(), std::string(type), std::string(text)}}});
    return static_cast<int>(canvas_->objects().size()) - 1;
}

int Rig::add(std::string_view text) {
    return addBox(box_type::object, text);
}

int Rig::addMessage(std::string_view text) {
    return addBox(box_type::message, text);
}

int Rig::watch(std::string_view text) {
    const int box = add(text);
    for (const Outlet& outlet : object(box).outlets())
        if (!outlet.spec().isSignal)
            connect(box, outlet.index(), add("print " + std::to_string(outlet.index())));
    return box;
}

void Rig::connect(int from, int outlet, int to, int inlet) {
    canvas_->apply({edit::InsertCord{{{object(from).box().id, outlet}, {object(to).box().id, inlet}}}});
}

int Rig::chain(std::initializer_list<std::string_view> texts) {
    const int first = static_cast<int>(canvas_->objects().size());
    for (const std::string_view text : texts)
        if (const int box = add(text); box > first)
            connect(box - 1, 0, box);
    return first;
}

void Rig::feed(int box, int inlet, Samples samples) {
    const std::string name = "rig-feed-" + std::to_string(++feeds_);
    add("table " + name + ' ' + std::to_string(samples.size()));
    std::ranges::copy(samples, engine_->name(Symbol(name)).find<Array>()->edit().begin());
    const int player = add("tabplay~ " + name);
    connect(player, 0, box, inlet);
    object(player).receive(0, {});
}

std::string Rig::send(int box, int inlet, std::string_view message) {
    object(box).receive(inlet, Message::from(parseAtoms(message)));
    return heard();
}

std::string Rig::sendTo(std::string_view name, std::string_view message) {
    engine_->name(Symbol(name)).send(Message::from(parseAtoms(message)));
    return heard();
}

std::string Rig::wait(double milliseconds) {
    const Time start = engine_->scheduler().now();
    while (engine_->scheduler().millisecondsSince(start) < milliseconds)
        tick(*engine_);
    return heard();
}

Samples Rig::render(std::size_t frames, int channel) {
    Samples samples;
    while (samples.size() < frames) {
        const Samples output = tick(*engine_);
        const auto first = output.begin() + static_cast<std::ptrdiff_t>(channel) * dsp::tickSize;
        samples.insert(samples.end(), first, first + dsp::tickSize);
    }
    samples.resize(frames);
    return samples;
}

Samples Rig::record(int box, int outlet, std::size_t frames, int channel) {
    Recorder recorder(channel);
    engine_->signals().addTap(object(box), outlet, recorder);
    render(frames);
    engine_->signals().removeTap(recorder);
    recorder.samples.resize(std::min(frames, recorder.samples.size()));
    return std::move(recorder.samples);
}

std::string Rig::heard() {
    std::string all;
    for (const std::string& line : std::exchange(heard_, {}))
        all += (all.empty() ? "" : "; ") + line;
    return all;
}

Lines Rig::errors() {
    return std::exchange(errors_, {});
}

Object& Rig::object(int box) {
    return *canvas_->objects()[static_cast<std::size_t>(box)];
}

void Rig::print(std::string_view line) {
    heard_.emplace_back(line);
}

void Rig::report(const Problem& problem) {
    if (problem.isError)
        errors_.push_back(problem.describe());
}

} // namespace cordage::test
