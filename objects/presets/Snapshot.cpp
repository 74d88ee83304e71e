#include "objects/presets/Snapshot.h"

#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/message/Text.h"
#include "core/patch/BoxTraits.h"
#include "core/patch/model/Widgets.h"
#include "objects/array/ArrayOwner.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {
namespace {

/// Longer arrays hold sounds, not settings.
constexpr std::size_t longestArrayKept = 16384;

using Visit = std::function<void(const std::string& key, Object& object)>;

void visitHolders(const Canvas& canvas, const std::string& prefix, const Visit& visit) {
    for (const auto& object : canvas.objects()) {
        if (!object->box().properties["preset"].flag(true))
            continue;
        if (holdsPresetValue(object->box()) || dynamic_cast<ArrayOwner*>(object.get()) != nullptr)
            visit(prefix + object->box().id, *object);
        int copy = 0;
        for (const auto& inner : object->canvases()) {
            const bool isClone = object->declaration().name == "clone";
            visitHolders(*inner, prefix + object->box().id + (isClone ? "/" + std::to_string(copy++) : "") + "/",
                         visit);
        }
    }
}

bool hasTravel(const Box& box) {
    return box.type == box_type::slider || box.type == box_type::knob;
}

Property blend(const Box& box, const Property& from, const Property& to, double amount) {
    const bool areNumbers = std::holds_alternative<double>(from.value()) && std::holds_alternative<double>(to.value());
    if (from.isNull() || to.isNull())
        return from.isNull() ? to : from;
    if (!areNumbers || box.type == box_type::toggle || box.type == box_type::radio || amount == 0 || amount == 1)
        return amount < 0.5 ? from : to;
    if (!hasTravel(box) || from == to)
        return std::lerp(from.number(), to.number(), amount);
    const WidgetRange range = WidgetRange::of(box);
    return range.valueAt(std::lerp(range.fractionOf(from.number()), range.fractionOf(to.number()), amount));
}

void blendInto(Array& array, const Property::List& from, const Property::List& to, double amount) {
    const std::span<float> points = array.edit();
    for (std::size_t at = 0; at < std::min(points.size(), std::max(from.size(), to.size())); ++at) {
        const double first = (at < from.size() ? from : to)[at].number();
        const double second = (at < to.size() ? to : from)[at].number();
        points[at] = static_cast<float>(std::lerp(first, second, amount));
    }
}

Atoms gestureFor(const Box& box, const Property& value) {
    if (box.type == box_type::symbol)
        return {selectors::symbol, Symbol(value.text())};
    if (box.type != box_type::list)
        return {value.number()};
    Atoms words = parseAtoms(value.text());
    std::erase_if(words, [](const Atom& word) { return !word.isNumber() && !word.isSymbol(); });
    words.insert(words.begin(), selectors::list);
    return words;
}

} // namespace

Properties takeSnapshot(const Canvas& canvas) {
    Properties values;
    visitHolders(canvas, {}, [&](const std::string& key, Object& object) {
        auto* owner = dynamic_cast<ArrayOwner*>(&object);
        if (owner == nullptr) {
            values.set(key, object.view().fields()["value"]);
        } else if (owner->array().size() <= longestArrayKept) {
            Property::List points;
            for (const float point : owner->array().samples())
                points.emplace_back(std::isfinite(point) ? static_cast<double>(point) : 0.0);
            values.set(key, std::move(points));
        }
    });
    return values;
}

void recallSnapshot(Canvas& canvas, const Properties& values) {
    morphSnapshots(canvas, values, values, 0);
}

void morphSnapshots(Canvas& canvas, const Properties& from, const Properties& to, double amount) {
    amount = amount > 0 ? std::min(amount, 1.0) : 0;
    // What a widget outputs may edit the patch, so nothing is sent until the walk is over.
    std::vector<std::pair<Address, Atoms>> gestures;
    visitHolders(canvas, {}, [&](const std::string& key, Object& object) {
        if (from[key].isNull() && to[key].isNull())
            return;
        if (auto* owner = dynamic_cast<ArrayOwner*>(&object))
            blendInto(owner->array(), from[key].list(), to[key].list(), amount);
        else
            gestures.emplace_back(addressOf(object),
                                  gestureFor(object.box(), blend(object.box(), from[key], to[key], amount)));
    });
    const Engine& engine = canvas.engine();
    for (const auto& [address, message] : gestures)
        if (Object* widget = engine.findObject(address))
            widget->gesture(Message::from(message));
}

} // namespace cordage::objects
