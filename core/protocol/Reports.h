#pragma once

#include "core/protocol/BoxInfo.h"
#include "core/protocol/Breakpoint.h"
#include "core/protocol/ProbeReading.h"
#include "core/protocol/Values.h"

// What a server tells its client. Each is a plain value, and is listed in `Report` at the end.
namespace cordage {
namespace report {

// Answers.

struct Done {};
/// In place of any answer. It is the last report with its id.
struct Failed {
    std::string cause;
};
struct Verdict {
    bool isSo = false;
};
struct Opened {
    Address root;
};
/// A document's data. It is empty if the document has gone.
struct State {
    /// All of it, as a save would write it.
    std::optional<Patch> whole;
    /// Or single boxes, each after the way to it.
    std::vector<std::pair<CanvasPath, Box>> boxes{};
    /// In a copy of an abstraction: the boxes whose data is the copy's own, and does not belong in the file.
    std::vector<CanvasPath> copysOwn{};
    bool isTrusted = false;
};
/// All that another engine needs, beside the patch, to play it as it plays here.
struct Conditions {
    std::string file;
    ServerSettings settings{};
    double sampleRate = 48000;
    int inputChannels = 2;
    int outputChannels = 2;
    bool isTrusted = false;
    /// Where it may write even so, and what the user has picked in its file dialogs.
    std::string ownFolder{};
    std::vector<std::string> chosenPaths{};
    Properties widgets{};
};
/// The values of widgets and arrays, as a preset holds them.
struct Snapshot {
    Properties values;
};
struct Found {
    std::vector<FoundBox> boxes;
};
struct Copies {
    std::vector<Address> boxes;
};
/// The canvases from the top of a patch down to one. The first has no name.
struct Trail {
    std::vector<std::pair<Address, std::string>> canvases;
};
struct Response {
    /// 0 if the box is no filter.
    double sampleRate = 0;
    /// Empty if the filter is not linear, or if its ringing grows or never fades.
    std::vector<double> gains{};
    double millisecondsSpent = 0;
};
struct Objects {
    std::vector<ObjectInfo> objects;
};
/// What has been done so that a patch finds its files from another folder.
struct Relocated {
    /// Where the files were that have been copied.
    std::vector<std::string> origins{};
    /// A [declare] that the patch needs in order to find those that have not.
    std::optional<Box> declaration{};
    /// For the user; empty if nothing needed doing.
    std::string note{};
};
struct Collected {
    /// How many files were copied beside the patch.
    std::size_t files = 0;
    std::vector<std::string> warnings{};
};
struct Sound {
    /// False, with nothing else, for a file that is not named as a sound is.
    bool isSound = false;
    int sampleRate = 0;
    int channels = 0;
    std::int64_t frames = 0;
};
struct Hardware {
    std::vector<AudioDeviceInfo> audio;
    std::vector<std::string> midiInputs;
    std::vector<std::string> midiOutputs;
    /// Whether it is in use, in words.
    std::string machineCode;
};
/// Ticks of two channels, in which each channel's 64 samples follow the previous channel's.
struct Clip {
    std::vector<float> ticks;
};

// News of what is followed.

/// How the engine's copy of a file has moved on without the client.
struct DocumentNews {
    /// How many of the client's edits the engine had made before any of this.
    unsigned editsSeen = 0;
    /// The patch's changes to itself.
    std::vector<Edit> changes;
    /// In their place, the whole of it.
    std::optional<Patch> snapshot;
    /// The copy of an abstraction has been deleted or loaded afresh.
    bool isGone = false;
};
/// What is new in one live canvas.
struct CanvasNews {
    /// Sent first, and again whenever another canvas takes the place of this one.
    struct Identity {
        /// The top canvas of the file that this is part of.
        Address root;
        std::string file;
        /// The file's contents, if it is an abstraction.
        Patch contents;
        int instanceNumber = 0;
        Atoms arguments;
    };

    bool isGone = false;
    std::optional<Identity> identity;
    std::optional<std::vector<std::string>> searchFolders;
    std::vector<BoxId> removed;
    std::vector<std::pair<BoxId, BoxInfo>> boxes;
    std::vector<std::pair<BoxId, Property>> views;
    /// As shares of one core.
    std::optional<std::vector<std::pair<BoxId, double>>> costs;
};
struct ExportNews {
    /// From 0 to 1.
    double progress = 0;
    bool isOver = false;
    /// Empty if the file was written or the export was cancelled.
    std::string failure{};
    std::vector<Problem> problems{};
};

// Unasked.

struct PatchOpened {
    Address root;
    std::string file;
};
struct PatchClosed {
    Address root;
};
/// The patch wants what only the client can do, such as `vis 1`, `openpanel`, `trust` or `quit`.
struct PatchAsks {
    /// The box that asks or, when a canvas itself asks, that canvas.
    Address from;
    Atoms message;
};
struct DspChanged {
    bool isOn = false;
};
/// A message has stopped at a breakpoint or, with an empty chain, has gone on.
struct Paused {
    Chain chain;
};
struct ControllerLearnt {
    /// The box that stores the tie: the widget's own or, with a key, that of an abstraction whose panel shows it.
    Address keeper;
    std::string key;
    int channel = 0;
    int controller = 0;
};
struct Console {
    std::vector<ConsoleLine> lines;
};
/// It ends every batch of reports, even while the engine is stuck.
struct Status {
    bool hasDevice = false;
    std::string device;
    /// Why there is no device. Empty while there is one, while the first is being opened, and if none is wanted.
    std::string fault;
    /// What was asked for and is missing, although the device plays.
    std::string warning;
    double sampleRate = 0;
    /// From the engine to the speakers, in milliseconds.
    double latency = 0;
    unsigned underruns = 0;
    /// The time spent computing over the time computed: above 1 the engine cannot keep up.
    double load = 0;
    /// The slowest tick so far, in milliseconds.
    double longestTick = 0;
    /// Where the engine runs in the device's callback: the slowest one, and how many have outlasted their period.
    double longestCallback = 0;
    unsigned lateCallbacks = 0;
    bool hasRealTimePriority = false;
    bool isRecording = false;
    double recordedSeconds = 0;
    /// The largest magnitude in each output channel since the last Status, before clipping.
    std::vector<float> peaks;
    /// How many milliseconds ago the engine last got round to the client, which it does 60 times a second.
    double silence = 0;
};

} // namespace report

using Report =
    std::variant<report::Done, report::Failed, report::Verdict, report::Opened, report::State, report::Conditions,
                 report::Snapshot, report::Found, report::Copies, report::Trail, report::Response, report::Objects,
                 report::Relocated, report::Collected, report::Sound, report::Hardware, report::Clip,
                 report::DocumentNews, report::CanvasNews, ProbeReading, report::ExportNews, report::PatchOpened,
                 report::PatchClosed, report::PatchAsks, report::DspChanged, report::Paused, report::ControllerLearnt,
                 report::Console, report::Status>;

} // namespace cordage
