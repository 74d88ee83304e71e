#include "core/engine/canvas/Reload.h"

#include "core/engine/Engine.h"
#include "core/engine/canvas/Abstractions.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/data/Handover.h"
#include "core/engine/signal/CordFades.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/patch/model/Difference.h"

#include <filesystem>

namespace cordage {
namespace {

void collectBoxes(const Canvas& canvas, const BoxTest& wanted, std::vector<Address>& found) {
    for (const auto& object : canvas.objects()) {
        if (wanted(*object))
            found.push_back(addressOf(*object));
        else
            for (const auto& inner : object->canvases())
                collectBoxes(*inner, wanted, found);
    }
}

bool holdsFile(const Object& box, const std::filesystem::path& file) {
    const auto inside = box.canvases();
    if (inside.empty() || !inside.front()->isFile())
        return false;
    const std::filesystem::path source(inside.front()->scope().file);
    std::error_code ignored;
    return source.filename() == file.filename() && std::filesystem::equivalent(source, file, ignored);
}

} // namespace

std::vector<Address> findBoxes(Engine& engine, const BoxTest& wanted) {
    std::vector<Address> found;
    for (const auto& patch : engine.patches())
        collectBoxes(*patch, wanted, found);
    return found;
}

std::vector<Address> copiesOf(Engine& engine, const std::string& file) {
    return findBoxes(engine, [path = std::filesystem::path(file)](const Object& box) { return holdsFile(box, path); });
}

void reload(Object& box) {
    Canvas& canvas = box.canvas();
    Box same = box.box();
    Properties data;
    data.set(same.id, dataOf(box));
    dropHeldData(same);
    canvas.apply({edit::ReplaceBox{same}}, data);
    if (Object* fresh = canvas.find(same.id))
        Canvas::loadbang(*fresh);
}

/// Goes by addresses, because one box's loadbang may delete another.
void reloadAll(Engine& engine, const BoxTest& wanted) {
    for (const Address& address : findBoxes(engine, wanted))
        if (Object* box = engine.findObject(address))
            reload(*box);
}

/// Goes by addresses, because the patch plays on while its cords fade, and may change itself.
void editToMatch(Engine& engine, const Address& address, const Patch& wanted) {
    Canvas* canvas = engine.findCanvas(address);
    if (canvas == nullptr)
        return;
    applyDeclarations(canvas->scope(), wanted);
    // Subpatches come first, so that their ports are there for the cords.
    const Patch before = canvas->document(false);
    const std::vector<const Box*> matches = matchBoxes(before, wanted);
    for (std::size_t index = 0; index < matches.size(); ++index) {
        if (matches[index] != nullptr && wanted.boxes[index].patch) {
            Address inner = address;
            inner.path.push_back(matches[index]->id);
            editToMatch(engine, inner, *wanted.boxes[index].patch);
        }
    }
    if ((canvas = engine.findCanvas(address)) != nullptr)
        engine.signals().fades().apply(*canvas, stepsBetween(canvas->document(false), wanted));
}

void reloadCopies(Engine& engine, const std::string& file, const std::vector<Address>& spared) {
    const std::filesystem::path path(file);
    const std::string stem = path.stem().string();
    reloadAll(engine, [&](const Object& box) {
        if (!faultOf(box).empty())
            return box.box().text.find(stem) != std::string::npos;
        return holdsFile(box, path) &&
               (box.canvases().size() > 1 || std::ranges::count(spared, box.canvases().front()->address()) == 0);
    });
}

void retryBrokenBoxes(Engine& engine, int patch) {
    reloadAll(engine, [patch](const Object& box) {
        return !faultOf(box).empty() && (patch == 0 || addressOf(box).patch == patch);
    });
}

} // namespace cordage
