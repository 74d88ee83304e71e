#include "tests/support/SignalBench.h"

#include "core/dsp/Format.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Array.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/io/sound/SoundFile.h"
#include "core/message/Text.h"
#include "objects/Builtins.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <fmt/format.h>
#include <fstream>
#include <sstream>

namespace cordage::test {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t roundsInRun = 6;
constexpr int ticksInRound = 8;

Object& add(Canvas& canvas, std::string_view text, const Patch* contents = nullptr) {
    // Each is further right than the last, and so a new port is the last one.
    Box box{.id = canvas.freshId(), .text = std::string(text), .at = {static_cast<double>(canvas.objects().size()), 0}};
    if (contents != nullptr) {
        box.type = box_type::subpatch;
        box.patch = std::make_shared<const Patch>(*contents);
    }
    canvas.apply({edit::InsertBox{std::move(box)}});
    return *canvas.objects().back();
}

void join(const Object& from, std::size_t outlet, const Object& to, std::size_t inlet = 0) {
    from.canvas().apply(
        {edit::InsertCord{{{from.box().id, static_cast<int>(outlet)}, {to.box().id, static_cast<int>(inlet)}}}});
}

void send(Object& box, const std::string& message) {
    box.receive(0, Message::from(parseAtoms(message)));
}

std::string contentsOf(const fs::path& file) {
    std::ostringstream contents;
    contents << std::ifstream(file).rdbuf();
    return contents.str();
}

void writeTone(const fs::path& file, std::size_t frames) {
    std::vector<float> samples(2 * frames);
    for (std::size_t index = 0; index < samples.size(); ++index)
        samples[index] = 0.5F * std::sin(0.03F * static_cast<float>(index));
    SoundWriter(file.string(), {}, 2, 48000).write(samples);
}

void describe(const Property& property, std::string& words) {
    words += fmt::format("{} ", property.number());
    if (const auto samples = property.samples())
        for (const float sample : *samples)
            words += fmt::format("{} ", sample);
    for (const Property& element : property.list())
        describe(element, words);
    for (const auto& [name, field] : property.fields().entries())
        describe(field, words);
}

} // namespace

void writeRecipeFiles(const fs::path& folder) {
    const std::string canvas = "#N canvas 0 0 400 300 12;\n";
    std::ofstream(folder / "voice.pd") << canvas << "#X obj 0 0 inlet~; #X obj 0 0 lop~ 900; #X obj 0 0 outlet~;\n"
                                       << "#X connect 0 0 1 0; #X connect 1 0 2 0;\n";
    std::ofstream(folder / "through.pd") << canvas << "#X obj 0 0 adc~; #X obj 0 0 dac~;\n"
                                         << "#X connect 0 0 1 0; #X connect 0 1 1 1;\n";
    std::ofstream(folder / "filter.ifl") << "y = 0.5 * y + sin(t);\n";
    writeTone(folder / "sound.wav", 48000);
    writeTone(folder / "short.wav", 500);
}

/// It allocates nothing.
struct SignalBench::Listener : dsp::Processor {
    void process(const dsp::Block& block) override {
        for (int channel = 0; channel < block.inputChannels; ++channel)
            hear(block.in(0, channel));
    }
    void hear(std::span<const float> samples) {
        for (const float sample : samples) {
            digest = digest * 1'000'003 + std::bit_cast<std::uint32_t>(sample + 0.0F); // -0 is 0
            hasHeard = hasHeard || sample != 0;
        }
    }

    std::size_t digest = 0;
    bool hasHeard = false;
};

SignalBench::SignalBench(const SignalRecipe& recipe, const BenchSetup& setup, fs::path folder)
    : recipe_(recipe), folder_(std::move(folder)),
      engine_(std::make_unique<Engine>(builtinObjects(), *this, EngineSettings{.offline = setup.isOffline})) {
    fs::remove(folder_ / "take.wav");
    listeners_.push_back(std::make_unique<Listener>()); // for the device
    engine_->signals().setOptions({.jit = dsp::Options::Jit::Off});
    Canvas& top = engine_->open({}, (folder_ / "bench.json").string());
    add(top, "table spare 1024");
    add(top, "table wave 259");
    for (float phase = 0; float& point : engine_->name(Symbol("wave")).find<Array>()->edit())
        point = std::sin(phase += 0.0245F);

    const Patch empty;
    Object& subpatch = add(top, "pd bench", &empty);
    Canvas& inner = *subpatch.canvases().front();
    if (!setup.blocking.empty())
        add(inner, setup.blocking);
    const Patch wire{{{.id = "in", .text = "inlet~"}, {.id = "out", .text = "outlet~"}}, {{{"in"}, {"out"}}}, {}};
    box_ = &add(inner, recipe.text, recipe.text == "pd" ? &wire : nullptr);
    if (recipe.text == "inlet~")
        join(add(top, "osc~ 440"), 0, subpatch);
    feed(*box_, top, setup);
    listenTo(*box_);
    for (const std::string& text : recipe.companions) {
        Object& companion = add(inner, text);
        feed(companion, top, {});
        if (box_->outlets().empty())
            listenTo(companion);
    }
    for (const Outlet& outlet : subpatch.outlets())
        engine_->signals().addTap(subpatch, outlet.index(), *listeners_.emplace_back(std::make_unique<Listener>()));

    top.loadbang();
    engine_->signals().setOn(true);
    engine_->signals().update();
    firstPicture_ = picture();
    for (const std::string& message : recipe.preparation)
        send(*box_, message);
}

SignalBench::~SignalBench() = default;

/// The sounds come from outside, and so cross the border of a subpatch that has blocks of its own.
void SignalBench::feed(Object& box, Canvas& top, const BenchSetup& setup) {
    const Object& subpatch = *box.canvas().owner();
    for (std::size_t inlet = 0; inlet < box.inlets().size(); ++inlet) {
        if (!box.inlets()[inlet]->isSignal)
            continue;
        const bool isChosen = setup.inlet < 0 || std::cmp_equal(inlet, setup.inlet);
        const int channels = isChosen ? setup.channels : 1;
        // Sawtooths that dip a little below 0, and are large enough to be frequencies, indices or times.
        std::string pitches = "sig~";
        std::string sizes = "sig~";
        for (int channel = 0; channel < channels; ++channel) {
            const bool isAltered = isChosen && setup.altersLastChannel && channel == channels - 1;
            pitches += fmt::format(" {}", (isAltered ? 37 : 190) + 23 * sounds_++ % 170);
            sizes += isAltered ? " 90" : " 30";
        }
        const Object& saw = add(top, "phasor~");
        const Object& shape = add(top, "expr~ ($v1 * $v1 * $v1 * $v1 - 0.01) * $v2");
        join(add(top, pitches), 0, saw);
        join(saw, 0, shape);
        join(add(top, sizes), 0, shape, 1);
        join(add(box.canvas(), "inlet~"), 0, box, inlet);
        join(shape, 0, subpatch, subpatch.inlets().size() - 1);
    }
}

void SignalBench::listenTo(Object& box) {
    for (std::size_t outlet = 0; outlet < box.outlets().size(); ++outlet)
        join(box, outlet, add(box.canvas(), box.outlet(outlet).spec().isSignal ? "outlet~" : "print"));
}

void SignalBench::play(void (*afterTick)()) {
    std::array<float, 2 * dsp::tickSize> input{};
    std::array<float, 2 * dsp::tickSize> output{};
    input.fill(0.25F);
    for (std::size_t round = 0; round < roundsInRun; ++round) {
        if (!recipe_.messages.empty())
            send(*box_, recipe_.messages[round % recipe_.messages.size()]);
        for (int tick = 0; tick < ticksInRound; ++tick) {
            engine_->tick(input, output);
            afterTick();
            listeners_.front()->hear(output);
        }
    }
}

std::string SignalBench::picture() const {
    std::string words;
    describe(box_->view(), words);
    return words;
}

bool SignalBench::hasWorked() const {
    constexpr std::uintmax_t largestHeader = 200;
    const fs::path take = folder_ / "take.wav";
    return std::ranges::any_of(listeners_, &Listener::hasHeard) || !printed_.empty() ||
           (box_->outlets().empty() && picture() != firstPicture_) ||
           (fs::exists(take) && fs::file_size(take) > largestHeader);
}

std::size_t SignalBench::finish() {
    std::string all = printed_ + picture();
    for (const auto& listener : listeners_)
        all += fmt::format(" {}", listener->digest);
    engine_.reset();
    // The header may hold the time.
    const std::string take = contentsOf(folder_ / "take.wav");
    return std::hash<std::string>()(all + take.substr(std::min(take.find("data"), take.size())));
}

} // namespace cordage::test
