#include "core/dsp/simd/Targets.h"
#include "core/engine/object/Object.h"
#include "tests/support/FormulaChecks.h"

#include <QTest>
#include <hwy/targets.h>

#include <cmath>

using namespace cordage::test;

/// The tilde objects that keep samples under a name: tables, delay lines and buses.
class SignalMemoryTest : public QObject {
    Q_OBJECT

    /// Lagrange's polynomial through the four points round `place`.
    static double between(const Formula& points, double place) {
        const int whole = static_cast<int>(std::floor(place));
        double sum = 0;
        for (int i = whole - 1; i <= whole + 2; ++i) {
            double weight = 1;
            for (int j = whole - 1; j <= whole + 2; ++j)
                weight *= j == i ? 1 : (place - j) / (i - j);
            sum += weight * points(i);
        }
        return sum;
    }

    static void onEveryInstructionSet(void (*check)()) {
        for (const auto target : hwy::SupportedAndGeneratedTargets()) {
            hwy::SetSupportedTargetsForTest(target);
            check();
        }
        hwy::SetSupportedTargetsForTest(0);
    }

    /// Of two chains, the one that was made later runs first.
    static Samples throughName(std::string_view writer, std::string_view reader, bool writerFirst, const Samples& in,
                               const Samples& control = {}) {
        Rig rig;
        const int write = rig.add(writer);
        if (!writerFirst)
            rig.feed(write, 0, in);
        const int read = rig.add(reader);
        if (!control.empty())
            rig.feed(read, 0, control);
        if (writerFirst)
            rig.feed(write, 0, in);
        return rig.record(read, 0, in.size());
    }

    static Formula late(const Samples& samples, int frames) {
        return [x = padded(samples), frames](int t) { return x(t - frames); };
    }

private Q_SLOTS:
    void tabreadTruncatesAndClips() {
        Rig rig;
        addTable(rig, "t", {10, 20, 30});
        const int read = rig.add("tabread~ t");
        rig.feed(read, 0, {-5, 0.9F, 1, 2.5, 1e30F});
        QCOMPARE(rig.record(read, 0, 5), (Samples{10, 10, 20, 30, 30}));
    }

    void tabread4FollowsTheCubic() {
        onEveryInstructionSet([] {
            const Samples points = randomSamples(50, 1);
            const Samples places = randomSamples(512, 2, -10, 55);
            Rig rig;
            addTable(rig, "t", points);
            const int read = rig.add("tabread4~ t");
            for (const double onset : {0.0, 2.75}) {
                rig.send(read, 1, std::to_string(onset));
                rig.feed(read, 0, places);
                const Formula expected = [onset, x = padded(places), table = padded(points)](int t) {
                    return between(table, std::clamp(x(t) + onset, 1.0, 48.0));
                };
                COMPARE_SIGNAL(rig.record(read, 0, 512), expected, 2e-6);
            }
            rig.send(read, 1, "1e400");
            COMPARE_SIGNAL(
                rig.record(read, 0, 64), [&points](int) { return points[48]; }, 1e-6);
        });
    }

    void tabread4KeepsItsPrecisionAtALargeOnset() {
        Rig rig;
        addTable(rig, "t", tabulate(300000, [](int t) { return t - 299000; }));
        const int read = rig.add("tabread4~ t");
        rig.send(read, 0, "0.001 299000");
        COMPARE_SIGNAL(
            rig.record(read, 0, 1), [](int) { return 0.001; }, 1e-7);
    }

    void tabosc4PlaysTheCycleBetweenItsGuardPoints() {
        onEveryInstructionSet([] {
            Rig rig;
            addTable(rig, "t", tabulate(515, [](int t) { return std::sin(twoPi * (t - 1) / 512); }));
            const int osc = rig.add("tabosc4~ t");
            rig.send(osc, 0, "-700 0.25");
            COMPARE_SIGNAL(
                rig.record(osc, 0, 960), [](int t) { return std::cos(twoPi * 700 * t / defaultRate); }, 2e-5);
        });
    }

    void aSlowTabosc4StaysInTune() {
        Rig rig;
        addTable(rig, "t", tabulate(4099, [](int t) { return t - 1; }));
        const int osc = rig.add("tabosc4~ t");
        rig.send(osc, 0, "0.01");
        QCOMPARE_LE(std::abs(rig.record(osc, 0, 48001).back() - 40.96), 1e-4);
    }

    void aMissingOrUnfitArrayGivesAnErrorAndSilence() {
        for (const char* text : {"tabread~ none", "tabread4~ none", "tabplay~ none", "tabreceive~ none", "tabosc4~ t",
                                 "delread~ none", "vd~ none", "receive~ none"}) {
            Rig rig;
            addTable(rig, "t", Samples(100, 1));
            COMPARE_SIGNAL(rig.record(rig.add(text), 0, 64), padded({}), 0);
            QCOMPARE(rig.errors().size(), 1U);
        }
    }

    void tabwriteRecordsUntilStoppedOrFull() {
        Rig rig;
        addTable(rig, "t", Samples(100));
        const int write = rig.add("tabwrite~ t");
        rig.send(write, 0, "1");
        rig.send(write, 0, "bang");
        rig.render(64);
        rig.send(write, 0, "stop");
        rig.render(64);
        rig.send(write, 0, "2");
        rig.send(write, 0, "start 90");
        rig.render(640);
        COMPARE_SIGNAL(
            tableContents(rig, "t"), [](int t) { return t < 64   ? 1
                                                        : t < 90 ? 0
                                                                 : 2; }, 0);
    }

    void tabplayPlaysAPartAndThenBangs() {
        Rig rig;
        addTable(rig, "t", tabulate(200, [](int t) { return t; }));
        const int play = rig.watch("tabplay~ t");
        rig.send(play, 0, "10 100");
        COMPARE_SIGNAL(
            rig.record(play, 0, 128), [](int t) { return t < 100 ? t + 10 : 0; }, 0);
        QCOMPARE(rig.heard(), "");
        QCOMPARE(rig.wait(1), "1: bang");
        rig.send(play, 0, "bang");
        rig.render(64);
        rig.send(play, 0, "stop");
        COMPARE_SIGNAL(rig.record(play, 0, 640), padded({}), 0);
        QCOMPARE(rig.heard(), "");
    }

    void tablesTakeAnArrayForEachChannel() {
        Rig rig;
        addTable(rig, "a", Samples(64));
        addTable(rig, "b", Samples(64));
        const int receive = rig.add("tabreceive~ b a");
        const int read = rig.add("tabread4~ a b");
        rig.chain({"sig~ 1 2", "tabsend~ a b"});
        QCOMPARE(channelsAt(rig, receive), "2 1");
        QCOMPARE(channelsAt(rig, read), "1 2");
        rig.send(receive, 0, "set a b a");
        QCOMPARE(channelsAt(rig, receive), "1 2 1");
    }

    void loopChangesLengthOnlyBetweenCycles() {
        for (const int outlet : {0, 1}) {
            Rig rig;
            const int loop = rig.add("loop~");
            rig.feed(loop, 0, Samples(7, 1));
            rig.feed(loop, 1, {4, 2, 2, 2, 2, 2, 2});
            rig.send(loop, 0, "bang");
            QCOMPARE(rig.record(loop, outlet, 7),
                     (outlet == 0 ? Samples{0.25, 0.5, 0.75, 0, 0.5, 0, 0.5} : Samples{4, 4, 4, 2, 2, 2, 2}));
        }
    }

    void namesCostABlockUnlessTheWriterRunsFirst() {
        const Samples in = randomSamples(256, 1);
        for (const auto& [writer, reader] : {std::pair{"send~ x", "receive~ x"}, std::pair{"throw~ x", "catch~ x"},
                                             std::pair{"delwrite~ x 10", "delread~ x 0"}}) {
            COMPARE_SIGNAL(throughName(writer, reader, true, in), late(in, 0), 0);
            COMPARE_SIGNAL(throughName(writer, reader, false, in), late(in, 64), 0);
        }
    }

    void delreadRoundsAndClipsItsDelay() {
        const Samples in = randomSamples(4096, 1);
        for (const bool writerFirst : {true, false}) {
            COMPARE_SIGNAL(throughName("delwrite~ x 10", "delread~ x 5.02", writerFirst, in), late(in, 241), 0);
            COMPARE_SIGNAL(throughName("delwrite~ x 10", "delread~ x 1e30", writerFirst, in),
                           late(in, writerFirst ? 480 : 544), 0);
        }
    }

    void delread4FollowsAMovingDelay() {
        onEveryInstructionSet([] {
            const Samples in = randomSamples(4096, 1);
            const Samples delays = randomSamples(4096, 2, -1, 13);
            for (const int lag : {0, 64}) {
                const Formula expected = [lag, x = padded(in), delay = padded(delays)](int t) {
                    return between(x, t - std::clamp(delay(t) * 48, lag + 1.0, lag + 480.0));
                };
                COMPARE_SIGNAL(throughName("delwrite~ x 10", "vd~ x", lag == 0, in, delays), expected, 1e-4);
            }
        });
    }

    void delayLinesCarryChannelsAndCanBeCleared() {
        Rig rig;
        const int read = rig.add("delread~ x 5");
        const int moving = rig.chain({"sig~ 5", "delread4~ x"}) + 1;
        const int write = rig.chain({"sig~ 1 2", "delwrite~ x 10 3"}) + 1;
        rig.render(640);
        QCOMPARE(channelsAt(rig, read), "1 2 0");
        QCOMPARE(channelsAt(rig, moving), "1 2 0");
        rig.send(write, 0, "clear");
        QCOMPARE(channelsAt(rig, read), "0 0 0");
    }

    void receiveFollowsItsSender() {
        Rig rig;
        const int receive = rig.add("r~ a");
        rig.chain({"sig~ 5", "s~ a"});
        const int wide = rig.chain({"sig~ 1 2", "s~ b 3"}) + 1;
        QCOMPARE(channelsAt(rig, receive), "5");
        rig.send(receive, 0, "set b");
        QCOMPARE(channelsAt(rig, receive), "1 2 0");
        rig.send(wide, 0, "channels 2");
        QCOMPARE(channelsAt(rig, receive), "1 2");
        rig.send(receive, 0, "set");
        QCOMPARE(channelsAt(rig, receive), "0");
        QCOMPARE(rig.errors(), Lines());
    }

    void catchSumsWhatIsFinite() {
        Rig rig;
        const int sum = rig.add("catch~ x 2");
        rig.chain({"sig~ 1 2 3", "throw~ x"});
        rig.chain({"sig~ 1e400", "throw~ x"});
        const int last = rig.chain({"sig~ 10", "throw~ x"}) + 1;
        QCOMPARE(channelsAt(rig, sum), "11 2");
        rig.send(last, 0, "set");
        QCOMPARE(channelsAt(rig, sum), "1 2");
    }

    void snakesJoinAndSplit() {
        Rig rig;
        const int join = rig.chain({"sig~ 1 9", "snake~ in 3", "snake~ out 4"}) + 1;
        rig.send(join, 2, "3");
        QCOMPARE(channelsAt(rig, join), "1 0 3");
        QCOMPARE(channelsAt(rig, join + 1, 2), "3");
        QCOMPARE(channelsAt(rig, join + 1, 3), "0");
        QCOMPARE(rig.object(rig.add("snake~ 5")).inlets().size(), 5U);
    }

    void theDeviceIsReachedByChannelNumber() {
        Rig rig({.inputChannels = 3, .outputChannels = 4});
        const int pair = rig.chain({"adc~ -m 2 2", "dac~ 3 1"});
        rig.connect(rig.add("adc~ 9 1"), 1, pair + 1, 1);
        const int extra = rig.chain({"sig~ 10", "dac~ 4 99"}) + 1;
        const auto play = [&rig] {
            Samples out(4 * 64);
            rig.engine().tick(tabulate(3 * 64, [](int t) { return t / 64 + 1; }), out);
            return Samples{out[0], out[64], out[128], out[192]};
        };
        QCOMPARE(play(), (Samples{1, 0, 2, 13}));
        rig.send(extra, 0, "set 2");
        rig.send(pair, 0, "set 1 1");
        QCOMPARE(play(), (Samples{1, 10, 1, 0}));
    }

    void outputHasALevelAndAMute() {
        Rig rig;
        const int output = rig.chain({"osc~ 1000", "output~"}) + 1;
        const auto amplitude = [&rig] {
            rig.wait(100);
            return std::sqrt(2 * energy(rig.render(960)) / 960);
        };
        QCOMPARE(amplitude(), 0.0);
        rig.send(output, 0, "level 80");
        QCOMPARE_LE(std::abs(amplitude() - 0.1), 1e-3);
        rig.send(output, 0, "bang");
        QCOMPARE(amplitude(), 0.0);
        rig.send(output, 0, "bang");
        QCOMPARE_LE(std::abs(amplitude() - 0.1), 1e-3);
        rig.send(output, 0, "level 500");
        QCOMPARE_LE(std::abs(amplitude() - 1), 1e-2);
        QCOMPARE(rig.errors(), Lines());
    }
};

QTEST_GUILESS_MAIN(SignalMemoryTest)
#include "SignalMemoryTest.moc"
