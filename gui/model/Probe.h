#pragma once

#include "core/engine/Host.h"
#include "gui/model/ProbeReading.h"

#include <QObject>

namespace cordage {

class Watcher;
class Workspace;

/// Listens to one outlet for as long as it lives. CanvasModel::probe makes one.
class Probe : public QObject {
    Q_OBJECT

public:
    Probe(Workspace& workspace, Address box, int outlet);
    ~Probe() override;

    const ProbeReading& reading() const { return reading_; }

Q_SIGNALS:
    /// At most once a frame.
    void changed();

private:
    Workspace& workspace_;
    std::shared_ptr<Watcher> watcher_;
    ProbeReading reading_;
};

} // namespace cordage
