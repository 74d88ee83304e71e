#include "core/engine/Interleaver.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Registry.h"
#include "core/engine/object/SignalObject.h"
#include "core/engine/signal/CordFades.h"
#include "core/engine/signal/SignalEngine.h"

#include "tests/support/Edits.h"
#include "tests/support/Rig.h"

#include <QTest>
#include <cmath>
#include <fmt/format.h>
#include <numeric>
#include <random>

using namespace cordage;
using namespace cordage::test;

namespace {

/// Ticks at every `period`th pause, and keeps the left channel.
class Metronome : public Interleaver::Pace {
public:
    explicit Metronome(Rig& rig, unsigned period = 1) : rig_(rig), period_(period) {}

    bool isDue() override { return ++pauses_ % period_ == 0; }
    void catchUp() override {
        const Samples block = rig_.render(64);
        heard.insert(heard.end(), block.begin(), block.end());
    }
    std::chrono::microseconds slack() const override { return std::chrono::microseconds(200); }

    /// Returns how many ticks ran in its pauses.
    std::size_t run(const std::function<void()>& work) {
        const std::size_t before = heard.size();
        rig_.engine().interleaver().run(*this, work);
        return (heard.size() - before) / 64;
    }

    Samples heard;

private:
    Rig& rig_;
    unsigned period_;
    unsigned pauses_ = 0;
};

/// Chains of four boxes that end in the right channel.
Patch voices(int count, const std::string& prefix) {
    Patch patch;
    for (int voice = 0; voice < count; ++voice) {
        const auto id = [&](int place) { return fmt::format("{}-{}-{}", prefix, voice, place); };
        const std::array<std::string, 4> texts{fmt::format("osc~ {}", 100 + voice), "lop~ 900", "*~ 0.001", "dac~ 2"};
        for (int place = 0; place < 4; ++place) {
            patch.boxes.push_back(boxOf(id(place), texts[static_cast<std::size_t>(place)]));
            if (place > 0)
                patch.cords.push_back({{id(place - 1), 0}, {id(place), 0}});
        }
    }
    return patch;
}

/// Every kind of state: a phase, a filter, a delay line, a reblocked transform, and a clock.
void addBystander(Rig& rig) {
    const int source = rig.chain({"osc~ 441.3", "lop~ 2000", "delwrite~ line 50"});
    const int mix = rig.chain({"delread~ line 7", "*~", "dac~ 1"}) + 1;
    const int clock = rig.chain({"metro 3", "random 100", "/ 100"});
    rig.connect(clock + 2, 0, mix, 1);
    rig.send(clock, 0, "1");

    Patch spectral{{boxOf("in", "inlet~"), boxOf("fft", "rfft~"), boxOf("out", "outlet~"), boxOf("b", "block~ 256 2")},
                   {{{"in", 0}, {"fft", 0}}, {{"fft", 0}, {"out", 0}}},
                   {}};
    Box holder = boxOf("spectral", "pd spectral");
    holder.type = box_type::subpatch;
    holder.patch = std::make_shared<const Patch>(std::move(spectral));
    rig.canvas().apply({edit::InsertBox{holder}, edit::InsertCord{{{rig.object(source).box().id, 0}, {"spectral", 0}}},
                        edit::InsertCord{{{"spectral", 0}, {rig.object(mix + 1).box().id, 0}}}});
}

Samples bystanderAlone(std::size_t frames) {
    Rig rig;
    addBystander(rig);
    return rig.render(frames);
}

double largestStep(const Samples& sound) {
    double largest = 0;
    for (std::size_t index = 1; index < sound.size(); ++index)
        largest = std::max<double>(largest, std::abs(sound[index] - sound[index - 1]));
    return largest;
}

} // namespace

class InterleaverTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aBystanderIsExactThroughRandomWork_data() {
        QTest::addColumn<unsigned>("seed");
        for (unsigned seed = 1; seed <= 4; ++seed)
            QTest::addRow("%u", seed) << seed;
    }

    void aBystanderIsExactThroughRandomWork() {
        QFETCH(unsigned, seed);
        std::mt19937 random(seed);
        Rig rig({.threads = static_cast<int>(seed % 2 + 1)});
        addBystander(rig);
        rig.engine().signals().fades().setEnabled(seed > 2);
        Metronome pace(rig, 17);
        pace.catchUp();

        constexpr std::array texts{"osc~ 300",
                                   "snake~ in 3",
                                   "rfft~",
                                   "env~",
                                   "delwrite~ other 9000",
                                   "delread~ other",
                                   "block~ 128",
                                   "switch~",
                                   "rev3~",
                                   "send~ bus",
                                   "receive~ bus",
                                   "throw~ sum",
                                   "catch~ sum",
                                   "dac~ 2 2",
                                   "fexpr~ $x1[$x1]",
                                   "butterworth~ lowpass 4 500",
                                   "snapshot~",
                                   "vline~"};
        Canvas& scratch = rig.engine().open({}, "scratch.json");
        Canvas* large = nullptr;
        std::size_t ticksInPauses = 0;
        for (int round = 0; round < 120; ++round) {
            const auto anyBox = [&] { return scratch.objects()[random() % scratch.objects().size()]->box().id; };
            const auto edit = [&](std::vector<edit::Step> steps) {
                rig.engine().signals().fades().apply(scratch, std::move(steps));
            };
            const std::string id = fmt::format("r{}", round);
            ticksInPauses += pace.run([&] {
                switch (scratch.objects().size() < 4 ? 0 : random() % 12) {
                case 0:
                case 1: return edit({edit::InsertBox{boxOf(id, texts[random() % texts.size()])}});
                case 2: return edit({edit::RemoveBox{anyBox()}});
                case 3: return edit({edit::ReplaceBox{boxOf(anyBox(), texts[random() % texts.size()])}});
                case 4: return edit(pasting(voices(2, id)));
                case 5:
                    if (large != nullptr)
                        return rig.engine().close(*std::exchange(large, nullptr));
                    large = &rig.engine().open(voices(60, id), "large.json");
                    return large->loadbang();
                default: return edit({edit::InsertCord{{{anyBox(), 0}, {anyBox(), 0}}}});
                }
            });
            pace.catchUp();
        }
        QCOMPARE_GT(ticksInPauses, 500U);
        QVERIFY(pace.heard == bystanderAlone(pace.heard.size()));
    }

    void ticksMayEditWhatIsBeingBuilt() {
        Rig rig;
        addBystander(rig);
        Canvas& target = rig.engine().open({}, "target.json");
        const int clock = rig.add("metro 4");
        rig.connect(clock, 0,
                    rig.addMessage("; pd-target.json clear, obj 0 0 noise~, obj 0 0 dac~ 2, connect 0 0 1 0"));
        rig.send(clock, 0, "1");
        Metronome pace(rig, 5);
        for (int round = 0; round < 10; ++round) {
            QCOMPARE_GT(pace.run([&] { target.apply(pasting(voices(10, std::to_string(round)))); }), 10U);
            pace.catchUp();
        }
        QVERIFY(pace.heard == bystanderAlone(pace.heard.size()));
    }

    void aCopyOfAPatchPausesAndIsOfOneMoment_data() {
        QTest::addColumn<bool>("editsItself");
        QTest::newRow("still") << false;
        QTest::newRow("editing itself") << true;
    }

    void aCopyOfAPatchPausesAndIsOfOneMoment() {
        QFETCH(bool, editsItself);
        Rig rig;
        Patch patch = voices(10, "v");
        Box& holder = patch.boxes.emplace_back(boxOf("inner", "pd inner"));
        holder.type = box_type::subpatch;
        holder.patch = std::make_shared<const Patch>(voices(10, "w"));
        const Canvas& target = rig.engine().open(patch, "target.json");
        // It goes off after 50 ticks, when the copying is inside the subpatch.
        const int clock = rig.add("delay 67");
        rig.connect(clock, 0, rig.addMessage("; pd-inner clear"));
        if (editsItself) {
            rig.send(clock, 0, "bang");
            holder.patch = std::make_shared<const Patch>();
        }
        Metronome pace(rig);
        pace.run([&] {
            QVERIFY(target.document(false) == patch);
            QCOMPARE(pace.heard.size() / 64, editsItself ? 51U : 141U);
        });
    }

    void aRunOfRemovalsLeavesTheOtherCordsWorking() {
        Rig rig;
        rig.canvas().apply(pasting(voices(3, "v")));
        const auto cordOf = [](const std::string& voice) { return Cord{{voice + "-0", 0}, {voice + "-1", 0}}; };
        Metronome pace(rig, 3);
        pace.run([&] {
            rig.canvas().apply({edit::RemoveCord{cordOf("v-0")}, edit::RemoveCord{cordOf("v-0")},
                                edit::RemoveBox{"v-1-1"}, edit::RemoveCord{cordOf("v-1")},
                                edit::RemoveCord{cordOf("v-2")}, edit::InsertCord{cordOf("v-2")}});
        });
        QCOMPARE(rig.errors().size(), 2U); // the cord that is cut twice, and the one that went with its box
        QCOMPARE(rig.canvas().cords().all().size(), 6U);
        QCOMPARE_GT(std::ranges::max(rig.render(4800, 1)), 0.0009F);
    }

    void aPasteIntoASubpatchThatAPauseDeletesLeavesNothingBehind() {
        for (int pauses = 1; pauses < 8; ++pauses) {
            Rig rig;
            rig.chain({"delread~ line 3", "dac~ 1"});
            Canvas& target =
                *rig.engine().open({{boxOf("s", "pd inner")}, {}, {}}, "target.json").find("s")->canvases()[0];
            const int clock = rig.add(fmt::format("delay {}", (pauses - 0.5) * 64 / 48));
            rig.connect(clock, 0, rig.addMessage("; pd-target.json clear"));
            rig.send(clock, 0, "bang");
            Patch pasted = voices(1, "v");
            pasted.boxes.push_back(boxOf("source", "sig~ 1"));
            pasted.boxes.push_back(boxOf("writer", "delwrite~ line 100"));
            pasted.boxes.push_back(boxOf("table", "table points"));
            pasted.cords.push_back({{"source", 0}, {"writer", 0}});
            Metronome(rig).run([&] {
                target.apply(pasting(pasted));
                QVERIFY(std::ranges::all_of(target.objects(), &Object::retired));
            });
            QVERIFY(rig.render(640) == Samples(640));
        }
    }

    void aBangToASwitchInASignalLoopComputesNothing() {
        Rig rig;
        Box holder = boxOf("sub", "pd sub");
        holder.patch = std::make_shared<const Patch>(Patch{
            {boxOf("in", "inlet~"), boxOf("out", "outlet~"), boxOf("write", "tabsend~ count"),
             boxOf("read", "tabreceive~ count"), boxOf("add", "+~ 1"), boxOf("r", "r once"), boxOf("s", "switch~")},
            {{{"in", 0}, {"out", 0}}, {{"read", 0}, {"add", 0}}, {{"add", 0}, {"write", 0}}, {{"r", 0}, {"s", 0}}},
            {}});
        rig.add("table count 64");
        const int reader = rig.watch("tabread count");
        rig.canvas().apply(pasting({{holder, boxOf("gain", "*~ 0.5")}, {{{"sub", 0}, {"gain", 0}}}, {}}));
        rig.sendTo("once", "bang");
        QCOMPARE(rig.send(reader, 0, "0"), "0: 1");
        rig.canvas().apply({edit::InsertCord{{{"gain", 0}, {"sub", 0}}}});
        rig.render(64);
        rig.sendTo("once", "bang");
        QCOMPARE(rig.send(reader, 0, "0"), "0: 1");
        rig.canvas().apply({edit::RemoveCord{{{"gain", 0}, {"sub", 0}}}});
        rig.sendTo("once", "bang");
        QCOMPARE(rig.send(reader, 0, "0"), "0: 2");
    }

    void aHalfMadePatchHearsNothing() {
        Rig rig;
        rig.send(rig.chain({"metro 1", "send beat"}), 0, "1");
        Patch inner{{boxOf("r", "receive beat"), boxOf("p", "print")}, {{{"r", 0}, {"p", 0}}}, {}};
        Patch patch = voices(10, "v");
        patch.boxes.insert(patch.boxes.begin(), boxOf("inner", "pd inner"));
        patch.boxes.front().type = box_type::subpatch;
        patch.boxes.front().patch = std::make_shared<const Patch>(std::move(inner));
        Metronome pace(rig);
        pace.run([&] {
            rig.engine().open(patch, "late.json");
            QCOMPARE_GT(pace.heard.size(), 40U * 64);
            QCOMPARE(rig.heard(), "");
        });
        QVERIFY(rig.wait(2).starts_with("print: bang"));
    }

    void aPatchThatIsReplacedLeavesNoGap() {
        Rig rig;
        Patch patch = voices(10, "v");
        for (const char* text : {"receive~ bus", "dac~ 1", "sig~ 0.5", "send~ bus"})
            patch.boxes.push_back(boxOf(text, text));
        patch.cords.push_back({{"receive~ bus", 0}, {"dac~ 1", 0}});
        patch.cords.push_back({{"sig~ 0.5", 0}, {"send~ bus", 0}});
        Canvas& old = rig.engine().open(patch, "same.json");
        Metronome pace(rig);
        pace.catchUp();
        QCOMPARE_GT(pace.run([&] {
            rig.engine().close(old);
            rig.engine().open(patch, "same.json");
        }),
                    40U);
        pace.catchUp();
        QVERIFY(pace.heard == Samples(pace.heard.size(), 0.5F));
    }

    void workThatAMessageCausesTakesNoTime() {
        Rig rig;
        rig.engine().signals().fades().setEnabled(true);
        rig.engine().open({}, "target.json");
        rig.render(64);
        Metronome pace(rig);
        pace.run([&] {
            for (const char* message : {"obj 0 0 sig~ 0.5", "obj 0 0 dac~ 1", "connect 0 0 1 0"})
                rig.sendTo("pd-target.json", message);
            QVERIFY(pace.heard.empty());
        });
        pace.catchUp();
        QVERIFY(std::ranges::all_of(pace.heard, [](float sample) { return sample == 0.5F; }));
    }

    void aReconnectionFades_data() {
        QTest::addColumn<bool>("fades");
        QTest::newRow("on") << true;
        QTest::newRow("off") << false;
    }

    void aReconnectionFades() {
        QFETCH(bool, fades);
        Rig rig;
        CordFades& editor = rig.engine().signals().fades();
        editor.setEnabled(fades);
        rig.canvas().apply({edit::InsertBox{boxOf("a", "sig~ 1")}, edit::InsertBox{boxOf("out", "dac~")}});
        Metronome pace(rig);
        const Cord cord{{"a", 0}, {"out", 0}};
        const std::vector<std::pair<edit::Step, float>> story{{edit::InsertCord{cord}, 1},
                                                              {edit::ReplaceBox{boxOf("a", "sig~ -1")}, -1},
                                                              {edit::RemoveCord{cord}, 0},
                                                              {edit::InsertCord{cord}, -1},
                                                              {edit::RemoveBox{"out"}, 0}};
        pace.catchUp();
        for (const auto& entry : story) {
            pace.run([&] { editor.apply(rig.canvas(), {entry.first}); });
            for (int tick = 0; tick < 9; ++tick)
                pace.catchUp();
            QCOMPARE(pace.heard.back(), entry.second);
        }
        // Ten milliseconds are 480 samples.
        QCOMPARE_LT(std::abs(largestStep(pace.heard) - (fades ? 1.0 / 480 : 2)), 1e-5);
    }

    void theBoxWhereNanBeginsIsNamed() {
        Rig rig;
        rig.chain({"osc~ 100", "*~ 0.5", "dac~ 2"});
        rig.chain({"sig~ 1e30", "+~ 1", "*~ 1e30", "lop~ 100", "-~ 3", "dac~ 1"});
        QCOMPARE(rig.render(4800), Samples(4800));
        const Lines errors = rig.errors();
        QCOMPARE(errors.size(), 2U);
        QVERIFY2(errors[0].find("reached output 1") != std::string::npos, errors[0].c_str());
        QVERIFY2(errors[1].find("[*~ 1e30]: NaN or infinity begins here") != std::string::npos, errors[1].c_str());
    }

    /// Every tilde object that can be made with no arguments, and some filters that need them.
    void noBoxStaysPoisoned() {
        std::vector<std::string> texts{"butterworth~ lowpass 8 300",
                                       "chebyshev~ bandpass 4 300 900 1",
                                       "lop~ 50",
                                       "biquad~ 1.8 -0.9 1 0 0",
                                       "fexpr~ $x1 + 0.9 * $y1[-1]",
                                       "bp~ 500 50",
                                       "fexpr~ $x1 + 0.9 * $y1[-1 - ($x1 > 9)]",
                                       "rev3~ 100 90 3000 20"};
        Rig lister;
        for (const auto& type : lister.engine().registry().classes())
            if (type->name.ends_with('~') && !type->isHidden && type->name != "pd~")
                texts.emplace_back(type->name);
        Lines poisoned;
        int tried = 0;
        for (const std::string& text : texts) {
            Rig rig;
            const int box = rig.add(text);
            const Object& object = rig.object(box);
            Samples poison(1024, 0.25F);
            poison[70] = NAN;
            poison[200] = INFINITY;
            poison[330] = -INFINITY;
            for (std::size_t inlet = 0; inlet < object.inlets().size(); ++inlet)
                if (object.inlets()[inlet]->isSignal)
                    rig.feed(box, static_cast<int>(inlet), poison);
            if (object.outlets().empty() || !object.outlets()[0].spec().isSignal)
                continue;
            ++tried;
            const Samples sound = rig.record(box, 0, 24000);
            if (!std::all_of(sound.begin() + 19200, sound.end(), [](float sample) { return std::isfinite(sample); }))
                poisoned.push_back(text);
        }
        QCOMPARE_GT(tried, 80);
        QVERIFY2(poisoned.empty(),
                 qPrintable(QString::fromStdString(std::accumulate(poisoned.begin(), poisoned.end(), std::string()))));
    }
};

QTEST_GUILESS_MAIN(InterleaverTest)
#include "InterleaverTest.moc"
