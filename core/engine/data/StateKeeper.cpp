#include "core/engine/data/StateKeeper.h"

#include "core/engine/canvas/Canvas.h"
#include "core/engine/canvas/Container.h"
#include "core/engine/data/Panel.h"
#include "core/message/Text.h"
#include "core/patch/model/BoxData.h"

namespace cordage {
namespace {

/// Looks inside subpatches, but not inside other abstractions. It goes by index, since a keeper may edit the patch.
void forEachKeeper(const Canvas& canvas, const std::function<void(StateKeeper&)>& visit) {
    for (std::size_t index = 0; index < canvas.objects().size(); ++index) {
        Object& object = *canvas.objects()[index];
        if (auto* keeper = dynamic_cast<StateKeeper*>(&object))
            visit(*keeper);
        else if (!object.canvases().empty() && !object.canvases()[0]->isFile())
            forEachKeeper(*object.canvases()[0], visit);
    }
}

bool holdsFiles(const Object& object) {
    return !object.canvases().empty() && object.canvases()[0]->isFile();
}

} // namespace

void saveKeptState(Object& holder, Box& saved) {
    if (!holdsFiles(holder))
        return;
    Property::List lines;
    bool hasKeeper = false;
    for (std::size_t copy = 0; copy < holder.canvases().size(); ++copy) {
        forEachKeeper(*holder.canvases()[copy], [&](StateKeeper& keeper) {
            hasKeeper = true;
            for (Atoms& list : keeper.collectState()) {
                if (holdsCopies(holder))
                    list.emplace(list.begin(), copy);
                lines.emplace_back(formatAtoms(list, Digits::All));
            }
        });
    }
    saved.properties.set(data_key::saved, lines.empty() ? Property() : Property(std::move(lines)));
    Properties settings = hasKeeper ? Properties() : panelSettings(*holder.canvases()[0]);
    saved.properties.set(data_key::inside, settings.entries().empty() ? Property() : Property(std::move(settings)));
}

void restoreKeptState(Object& holder, const Property::List& lines) {
    if (!holdsFiles(holder))
        return;
    const bool numbered = holdsCopies(holder);
    for (const Property& line : lines) {
        Atoms list = parseAtoms(line.text());
        for (Atom& atom : list)
            if (!atom.isNumber())
                atom = Symbol(plainText(atom));
        const auto copy = static_cast<std::size_t>(numbered ? toInt(atomAt(list, 0).number()) : 0);
        if (copy < holder.canvases().size())
            forEachKeeper(*holder.canvases()[copy],
                          [&](StateKeeper& keeper) { keeper.restoreState(after(list, numbered ? 1 : 0)); });
    }
}

} // namespace cordage
