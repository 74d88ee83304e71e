#pragma once

#include "core/dsp/Options.h"
#include "core/engine/Engine.h"
#include "core/io/AudioSettings.h"
#include "core/io/midi/MidiSettings.h"

#include <optional>
#include <stdexcept>

namespace cordage::cli {

enum ExitStatus : int { Done = 0, Failed = 1, WrongUsage = 2 };

/// A command line that makes no sense, whatever the files hold.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

using Words = std::vector<std::string>;

struct Options {
    /// `Nothing` follows --help and --version.
    enum class Command { Nothing, Edit, Play, Render, Convert, Check, Collect, Picture, Objects, Devices };
    Command command = Command::Nothing;

    Words patches;
    std::string output;
    /// The rate and the output channels are in `audio`.
    EngineSettings engine{.threads = 0};
    dsp::Options dsp;
    AudioSettings audio;
    MidiSettings midi;
    Words sends;
    /// The values of `$1` onward.
    std::string patchArguments;
    std::optional<double> duration;
    std::string inputSound;
    std::string midiFile;
    std::string format;
    std::string objectName;
    /// For OSC and FUDI; 0 for none.
    int port = 0;
    bool usesSettings = true;
    bool watch = false;
    bool normalize = false;
    bool dither = true;
    bool strict = false;
    bool profile = false;
    bool batch = false;
    bool printToStderr = false;
    bool json = false;
    bool markdown = false;
    /// For a picture.
    double scale = 2;
    bool dark = false;
};

/// Puts Cordage's words in place of Pd's flags. Throws UsageError.
Words translatePdFlags(const Words& arguments);
/// Throws UsageError.
Options parseOptions(const Words& arguments);
/// Adds the folders of the editor's settings and the personal folder to the search path, unless they are unwanted.
Options withUserFolders(Options options);

} // namespace cordage::cli
