#include "gui/window/MidiLearn.h"

#include "core/engine/Canvas.h"
#include "core/engine/data/Panel.h"
#include "gui/canvas/CanvasView.h"
#include "gui/canvas/Workbench.h"
#include "gui/link/Addresses.h"
#include "gui/link/EngineLink.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Workspace.h"
#include "gui/tabs/EditorArea.h"
#include "gui/tabs/Page.h"
#include "gui/window/Menus.h"
#include "objects/widgets/ControllerMap.h"

#include <QCursor>

namespace cordage {

using objects::ControllerMap;

namespace {

/// The selected widget, or else the one under the pointer, which is the way to those on a panel.
Address chosenWidget(const CanvasView& view) {
    canvas::Workbench& bench = view.workbench();
    if (const canvas::Item* item = bench.soleItem(); item != nullptr && ControllerMap::canFollow(item->box))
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
    connect(&area_, &EditorArea::pageAdded, this, [this](const Page& page) {
        connect(&page.view(), &CanvasView::learnRequested, this,
                [this, &page](const Address& widget) { learn(widget, page.address()); });
    });
}

void MidiLearn::learn(const Address& widget, const Address& view) {
    using Tie = std::pair<Keeper, ControllerMap::Source>;
    const auto tell = whileAlive<bool>(this, [this](bool canLearn) {
        Q_EMIT notice(canLearn ? "Move a MIDI controller to tie it to this widget."
                               : "Select one widget, or point at it, to tie it to a MIDI controller.");
    });
    const auto receiver = whileAlive<Tie>(
        this, [this](const Tie& learnt) { tie(learnt.first, learnt.second.channel, learnt.second.controller); });
    area_.workspace().link().post([widget, view, tell, receiver](Engine& engine, EditorHost& host) {
        const Object* object = engine.findObject(widget);
        const bool canLearn = object != nullptr && ControllerMap::canFollow(object->box());
        host.outbox().send(tell, canLearn);
        if (!canLearn)
            return engine.service<ControllerMap>().learn(nullptr);
        Keeper keeper{widget};
        for (const auto& [holder, key] : panelsShowing(*object))
            if (isWithin(holder->canvas().address(), view))
                keeper = {addressOf(*holder), key};
        engine.service<ControllerMap>().learn([&host, receiver, keeper](ControllerMap::Source source) {
            host.outbox().send(receiver, {keeper, source});
        });
    });
}

void MidiLearn::tie(const Keeper& keeper, int channel, int controller) {
    const auto model = area_.workspace().canvas(parentOf(keeper.box));
    const Box* box = model->patch().find(keeper.box.path.back());
    if (box == nullptr)
        return;
    Properties source;
    source.set("controller", controller);
    source.set("channel", channel);
    std::vector<edit::Step> steps;
    if (keeper.key.empty()) {
        for (const auto& [name, value] : source.entries())
            steps.emplace_back(edit::SetBoxProperty{box->id, name, value});
    } else {
        Properties ties = box->properties[controllersKey].fields();
        ties.set(keeper.key, std::move(source));
        steps.emplace_back(edit::SetBoxProperty{box->id, std::string(controllersKey), std::move(ties)});
    }
    if (model->edit(std::move(steps), "Learn MIDI"))
        Q_EMIT notice(QString("The widget now follows controller %1 on channel %2.").arg(controller).arg(channel));
}

} // namespace cordage
