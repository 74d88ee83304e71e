#pragma once

#include "gui/model/Preferences.h"

#include <QObject>

namespace cordage {

class ServerLink;
class Workspace;

/// Puts the user's choices of audio, MIDI and folders into effect.
class Devices : public QObject {
    Q_OBJECT

public:
    /// Waits a moment for the audio device, so that patches load at the rate that it turns out to have.
    /// `extraPaths` are searched first, and are not saved.
    Devices(Workspace& workspace, Preferences preferences, std::vector<std::string> extraPaths = {});
    ~Devices() override;

    ServerLink& link() const;
    const Preferences& preferences() const { return preferences_; }
    /// Each of these takes effect at once, and is saved.
    void setAudio(const AudioSettings& audio);
    void setMidi(const MidiSettings& midi);
    void setSearchPaths(std::vector<std::string> paths);
    void setThreads(int threads);
    void setFadesCords(bool fades);
    void setAllowsRemote(bool allows);

    bool isPlayingTestTone() const { return isPlayingTestTone_; }
    void setTestTone(bool on);

Q_SIGNALS:
    void testToneChanged(bool on);

private:
    void sendSearchPaths();
    void sendSignalOptions();

    Workspace& workspace_;
    Preferences preferences_;
    std::vector<std::string> extraPaths_;
    bool isPlayingTestTone_ = false;
};

} // namespace cordage
