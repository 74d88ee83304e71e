#pragma once

#include "core/io/sound/SoundFile.h"

#include <functional>

namespace cordage {

class Engine;
class ResampledReader;

struct RenderJob {
    std::string file;
    /// A WAV file that would pass 4 GB is written as RF64.
    SoundFormat format{};
    double seconds = 0;
    bool normalize = false;
    /// For integer samples.
    bool dither = true;
    /// What adc~ hears. It must have the engine's input channels.
    ResampledReader* input = nullptr;
    /// If this is set and becomes true, the engine stops and the rest of the file is silence.
    const bool* hasQuit = nullptr;
    /// Told the fraction that is done, every few thousand frames. Returning false gives up, and writes nothing.
    std::function<bool(double)> progress{};

    std::size_t framesAt(double sampleRate) const;
};

/// Writes round(seconds * rate) frames of an engine's output, as fast as they can be computed. The caller has opened
/// the patch, sent loadbang and turned DSP on. The host is warned if the file clips. Throws SoundFileError, and an
/// old file is then whole.
void renderToFile(Engine& engine, const RenderJob& job);

} // namespace cordage
