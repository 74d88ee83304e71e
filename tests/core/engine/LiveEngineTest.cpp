#include "core/engine/hosts/LiveEngine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/io/DutyLimit.h"
#include "core/io/SampleRing.h"
#include "core/io/audio/AudioPump.h"
#include "core/io/audio/DeviceName.h"
#include "core/io/sound/SoundFile.h"
#include "core/patch/PatchFile.h"
#include "objects/Builtins.h"
#include "tests/support/PatchText.h"

#include <QTemporaryDir>
#include <QTest>

#include <thread>

using namespace cordage;

namespace {

constexpr int livePatience = 30000;

struct CountingHost : Host {
    void print(std::string_view /*line*/) override { ++printed; }
    void report(const Problem& /*problem*/) override { ++problems; }

    std::atomic<int> printed = 0;
    std::atomic<int> problems = 0;
};

void openLive(LiveEngine& live, const test::PatchText& text) {
    live.post([patch = parsePatch(text.text(), PatchFormat::Pd, "live.pd").patch](Engine& engine) {
        engine.open(patch, "live.pd").loadbang();
        engine.signals().setOn(true);
    });
}

} // namespace

class LiveEngineTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    /// A thread that always has work, and asks every 21 ms, as it does with a period of 1,024 frames.
    void endlessWorkStaysUnderTheKernelsLimit() {
        using namespace std::chrono_literals;
        DutyLimit limit;
        DutyLimit::Duration now = 1h;
        DutyLimit::Duration worked{};
        for (int second = 0; second < 5; ++second) {
            const auto start = now;
            const auto before = worked;
            while (now < start + 1s) {
                while (limit.callsForRest(now, worked))
                    now += 500us;
                now += 21ms;
                worked += 21ms;
            }
            const double share = std::chrono::duration<double>(worked - before) / (now - start);
            QVERIFY2(share > 0.88 && share < 0.93, qPrintable(QString::number(share)));
        }
    }

    void theLatencyIsRoundedUpToWholePeriods() {
        const auto framesHeld = [](double milliseconds, std::size_t period, std::size_t burst) {
            const auto device = std::make_shared<audio::SharedAudio>();
            device->ringFrames = 48000;
            device->period = period;
            device->largestBurst = burst;
            device->sampleRate = 48000;
            return static_cast<int>(audio::AudioPump(device, milliseconds).waterMark());
        };
        QCOMPARE(framesHeld(25, 64, 64), 19 * 64);
        QCOMPARE(framesHeld(25, 256, 256), 5 * 256);
        QCOMPARE(framesHeld(25, 1024, 1024), 2 * 1024);
        QCOMPARE(framesHeld(3, 1024, 1024), 1024 + 64);
        QCOMPARE(framesHeld(25, 512, 4096), 4096 + 64);
    }

    void aSuspendedPumpOwesTheDeviceNothingUntilTheRingIsFull() {
        constexpr std::size_t ringFrames = 4096;
        std::vector<std::byte> memory(audio::SharedAudio::bytesFor(ringFrames, 1));
        const std::shared_ptr<audio::SharedAudio> device(new (memory.data()) audio::SharedAudio, [](auto*) {});
        device->ringFrames = ringFrames;
        device->outputChannels = 1;
        device->callbacks = 1;
        device->sampleRate = 48000;
        audio::AudioPump pump(device, 10);
        std::array<float, ringFrames> samples{};
        for (int round = 0; round < 2; ++round) {
            while (pump.isDue()) {
                QVERIFY(!device->isFed);
                pump.writeOutput(std::span(samples).first(64));
            }
            QVERIFY(device->isFed);
            pump.suspend();
            QCOMPARE(device->outputRing().read(samples), 512U);
        }
    }

    void aLatencyThatHasRisenComesDownAgain() {
        audio::DemandMeter meter;
        audio::DemandMeter::Demand demand;
        double now = 1000;
        const auto play = [&](std::size_t period, double seconds) {
            for (const double end = now + seconds; now < end; now += static_cast<double>(period) / 48000)
                demand = meter.add(period, 48000, now);
        };
        play(128, 1);
        play(1024, 1);
        play(128, 1);
        QCOMPARE(demand.period, 1024U);
        play(128, 2 * audio::DemandMeter::memory);
        QCOMPARE(demand.period, 128U);

        // After a stall, the device makes up ten periods at once.
        for (int period = 0; period < 10; ++period)
            demand = meter.add(128, 48000, now);
        play(128, audio::DemandMeter::memory - 1);
        QVERIFY(demand.burst >= 1280);
        play(128, audio::DemandMeter::memory + 2);
        QCOMPARE(demand.burst, 128U);
    }

    void aCardIsFoundUnderAnotherNumber() {
        const std::array<std::string, 3> names{"ALSA: USB Audio (hw:1,1)", "ALSA: USB Audio (hw:1,0)", "ALSA: USB"};
        QCOMPARE(audio::findDeviceName(names, "ALSA: USB Audio (hw:2,0)"), 1U);
        QCOMPARE(audio::findDeviceName(names, "ALSA: USB"), 2U);
        QCOMPARE(audio::findDeviceName(names, "Audio"), 0U);
        QVERIFY(!audio::findDeviceName(names, "ALSA: HDMI (hw:1,0)"));
    }

    void ringWrapsAndNeverOverwrites() {
        SampleRing::Counters counters;
        std::array<float, 5> storage{};
        SampleRing ring(counters, storage);
        std::array<float, 3> samples{};
        for (int round = 0; round < 6; ++round) {
            const std::array<float, 3> written{static_cast<float>(round), 10, 20};
            QVERIFY(ring.write(written));
            QVERIFY(!ring.write(written));
            QCOMPARE(ring.read(samples), 3U);
            QVERIFY(samples == written);
        }
        QCOMPARE(ring.read(samples), 0U);
    }

    void runsAllPostedWorkInOrderOnItsOwnThread() {
        CountingHost host;
        std::vector<int> order;
        std::thread::id thread = std::this_thread::get_id();
        {
            LiveEngine live(builtinObjects(), host, {}, {.enabled = false});
            live.post([](Engine&) { throw std::runtime_error("a fault"); });
            live.post([&](Engine&) { thread = std::this_thread::get_id(); });
            for (int index = 0; index < 5000; ++index)
                live.post([&order, index](Engine&) { order.push_back(index); });
        }
        QCOMPARE(order.size(), 5000U);
        QVERIFY(std::ranges::is_sorted(order));
        QVERIFY(thread != std::this_thread::get_id());
        QCOMPARE(host.problems.load(), 1);
    }

    void aTimerDrivesThePatchAndTheFormatCanChange() {
        CountingHost host;
        std::atomic<double> rate = 0;
        LiveEngine live(builtinObjects(), host, {}, {.enabled = false},
                        [&](Engine& engine) { rate = engine.settings().sampleRate; });
        test::PatchText patch;
        patch.box("print", {patch.box("metro 10", {patch.box("loadbang")})});
        patch.box("dac~ 3", {patch.box("sig~ -1.5")});
        openLive(live, patch);
        QTRY_VERIFY_WITH_TIMEOUT(host.printed > 3 && rate == 48000, livePatience);
        QVERIFY(!live.status().hasDevice && live.status().device == "no device" && live.status().fault.empty());

        live.setAudioSettings({.enabled = false, .sampleRate = 44100, .outputChannels = 3});
        QVERIFY(QTest::qWaitFor(
            [&] {
                return live.takePeaks().output == std::vector{0.0F, 0.0F, 1.5F};
            },
            livePatience));
        const int printed = host.printed;
        QTRY_VERIFY_WITH_TIMEOUT(host.printed > printed && rate == 44100, livePatience);
    }

    void theStackHoldsAMessageLoop() {
        CountingHost host;
        LiveEngine live(builtinObjects(), host, {}, {.enabled = false});
        test::PatchText patch;
        const int loop = patch.box("list append", {patch.box("loadbang")});
        patch.connect(patch.box("list prepend", {loop}), 0, loop, 0);
        openLive(live, patch);
        QTRY_VERIFY_WITH_TIMEOUT(host.problems > 0, livePatience);
    }

    void recordsTheTestTone() {
        const QTemporaryDir folder;
        const std::string file = folder.filePath("tone.wav").toStdString();
        CountingHost host;
        LiveEngine live(builtinObjects(), host, {}, {.enabled = false, .outputChannels = 1});
        QVERIFY_THROWS_EXCEPTION(std::runtime_error, live.startRecording(file + "/nowhere.wav"));
        live.setTestTone(true);
        live.startRecording(file);
        QTRY_VERIFY_WITH_TIMEOUT(live.status().recordedSeconds > 0.2, livePatience);
        QVERIFY(live.stopRecording().empty());

        std::vector<float> samples(9600);
        QCOMPARE(SoundReader(file).read(samples), samples.size());
        // Only a sine of this frequency obeys the recurrence.
        const double twiceCosine = 2 * std::cos(2 * std::numbers::pi * 440 / 48000);
        for (std::size_t index = 1000; index < samples.size(); ++index)
            QVERIFY(std::abs(samples[index] - twiceCosine * samples[index - 1] + samples[index - 2]) < 1e-7);
        QVERIFY(std::abs(std::ranges::max(samples) - 0.1) < 1e-4);
    }
};

QTEST_GUILESS_MAIN(LiveEngineTest)
#include "LiveEngineTest.moc"
