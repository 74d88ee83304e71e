#include "core/server/EngineRequests.h"

#include "core/engine/Interleaver.h"
#include "core/engine/Trust.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/canvas/Reload.h"
#include "core/engine/data/Panel.h"
#include "core/engine/files/SaveElsewhere.h"
#include "core/engine/object/Name.h"
#include "core/engine/signal/CordFades.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/message/Text.h"
#include "core/patch/BoxTraits.h"
#include "core/patch/PresetList.h"
#include "core/server/BoxSearch.h"
#include "objects/midi/MidiService.h"
#include "objects/presets/Snapshot.h"

namespace cordage {
namespace {

std::string nameInTrail(const Canvas& canvas) {
    const Object* owner = canvas.owner();
    if (owner == nullptr)
        return {};
    const bool isCopy = owner->declaration().name == "clone";
    return captionOf(owner->box()) + (isCopy ? " · copy " + canvas.address().path.back() : "");
}

} // namespace

EngineSettings engineSettingsFor(const ServerSettings& settings) {
    return {.threads = settings.threads,
            .searchPaths = settings.searchPaths,
            .listenBeyondLoopback = settings.listenBeyondLoopback,
            .trustsPatches = settings.trustsPatches};
}

report::Opened serve(Engine& engine, request::Open& request) {
    const auto permissions = Permissions::forFile(request.file, request.isTrusted || engine.settings().trustsPatches);
    const Canvas& canvas = engine.open(std::move(request.patch), request.file, {}, permissions);
    engine.signals().setLeftOut(canvas, true);
    return {canvas.address()};
}

void serve(Engine& engine, const request::Start& request) {
    Canvas* canvas = engine.findCanvas({request.root.patch});
    if (canvas == nullptr)
        return;
    engine.signals().setLeftOut(*canvas, false);
    if (request.sendsLoadbang)
        canvas->loadbang();
}

void serve(Engine& engine, const request::Close& request) {
    if (Canvas* canvas = engine.findCanvas(request.root))
        engine.close(*canvas);
}

void serve(Engine& engine, const request::Revert& request) {
    if (const Canvas* canvas = engine.findCanvas(request.root); canvas != nullptr && canvas->owner() != nullptr)
        reload(*canvas->owner());
}

void serve(Engine& engine, const request::ReloadCopies& request) {
    reloadCopies(engine, request.file, request.spared);
}

void serve(Engine& engine, const request::MovePatch& request) {
    if (Canvas* canvas = engine.findCanvas(request.root))
        moveLivePatch(*canvas, request.file, {.origins = {request.origins.begin(), request.origins.end()}});
}

void serve(Engine& engine, const request::Trust& request) {
    if (const Canvas* canvas = engine.findCanvas(request.root)) {
        canvas->scope().permissions->isTrusted = true;
        retryBrokenBoxes(engine, request.root.patch);
    }
}

report::Verdict serve(Engine& engine, const request::IsTrusted& request) {
    const Canvas* canvas = engine.findCanvas({request.root.patch});
    return {canvas != nullptr && canvas->scope().permissions->isTrusted};
}

report::State serve(Engine& engine, const request::GetState& request) {
    report::State state;
    if (request.boxes) {
        for (const CanvasPath& path : *request.boxes) {
            Address address = request.root;
            address.path.insert(address.path.end(), path.begin(), path.end());
            if (Object* box = path.empty() ? nullptr : engine.findObject(address))
                state.boxes.emplace_back(path, Canvas::savedBox(*box));
            engine.interleaver().pause();
        }
    } else if (const Canvas* canvas = engine.findCanvas(request.root)) {
        state.whole = canvas->document(true);
    }
    if (const Canvas* canvas = engine.findCanvas(request.root))
        state.copysOwn = boxesWithSettings(*canvas);
    state.isTrusted = serve(engine, request::IsTrusted{request.root}).isSo;
    return state;
}

report::Conditions serve(Engine& engine, const request::GetConditions& request) {
    const EngineSettings& now = engine.settings();
    report::Conditions conditions{{},
                                  {now.threads, now.searchPaths, now.listenBeyondLoopback, now.trustsPatches},
                                  now.sampleRate,
                                  now.inputChannels,
                                  now.outputChannels};
    if (const Canvas* canvas = engine.findCanvas(request.root)) {
        const Permissions& permissions = *canvas->scope().permissions;
        conditions.file = canvas->scope().file;
        conditions.isTrusted = permissions.isTrusted;
        conditions.ownFolder = permissions.folder.string();
        conditions.chosenPaths.assign(permissions.chosen.begin(), permissions.chosen.end());
        conditions.widgets = objects::takeSnapshot(*canvas);
    }
    return conditions;
}

report::Found serve(Engine& engine, const request::Search& request) {
    const Canvas* canvas = request.query.empty() ? nullptr : engine.findCanvas(request.root);
    return {canvas != nullptr ? findBoxes(*canvas, request.query, request.most) : std::vector<FoundBox>()};
}

report::Copies serve(Engine& engine, const request::FindCopies& request) {
    return {copiesOf(engine, request.file)};
}

report::Trail serve(Engine& engine, const request::GetTrail& request) {
    report::Trail trail;
    for (const Canvas* canvas = engine.findCanvas(request.canvas); canvas != nullptr; canvas = canvas->parent())
        trail.canvases.emplace(trail.canvases.begin(), canvas->address(), nameInTrail(*canvas));
    return trail;
}

void serve(Engine& engine, const request::SetVisible& request) {
    const Atom flag(request.isVisible ? 1 : 0);
    if (const Canvas* canvas = engine.findCanvas(request.canvas); canvas != nullptr && canvas->controller() != nullptr)
        canvas->controller()->gesture({Symbol("visible"), {&flag, 1}});
}

void serve(Engine& engine, const request::Gesture& request) {
    if (Object* box = engine.findObject(request.box))
        box->gesture(Message::from(request.message));
}

void serve(Engine& engine, const request::SendToInlet& request) {
    Object* box = engine.findObject(request.box);
    if (box != nullptr && static_cast<std::size_t>(request.inlet) < box->inlets().size())
        box->receive(request.inlet, Message::from(request.message));
}

void serve(Engine& engine, const request::SendByName& request) {
    const Atoms& words = request.words;
    Symbol name;
    bool hasName = false;
    for (auto begin = words.begin(); begin != words.end();) {
        const auto end = std::find_if(begin, words.end(), [](const Atom& atom) { return atom.isSeparator(); });
        AtomSpan message(begin, end);
        if (!hasName && !message.empty()) {
            hasName = true;
            name = Symbol(plainText(message.front()));
            message = after(message, 1);
        }
        // Names such as #key are the client's own, and often have no listener.
        if (hasName && !engine.name(name).send(Message::from(message)) && !name.text().starts_with('#'))
            engine.host().report({true, "nothing receives '" + name.string() + "'"});
        if (end == words.end())
            break;
        if (end->kind() == Atom::Kind::Semicolon)
            hasName = false;
        begin = end + 1;
    }
}

report::Snapshot serve(Engine& engine, const request::TakeSnapshot& request) {
    const Canvas* canvas = engine.findCanvas(request.root);
    return {canvas != nullptr ? objects::takeSnapshot(*canvas) : Properties()};
}

void serve(Engine& engine, const request::Morph& request) {
    Canvas* canvas = engine.findCanvas(request.root);
    const PresetList presets(canvas != nullptr ? canvas->properties() : Properties());
    if (presets.find(request.from) != nullptr && presets.find(request.to) != nullptr)
        objects::morphSnapshots(*canvas, *presets.find(request.from), *presets.find(request.to), request.amount);
}

report::Done serve(Engine& engine, const request::EndNotes& /*request*/) {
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
    return {};
}

void serve(Engine& engine, const request::RunUnheard& request) {
    std::vector<float> output(static_cast<std::size_t>(engine.settings().outputChannels) * dsp::tickSize);
    for (int ticks = toInt(request.seconds * engine.settings().sampleRate / dsp::tickSize); ticks > 0; --ticks)
        engine.tick({}, output);
}

void serve(Engine& engine, const request::SetDsp& request) {
    engine.signals().setOn(request.isOn);
}

void serve(Engine& engine, const request::SetSignalOptions& request) {
    engine.signals().setOptions({.threads = request.threads});
    engine.signals().fades().setEnabled(request.fadesCords);
}

void serve(Engine& engine, const request::SetSearchPaths& request) {
    engine.setSearchPaths(request.folders);
    retryBrokenBoxes(engine);
}

void serve(Engine& engine, const request::AllowRemote& request) {
    if (request.isAllowed == engine.settings().listenBeyondLoopback)
        return;
    engine.setListenBeyondLoopback(request.isAllowed);
    reloadAll(engine, [](const Object& box) { return box.declaration().name == "netreceive"; });
}

} // namespace cordage
