#include "core/io/audio/AudioSupervisor.h"

#include "core/io/audio/AudioLink.h"

#include <utility>

namespace cordage::audio {

using namespace std::chrono_literals;

AudioSupervisor::AudioSupervisor(AudioSettings settings)
    : settings_(std::move(settings)), status_{{}, {}, settings_.sampleRate}, thread_([this] { run(); }) {}

AudioSupervisor::~AudioSupervisor() {
    {
        const std::scoped_lock lock(mutex_);
        isStopping_ = true;
    }
    wake_.notify_one();
    thread_.join();
}

void AudioSupervisor::reopen(const AudioSettings& settings) {
    {
        const std::scoped_lock lock(mutex_);
        settings_ = settings;
        isChanged_ = true;
    }
    wake_.notify_one();
}

AudioSupervisor::Status AudioSupervisor::status() const {
    const std::scoped_lock lock(mutex_);
    return status_;
}

void AudioSupervisor::setStatus(Status status) {
    const std::scoped_lock lock(mutex_);
    status_ = std::move(status);
}

bool AudioSupervisor::pause(std::chrono::milliseconds time) {
    std::unique_lock lock(mutex_);
    return !wake_.wait_for(lock, time, [this] { return isChanged_ || isStopping_; });
}

void AudioSupervisor::run() {
    std::unique_lock lock(mutex_);
    while (true) {
        wake_.wait(lock, [this] { return isChanged_ || isStopping_; });
        if (isStopping_)
            return;
        isChanged_ = false;
        status_ = {{}, {}, settings_.sampleRate};
        const AudioSettings settings = settings_;
        lock.unlock();
        keepOpen(settings);
        lock.lock();
    }
}

void AudioSupervisor::keepOpen(const AudioSettings& settings) {
    Connection timer{settings.sampleRate, settings.inputChannels, settings.outputChannels, settings.latency};
    if (!settings.enabled) {
        connections_.enqueue(timer);
        return;
    }
    constexpr auto firstRetry = 250ms;
    // Each try starts a process, so a device that has never been there is asked for less often than a lost one.
    auto slowestRetry = 16000ms;
    std::chrono::milliseconds retry = firstRetry;
    do {
        try {
            const AudioLink link(SharedAudio::Task::Stream, settings);
            awaitReady(link);
            // The engine keeps this rate if the device is lost, since it will most likely return with it.
            timer.sampleRate = link.shared()->sampleRate;
            Connection connection = timer;
            connection.device = link.shared();
            connections_.enqueue(std::move(connection));
            setStatus({std::string(link.shared()->outputDevice.view()), {}, timer.sampleRate});
            retry = firstRetry;
            slowestRetry = 4000ms;
            watch(link, timer.patience() + 1s);
        } catch (const std::runtime_error& error) {
            if (pause(0ms))
                setStatus({{}, error.what(), timer.sampleRate});
        }
        connections_.enqueue(timer);
    } while (pause(std::exchange(retry, std::min(retry * 2, slowestRetry))));
}

void AudioSupervisor::awaitReady(const AudioLink& link) {
    const auto deadline = std::chrono::steady_clock::now() + 10s;
    AudioLink::Event event = AudioLink::Event::None;
    while (event == AudioLink::Event::None && std::chrono::steady_clock::now() < deadline && pause(0ms))
        event = link.wait(20ms);
    if (event != AudioLink::Event::Ready)
        throw std::runtime_error(event == AudioLink::Event::Ended ? "the audio driver crashed"
                                                                  : "the audio driver does not answer");
    if (!link.shared()->fault.view().empty())
        throw std::runtime_error(std::string(link.shared()->fault.view()));
}

void AudioSupervisor::watch(const AudioLink& link, std::chrono::milliseconds patience) {
    constexpr auto step = 100ms;
    const SharedAudio& shared = *link.shared();
    unsigned callbacks = 0;
    for (auto silence = 0ms; pause(step); silence += step) {
        const unsigned latest = shared.callbacks;
        if (std::exchange(callbacks, latest) != latest)
            silence = 0ms;
        if (silence > patience || link.wait(0ms) == AudioLink::Event::Ended)
            throw std::runtime_error(std::string(shared.outputDevice.view()) + " has stopped");
    }
}

} // namespace cordage::audio
