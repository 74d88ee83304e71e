#pragma once

#include "core/dsp/Cubic.h"
#include "core/io/sound/ResampledReader.h"
#include "objects/soundfiles/DiskJobs.h"

#include <array>
#include <cmath>

namespace cordage::objects {

inline constexpr int mostSoundChannels = 64;

struct Recording {
    std::vector<std::vector<float>> channels;
    std::int64_t frames = 0;
    double sampleRate = 48000;

    /// A loop wraps round; otherwise there is silence beyond the ends.
    double at(std::size_t channel, double position, bool loops) const {
        const std::vector<float>& samples = channels[channel % channels.size()];
        const auto index = static_cast<std::int64_t>(position);
        if (index >= 1 && index + 2 < frames)
            return dsp::cubicAt(samples, position);
        std::array<float, 4> points{};
        std::int64_t frame = index - 1;
        for (float& point : points) {
            if (loops || (frame >= 0 && frame < frames))
                point = samples[static_cast<std::size_t>((frame + frames) % frames)];
            ++frame;
        }
        return dsp::cubicAt(points, 1 + position - static_cast<double>(index));
    }
};

/// Reads a piece at each step, so that files which stream on the same worker are not kept waiting.
class RecordingLoad : public DiskJob {
public:
    RecordingLoad(std::string file, double sampleRate, bool mixesDown) : file_(std::move(file)), mixesDown_(mixesDown) {
        recording.sampleRate = sampleRate;
    }

    Recording recording;
    /// Ends the job at its next step.
    std::atomic<bool> isAbandoned = false;

private:
    void open() {
        constexpr double mostSamples = 1 << 29;
        const SoundInfo info = SoundReader(file_).info();
        const double frames = std::round(static_cast<double>(info.frames) * recording.sampleRate / info.sampleRate);
        if (frames < 1)
            throw SoundFileError(file_ + ": there is no sound in it");
        if (info.channels > mostSoundChannels || frames * info.channels > mostSamples)
            throw SoundFileError(file_ + ": it is too large to hold in memory; readsf~ can stream it");
        recording.frames = static_cast<std::int64_t>(frames);
        recording.channels.resize(mixesDown_ ? 1 : static_cast<std::size_t>(info.channels));
        for (std::vector<float>& channel : recording.channels)
            channel.reserve(static_cast<std::size_t>(frames));
        reader_.emplace(file_, recording.sampleRate);
    }

    bool work() override {
        if (isAbandoned)
            return false;
        if (!reader_)
            open();
        const auto width = static_cast<std::size_t>(reader_->channels());
        const std::size_t first = recording.channels[0].size();
        const std::size_t count = std::min(static_cast<std::size_t>(recording.frames) - first, (1 << 19) / width);
        std::vector<float> piece(count * width);
        reader_->read(piece);
        for (std::vector<float>& channel : recording.channels)
            channel.resize(first + count);
        const float share = mixesDown_ ? 1 / static_cast<float>(width) : 1;
        for (std::size_t index = 0; index < piece.size(); ++index)
            recording.channels[mixesDown_ ? 0 : index % width][first + index / width] += piece[index] * share;
        if (std::ssize(recording.channels[0]) == recording.frames)
            reader_.reset();
        return reader_.has_value();
    }

    std::string file_;
    bool mixesDown_;
    std::optional<ResampledReader> reader_;
};

} // namespace cordage::objects
