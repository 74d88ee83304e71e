#pragma once

#include "cli/Options.h"
#include "core/io/midi/MidiFile.h"
#include "core/patch/Patch.h"

namespace cordage::cli {

/// What `render` and `play` both do with an engine. Making one reads every file, so a bad one fails before anything
/// is written or heard.
class Performance {
public:
    Performance(const Options& options, Host& host);

    /// Opens the patches, sends loadbang, turns DSP on, and sets the messages and the MIDI file going. Call it once.
    void start(Engine& engine);

    /// One message of a --send.
    struct Cue {
        std::optional<double> milliseconds;
        Symbol receiver;
        Atoms message;
    };

private:
    const Options& options_;
    std::vector<Cue> cues_;
    std::vector<Patch> patches_;
    std::vector<MidiFileEvent> midi_;
};

} // namespace cordage::cli
