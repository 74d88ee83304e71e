#include "gui/model/Probe.h"

#include "gui/link/EngineLink.h"
#include "gui/link/ProbeWatcher.h"
#include "gui/model/Workspace.h"

namespace cordage {

Probe::Probe(Workspace& workspace, Address box, int outlet) : workspace_(workspace) {
    auto receiver = whileAlive<ProbeReading>(this, [this](ProbeReading reading) {
        reading_ = std::move(reading);
        Q_EMIT changed();
    });
    watcher_ = std::make_shared<ProbeWatcher>(std::move(box), outlet, std::move(receiver));
    workspace_.link().watch(watcher_);
}

Probe::~Probe() {
    workspace_.link().unwatch(watcher_);
}

} // namespace cordage
