#include "gui/model/Devices.h"

#include "core/patch/UserFolders.h"
#include "gui/model/Catalogue.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"

namespace cordage {
namespace {

constexpr int millisecondsForDevice = 1000;

/// Saves one choice, and not what the command line has put in place of the others.
template <class Value> void remember(Value Preferences::*member, const Value& value) {
    Preferences saved = Preferences::load();
    saved.*member = value;
    saved.save();
}

} // namespace

Devices::Devices(Workspace& workspace, Preferences preferences, std::vector<std::string> extraPaths)
    : workspace_(workspace), preferences_(std::move(preferences)), extraPaths_(std::move(extraPaths)) {
    ServerLink& link = workspace_.link();
    link.send(request::SetAudio{preferences_.audio});
    link.send(request::SetMidi{preferences_.midi});
    sendSearchPaths();
    sendSignalOptions();
    link.send(request::AllowRemote{preferences_.allowsRemote});
    if (preferences_.audio.enabled)
        link.waitUntil([&] { return link.status().hasDevice || !link.status().fault.empty(); }, millisecondsForDevice);
}

Devices::~Devices() = default;

ServerLink& Devices::link() const {
    return workspace_.link();
}

void Devices::setAudio(const AudioSettings& audio) {
    preferences_.audio = audio;
    remember(&Preferences::audio, audio);
    workspace_.link().send(request::SetAudio{audio});
}

void Devices::setMidi(const MidiSettings& midi) {
    preferences_.midi = midi;
    remember(&Preferences::midi, midi);
    workspace_.link().send(request::SetMidi{midi});
}

void Devices::setSearchPaths(std::vector<std::string> paths) {
    preferences_.searchPaths = std::move(paths);
    remember(&Preferences::searchPaths, preferences_.searchPaths);
    sendSearchPaths();
}

void Devices::setThreads(int threads) {
    preferences_.threads = threads;
    remember(&Preferences::threads, threads);
    sendSignalOptions();
}

void Devices::setFadesCords(bool fades) {
    preferences_.fadesCords = fades;
    remember(&Preferences::fadesCords, fades);
    sendSignalOptions();
}

void Devices::setAllowsRemote(bool allows) {
    preferences_.allowsRemote = allows;
    remember(&Preferences::allowsRemote, allows);
    workspace_.link().send(request::AllowRemote{allows});
}

void Devices::setTestTone(bool on) {
    if (on == std::exchange(isPlayingTestTone_, on))
        return;
    workspace_.link().send(request::SetTestTone{on});
    Q_EMIT testToneChanged(on);
}

void Devices::sendSignalOptions() {
    workspace_.link().send(request::SetSignalOptions{preferences_.threads, preferences_.fadesCords});
}

void Devices::sendSearchPaths() {
    const auto paths = joinSearchPaths(extraPaths_, preferences_.searchPaths, preferences_.personalFolder);
    workspace_.catalogue().setUserFolders(paths);
    workspace_.link().send(request::SetSearchPaths{paths});
}

} // namespace cordage
