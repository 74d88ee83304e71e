#pragma once

#include "core/protocol/Reports.h"

// What a client asks of a server. Each is a plain value, and is listed in `Request` at the end.
//
// One that names an `Answer` gets exactly one report with its id: that, or Failed. One that names `News` gets any
// number of those. The rest get a report only if they fail. An address that leads nowhere is no failure, since the
// patch may have changed while the request was on its way.
namespace cordage {
namespace request {

// The engine's thread serves these, in order. Patches first.

/// Builds a patch in silence, and sends no loadbang. `file` gives it its name and its folder, and need not exist.
struct Open {
    using Answer = report::Opened;
    Patch patch;
    std::string file;
    bool isTrusted = false;
};
/// Lets a patch that has been opened be heard.
struct Start {
    Address root;
    bool sendsLoadbang = true;
};
struct Close {
    Address root;
};
/// Loads one copy of an abstraction afresh.
struct Revert {
    Address root;
};
/// Reloads every live copy of a file but those spared, and every broken box that the file may mend.
struct ReloadCopies {
    std::string file;
    std::vector<Address> spared;
};
/// After Relocate and a save: the patch looks for files from its new place, and uses the copies of those in `origins`.
struct MovePatch {
    Address root;
    std::string file;
    std::vector<std::string> origins;
};
/// Compiled objects that were refused are then loaded.
struct Trust {
    Address root;
};
struct IsTrusted {
    using Answer = report::Verdict;
    Address root;
};
/// The data of these boxes of a document or, with no list, of all. No other box's [savestate] is banged.
struct GetState {
    using Answer = report::State;
    Address root;
    std::optional<std::vector<CanvasPath>> boxes{};
};
struct GetConditions {
    using Answer = report::Conditions;
    Address root;
};
/// The first boxes, at any depth, whose text, label or names contain the query in any case.
struct Search {
    using Answer = report::Found;
    Address root;
    std::string query;
    std::size_t most = 0;
};
/// The boxes that hold an abstraction.
struct FindCopies {
    using Answer = report::Copies;
    std::string file;
};
struct GetTrail {
    using Answer = report::Trail;
    Address canvas;
};
struct SetVisible {
    Address canvas;
    bool isVisible = false;
};

// Editing and watching. What is watched is known by the id of the request that began it.

struct WatchDocument {
    using News = report::DocumentNews;
    Address root;
};
struct WatchCanvas {
    using News = report::CanvasNews;
    Address canvas;
};
struct WatchOutlet {
    using News = ProbeReading;
    Address box;
    int outlet = 0;
};
struct Unwatch {
    RequestId watch = 0;
};
/// Makes a change that the client's copy of a watched document has already.
struct EditDocument {
    RequestId document = 0;
    Edit change;
    /// The data that was taken by the edit that this one undoes.
    KeptId restored = 0;
    /// Where to keep the data of the boxes that this one removes or replaces.
    KeptId taken = 0;
};
/// The next news of a watched document is to hold all of it.
struct ResendDocument {
    RequestId document = 0;
};
struct Forget {
    KeptId kept = 0;
};
struct SetProfiling {
    bool isOn = false;
};
struct SetBreakpoints {
    std::vector<CordAddress> cords;
};
/// Lets the paused message go on. With `step`, the very next one pauses again.
struct Resume {
    bool step = false;
};
/// It is answered once all before it has been served, and with `publishes` after all news so far.
struct Ping {
    using Answer = report::Done;
    bool publishes = false;
};

// Playing. The first three wait while a message is paused, so a key's release cannot overtake its paused press.

/// Object::gesture, with the atoms read as a message box reads them.
struct Gesture {
    Address box;
    Atoms message;
};
/// A gesture in an array, a scalar or a text. What it changes is kept as part of the stroke.
struct Draw {
    KeptId stroke = 0;
    Address box;
    Atoms gesture;
};
/// Undoes a stroke or, the next time, redoes it.
struct FlipStroke {
    KeptId stroke = 0;
    Address box;
};
struct SendToInlet {
    Address box;
    int inlet = 0;
    Atoms message;
};
/// Words as in a message box after a semicolon: a name, then the message.
struct SendByName {
    Atoms words;
};
struct TakeSnapshot {
    using Answer = report::Snapshot;
    Address root;
};
/// Recalls a blend of two presets, from the first at 0 to the second at 1.
struct Morph {
    Address root;
    std::string from;
    std::string to;
    double amount = 0;
};
/// Answers whether the box can follow a MIDI controller. If so, ControllerLearnt tells of the next that moves.
struct LearnController {
    using Answer = report::Verdict;
    Address widget;
    /// The canvas on which the user sees it.
    Address view;
};
/// Ends every note, in the patches and on the MIDI outputs.
struct EndNotes {
    using Answer = report::Done;
};
/// Computes this much as fast as it can, unheard.
struct RunUnheard {
    double seconds = 0;
};
/// The gain of a filter box at each frequency, in cycles per sample. Its answer may be overtaken.
struct MeasureResponse {
    using Answer = report::Response;
    Address box;
    std::vector<double> frequencies;
};

// The engine's settings.

struct SetDsp {
    bool isOn = false;
};
struct SetSignalOptions {
    int threads = 0;
    bool fadesCords = true;
};
struct SetSearchPaths {
    std::vector<std::string> folders;
};
/// Whether netreceive may hear other machines.
struct AllowRemote {
    bool isAllowed = false;
};

// These are served at once, even while the engine is stuck.

/// Stops the message loop that is running, if one is.
struct Interrupt {};
struct SetAudio {
    AudioSettings audio;
};
struct SetMidi {
    MidiSettings midi;
};
/// A gain on what the device plays. Meters and recordings do not hear it.
struct SetVolume {
    float gain = 1;
};
struct SetTestTone {
    bool isOn = false;
};
/// Adds a clip to the output, once, in place of the last. An empty one is silence.
struct PlayClip {
    report::Clip clip;
};
struct StartRecording {
    using Answer = report::Done;
    std::string file;
};
/// It fails if the recording is not complete.
struct StopRecording {
    using Answer = report::Done;
};

// These do not need the running engine, and never wait for it.

/// Every built-in object, hidden ones included.
struct ListBuiltins {
    using Answer = report::Objects;
};
/// The compiled objects in these folders. It loads them, so the folders must be the user's own.
struct ListPlugIns {
    using Answer = report::Objects;
    std::vector<std::string> folders;
};
/// Makes the box aside, and answers with one object that has the ports that its arguments give it.
struct DescribeBox {
    using Answer = report::Objects;
    Box box;
    std::vector<std::string> searchPaths;
};
/// Before a patch that runs as `from` is saved as `to`: copies the files that it would lose.
struct Relocate {
    using Answer = report::Relocated;
    Patch patch;
    std::string from;
    std::string to;
};
/// Writes a patch into a new folder, with every file that it names.
struct Collect {
    using Answer = report::Collected;
    Patch patch;
    std::string runsAs;
    std::string folder;
    std::vector<std::string> searchPaths;
};
/// Whether a file's extension is that of a format of sound.
struct IsSoundName {
    using Answer = report::Verdict;
    std::string file;
};
struct InspectSound {
    using Answer = report::Sound;
    std::string file;
};

// Long jobs, each on a thread of its own.

/// Its one report may take seconds.
struct ScanHardware {
    using News = report::Hardware;
};
/// Renders the opening of a patch file.
struct RenderClip {
    using News = report::Clip;
    std::string file;
    double sampleRate = 48000;
    double seconds = 0;
};
/// Renders a patch from its loadbangs. An earlier file is replaced only on success.
struct ExportSound {
    using News = report::ExportNews;
    Patch patch;
    report::Conditions conditions;
    SoundTarget target;
};
/// Ends a long job early. An export still says that it is over.
struct Cancel {
    RequestId job = 0;
};

} // namespace request

using Request = std::variant<
    request::Open, request::Start, request::Close, request::Revert, request::ReloadCopies, request::MovePatch,
    request::Trust, request::IsTrusted, request::GetState, request::GetConditions, request::Search, request::FindCopies,
    request::GetTrail, request::SetVisible, request::WatchDocument, request::WatchCanvas, request::WatchOutlet,
    request::Unwatch, request::EditDocument, request::ResendDocument, request::Forget, request::SetProfiling,
    request::SetBreakpoints, request::Resume, request::Ping, request::Gesture, request::Draw, request::FlipStroke,
    request::SendToInlet, request::SendByName, request::TakeSnapshot, request::Morph, request::LearnController,
    request::EndNotes, request::RunUnheard, request::MeasureResponse, request::SetDsp, request::SetSignalOptions,
    request::SetSearchPaths, request::AllowRemote, request::Interrupt, request::SetAudio, request::SetMidi,
    request::SetVolume, request::SetTestTone, request::PlayClip, request::StartRecording, request::StopRecording,
    request::ListBuiltins, request::ListPlugIns, request::DescribeBox, request::Relocate, request::Collect,
    request::IsSoundName, request::InspectSound, request::ScanHardware, request::RenderClip, request::ExportSound,
    request::Cancel>;

} // namespace cordage
