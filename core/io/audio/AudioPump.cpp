#include "core/io/audio/AudioPump.h"

#include "core/io/Interleave.h"

#include <cmath>

namespace cordage::audio {
namespace {

/// A timer that has fallen further behind than this gives the time up, and does not race to make it good.
constexpr double longestBacklog = 0.25;
constexpr float gainStep = 1.0F / 1024;

std::size_t count(int channels) {
    return static_cast<std::size_t>(channels);
}

} // namespace

void AudioPump::connect(Connection connection, Clock::time_point now) {
    earlierUnderruns_ = underruns();
    connection_ = std::move(connection);
    isConnected_ = true;
    frames_.resize(tickFrames * count(std::max(connection_.inputChannels, connection_.outputChannels)));
    isStalled_ = false;
    lastCallback_ = timerStart_ = now;
    timerSeconds_ = 0;
}

void AudioPump::noticeStall(Clock::time_point now) {
    const unsigned callbacks = connection_.device->callbacks;
    if (callbacks != callbacks_) {
        callbacks_ = callbacks;
        lastCallback_ = timerStart_ = now;
        timerSeconds_ = 0;
    }
    isStalled_ = now - lastCallback_ > connection_.patience();
}

bool AudioPump::isDue(Clock::time_point now) {
    if (connection_.device != nullptr)
        noticeStall(now);
    if (usesDevice()) {
        if (framesQueued() + tickFrames <= waterMark())
            return true;
        if (callbacks_ > 0)
            connection_.device->isFed = true;
        return false;
    }
    const double elapsed = std::chrono::duration<double>(now - timerStart_).count();
    timerSeconds_ = std::max(timerSeconds_, elapsed - longestBacklog);
    return isConnected_ && timerSeconds_ <= elapsed;
}

void AudioPump::suspend() {
    if (connection_.device != nullptr)
        connection_.device->isFed = false;
}

std::chrono::microseconds AudioPump::nap() const {
    constexpr double longest = 20000;
    const double microseconds = usesDevice() ? std::clamp(connection_.latency * 1000 / 8, 250.0, longest) : longest;
    return std::chrono::microseconds(static_cast<int>(microseconds));
}

std::size_t AudioPump::waterMark() const {
    const SharedAudio& device = *connection_.device;
    // A part of a period would delay the sound, and yet carry it through no callback.
    const std::size_t period = device.period;
    const auto wanted = static_cast<std::size_t>(connection_.latency / 1000 * connection_.sampleRate);
    // Whatever the setting, the ring has to hold what the device takes in one go.
    const std::size_t frames = std::max((wanted + period - 1) / period * period, device.largestBurst + tickFrames);
    return std::min(frames + tickFrames - 1, device.ringFrames) / tickFrames * tickFrames;
}

std::size_t AudioPump::framesQueued() const {
    return connection_.device->outputRing().size() / count(connection_.device->outputChannels);
}

void AudioPump::readInput(std::span<float> input) {
    std::ranges::fill(input, 0.0F);
    if (!usesDevice() || connection_.device->inputChannels == 0)
        return;
    SampleRing ring = connection_.device->inputRing();
    const std::size_t channels = count(connection_.device->inputChannels);
    const std::size_t available = ring.size() / channels;
    // A frame comes in for each that goes out. An underrun leaves input over, which would add to the latency for good.
    const std::size_t room = waterMark() - std::min(waterMark(), framesQueued());
    if (available > room + connection_.device->largestBurst + tickFrames)
        ring.skip((available - room) * channels);
    if (ring.size() < tickFrames * channels)
        return;
    ring.read(std::span(frames_).first(tickFrames * channels));
    deinterleave<tickFrames>(frames_.data(), input.data(), channels);
}

void AudioPump::writeOutput(std::span<const float> output, float volume) {
    if (gain_ < 0)
        gain_ = volume;
    if (!usesDevice()) {
        timerSeconds_ += tickFrames / connection_.sampleRate;
        return;
    }
    const std::size_t channels = count(connection_.device->outputChannels);
    interleave<tickFrames>(output.data(), frames_.data(), channels);
    for (std::size_t frame = 0; frame < tickFrames; ++frame) {
        gain_ = std::clamp(volume, gain_ - gainStep, gain_ + gainStep);
        for (float& sample : std::span(frames_).subspan(frame * channels, channels))
            sample = std::isfinite(sample) ? std::clamp(sample * gain_, -1.0F, 1.0F) : 0;
    }
    connection_.device->outputRing().write(std::span(frames_).first(tickFrames * channels));
}

double AudioPump::latency() const {
    if (connection_.device == nullptr)
        return 0;
    return 1000 * (static_cast<double>(waterMark()) / connection_.sampleRate + connection_.device->deviceLatency);
}

unsigned AudioPump::underruns() const {
    return earlierUnderruns_ + (connection_.device != nullptr ? connection_.device->underruns.load() : 0);
}

} // namespace cordage::audio
