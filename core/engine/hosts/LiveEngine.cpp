#include "core/engine/hosts/LiveEngine.h"

#include "core/drivers/DriverSupervisor.h"
#include "core/engine/hosts/EngineLoop.h"
#include "core/platform/RealTime.h"

#include <algorithm>

namespace cordage {
namespace {

AudioSettings withinLimits(AudioSettings audio) {
    const auto limit = [](double value, double low, double high) { return value > low ? std::min(value, high) : low; };
    audio.sampleRate = limit(audio.sampleRate, 1000, 768000);
    audio.latency = audio.latency > 0 ? limit(audio.latency, 1, AudioSettings::maxLatency) : 0;
    audio.midiPorts = std::clamp(audio.midiPorts, 0, AudioSettings::maxMidiPorts);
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

} // namespace

struct LiveEngine::State {
    State(const Registry& registry, Host& host, EngineSettings settings, const AudioSettings& wanted, Work onFrame)
        : audio(withinLimits(wanted)), loop(registry, host, madeLive(std::move(settings), audio), std::move(onFrame),
                                            std::chrono::microseconds(1'000'000 / framesPerSecond)),
          supervisor(loop, audio) {}

    AudioSettings audio;
    std::shared_ptr<Recorder> recording;
    EngineLoop loop;
    drivers::DriverSupervisor supervisor;
};

LiveEngine::LiveEngine(const Registry& registry, Host& host, EngineSettings settings, const AudioSettings& audio,
                       Work onFrame)
    : state_(std::make_unique<State>(registry, host, std::move(settings), audio, std::move(onFrame))) {
    steadyTheHeap();
}

LiveEngine::~LiveEngine() {
    interrupt();
    state_->loop.finish();
}

void LiveEngine::post(Work work) {
    state_->loop.post(std::move(work));
}

void LiveEngine::interrupt() {
    state_->loop.interrupt();
}

void LiveEngine::announceHold() {
    state_->loop.hold();
}

LiveStatus LiveEngine::status() const {
    const DeviceStatus driver = state_->supervisor.status();
    const Recorder* recording = state_->recording.get();
    return {.hasDevice = !driver.device.empty(),
            .device = driver.device.empty() ? "no device" : driver.device,
            .fault = driver.fault,
            .warning = driver.warning,
            .sampleRate = driver.sampleRate,
            .latency = driver.latency,
            .underruns = driver.underruns,
            .load = state_->loop.shared().load,
            .longestTick = state_->loop.shared().longestTick,
            .longestCallback = driver.longestCallback,
            .lateCallbacks = driver.lateCallbacks,
            .hasRealTimePriority = driver.hasRealTimePriority,
            .isRecording = recording != nullptr && recording->isRunning(),
            .recordedSeconds = recording != nullptr ? recording->seconds() : 0};
}

Peaks LiveEngine::takePeaks() {
    return {state_->loop.shared().inputPeaks.take(state_->audio.inputChannels),
            state_->loop.shared().outputPeaks.take(state_->audio.outputChannels)};
}

const AudioSettings& LiveEngine::audioSettings() const {
    return state_->audio;
}

void LiveEngine::setAudioSettings(const AudioSettings& audio) {
    state_->audio = withinLimits(audio);
    state_->supervisor.reopen(state_->audio);
}

void LiveEngine::setVolume(float gain) {
    state_->loop.shared().volume = gain > 0 ? std::min(gain, 16.0F) : 0;
}

void LiveEngine::setTestTone(bool on) {
    state_->loop.shared().isToneOn = on;
}

void LiveEngine::playClip(std::vector<float> ticks) {
    post([state = state_.get(), ticks = std::move(ticks)](Engine&) mutable { state->loop.playClip(std::move(ticks)); });
}

void LiveEngine::startRecording(const std::string& file) {
    stopRecording();
    state_->recording = std::make_shared<Recorder>(file, state_->audio.outputChannels, status().sampleRate);
    post([state = state_.get(), recording = state_->recording](Engine&) { state->loop.setRecorder(recording); });
}

std::string LiveEngine::stopRecording() {
    if (state_->recording == nullptr)
        return {};
    std::string fault = state_->recording->finish();
    state_->recording.reset();
    post([state = state_.get()](Engine&) { state->loop.setRecorder(nullptr); });
    return fault;
}

} // namespace cordage
