#pragma once

#include "core/engine/hosts/OfflineRender.h"

#include <cstdio>

namespace cordage::cli {

/// Redirects a render to standard output, where nothing can be written over. WAV and raw samples flow as they are
/// computed. The other types need their header mended at the end, and so wait in a temporary file.
class PipedOutput {
public:
    /// Changes the job's file and format. Throws SoundFileError.
    PipedOutput(RenderJob& job, int channels, double sampleRate);

    /// After the render. Throws SoundFileError.
    void finish();

private:
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> waiting_{nullptr, std::fclose};
    /// A WAV chunk has an even size.
    bool needsPadding_ = false;
};

} // namespace cordage::cli
