// What a change to a playing patch costs the engine's thread, apart from playing it.

#include "core/engine/canvas/Canvas.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/patch/PatchFile.h"
#include "core/patch/pd/PdRecord.h"
#include "tests/support/Rig.h"

#include <chrono>
#include <filesystem>
#include <fmt/format.h>
#include <numeric>

using namespace cordage;

namespace {

/// Each box feeds the next, and the last feeds `sink` if there is one.
void addChain(Patch& patch, std::initializer_list<std::string> texts, const BoxId& sink = {}) {
    BoxId previous;
    for (const std::string& text : texts) {
        Box& box = patch.boxes.emplace_back(boxFromText(text));
        box.id = fmt::format("b{}", patch.boxes.size());
        if (!previous.empty())
            patch.cords.push_back({{previous, 0}, {box.id, 0}});
        previous = box.id;
    }
    if (!sink.empty())
        patch.cords.push_back({{previous, 0}, {sink, 0}});
}

/// Until the program that has the change is in place.
double millisecondsFor(test::Rig& rig, const std::function<void()>& change) {
    const auto start = std::chrono::steady_clock::now();
    change();
    rig.engine().signals().update();
    const std::chrono::duration<double, std::milli> spent = std::chrono::steady_clock::now() - start;
    rig.render(448);
    return spent.count();
}

/// Segments are merged in rounds of 64 voices, so a mean is taken over as many.
void growVoices(const std::filesystem::path& folder) {
    Patch voice;
    addChain(voice, {"sig~ $1", "phasor~", "-~ 0.5", "lop~ 3000", "hip~ 20", "bp~ 800 2", "*~ 0.01", "throw~ mix"});
    savePatch(voice, folder / "voice.json");
    test::Rig rig({}, folder.string());
    rig.canvas().apply({edit::InsertBox{{"room", "subpatch", "pd room"}}});
    rig.chain({"catch~ mix", "dac~ 1"});
    std::vector<double> costs;
    for (int count = 0; count < 1032; ++count)
        costs.push_back(
            millisecondsFor(rig, [&] { rig.sendTo("pd-room", fmt::format("obj 0 0 voice {}", 100 + count)); }));
    for (const std::size_t middle : {100U, 1000U}) {
        const auto round = std::span(costs).subspan(middle - 32, 64);
        fmt::print("| A voice made by message, beside {} others | {:.2f} | {:.2f} |\n", middle,
                   std::accumulate(round.begin(), round.end(), 0.0) / 64, std::ranges::max(round));
    }
}

void addBesideMany() {
    Patch large;
    addChain(large, {"*~ 0.0002", "dac~"});
    for (int chain = 0; chain < 5000; ++chain)
        addChain(large, {fmt::format("osc~ {}", 50 + chain), "lop~ 900", "hip~ 5", "*~ 0.5"}, "b1");
    test::Rig rig;
    Canvas& canvas = rig.engine().open(large, "large.json");
    rig.render(64);
    for (const bool isJoined : {false, true}) {
        std::vector<double> costs;
        for (int round = 0; round < 10; ++round) {
            const BoxId source = canvas.freshId();
            const BoxId sink = isJoined ? "b1" : canvas.freshId();
            std::vector<edit::Step> steps{edit::InsertBox{{source, "object", "osc~ 440"}}};
            if (!isJoined)
                steps.emplace_back(edit::InsertBox{{sink, "object", "dac~"}});
            steps.emplace_back(edit::InsertCord{{{source, 0}, {sink, 0}}});
            costs.push_back(millisecondsFor(rig, [&] { canvas.apply(steps); }));
        }
        fmt::print("| An oscillator {} 20,000 boxes | {:.2f} | {:.2f} |\n",
                   isJoined ? "with a cord into" : "and a dac~ beside",
                   std::accumulate(costs.begin(), costs.end(), 0.0) / 10, std::ranges::max(costs));
    }
}

} // namespace

int main(int count, char** arguments) {
    if (count != 2) {
        fmt::print(stderr, "usage: {} SCRATCH-FOLDER\n", arguments[0]);
        return 2;
    }
    fmt::print("| Change | Mean, ms | Longest, ms |\n|---|---|---|\n");
    growVoices(arguments[1]);
    addBesideMany();
    return 0;
}
