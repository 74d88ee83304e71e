#include "gui/window/MidiLearn.h"

#include "core/patch/BoxTraits.h"
#include "core/protocol/Addresses.h"
#include "gui/canvas/CanvasView.h"
#include "gui/canvas/Workbench.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"
#include "gui/tabs/EditorArea.h"
#include "gui/tabs/Page.h"
#include "gui/window/Menus.h"

#include <QCursor>

namespace cordage {

namespace {

/// The selected widget, or else the one under the pointer, which is the way to those on a panel.
Address chosenWidget(const CanvasView& view) {
    canvas::Workbench& bench = view.workbench();
    if (const canvas::Item* item = bench.soleItem(); item != nullptr && canFollowController(item->box))
        return view.model().addressOf(item->box.id);
    const QPointF pointer = bench.viewport().toCanvas(QPointF(view.mapFromGlobal(QCursor::pos())));
    return bench.scene().widgetAt(pointer).value_or(Address());
}

} // namespace

MidiLearn::MidiLearn(Menus& menus, EditorArea& area) : area_(area) {
    menus.add("Sound", "Learn MIDI", "Ctrl+L", [this] {
        const CanvasView* view = area_.currentView();
        view != nullptr ? learn(chosenWidget(*view), view->model().address()) : learn({}, {});
    });
    area_.workspace().link().listen<report::ControllerLearnt>(
        this, [this](const report::ControllerLearnt& learnt) { tie(learnt); });
    connect(&area_, &EditorArea::pageAdded, this, [this](const Page& page) {
        connect(&page.view(), &CanvasView::learnRequested, this,
                [this, &page](const Address& widget) { learn(widget, page.address()); });
    });
}

void MidiLearn::learn(const Address& widget, const Address& view) {
    area_.workspace().link().ask(request::LearnController{widget, view}, this, [this](report::Verdict canLearn) {
        Q_EMIT notice(canLearn.isSo ? "Move a MIDI controller to tie it to this widget."
                                    : "Select one widget, or point at it, to tie it to a MIDI controller.");
    });
}

void MidiLearn::tie(const report::ControllerLearnt& learnt) {
    const auto& [keeper, key, channel, controller] = learnt;
    const auto model = area_.workspace().canvas(parentOf(keeper));
    const Box* box = model->patch().find(keeper.path.back());
    if (box == nullptr)
        return;
    Properties source;
    source.set("controller", controller);
    source.set("channel", channel);
    std::vector<edit::Step> steps;
    if (key.empty()) {
        for (const auto& [name, value] : source.entries())
            steps.emplace_back(edit::SetBoxProperty{box->id, name, value});
    } else {
        Properties ties = box->properties[controllersKey].fields();
        ties.set(key, std::move(source));
        steps.emplace_back(edit::SetBoxProperty{box->id, std::string(controllersKey), std::move(ties)});
    }
    if (model->edit(std::move(steps), "Learn MIDI"))
        Q_EMIT notice(QString("The widget now follows controller %1 on channel %2.").arg(controller).arg(channel));
}

} // namespace cordage
