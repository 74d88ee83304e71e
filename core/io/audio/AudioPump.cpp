#include "core/io/audio/AudioPump.h"

#include "core/io/Interleave.h"

namespace cordage::audio {
namespace {

std::size_t count(int channels) {
    return static_cast<std::size_t>(channels);
}

} // namespace

AudioPump::AudioPump(std::shared_ptr<SharedAudio> device, double latency)
    : device_(std::move(device)), latency_(latency),
      frames_(tickFrames * count(std::max(device_->inputChannels, device_->outputChannels))) {}

bool AudioPump::isDue() {
    if (framesQueued() + tickFrames <= waterMark())
        return true;
    if (device_->callbacks > 0)
        device_->isFed = true;
    return false;
}

std::chrono::microseconds AudioPump::nap() const {
    return std::chrono::microseconds(static_cast<int>(std::clamp(latency_ * 1000 / 8, 250.0, 20000.0)));
}

std::size_t AudioPump::waterMark() const {
    // A part of a period would delay the sound, and yet carry it through no callback.
    const std::size_t period = device_->period;
    const auto wanted = static_cast<std::size_t>(latency_ / 1000 * device_->sampleRate);
    // Whatever the setting, the ring has to hold what the device takes in one go.
    const std::size_t frames = std::max((wanted + period - 1) / period * period, device_->largestBurst + tickFrames);
    return std::min(frames + tickFrames - 1, device_->ringFrames) / tickFrames * tickFrames;
}

std::size_t AudioPump::framesQueued() const {
    return device_->outputRing().size() / count(device_->outputChannels);
}

std::uint64_t AudioPump::framesWritten() const {
    return device_->outputCounters.written / count(device_->outputChannels);
}

void AudioPump::readInput(std::span<float> input) {
    std::ranges::fill(input, 0.0F);
    if (device_->inputChannels == 0)
        return;
    SampleRing ring = device_->inputRing();
    const std::size_t channels = count(device_->inputChannels);
    const std::size_t available = ring.size() / channels;
    // A frame comes in for each that goes out. An underrun leaves input over, which would add to the latency for good.
    const std::size_t room = waterMark() - std::min(waterMark(), framesQueued());
    if (available > room + device_->largestBurst + tickFrames)
        ring.skip((available - room) * channels);
    if (ring.size() < tickFrames * channels)
        return;
    ring.read(std::span(frames_).first(tickFrames * channels));
    deinterleave<tickFrames>(frames_.data(), input.data(), channels);
}

void AudioPump::writeOutput(std::span<const float> output) {
    const std::size_t channels = count(device_->outputChannels);
    interleave<tickFrames>(output.data(), frames_.data(), channels);
    device_->outputRing().write(std::span(frames_).first(tickFrames * channels));
}

} // namespace cordage::audio
