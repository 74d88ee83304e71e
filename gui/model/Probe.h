#pragma once

#include "core/protocol/Addresses.h"
#include "core/protocol/ProbeReading.h"
#include "gui/model/Lease.h"

#include <QObject>

namespace cordage {

class Workspace;

/// Listens to one outlet for as long as it lives. CanvasModel::probe makes one.
class Probe : public QObject {
    Q_OBJECT

public:
    Probe(Workspace& workspace, Address box, int outlet);

    const ProbeReading& reading() const { return reading_; }

Q_SIGNALS:
    /// At most once a frame.
    void changed();

private:
    Lease watch_;
    ProbeReading reading_;
};

} // namespace cordage
