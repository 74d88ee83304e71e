#include "gui/model/Devices.h"

#include "core/engine/CordFades.h"
#include "core/engine/LiveEngine.h"
#include "core/engine/Object.h"
#include "core/engine/Reload.h"
#include "core/engine/SignalEngine.h"
#include "core/patch/UserFolders.h"
#include "gui/link/EngineLink.h"
#include "gui/model/Catalogue.h"
#include "gui/model/ConsoleLog.h"
#include "gui/model/Workspace.h"
#include "objects/midi/MidiService.h"

#include <QDeadlineTimer>
#include <QThread>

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
    LiveEngine& live = workspace_.link().live();
    live.setAudioSettings(preferences_.audio);
    openMidi();
    sendSearchPaths();
    sendSignalOptions();
    sendNetworkRule();
    for (const QDeadlineTimer deadline(millisecondsForDevice); preferences_.audio.enabled && !deadline.hasExpired();) {
        if (const LiveStatus status = live.status(); status.hasDevice || !status.fault.empty())
            break;
        QThread::msleep(5);
    }
}

Devices::~Devices() = default;

void Devices::setAudio(const AudioSettings& audio) {
    preferences_.audio = audio;
    remember(&Preferences::audio, audio);
    workspace_.link().live().setAudioSettings(audio);
}

void Devices::setMidi(const MidiSettings& midi) {
    preferences_.midi = midi;
    remember(&Preferences::midi, midi);
    openMidi();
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
    sendNetworkRule();
}

void Devices::setTestTone(bool on) {
    if (on == std::exchange(isPlayingTestTone_, on))
        return;
    workspace_.link().live().setTestTone(on);
    Q_EMIT testToneChanged(on);
}

void Devices::openMidi() {
    if (!midiPorts_ && !preferences_.midi.enabled)
        return;
    if (!midiPorts_) {
        midiPorts_ = std::make_shared<MidiPorts>();
        workspace_.link().post([ports = midiPorts_](Engine& engine, EditorHost&) {
            engine.service<objects::MidiService>().connect(ports);
        });
    }
    for (const std::string& fault : midiPorts_->open(preferences_.midi))
        workspace_.console().add({false, fault});
}

void Devices::sendSignalOptions() {
    workspace_.link().post(
        [threads = preferences_.threads, fades = preferences_.fadesCords](Engine& engine, EditorHost&) {
            engine.signals().setOptions({.threads = threads});
            engine.signals().fades().setEnabled(fades);
        });
}

void Devices::sendNetworkRule() {
    workspace_.link().post([allows = preferences_.allowsRemote](Engine& engine, EditorHost&) {
        if (allows == engine.settings().listenBeyondLoopback)
            return;
        engine.setListenBeyondLoopback(allows);
        reloadAll(engine, [](const Object& box) { return box.declaration().name == "netreceive"; });
    });
}

void Devices::sendSearchPaths() {
    const auto paths = joinSearchPaths(extraPaths_, preferences_.searchPaths, preferences_.personalFolder);
    workspace_.catalogue().setUserFolders(paths);
    workspace_.link().post([paths](Engine& engine, EditorHost&) {
        engine.setSearchPaths(paths);
        retryBrokenBoxes(engine);
    });
}

} // namespace cordage
