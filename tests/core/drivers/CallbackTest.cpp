// Plays the part of a device's callback, so that each test decides when the engine is called.

#include "core/drivers/TickAdapter.h"
#include "core/dsp/run/WorkerPool.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/hosts/EngineLoop.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/patch/PatchFile.h"
#include "core/platform/RealTime.h"
#include "objects/Builtins.h"
#include "tests/support/PatchText.h"

#include <QTest>

#include <numeric>
#include <thread>

using namespace cordage;
using namespace cordage::drivers;
using namespace std::chrono_literals;

namespace {

constexpr AudioFormat mono{48000, 1, 1};

struct QuietHost : Host {
    void print(std::string_view /*line*/) override {}
    void report(const Problem& /*problem*/) override { ++problems; }

    std::atomic<int> problems = 0;
};

/// An engine that plays 0.25, and whose every slice of work is over at its first pause.
struct Device {
    explicit Device(test::PatchText patch = {}) {
        patch.box("dac~ 1", {patch.box("sig~ 0.25")});
        complete([text = patch.text()](Engine& engine) {
            engine.open(parsePatch(text, PatchFormat::Pd, "live.pd").patch, "live.pd").loadbang();
            engine.signals().setOn(true);
            engine.signals().update();
        });
    }
    ~Device() {
        const std::jthread driver([this](const std::stop_token& stop) {
            while (!stop.stop_requested())
                callBack();
        });
        loop.finish();
    }

    /// Returns a sample of the period, or nothing if the engine is silent on purpose.
    std::optional<float> callBack() {
        std::array<float, tickFrames> input{};
        std::array<float, tickFrames> output{};
        const bool hasPlayed = loop.tick({mono, input, output});
        loop.work(mono, WallClock::now());
        std::this_thread::sleep_for(100us);
        return hasPlayed ? std::optional(output.back()) : std::nullopt;
    }
    void complete(EngineLoop::Work work) {
        std::atomic<bool> isDone = false;
        loop.post(std::move(work));
        loop.post([&](Engine&) { isDone = true; });
        while (!isDone)
            callBack();
        callBack(); // all work ends with a pause
    }
    bool givesFor(int periods, std::optional<float> sample) {
        bool isSo = true;
        for (int period = 0; period < periods; ++period)
            isSo = callBack() == sample && isSo;
        return isSo;
    }

    QuietHost host;
    EngineLoop loop{builtinObjects(), host, {.inputChannels = 1, .outputChannels = 1, .offline = false}, {}, 1h};
};

/// Stands for a slow disk, or for a user who is thinking.
struct Obstacle {
    void block() {
        isReached = true;
        isCleared.wait(false);
    }
    void clear() {
        isCleared = true;
        isCleared.notify_all();
    }

    std::atomic<bool> isReached = false;
    std::atomic<bool> isCleared = false;
};

struct Errand : dsp::Processor {
    explicit Errand(std::function<void()> job) : job(std::move(job)) {}
    void process(const dsp::Block& /*block*/) override { job(); }

    std::function<void()> job;
};

struct Wire : DriverClient {
    bool tick(const Tick& tick) override {
        std::ranges::copy(tick.input, tick.output.begin());
        // The samples are their own frames, counted from 1.
        isInPlace = isInPlace && tick.input.front() == static_cast<float>(tick.position + 1);
        return true;
    }
    Backlog work(const AudioFormat& /*format*/, WallClock::time_point /*deadline*/) override { return Backlog::None; }
    void awaitWork(std::chrono::microseconds /*longest*/) override {}

    bool isInPlace = true;
};

} // namespace

class CallbackTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aFiberKeepsItsExceptionFromThreadToThread() {
        std::string caught;
        Fiber* self = nullptr;
        Fiber fiber(1 << 20, [&] {
            try {
                try {
                    throw std::runtime_error("mine");
                } catch (...) {
                    self->yield();
                    throw;
                }
            } catch (const std::runtime_error& error) {
                caught += error.what();
            }
        });
        self = &fiber;
        for (int round = 0; round < 2; ++round) {
            fiber.resume();
            QVERIFY(std::current_exception() == nullptr);
            std::thread([&] { fiber.resume(); }).join();
        }
        QCOMPARE(caught, "minemine");
    }

    void onlyAPeriodOfBrokenTicksIsDelayed() {
        for (const auto& [period, delay] :
             {std::pair<std::size_t, std::size_t>{64, 0}, {256, 0}, {16, 64}, {100, 64}, {441, 64}}) {
            Wire wire;
            TickAdapter adapter(mono, nullptr);
            std::vector<float> input(20 * period);
            std::vector<float> output(input.size(), -1);
            std::iota(input.begin(), input.end(), 1.0F);
            for (std::size_t first = 0; first < input.size(); first += period)
                adapter.process(wire, {std::array<const float*, 1>{&input[first]}, std::array{&output[first]}, period});
            input.insert(input.begin(), delay, 0);
            input.resize(output.size());
            QVERIFY(output == input && wire.isInPlace);
            QCOMPARE(TickAdapter::delayFor(period), delay);
        }
    }

    void longWorkTakesOneSliceOfEachCallback() {
        Device device;
        int steps = 0;
        device.loop.post([&](Engine& engine) {
            for (; steps < 50; ++steps)
                engine.interleaver().pause();
        });
        for (int period = 0; period <= 50; ++period) {
            QCOMPARE(device.callBack(), 0.25F);
            QCOMPARE(steps, period);
        }
    }

    void theSoundGoesOnWhileAFileIsRead() {
        Obstacle disk;
        test::PatchText patch;
        // Each tick needs a new signal program.
        const int metro = patch.box("metro 1", {patch.box("loadbang")});
        patch.box("delwrite~ a 10");
        patch.box("delwrite~ b 10");
        patch.box("delread~ a 1",
                  {patch.box("list trim", {patch.box("list prepend set", {patch.box("symbol b", {metro})})})});
        Device device(patch);
        device.loop.post([&](Engine& engine) { engine.interleaver().readInBackground([&] { disk.block(); }); });
        while (!disk.isReached)
            device.callBack();
        const bool hasPlayed = device.givesFor(50, 0.25F);
        disk.clear();
        QVERIFY(hasPlayed);
        QCOMPARE(device.host.problems.load(), 0);
    }

    void aTickThatIsHeldLeavesTheCallbackSilent() {
        Obstacle breakpoint;
        Device device;
        std::unique_ptr<Clock> clock;
        device.complete([&](Engine& engine) {
            clock = std::make_unique<Clock>(engine.scheduler(), [&] {
                device.loop.hold();
                breakpoint.block();
            });
            clock->setAfter(20);
        });
        while (!breakpoint.isReached)
            device.callBack();
        const bool wasSilent = device.givesFor(50, std::nullopt);
        breakpoint.clear();
        device.complete([&](Engine&) { clock.reset(); });
        QVERIFY(wasSilent);
        QVERIFY(device.givesFor(5, 0.25F));
    }

    void workThatMayNotPauseLeavesTheCallbackSilent() {
        Obstacle disk;
        Device device;
        device.loop.post([&](Engine& engine) {
            engine.interleaver().setEnabled(false);
            engine.interleaver().readInBackground([&] { disk.block(); });
        });
        while (!disk.isReached)
            device.callBack();
        const bool wasSilent = device.givesFor(50, std::nullopt);
        disk.clear();
        device.complete({});
        QVERIFY(wasSilent);
        QTRY_COMPARE(device.callBack(), 0.25F);
    }

    void helpersTakeThePriorityOfEachNewDriver() {
        dsp::WorkerPool pool;
        pool.reserve(2);
        const auto helpersPriority = [&](RealTimeRole role) {
            std::atomic<int> priority = -1;
            Errand await([&] {
                while (priority < 0)
                    std::this_thread::sleep_for(1ms);
            });
            Errand tell([&] {
                sched_param parameters{};
                sched_getparam(0, &parameters);
                priority = parameters.sched_priority;
            });
            const std::array<dsp::Task, 2> tasks{{{&await, {}}, {&tell, {}}}};
            std::thread([&] {
                if (requestRealTime(role))
                    pool.run(
                        std::array<dsp::WorkerPool::Strand, 2>{std::span(tasks).first(1), std::span(tasks).last(1)});
            }).join();
            return priority.load();
        };
        QCOMPARE(helpersPriority(RealTimeRole::None), 0);
        const int priority = helpersPriority(RealTimeRole::Engine);
        if (priority < 0)
            QSKIP("this user may not have real-time priority");
        QCOMPARE(priority, static_cast<int>(RealTimeRole::Engine));
        QCOMPARE(helpersPriority(RealTimeRole::None), 0);
    }
};

QTEST_GUILESS_MAIN(CallbackTest)
#include "CallbackTest.moc"
