#include "gui/model/Probe.h"

#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"

namespace cordage {

Probe::Probe(Workspace& workspace, Address box, int outlet) {
    watch_ = workspace.link().follow(request::WatchOutlet{std::move(box), outlet}, [this](ProbeReading reading) {
        reading_ = std::move(reading);
        Q_EMIT changed();
    });
}

} // namespace cordage
