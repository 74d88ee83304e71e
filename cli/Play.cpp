#include "cli/ControlPort.h"
#include "cli/PatchWatch.h"
#include "cli/Performance.h"
#include "cli/Subcommands.h"
#include "cli/TerminalRelay.h"
#include "core/dsp/Format.h"
#include "core/engine/hosts/LiveEngine.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/io/midi/MidiPorts.h"
#include "objects/Builtins.h"
#include "objects/midi/MidiService.h"

#include <fmt/core.h>

#include <cmath>
#include <csignal>
#include <thread>

namespace cordage::cli {
namespace {

using namespace std::chrono_literals;

/// Turns Ctrl+C and its like into something to wait for. It must be made before any thread is.
class StopSignals {
public:
    StopSignals() {
        sigemptyset(&signals_);
        for (const int signal : {SIGINT, SIGTERM, SIGHUP})
            sigaddset(&signals_, signal);
        pthread_sigmask(SIG_BLOCK, &signals_, nullptr);
    }

    bool arriveWithin(std::chrono::nanoseconds time) const {
        const timespec timeout{0, time.count()};
        if (sigtimedwait(&signals_, nullptr, &timeout) < 0)
            return false;
        pthread_sigmask(SIG_UNBLOCK, &signals_, nullptr); // a second one ends the program at once
        return true;
    }

private:
    sigset_t signals_{};
};

/// Ends the performance at its logical time, and silences what the engine computes before it has stopped.
class StopTimer : public Service {
public:
    explicit StopTimer(Engine& engine) : engine_(engine) {}

    void arrange(const Terminal& terminal, std::optional<double> seconds, std::atomic<bool>& hasStopped) {
        terminal_ = &terminal;
        hasStopped_ = &hasStopped;
        end_ = engine_.scheduler().now() + seconds.value_or(HUGE_VAL) * 1000 * timePerMillisecond;
    }
    void poll() override {
        if (!terminal_->hasQuit() && engine_.scheduler().now() < end_)
            return;
        while (!engine_.patches().empty())
            engine_.close(*engine_.patches().back());
        *hasStopped_ = true;
    }

private:
    Engine& engine_;
    const Terminal* terminal_ = nullptr;
    std::atomic<bool>* hasStopped_ = nullptr;
    Time end_ = 0;
};

void playBatch(const Options& options, Terminal& terminal, Performance& performance) {
    Engine engine(builtinObjects(), terminal, options.engine);
    performance.start(engine);
    std::vector<float> output(dsp::tickSize * static_cast<std::size_t>(options.engine.outputChannels));
    while (!terminal.hasQuit() && engine.scheduler().millisecondsSince(0) < options.duration.value_or(HUGE_VAL) * 1000)
        engine.tick({}, output);
}

/// Says so when the device comes, goes or falls behind.
void announce(const LiveStatus& before, const LiveStatus& now) {
    if (now.hasDevice && now.device != before.device)
        fmt::print(stderr, "playing on {}\n", now.device);
    if (!now.fault.empty() && now.fault != before.fault)
        fmt::print(stderr, "no device: {}; the patch runs on without sound\n", now.fault);
    if (!now.warning.empty() && now.warning != before.warning)
        fmt::print(stderr, "{}\n", now.warning);
    if (now.underruns > before.underruns && before.underruns == 0)
        fmt::print(stderr, "the sound dropped out; a larger --latency may help\n");
}

void playLive(const Options& options, Terminal& terminal, TerminalRelay& relay, Performance& performance) {
    const StopSignals stop;
    const auto ports = std::make_shared<MidiPorts>();
    for (const std::string& fault : ports->open(options.midi))
        terminal.report({.text = fault});

    std::atomic<bool> isOver = false;
    LiveEngine live(builtinObjects(), relay, options.engine, options.audio);
    // The patch should be loaded at the rate that the device turns out to have.
    LiveStatus status;
    for (; options.audio.enabled && !status.hasDevice && status.fault.empty(); status = live.status())
        if (stop.arriveWithin(5ms))
            return;
    announce({}, status);
    if (!options.output.empty())
        live.startRecording(options.output);
    live.post([&](Engine& engine) {
        engine.service<objects::MidiService>().connect(ports);
        try {
            performance.start(engine);
        } catch (const std::exception& error) {
            engine.host().report({.text = error.what()});
        }
        // Only now, since time goes by while a large patch loads.
        engine.service<StopTimer>().arrange(terminal, options.duration, isOver);
        if (options.port != 0)
            engine.service<ControlPort>().listen(options.port);
    });
    std::optional<PatchWatch> watch;
    if (options.watch)
        watch.emplace(live, terminal);

    while (!isOver && !stop.arriveWithin(20ms)) {
        if (watch)
            watch->look();
        relay.flush();
        const LiveStatus now = live.status();
        announce(status, now);
        status = now;
    }
    if (isOver) // what is still in the ring has yet to be heard
        std::this_thread::sleep_for(std::chrono::duration<double, std::milli>(live.status().latency));
    if (const std::string fault = live.stopRecording(); !fault.empty())
        throw std::runtime_error(fault);
    if (status.underruns > 0)
        fmt::print(stderr, "{} underruns\n", status.underruns);
}

} // namespace

ExitStatus play(const Options& options) {
    if (options.batch && !options.output.empty())
        throw UsageError("--batch cannot --record; `cordage render` does that");
    if (options.batch && (options.watch || options.port != 0))
        throw UsageError("--batch keeps no time, so it cannot --watch or have a --port");
    Terminal terminal(options.printToStderr);
    Performance performance(options, terminal);
    if (options.batch) {
        playBatch(options, terminal, performance);
    } else {
        TerminalRelay relay(terminal);
        playLive(options, terminal, relay, performance);
        relay.flush();
    }
    return terminal.exitStatus(options.strict);
}

} // namespace cordage::cli
