#pragma once

#include "cli/CommandLine.h"
#include "core/io/midi/MidiFile.h"
#include "core/patch/model/Patch.h"

namespace cordage::cli {

/// A patch is trusted by --trust, or if the user has made or trusted it in the editor.
std::shared_ptr<Permissions> permissionsFor(const std::string& file, const Options& options);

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
    struct Piece {
        Patch patch;
        std::string file;
        std::shared_ptr<Permissions> permissions;
    };

    const Options& options_;
    std::vector<Cue> cues_;
    std::vector<Piece> patches_;
    std::vector<MidiFileEvent> midi_;
};

} // namespace cordage::cli
