#pragma once

#include "core/protocol/Reports.h"
#include "gui/model/Lease.h"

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
    void scan();
    void rebuild();
    void addAudio(PropertyForm& form);
    void addMidi(PropertyForm& form);
    void addNetwork(PropertyForm& form);
    void addSearchPaths(PropertyForm& form);
    void addPersonalFolder(PropertyForm& form);

    Devices& devices_;
    report::Hardware hardware_;
    bool isScanning_ = false;
    Lease scan_;
};

} // namespace cordage
