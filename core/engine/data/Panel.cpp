#include "core/engine/data/Panel.h"

#include "core/engine/canvas/Canvas.h"
#include "core/engine/canvas/Container.h"
#include "core/engine/data/DataHolder.h"
#include "core/engine/data/StateKeeper.h"
#include "core/patch/PatchFile.h"
#include "core/patch/model/Widgets.h"

#include <fmt/format.h>

namespace cordage {
namespace {

bool hasPanel(const Canvas& canvas) {
    return canvas.owner() != nullptr && canvas.properties()["graphOnParent"].flag() && !holdsCopies(*canvas.owner());
}

/// Without an origin, all of the canvas is scaled into its box.
bool showsOnPanel(const Canvas& canvas, const Box& box) {
    if (!hasPanel(canvas))
        return false;
    const Property::List& origin = canvas.properties()["graphOrigin"].list();
    const Property::List& size = canvas.properties()["graphSize"].list();
    const auto isWithin = [&](std::size_t axis, double place, double usual) {
        const double length = axis < size.size() && size[axis].number() > 0 ? size[axis].number() : usual;
        return place >= origin[axis].number() && place < origin[axis].number() + length;
    };
    return origin.size() < 2 || box.type == box_type::array ||
           (isWithin(0, box.at.x, 200) && isWithin(1, box.at.y, 140));
}

const Canvas* innerPanel(const Object& box) {
    return !box.canvases().empty() && hasPanel(*box.canvases()[0]) ? box.canvases()[0].get() : nullptr;
}

/// For any box but a subpatch.
Properties settingOf(Object& box) {
    Properties data;
    if (auto* holder = dynamic_cast<DataHolder*>(&box)) {
        holder->addSetting(data);
    } else if (innerPanel(box) != nullptr) {
        Box present = box.box();
        saveKeptState(box, present);
        for (const std::string_view key : {data_key::saved, data_key::inside})
            if (const Property& value = present.properties[key]; value != box.box().properties[key])
                data.set(key, value.isNull() ? Property(false) : value);
    }
    return data;
}

/// By index, because a [savestate] may edit the canvas.
Properties gatherSettings(const Canvas& canvas, const CanvasPath& path, std::vector<CanvasPath>& holders) {
    Properties all;
    for (std::size_t index = 0; hasPanel(canvas) && index < canvas.objects().size(); ++index) {
        Object& box = *canvas.objects()[index];
        if (!showsOnPanel(canvas, box.box()) || !box.box().properties["preset"].flag(true))
            continue;
        CanvasPath way = path;
        way.push_back(box.box().id);
        Properties data;
        if (const Canvas* inner = innerPanel(box); inner != nullptr && !inner->isFile()) {
            if (Properties inside = gatherSettings(*inner, way, holders); !inside.entries().empty())
                data.set(data_key::inside, std::move(inside));
        } else if (data = settingOf(box); !data.entries().empty()) {
            holders.push_back(std::move(way));
        }
        if (!data.entries().empty()) {
            data.set(data_key::kind, kindOf(box.box()));
            all.set(settingKey(canvas, box.box()), std::move(data));
        }
    }
    return all;
}

std::string_view nameOf(const Box& box) {
    for (const std::string_view property : {"name", "receive", "send"})
        if (const std::string_view name = box.properties[property].text(); !name.empty())
            return name;
    return box.text;
}

} // namespace

Properties panelSettings(const Canvas& copy) {
    std::vector<CanvasPath> holders;
    return gatherSettings(copy, {}, holders);
}

std::vector<CanvasPath> boxesWithSettings(const Canvas& copy) {
    std::vector<CanvasPath> holders;
    gatherSettings(copy, {}, holders);
    return holders;
}

std::string settingKey(const Canvas& canvas, const Box& box) {
    if (canvas.scope().parent == nullptr || formatOf(canvas.scope().file) != PatchFormat::Pd)
        return box.id;
    int place = 1;
    for (const auto& earlier : canvas.objects()) {
        if (earlier->box().id == box.id)
            break;
        place += earlier->box().type == box.type && nameOf(earlier->box()) == nameOf(box) ? 1 : 0;
    }
    return fmt::format("{}:{}:{}", box.type, nameOf(box), place);
}

std::vector<PanelPlace> panelsShowing(const Object& widget) {
    std::vector<PanelPlace> places;
    std::string key;
    for (const Object* box = &widget; showsOnPanel(box->canvas(), box->box()); box = box->canvas().owner()) {
        key = settingKey(box->canvas(), box->box()) + (key.empty() ? "" : "/") + key;
        if (box->canvas().isFile())
            places.push_back({box->canvas().owner(), key});
    }
    return places;
}

} // namespace cordage
