#include "gui/window/MidiLearn.h"

#include "gui/canvas/CanvasView.h"
#include "gui/link/Addresses.h"
#include "gui/link/EngineLink.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Workspace.h"
#include "gui/tabs/EditorArea.h"
#include "gui/tabs/Page.h"
#include "gui/window/Menus.h"
#include "objects/widgets/ControllerMap.h"

namespace cordage {

using objects::ControllerMap;

MidiLearn::MidiLearn(Menus& menus, EditorArea& area) : area_(area) {
    menus.add("Sound", "Learn MIDI", "Ctrl+L", [this] {
        const CanvasView* view = area_.currentView();
        const auto selected = view != nullptr ? view->selectedBoxes() : std::vector<BoxId>();
        learn(selected.size() == 1 ? view->model().addressOf(selected.front()) : Address());
    });
    connect(&area_, &EditorArea::pageAdded, this, [this](const Page& page) {
        connect(&page.view(), &CanvasView::learnRequested, this,
                [this, &page](const BoxId& box) { learn(page.model().addressOf(box)); });
    });
}

void MidiLearn::learn(const Address& widget) {
    const auto model = widget.patch != 0 ? area_.workspace().canvas(parentOf(widget)) : nullptr;
    const Box* box = model ? model->patch().find(widget.path.back()) : nullptr;
    const bool canLearn = box != nullptr && ControllerMap::canFollow(*box);
    Q_EMIT notice(canLearn ? "Move a MIDI controller to tie it to this widget."
                           : "Select one widget to tie to a MIDI controller.");
    const auto receiver = whileAlive<ControllerMap::Source>(
        this, [this, widget](ControllerMap::Source source) { tie(widget, source.channel, source.controller); });
    area_.workspace().link().post([receiver, canLearn](Engine& engine, EditorHost& host) {
        ControllerMap::Learner learner = [&host, receiver](ControllerMap::Source source) {
            host.outbox().send(receiver, source);
        };
        engine.service<ControllerMap>().learn(canLearn ? learner : nullptr);
    });
}

void MidiLearn::tie(const Address& widget, int channel, int controller) {
    const BoxId& id = widget.path.back();
    if (area_.workspace()
            .canvas(parentOf(widget))
            ->edit({edit::SetBoxProperty{id, "controller", controller}, edit::SetBoxProperty{id, "channel", channel}},
                   "Learn MIDI"))
        Q_EMIT notice(QString("The widget now follows controller %1 on channel %2.").arg(controller).arg(channel));
}

} // namespace cordage
