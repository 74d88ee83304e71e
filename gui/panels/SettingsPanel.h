#pragma once

#include "core/io/AudioSettings.h"
#include "core/io/midi/MidiPorts.h"
#include "gui/model/Background.h"

#include <QScrollArea>

namespace cordage {

class Devices;
class PropertyForm;

/// Audio, MIDI and the search path. A change takes effect at once, and the patches play on.
class SettingsPanel : public QScrollArea {
public:
    explicit SettingsPanel(Devices& devices);

protected:
    void showEvent(QShowEvent* event) override;

private:
    struct Hardware {
        std::vector<AudioDeviceInfo> audio;
        MidiDevices midi;
        /// Whether it is in use, in words.
        std::string machineCode;
    };

    /// On another thread, because a driver may take seconds to answer.
    void scan();
    void rebuild();
    void addAudio(PropertyForm& form);
    void addMidi(PropertyForm& form);
    void addNetwork(PropertyForm& form);
    void addSearchPaths(PropertyForm& form);
    void addPersonalFolder(PropertyForm& form);

    Devices& devices_;
    Hardware hardware_;
    bool isScanning_ = false;
    Background scanner_;
};

} // namespace cordage
