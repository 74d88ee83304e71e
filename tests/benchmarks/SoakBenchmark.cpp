// Edits, opens and loads at random through the editor's model while a patch plays. soak.py runs it, and listens.
// Usage: SoakBenchmark FOLDER SECONDS. The folder holds sine.pd and sound.wav. It begins on a line of input.

#include "core/patch/PatchFile.h"
#include "core/patch/pd/PdRecord.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Devices.h"
#include "gui/model/Probe.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"
#include "tests/gui/Waiting.h"

#include <QDir>
#include <QElapsedTimer>
#include <QTest>
#include <QUndoStack>

#include <fmt/format.h>
#include <iostream>
#include <random>
#include <set>
#include <thread>

using namespace cordage;
using namespace cordage::test;

namespace {

constexpr int millisecondsPerAction = 100;

Box boxOf(std::string id, std::string_view text) {
    Box box = boxFromText(text);
    box.id = std::move(id);
    return box;
}

/// Chains of four boxes, which all end in one dac~ for the right channel.
Patch voices(int boxes, const std::string& prefix) {
    Patch patch;
    patch.boxes.push_back(boxOf(prefix, "dac~ 2"));
    for (int index = 0; index < boxes; ++index) {
        const std::array<std::string, 4> texts{fmt::format("osc~ {}", 50 + index * 0.1), "lop~ 900", "hip~ 5",
                                               "*~ 0.0001"};
        patch.boxes.push_back(boxOf(prefix + std::to_string(index), texts[static_cast<std::size_t>(index % 4)]));
        patch.cords.push_back(
            {{patch.boxes.back().id, 0}, {index % 4 == 3 ? prefix : prefix + std::to_string(index + 1), 0}});
    }
    return patch;
}

class Patcher {
public:
    Patcher(Workspace& workspace, const QDir& folder)
        : workspace_(workspace), folder_(folder), document_(openNow(workspace, folder.filePath("sine.pd"))),
          canvas_(workspace.canvas(document_->root())), fixedBoxes_(canvas_->patch().boxes.size()) {
        savePatch(voices(20'000, "l"), folder.filePath("large.json").toStdString());
        savePatch(voices(48, "p"), folder.filePath("part.json").toStdString());
    }

    void act() {
        using Action = std::tuple<const char*, unsigned, void (Patcher::*)()>;
        constexpr std::array<Action, 12> actions{{{"boxes added", 20, &Patcher::add},
                                                  {"boxes deleted", 12, &Patcher::remove},
                                                  {"cords made", 22, &Patcher::connect},
                                                  {"undos", 12, &Patcher::undo},
                                                  {"probes", 5, &Patcher::probe},
                                                  {"sounds loaded", 8, &Patcher::loadSound},
                                                  {"abstractions reloaded", 5, &Patcher::reload},
                                                  {"pastes of 1,000 boxes", 4, &Patcher::paste},
                                                  {"clearings", 3, &Patcher::clear},
                                                  {"deletions and undos among 20,000 boxes", 4, &Patcher::editLarge},
                                                  {"saves of 20,000 boxes", 1, &Patcher::saveLarge},
                                                  {"opens and closes of 20,000 boxes", 4, &Patcher::openOrClose}}};
        auto roll = random_() % 100;
        for (const auto& [name, share, action] : actions) {
            if (roll < share) {
                if (!large_ && (action == &Patcher::editLarge || action == &Patcher::saveLarge))
                    return act();
                ++counts[name];
                return (this->*action)();
            }
            roll -= share;
        }
    }

    std::map<std::string, int> counts;

private:
    std::span<const Box> looseBoxes() const { return std::span(canvas_->patch().boxes).subspan(fixedBoxes_); }
    BoxId anyBox() {
        if (looseBoxes().empty())
            add();
        return looseBoxes()[random_() % looseBoxes().size()].id;
    }

    void add() {
        constexpr std::array texts{
            "osc~ 300", "noise~",  "lop~ 500", "vcf~ 4",         "*~ 0.01",         "dac~ 2",
            "rfft~",    "env~",    "rev3~",    "part",           "clone part 20",   "delwrite~ d 5000",
            "vd~ d",    "saw~ 80", "metro 50", "tabplay~ sound", "expr~ $v1 * $v1", "snake~ in 4"};
        canvas_->edit({edit::InsertBox{boxOf(fmt::format("a{}", ++made_), texts[random_() % texts.size()])}}, "Add");
    }
    void removeAll(std::span<const Box> boxes) {
        std::set<BoxId> ids;
        for (const Box& box : boxes)
            ids.insert(box.id);
        std::vector<edit::Step> steps;
        for (const Cord& cord : canvas_->patch().cords)
            if (ids.contains(cord.from.box) || ids.contains(cord.to.box))
                steps.emplace_back(edit::RemoveCord{cord});
        for (const Box& box : boxes)
            steps.emplace_back(edit::RemoveBox{box.id});
        canvas_->edit(std::move(steps), "Delete");
    }
    void remove() { removeAll(std::array{boxOf(anyBox(), "")}); }
    void clear() { removeAll(looseBoxes()); }
    void connect() { canvas_->edit({edit::InsertCord{{{anyBox(), 0}, {anyBox(), 0}}}}, "Connect"); }
    void undo() { document_->history().undo(); }
    void probe() { probe_ = probe_ ? nullptr : canvas_->probe({anyBox(), 0}); }
    void loadSound() { workspace_.sendText("filer read -background -resize sound.wav sound"); }
    void reload() {
        const auto part = openNow(workspace_, folder_.filePath("part.json"));
        saveNow(workspace_, *part, part->file());
        workspace_.close(*part);
    }
    void paste() {
        const Patch patch = voices(1000, fmt::format("p{}-", ++made_));
        std::vector<edit::Step> steps;
        for (const Box& box : patch.boxes)
            steps.emplace_back(edit::InsertBox{box});
        for (const Cord& cord : patch.cords)
            steps.emplace_back(edit::InsertCord{cord});
        canvas_->edit(std::move(steps), "Paste");
    }
    void openOrClose() {
        if (large_)
            workspace_.close(*std::exchange(large_, nullptr)->document());
        else
            large_ = workspace_.canvas(openNow(workspace_, folder_.filePath("large.json"))->root());
    }
    Document& large() { return *large_->document(); }
    void editLarge() {
        if (large().history().canUndo())
            large().history().undo();
        else
            large_->edit({edit::RemoveBox{fmt::format("l{}", random_() % 20'000)}}, "Delete");
    }
    void saveLarge() { saveNow(workspace_, large(), folder_.filePath("saved.json")); }

    Workspace& workspace_;
    QDir folder_;
    std::shared_ptr<Document> document_;
    std::shared_ptr<CanvasModel> canvas_;
    std::shared_ptr<CanvasModel> large_;
    std::unique_ptr<Probe> probe_;
    std::size_t fixedBoxes_;
    std::mt19937 random_{1};
    int made_ = 0;
};

/// Sleeps above everything else, and notes how late it wakes. Such a stall is the machine's, and no program's.
class StallWitness {
public:
    double longestMilliseconds() const { return longest_; }

private:
    void watch(const std::stop_token& stop) {
        const sched_param highest{sched_get_priority_max(SCHED_FIFO)};
        pthread_setschedparam(pthread_self(), SCHED_FIFO, &highest);
        for (QElapsedTimer nap; !stop.stop_requested();) {
            nap.start();
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
            longest_ = std::max<double>(longest_, static_cast<double>(nap.nsecsElapsed()) / 1e6 - 2);
        }
    }

    std::atomic<double> longest_ = 0;
    std::jthread thread_{[this](const std::stop_token& stop) { watch(stop); }};
};

} // namespace

int main(int count, char** words) {
    const QCoreApplication application(count, words);
    if (count != 4)
        return 2;
    Workspace workspace;
    const Devices devices(workspace, {.audio = {.latency = QString(words[3]).toDouble(), .driver = AudioDriver::Jack},
                                      .midi = {.enabled = false},
                                      .searchPaths = {}});
    Patcher patcher(workspace, QDir(words[1]));
    workspace.setDspOn(true);
    const ServerLink& live = workspace.link();
    if (!QTest::qWaitFor([&] { return live.status().hasDevice; }, 20'000) || !workspace.settle())
        return 1;
    std::cout << "ready\n" << std::flush;
    std::cin.get();
    workspace.link().deliver();

    const report::Status before = live.status();
    const qint64 duration = 1000LL * QString(words[2]).toInt();
    const StallWitness witness;
    QElapsedTimer time;
    time.start();
    qint64 actions = 0;
    for (; time.elapsed() < duration; ++actions) {
        patcher.act();
        QTest::qWait(static_cast<int>(std::max<qint64>(1, (actions + 1) * millisecondsPerAction - time.elapsed())));
    }
    // In milliseconds: a second of work, at the share of each period that it gets in a callback.
    constexpr qint64 longestBacklog = 2500;
    time.restart();
    workspace.settle(60'000);
    const qint64 backlog = time.elapsed();
    for (const auto& [name, times] : patcher.counts)
        std::cout << fmt::format("{:6} {}\n", times, name);
    const report::Status status = live.status();
    std::cout << fmt::format(
        "{} actions, {} underruns, longest block {:.2f} ms, latency {:.0f} ms, real-time priority: {}\n", actions,
        status.underruns - before.underruns, status.longestTick, status.latency, status.hasRealTimePriority);
    std::cout << fmt::format("The machine itself stalled for at most {:.1f} ms.\n", witness.longestMilliseconds());
    std::cout << fmt::format("At the end, the engine was {} ms behind the editor.\n", backlog);
    const unsigned lateCallbacks = status.lateCallbacks - before.lateCallbacks;
    if (status.longestCallback > 0)
        std::cout << fmt::format("The longest callback took {:.2f} ms, and {} outlasted their period.\n",
                                 status.longestCallback, lateCallbacks);
    return lateCallbacks == 0 && backlog <= longestBacklog ? 0 : 1;
}
