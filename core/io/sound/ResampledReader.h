#pragma once

#include "core/io/sound/SoundFile.h"

#include <vector>

struct soxr;

namespace cordage {

/// A sound file at the engine's rate, followed by silence. Throws SoundFileError.
class ResampledReader {
public:
    ResampledReader(const std::string& file, double sampleRate);

    int channels() const { return reader_.info().channels; }
    void read(std::span<float> interleaved);

private:
    std::size_t resample(std::span<float> interleaved);

    SoundReader reader_;
    std::unique_ptr<soxr, void (*)(soxr*)> resampler_;
    std::vector<float> buffer_;
    std::span<const float> unread_;
};

} // namespace cordage
