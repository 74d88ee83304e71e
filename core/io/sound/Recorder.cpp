#include "core/io/sound/Recorder.h"

#include "core/io/Interleave.h"

#include <cmath>

namespace cordage {
namespace {

constexpr std::size_t bufferedSeconds = 4;

SoundFormat recordingFormat(const std::string& file) {
    return {.container = SoundFormat::containerOf(file).value_or(SoundFormat::Container::Wave)};
}

} // namespace

Recorder::Recorder(const std::string& file, int channels, double sampleRate)
    : writer_(file, recordingFormat(file), channels, static_cast<int>(std::lround(sampleRate))),
      channels_(static_cast<std::size_t>(channels)), sampleRate_(sampleRate), frames_(tickFrames * channels_),
      storage_(bufferedSeconds * static_cast<std::size_t>(sampleRate) * channels_), thread_([this] { drain(); }) {}

void Recorder::add(std::span<const float> tick, double sampleRate) {
    if (!isRunning_)
        return;
    if (tick.size() != frames_.size() || sampleRate != sampleRate_) {
        engineFault_ = "the recording ended when the rate or the channels changed";
        isRunning_ = false;
        return;
    }
    interleave<tickFrames>(tick.data(), frames_.data(), channels_);
    if (ring_.write(frames_))
        framesAdded_ += tickFrames;
    else
        engineFault_ = "the disk was too slow, so the recording has gaps";
}

void Recorder::drain() {
    std::vector<float> samples(8192 * channels_);
    try {
        for (bool isLastRound = false; !isLastRound;) {
            std::this_thread::sleep_for(std::chrono::milliseconds(50));
            isLastRound = !isRunning_;
            while (const std::size_t count = ring_.read(samples))
                writer_.write(std::span(samples).first(count));
            writer_.updateHeader();
        }
        writer_.close();
    } catch (const SoundFileError& error) {
        fileFault_ = error.what();
        isRunning_ = false;
    }
}

std::string Recorder::finish() {
    isRunning_ = false;
    if (thread_.joinable())
        thread_.join();
    return fileFault_.empty() ? engineFault_.load() : fileFault_;
}

} // namespace cordage
