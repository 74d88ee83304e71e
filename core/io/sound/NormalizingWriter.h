#pragma once

#include "core/io/sound/SoundFile.h"

#include <cstdio>

namespace cordage {

/// Keeps samples in a temporary file until their peak is known, then writes them with a peak of 1.
/// Throws SoundFileError.
class NormalizingWriter {
public:
    NormalizingWriter();

    void write(std::span<const float> interleaved);
    void copyTo(SoundWriter& writer);

private:
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> waiting_;
    float peak_ = 0;
};

} // namespace cordage
