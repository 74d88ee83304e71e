#include "gui/model/Panic.h"

#include "gui/model/Devices.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"

#include <QTimer>

namespace cordage {

void panic(Workspace& workspace, Devices& devices) {
    ServerLink& link = workspace.link();
    link.send(request::Interrupt());
    workspace.setDspOn(false);
    devices.setTestTone(false);
    // Further loops may be waiting ahead of this work.
    auto* insist = new QTimer(&workspace);
    insist->callOnTimeout([&link] { link.send(request::Interrupt()); });
    insist->start(std::chrono::milliseconds(50));
    const auto relent = [insist](const auto&) {
        insist->stop();
        insist->deleteLater();
    };
    link.ask(request::EndNotes(), insist, relent, relent);
}

} // namespace cordage
