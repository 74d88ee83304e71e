// Changes that build only what they touch, or nothing, give the samples of a program that is built whole.

#include "core/engine/Interleaver.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/patch/PatchFile.h"
#include "tests/support/Edits.h"
#include "tests/support/Rig.h"

#include <QTemporaryDir>
#include <QTest>
#include <fmt/format.h>
#include <random>
#include <set>

using namespace cordage;
using namespace cordage::test;

namespace {

/// Each box feeds the next. `r` and a name ahead of a box leads that name to its inlet instead.
Patch chainOf(const std::string& prefix, const std::vector<std::string>& texts) {
    Patch patch;
    BoxId source;
    for (const std::string& text : texts) {
        const BoxId id = fmt::format("{}.{}", prefix, patch.boxes.size());
        if (!patch.boxes.empty() && patch.boxes.back().text.starts_with("r "))
            patch.cords.push_back({{patch.boxes.back().id, 0}, {id, 0}});
        if (!text.starts_with("r ") && !source.empty())
            patch.cords.push_back({{source, 0}, {id, 0}});
        source = text.starts_with("r ") ? source : id;
        patch.boxes.push_back(boxOf(id, text));
    }
    return patch;
}

/// Makes the same random changes for the same seed. Voices meet through buses, lines, tables and the output.
class Tinkerer : public Rig {
public:
    Tinkerer(unsigned seed, const dsp::Options& options) : random_(seed) {
        engine().signals().setOptions(options);
        for (const char* number : {"0", "1"}) {
            const std::string n = number;
            canvas().apply({edit::InsertBox{boxOf("room" + n, "pd room" + n)},
                            edit::InsertBox{boxOf("t" + n, "table table" + n + " 64")}});
            canvas().apply(pasting(chainOf("catch" + n, {"catch~ bus" + n, "*~ 0.3", "dac~ 1"})));
            canvas().apply(pasting(chainOf("send" + n, {"phasor~ 3" + n + "1", "send~ wave" + n})));
            canvas().apply(pasting(chainOf("line" + n, {"osc~ 2" + n + "7", "delwrite~ line" + n + " 20"})));
        }
    }

    void change() {
        Canvas& place = below(2) == 0 ? canvas() : *canvas().find(fmt::format("room{}", below(2)))->canvases()[0];
        const auto boxes = place.objects();
        // The newest are the likeliest to be in a segment.
        const auto anyBox = [&] {
            return boxes[boxes.size() - 1 - below(std::min<std::size_t>(boxes.size(), below(4) == 0 ? 99 : 5))].get();
        };
        switch (boxes.empty() ? 0 : below(10)) {
        case 0:
        case 1:
        case 2: return place.apply(pasting(voice()));
        case 3: {
            Box holder = boxOf(fmt::format("holder{}", ++made_), "pd voice");
            Patch inner = voice();
            if (below(3) == 0)
                inner.boxes.push_back(boxOf("block", below(2) == 0 ? "block~ 1" : "block~ 128 2"));
            holder.patch = std::make_shared<const Patch>(std::move(inner));
            return place.apply({edit::InsertBox{holder}});
        }
        case 4:
            if (const BoxId id = anyBox()->box().id; !id.starts_with("room"))
                place.apply({edit::RemoveBox{id}});
            return;
        case 5: {
            const Object* from = anyBox();
            return place.apply({edit::InsertCord{{{from->box().id, 0}, {anyBox()->box().id, 0}}}});
        }
        default: {
            const std::string kind = std::array{"bus", "wave", "line", "table"}[below(4)];
            const std::string name = nameOf(kind);
            sendTo(fmt::format("to-{}{}", kind, below(3)), "set " + name);
        }
        }
    }
    std::size_t below(std::size_t limit) { return random_() % limit; }

private:
    /// There are two of each to begin with.
    std::string nameOf(const std::string& kind) { return kind + std::to_string(below(7) % 4 % 3); }

    Patch voice() {
        std::vector<std::string> texts;
        const auto addNamed = [&](const std::string& object, const std::string& kind, const std::string& rest = "") {
            texts.push_back(fmt::format("r to-{}{}", kind, below(3)));
            texts.push_back(object + ' ' + nameOf(kind) + rest);
        };
        switch (below(7)) {
        case 0: addNamed("receive~", "wave"); break;
        case 1: addNamed("delread~", "line", " 0"); break;
        case 2: addNamed("tabreceive~", "table"); break;
        default: texts.push_back(fmt::format("osc~ {}", 100 + below(900)));
        }
        texts.insert(texts.end(), {"lop~ 2000", "clip~ -1 1", "*~ 0.1"});
        switch (below(14)) {
        case 0: addNamed("tabsend~", "table"); break;
        case 1: texts.push_back(std::array{"send~ wave2", "delwrite~ line2 9"}[below(2)]); break;
        case 2: texts = {"catch~ bus2", "dac~ 1"}; break;
        default: below(2) == 0 ? addNamed("throw~", "bus") : void(texts.emplace_back("dac~ 1"));
        }
        return chainOf(fmt::format("v{}", ++made_), texts);
    }

    std::mt19937 random_;
    int made_ = 0;
};

/// Lets ticks run in some of the pauses of long work, and has the patch change itself in some of those.
class Meddler : public Interleaver::Pace {
public:
    explicit Meddler(Tinkerer& rig) : rig_(rig) {}
    bool isDue() override {
        rig_.engine().interleaver().awaitBackground(); // or the number of pauses would depend on that thread
        return rig_.below(12) == 0;
    }
    void catchUp() override {
        if (rig_.below(4) == 0)
            rig_.change();
        rig_.render(64);
    }
    std::chrono::microseconds slack() const override { return std::chrono::seconds(10); }

private:
    Tinkerer& rig_;
};

} // namespace

class IncrementalTest : public QObject {
    Q_OBJECT

    static void addSeeds() {
        QTest::addColumn<unsigned>("seed");
        for (int seed = 1; seed <= std::max(20, qEnvironmentVariableIntValue("CORDAGE_SEEDS")); ++seed)
            QTest::addRow("%d", seed) << static_cast<unsigned>(seed);
    }
    static dsp::Options eager(unsigned seed) {
        return {.jit = dsp::Options::Jit::Off,
                .threads = 1 + static_cast<int>(seed % 2),
                .alwaysSplit = true,
                .alwaysSegment = true};
    }

private Q_SLOTS:
    void randomChangesEqualWholeBuilds_data() { addSeeds(); }
    void randomChangesEqualWholeBuilds() {
        QFETCH(unsigned, seed);
        Tinkerer rig(seed, eager(seed));
        Tinkerer reference(seed, {.banks = false, .jit = dsp::Options::Jit::Off});
        int roundsWithSegments = 0;
        for (int round = 0; round < 150; ++round) {
            for (Tinkerer* each : {&rig, &reference})
                for (std::size_t changes = 1 + each->below(5) / 4; changes > 0; --changes)
                    each->change();
            reference.engine().signals().invalidate();
            QVERIFY2(rig.render(192) == reference.render(192), qPrintable(QString("round %1").arg(round)));
            roundsWithSegments += rig.engine().signals().statistics().segments > 0 ? 1 : 0;
        }
        QCOMPARE_GT(roundsWithSegments, 10);
    }

    /// The twins go through the same pauses, so they come to the same state. Then one is built afresh.
    void changesDuringLongWorkEqualAFreshBuild_data() { addSeeds(); }
    void changesDuringLongWorkEqualAFreshBuild() {
        QFETCH(unsigned, seed);
        for (const int rounds : {5, 15, 40}) {
            std::array<Samples, 2> heard;
            for (const bool isRebuilt : {false, true}) {
                Tinkerer rig(seed, eager(seed));
                Meddler pace(rig);
                for (int round = 0; round < rounds; ++round) {
                    rig.engine().interleaver().run(pace, [&] { rig.change(); });
                    rig.render(64);
                }
                if (isRebuilt)
                    rig.engine().signals().invalidate();
                heard[isRebuilt ? 1 : 0] = rig.render(1280);
            }
            QVERIFY(heard[0] == heard[1]);
        }
    }

    void copiesThatChooseAmongBusesBuildOnlyAtFirst() {
        const QTemporaryDir folder;
        savePatch(chainOf("v", {"sig~ 1", "r route$1", "throw~ bus0"}), folder.filePath("voice.json").toStdString());
        Rig rig({}, folder.path().toStdString());
        for (int bus = 0; bus < 3; ++bus)
            rig.chain({fmt::format("catch~ bus{}", bus), fmt::format("*~ {}", 1 << (8 * bus)), "dac~ 1"});
        rig.add("clone voice 100");
        std::array<int, 100> busOf{};
        std::mt19937 random(1);
        for (int change = 0; change < 1000; ++change) {
            const std::size_t voice = random() % busOf.size();
            busOf[voice] = static_cast<int>(random() % 3);
            rig.sendTo(fmt::format("route{}", voice), fmt::format("set bus{}", busOf[voice]));
            int expected = 0;
            for (const int bus : busOf)
                expected += 1 << (8 * bus);
            QCOMPARE(rig.render(64).back(), static_cast<float>(expected));
        }
        QCOMPARE_LE(rig.engine().signals().builds(), 1U + 2 * 3);
    }

    void voicesThatAreAddedLeaveTheMainProgramAloneUntilTheyHaveSettled() {
        const QTemporaryDir folder;
        savePatch(chainOf("v", {"sig~ 1", "rzero~ 0", "throw~ bus"}), folder.filePath("voice.json").toStdString());
        Rig rig({}, folder.path().toStdString());
        rig.chain({"catch~ bus", "dac~ 1"});
        rig.canvas().apply({edit::InsertBox{boxOf("room", "pd room")}});
        rig.add("sig~");
        const SignalEngine& signals = rig.engine().signals();
        unsigned mainProgram = 0;
        for (int voices = 1; voices <= 400; ++voices) {
            rig.sendTo("pd-room", "obj 0 0 voice");
            QCOMPARE(rig.render(64).back(), static_cast<float>(voices));
            mainProgram = voices == 100 ? signals.runningBuild() : mainProgram;
        }
        QCOMPARE(signals.runningBuild(), mainProgram);
        QVERIFY(signals.statistics().segments > 0 && signals.statistics().segments < 12);
        QVERIFY(rig.render(96000) == Samples(96000, 400));
        QCOMPARE(signals.statistics().segments, 0);
    }

    void numbersOfClosedCopiesAreUsedAgainButNeverTwiceAtOnce() {
        const QTemporaryDir folder;
        savePatch(chainOf("v", {"table $0-points 1"}), folder.filePath("voice.json").toStdString());
        Rig rig({}, folder.path().toStdString());
        std::set<int> everUsed;
        std::set<int> kept;
        for (const auto& copy : rig.object(rig.add("clone voice 50")).canvases())
            kept.insert(copy->scope().instanceNumber);
        for (int round = 0; round < 100; ++round) {
            const Object& clone = rig.object(rig.add("clone voice 100"));
            std::set<int> live = kept;
            for (const auto& copy : clone.canvases())
                QVERIFY(live.insert(copy->scope().instanceNumber).second);
            everUsed.merge(live);
            rig.canvas().apply({edit::RemoveBox{clone.box().id}});
            rig.render(64);
        }
        QCOMPARE_LT(everUsed.size(), 2500U);
    }

    void boxesWithoutSignalsBuildNothing() {
        const QTemporaryDir folder;
        savePatch(chainOf("v", {"inlet", "+ 1", "outlet"}), folder.filePath("step.json").toStdString());
        Rig rig({}, folder.path().toStdString());
        rig.chain({"osc~ 440", "dac~"});
        rig.render(64);
        const unsigned before = rig.engine().signals().builds();
        const int copies = rig.chain({"step", "clone step 4"}) + 1;
        rig.send(copies, 0, "resize 9");
        rig.canvas().apply({edit::RemoveBox{rig.object(copies).box().id}});
        rig.render(64);
        QCOMPARE(rig.engine().signals().builds(), before);
    }
};

QTEST_APPLESS_MAIN(IncrementalTest)
#include "IncrementalTest.moc"
