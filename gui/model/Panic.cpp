#include "gui/model/Panic.h"

#include "core/engine/Canvas.h"
#include "core/engine/Class.h"
#include "core/engine/LiveEngine.h"
#include "core/engine/Object.h"
#include "core/engine/Reload.h"
#include "gui/link/EngineLink.h"
#include "gui/model/Devices.h"
#include "gui/model/Workspace.h"
#include "objects/midi/MidiService.h"

#include <QTimer>

namespace cordage {
namespace {

void endNotes(Engine& engine) {
    engine.service<objects::MidiService>().releaseInputs();
    // In the order in which notes pass through them, so that each is left only with what is still stuck.
    for (const auto& [name, message] : {std::pair("keyboard", "flush"), {"makenote", "stop"}, {"poly", "stop"}}) {
        const auto holdsNotes = [name = std::string_view(name)](const Object& box) {
            return box.declaration().name == name || box.declaration().boxType == name;
        };
        for (const Address& address : findBoxes(engine, holdsNotes))
            if (Object* box = engine.findObject(address))
                box->receive(0, {Symbol(message), {}});
    }
    engine.service<objects::MidiService>().silenceOutputs();
}

} // namespace

void panic(Workspace& workspace, Devices& devices) {
    LiveEngine& live = workspace.link().live();
    live.interrupt();
    workspace.setDspOn(false);
    devices.setTestTone(false);
    // Further loops may be waiting ahead of this work.
    auto* insist = new QTimer(&workspace);
    insist->callOnTimeout([&live] { live.interrupt(); });
    insist->start(std::chrono::milliseconds(50));
    const auto work = [](Engine& engine) {
        endNotes(engine);
        return true;
    };
    workspace.link().ask(work, insist, [insist](bool) {
        insist->stop();
        insist->deleteLater();
    });
}

} // namespace cordage
