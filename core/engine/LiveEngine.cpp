#include "core/engine/LiveEngine.h"

#include "core/dsp/Format.h"
#include "core/engine/ExtraSounds.h"
#include "core/engine/Interleaver.h"
#include "core/engine/Object.h"
#include "core/io/RealTime.h"
#include "core/io/Recorder.h"
#include "core/io/audio/AudioPump.h"

#include "core/engine/PeakMeter.h"
#include "core/io/DutyLimit.h"
#include <algorithm>
#include <system_error>
#include <thread>

namespace cordage {
namespace {

using namespace std::chrono_literals;
using WallClock = audio::AudioPump::Clock;

constexpr std::size_t tickFrames = dsp::tickSize;
static_assert(tickFrames == audio::AudioPump::tickFrames && tickFrames == Recorder::tickFrames);

/// Holds the deepest chain of messages many times over. Pages that are never reached cost nothing.
constexpr std::size_t engineStackBytes = std::size_t{64} << 20;

AudioSettings withinLimits(AudioSettings audio) {
    const auto limit = [](double value, double low, double high) { return value > low ? std::min(value, high) : low; };
    audio.sampleRate = limit(audio.sampleRate, 1000, 768000);
    audio.latency = limit(audio.latency, 1, AudioSettings::maxLatency);
    audio.inputChannels = std::clamp(audio.inputChannels, 0, AudioSettings::maxChannels);
    audio.outputChannels = std::clamp(audio.outputChannels, 1, AudioSettings::maxChannels);
    return audio;
}

EngineSettings madeLive(EngineSettings settings, const AudioSettings& audio) {
    settings.sampleRate = audio.sampleRate;
    settings.inputChannels = audio.inputChannels;
    settings.outputChannels = audio.outputChannels;
    settings.offline = false;
    return settings;
}

/// Stands between the engine and the real host, to take the one request that concerns the pace.
class PacingHost : public Host {
public:
    explicit PacingHost(Host& host) : host_(host) {}

    /// Until this logical time, the engine is to run as fast as it can, unheard.
    Time hurryUntil() const { return hurryUntil_; }

    void print(std::string_view line) override { host_.print(line); }
    void report(const Problem& problem) override { host_.report(problem); }
    void edited(const Canvas& canvas, const Edit& change) override { host_.edited(canvas, change); }
    void opened(Canvas& patch) override { host_.opened(patch); }
    void closing(Canvas& patch) override { host_.closing(patch); }
    void wantsTrust(const Scope& patch) override { host_.wantsTrust(patch); }
    void request(Object& from, const Message& message) override {
        if (message.selector == "fast-forward")
            hurryUntil_ = from.engine().scheduler().now() + atomAt(message.arguments, 0).number() * timePerMillisecond;
        else
            host_.request(from, message);
    }

private:
    Host& host_;
    Time hurryUntil_ = 0;
};

} // namespace

struct LiveEngine::State : Interleaver::Pace {
    State(const Registry& registry, Host& host, EngineSettings settings, const AudioSettings& wanted, Work onFrame)
        : audio(withinLimits(wanted)), supervisor(audio), pacing(host),
          engine(std::make_unique<Engine>(registry, pacing, madeLive(std::move(settings), audio))),
          onFrame(std::move(onFrame)) {}

    void run();
    void followDevice();
    bool isHurrying() const { return engine->scheduler().now() < pacing.hurryUntil(); }
    void tickUntil(WallClock::time_point deadline);
    void rest();
    void runPostedWork(WallClock::time_point nextFrame);
    void publishFrame();
    template <class Action> void guarded(const Action& action);
    void interleave(const Work& work);

    bool isDue() override;
    void catchUp() override;
    std::chrono::microseconds slack() const override { return std::min<std::chrono::microseconds>(pump.nap(), 2ms); }

    // The controlling thread's.
    AudioSettings audio;
    std::shared_ptr<Recorder> recording;
    pthread_t thread{};

    // Shared.
    audio::AudioSupervisor supervisor;
    moodycamel::BlockingReaderWriterQueue<Work> posted{1024};
    PeakMeter inputPeaks;
    PeakMeter outputPeaks;
    std::atomic<double> latency = 0;
    std::atomic<double> load = 0;
    std::atomic<double> longestTick = 0;
    std::atomic<unsigned> underruns = 0;
    std::atomic<float> volume = 1;
    std::atomic<bool> isToneOn = false;
    std::atomic<bool> isRealTime = false;

    // The engine thread's.
    PacingHost pacing;
    std::unique_ptr<Engine> engine;
    Work onFrame;
    audio::AudioPump pump;
    std::vector<float> input;
    std::vector<float> output;
    TestTone tone;
    ClipPlayer clip;
    std::shared_ptr<Recorder> recorder;
    WallClock::time_point nextPause;
    DutyLimit duty;
    double secondsSpent = 0;
    double secondsComputed = 0;
    bool wasHeldInTick = false;
    bool isRunning = true;
};

template <class Action> void LiveEngine::State::guarded(const Action& action) {
    try {
        action();
    } catch (const std::exception& error) {
        engine->host().report({.text = error.what()});
    }
}

/// Short work is never paused, and so takes effect all at once.
void LiveEngine::State::interleave(const Work& work) {
    nextPause = WallClock::now() + slack();
    guarded([&] {
        engine->interleaver().run(*this, [&] {
            if (work)
                work(*engine);
        });
    });
}

bool LiveEngine::State::isDue() {
    const auto now = WallClock::now();
    return now >= nextPause && pump.isDue(now);
}

void LiveEngine::State::catchUp() {
    tickUntil(WallClock::now() + 8 * slack());
    rest();
    // Even an overloaded patch leaves the work some time.
    nextPause = WallClock::now() + slack() / 4;
}

void LiveEngine::State::run() {
    constexpr auto frameInterval = 1000000us / framesPerSecond;
    auto nextFrame = WallClock::now() + frameInterval;
    while (isRunning) {
        followDevice();
        tickUntil(nextFrame);
        rest();
        if (const auto now = WallClock::now(); now >= nextFrame) {
            publishFrame();
            nextFrame = std::max(nextFrame + frameInterval, now + frameInterval / 2);
        }
        runPostedWork(nextFrame);
    }
    engine.reset();
}

void LiveEngine::State::followDevice() {
    for (audio::Connection next; supervisor.takeConnection(next);) {
        const EngineSettings& present = engine->settings();
        if (next.sampleRate != present.sampleRate || next.inputChannels != present.inputChannels ||
            next.outputChannels != present.outputChannels)
            engine->setAudioFormat(next.sampleRate, next.inputChannels, next.outputChannels);
        input.resize(tickFrames * static_cast<std::size_t>(next.inputChannels));
        output.resize(tickFrames * static_cast<std::size_t>(next.outputChannels));
        // With nothing to be heard, there is no reason to hold up the rest of the machine.
        const bool isHeard = next.device != nullptr;
        isRealTime = requestRealTime(isHeard ? RealTimeRole::Engine : RealTimeRole::None) && isHeard;
        pump.connect(std::move(next), WallClock::now());
    }
}

void LiveEngine::State::tickUntil(WallClock::time_point deadline) {
    const double rate = engine->settings().sampleRate;
    while (isHurrying() && !output.empty() && WallClock::now() < deadline) {
        pump.suspend();
        guarded([this] { engine->tick({}, output); });
    }
    for (auto start = WallClock::now(); !isHurrying() && pump.isDue(start);) {
        pump.readInput(input);
        wasHeldInTick = false;
        guarded([this] { engine->tick(input, output); });
        tone.addTo(output, rate, isToneOn);
        clip.addTo(output);
        pump.writeOutput(output, volume);
        inputPeaks.measure(input);
        outputPeaks.measure(output);
        if (recorder != nullptr)
            recorder->add(output, rate);

        const auto end = WallClock::now();
        const double seconds = wasHeldInTick ? 0 : std::chrono::duration<double>(end - start).count();
        secondsSpent += seconds;
        secondsComputed += tickFrames / rate;
        if (seconds * 1000 > longestTick)
            longestTick = seconds * 1000;
        if (end >= deadline)
            return;
        start = end;
    }
}

/// Only while the ring is full.
void LiveEngine::State::rest() {
    while (isRealTime && duty.callsForRest(WallClock::now().time_since_epoch(), threadTime()) && !isHurrying() &&
           !pump.isDue(WallClock::now()))
        std::this_thread::sleep_for(slack() / 4);
}

void LiveEngine::State::runPostedWork(WallClock::time_point nextFrame) {
    const auto now = WallClock::now();
    const auto nap = std::clamp(std::chrono::ceil<std::chrono::microseconds>(nextFrame - now), 0us, pump.nap());
    Work work;
    if (!posted.wait_dequeue_timed(work, isHurrying() || pump.isDue(now) ? 0us : nap))
        return;
    followDevice();
    // Work and ticks take turns, so that neither a flood of edits nor an overloaded patch starves the other.
    const auto deadline = WallClock::now() + 1ms;
    do
        interleave(work);
    while (isRunning && WallClock::now() < deadline && posted.try_dequeue(work));
}

void LiveEngine::State::publishFrame() {
    latency = pump.latency();
    underruns = pump.underruns();
    if (secondsComputed >= 0.25 || secondsSpent >= 0.25) {
        load = secondsSpent / secondsComputed;
        secondsSpent = secondsComputed = 0;
    }
    interleave(onFrame);
}

LiveEngine::LiveEngine(const Registry& registry, Host& host, EngineSettings settings, const AudioSettings& audio,
                       Work onFrame)
    : state_(std::make_unique<State>(registry, host, std::move(settings), audio, std::move(onFrame))) {
    steadyTheHeap();
    // std::thread cannot be given a stack size.
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, engineStackBytes);
    const auto run = [](void* state) -> void* {
        static_cast<State*>(state)->run();
        return nullptr;
    };
    const int error = pthread_create(&state_->thread, &attributes, run, state_.get());
    pthread_attr_destroy(&attributes);
    if (error != 0)
        throw std::system_error(error, std::generic_category(), "cannot start the engine's thread");
}

LiveEngine::~LiveEngine() {
    interrupt();
    post([state = state_.get()](Engine&) { state->isRunning = false; });
    pthread_join(state_->thread, nullptr);
}

void LiveEngine::post(Work work) {
    state_->posted.enqueue(std::move(work));
}

void LiveEngine::interrupt() {
    state_->engine->interrupt();
}

void LiveEngine::announceHold() {
    state_->pump.suspend();
    state_->wasHeldInTick = true;
}

LiveStatus LiveEngine::status() const {
    const auto [device, fault, sampleRate] = state_->supervisor.status();
    const Recorder* recording = state_->recording.get();
    return {.hasDevice = !device.empty(),
            .device = device.empty() ? "no device" : device,
            .fault = fault,
            .sampleRate = sampleRate,
            .latency = state_->latency,
            .underruns = state_->underruns,
            .load = state_->load,
            .longestTick = state_->longestTick,
            .hasRealTimePriority = state_->isRealTime,
            .isRecording = recording != nullptr && recording->isRunning(),
            .recordedSeconds = recording != nullptr ? recording->seconds() : 0};
}

Peaks LiveEngine::takePeaks() {
    return {state_->inputPeaks.take(state_->audio.inputChannels),
            state_->outputPeaks.take(state_->audio.outputChannels)};
}

const AudioSettings& LiveEngine::audioSettings() const {
    return state_->audio;
}

void LiveEngine::setAudioSettings(const AudioSettings& audio) {
    state_->audio = withinLimits(audio);
    state_->supervisor.reopen(state_->audio);
}

void LiveEngine::setVolume(float gain) {
    state_->volume = gain > 0 ? std::min(gain, 16.0F) : 0;
}

void LiveEngine::setTestTone(bool on) {
    state_->isToneOn = on;
}

void LiveEngine::playClip(std::vector<float> ticks) {
    post([state = state_.get(), ticks = std::move(ticks)](Engine&) mutable { state->clip.play(std::move(ticks)); });
}

void LiveEngine::startRecording(const std::string& file) {
    stopRecording();
    state_->recording = std::make_shared<Recorder>(file, state_->audio.outputChannels, status().sampleRate);
    post([state = state_.get(), recording = state_->recording](Engine&) { state->recorder = recording; });
}

std::string LiveEngine::stopRecording() {
    if (state_->recording == nullptr)
        return {};
    std::string fault = state_->recording->finish();
    state_->recording.reset();
    post([state = state_.get()](Engine&) { state->recorder.reset(); });
    return fault;
}

} // namespace cordage
