#include "core/engine/data/Handover.h"

#include "core/engine/Interleaver.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/canvas/Container.h"
#include "core/engine/canvas/Factory.h"
#include "core/engine/data/DataHolder.h"
#include "core/engine/data/StateKeeper.h"

#include <algorithm>
#include <map>

namespace cordage {
namespace {

constexpr std::string_view heldKey = "heldData";

/// Sorted as Properties are, so that many thousands can be filed in linear time.
using DataById = std::map<BoxId, Properties, std::less<>>;

Properties asProperties(DataById all) {
    Properties filed;
    for (auto& [id, data] : all)
        if (!data.entries().empty())
            filed.set(id, std::move(data));
    return filed;
}

DataById byId(const Properties& filed) {
    DataById all;
    for (const auto& [id, data] : filed.entries())
        all.emplace_hint(all.end(), id, data.fields());
    return all;
}

bool isSubpatch(const Object& box) {
    return !box.canvases().empty() && !box.canvases()[0]->isFile();
}

/// By index, because a [savestate] or a pause may edit the canvas.
Properties dataInside(const Canvas& canvas) {
    DataById all;
    for (std::size_t index = 0; index < canvas.objects().size(); ++index) {
        Object& box = *canvas.objects()[index];
        if (Properties data = dataOf(box); !data.entries().empty())
            all[box.box().id] = std::move(data);
    }
    return asProperties(std::move(all));
}

/// The next box may have been typed afresh, so what is known to be data is taken even where it has not changed.
Properties differences(const Box& made, const Box& present) {
    constexpr std::array<std::string_view, 5> dataKeys{data_key::samples, data_key::saved, data_key::inside, "contents",
                                                       "program"};
    Properties data;
    for (const auto& [name, value] : present.properties.entries())
        if (std::ranges::count(dataKeys, name) > 0 || value != made.properties[name])
            data.set(name, value);
    for (const auto& [name, value] : made.properties.entries())
        if (present.properties[name].isNull())
            data.set(name, false);
    if (present.text != made.text)
        data.set(data_key::text, Property::List{made.text, present.text});
    return data;
}

Object* findBelow(const Canvas& top, const CanvasPath& path) {
    Object* box = nullptr;
    for (const Canvas* canvas = &top; const BoxId& id : path) {
        if (canvas == nullptr || (box = canvas->find(id)) == nullptr)
            return nullptr;
        canvas = box->canvases().empty() ? nullptr : box->canvases()[0].get();
    }
    return box;
}

void addMovedData(const Canvas& canvas, const std::vector<Edit::Move>& moves, DataById& given) {
    std::map<BoxId, DataById> movedInto;
    for (const auto& [from, to] : moves)
        if (Object* box = findBelow(canvas, from)) {
            Properties& data = to.size() == 1 ? given[to[0]] : movedInto[to[0]][to[1]];
            data = mergeData(std::move(data), dataOf(*box));
        }
    for (auto& [holder, inside] : movedInto) {
        Properties data;
        data.set(data_key::inside, asProperties(std::move(inside)));
        given[holder] = mergeData(std::move(given[holder]), data);
    }
}

} // namespace

Properties dataOf(Object& box) {
    box.engine().interleaver().pause();
    if (const Property& held = box.box().properties[heldKey]; isBroken(box) && !held.isNull())
        return held.fields();
    Properties data;
    if (isSubpatch(box)) {
        if (Properties inside = dataInside(*box.canvases()[0]); !inside.entries().empty())
            data.set(data_key::inside, std::move(inside));
    } else {
        Box present = box.box();
        box.save(present);
        saveKeptState(box, present);
        data = differences(box.box(), present);
    }
    if (auto* holder = dynamic_cast<DataHolder*>(&box))
        holder->addData(data);
    if (data.entries().empty())
        return data;
    if (holdsCopies(box))
        data.set(data_key::copies, static_cast<double>(box.canvases().size()));
    data.set(data_key::kind, kindOf(box.box()));
    return data;
}

Handover prepareHandover(Canvas& canvas, const Edit& change, const Properties& restored) {
    DataById taken;
    DataById given = byId(restored);
    const auto take = [&](const BoxId& id) {
        Object* box = canvas.find(id);
        Properties data = box != nullptr ? dataOf(*box) : Properties();
        if (!data.entries().empty())
            taken[id] = data;
        return data;
    };
    for (const edit::Step& step : change.steps) {
        if (const auto* removal = std::get_if<edit::RemoveBox>(&step)) {
            take(removal->id);
        } else if (const auto* replacement = std::get_if<edit::ReplaceBox>(&step)) {
            const Box& next = replacement->box;
            if (Properties present = take(next.id); change.inherits) {
                const auto [data, isNew] = given.try_emplace(next.id, present);
                if (!isNew)
                    data->second = mergeData(std::move(data->second), dataThatFits(std::move(present), next));
            }
        } else if (const auto* set = std::get_if<edit::SetBoxProperty>(&step); set != nullptr && set->name == "size") {
            const Properties present = take(set->id);
            if (const auto data = given.find(set->id); data != given.end())
                data->second = mergeData(std::move(data->second), present);
        }
    }
    addMovedData(canvas, change.moves, given);
    return {asProperties(std::move(taken)), asProperties(std::move(given))};
}

Box holdingOnTo(Box broken, const Properties& data) {
    Box holding = withData(std::move(broken), data);
    holding.properties.set(heldKey, data);
    return holding;
}

void dropHeldData(Box& box) {
    box.properties.set(heldKey, {});
}

void outputSettings(Object& box) {
    if (isSubpatch(box)) {
        const Canvas& inner = *box.canvases()[0];
        for (std::size_t index = 0; index < inner.objects().size(); ++index) // NOLINT(modernize-loop-convert): may grow
            outputSettings(*inner.objects()[index]);
    } else if (auto* holder = dynamic_cast<DataHolder*>(&box); holder != nullptr && !box.retired()) {
        holder->outputSetting();
    }
}

} // namespace cordage
