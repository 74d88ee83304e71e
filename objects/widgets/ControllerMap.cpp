#include "objects/widgets/ControllerMap.h"

#include "core/engine/object/Object.h"
#include "core/patch/model/Widgets.h"
#include "objects/midi/MidiService.h"

#include <algorithm>

namespace cordage::objects {
namespace {

/// What a controller at this part of its travel means to a widget; nothing for a button that is being let go.
std::optional<double> controlledValue(const Box& box, int position) {
    const double fraction = position / 127.0;
    const bool isOn = position >= 64;
    if (box.type == box_type::bang)
        return isOn ? std::optional(1.0) : std::nullopt;
    if (box.type == box_type::toggle)
        return isOn ? widgetNumber(box, "nonzero") : 0;
    if (box.type == box_type::radio)
        return position * widgetInteger(box, "count") / 128;
    // A number box with no limits shows the controller's own value.
    const WidgetRange range = WidgetRange::of(box);
    const bool isUnlimited = range.min == range.max || std::abs(range.max - range.min) > 1e30;
    return isUnlimited ? position : range.valueAt(fraction);
}

} // namespace

ControllerMap::ControllerMap(Engine& engine) {
    engine.service<MidiService>().observeControls([this](int channel, int controller, int value) {
        move({channel, controller}, value);
    });
}

void ControllerMap::add(Object& widget, Source source) {
    widgets_.emplace_back(&widget, source);
}

void ControllerMap::remove(Object& widget) {
    std::erase_if(widgets_, [&](const auto& entry) { return entry.first == &widget; });
}

void ControllerMap::move(Source source, int value) {
    if (learner_)
        return std::exchange(learner_, nullptr)(source);
    // What a widget outputs may add or delete widgets.
    for (std::size_t index = 0; index < widgets_.size(); ++index) { // NOLINT(modernize-loop-convert)
        Object& widget = *widgets_[index].first;
        const auto [channel, controller] = widgets_[index].second;
        if (widget.retired() || controller != source.controller || (channel != 0 && channel != source.channel))
            continue;
        if (const auto number = controlledValue(widget.box(), value)) {
            const Atom atom(*number);
            widget.gesture(Message::simplest({&atom, 1}));
        }
    }
}

} // namespace cordage::objects
