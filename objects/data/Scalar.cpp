#include "objects/data/Scalar.h"

#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Declare.h"
#include "core/message/AtomBuffer.h"
#include "core/message/Text.h"
#include "core/patch/model/Widgets.h"
#include "objects/data/DataList.h"

#include <fmt/format.h>

namespace cordage::objects {

Scalar::Scalar(const Setup& setup) : Object(setup), datum_(DataStore::of(*this).listOf(canvas())->dataFor(box())) {
    if (datum_ == nullptr)
        throw BadArguments(
            fmt::format("there is no template named '{}'", plainText(atomAt(parseAtoms(box().text), 0))));
    datum_->setOwner(this);
}

Scalar::~Scalar() {
    if (datum_->owner() == this)
        datum_->setOwner(nullptr);
}

Class Scalar::declare() {
    return Declare<Scalar>("#scalar", "One item of a data structure.").boxType(box_type::scalar).hidden();
}

Scalar* Scalar::at(const Place& place) {
    const bool isWhole = place.records != nullptr && !place.records->isArray();
    return isWhole ? dynamic_cast<Scalar*>(place.records->datum().owner()) : nullptr;
}

Point Scalar::position() const {
    const DataStore& store = datum_->store();
    return {datum_->records().numberNamed(0, store.x), datum_->records().numberNamed(0, store.y)};
}

std::size_t Scalar::index() const {
    const auto objects = canvas().objects();
    const std::size_t guess = std::min(index_, objects.size());
    for (std::size_t distance = 0; distance <= objects.size(); ++distance)
        for (const std::size_t candidate : {guess + distance, guess - distance})
            if (candidate < objects.size() && objects[candidate].get() == this)
                return index_ = candidate;
    return objects.size();
}

void Scalar::save(Box& box) {
    box.text = formatAtoms(writeScalar(*datum_), Digits::All);
}

Sketch Scalar::sketch() const {
    Sketch drawn;
    const Point origin = position();
    drawn.addRecord(datum_->records(), 0, origin);
    // With no [struct] to say how it looks, a scalar still has to be found.
    if (datum_->records().type().box() == nullptr)
        drawn.addShape({.points = {origin, origin}, .lineWidth = 3});
    return drawn;
}

Property Scalar::view() const {
    return sketch().view().toProperty();
}

void Scalar::gesture(const Message& message) {
    const auto number = [&](std::size_t index) { return atomAt(message.arguments, index).number(); };
    const Symbol what = message.selector;
    if (what == "click") {
        notify("click", Atoms{number(0) - position().x, number(1) - position().y});
    } else if (what == "grab") {
        grab(toInt(number(0)));
    } else if (what == "drag" && held_) {
        held_->drag(datum_->store(), {number(0), number(1)}, number(2));
        notify("change");
    } else if (what == "type" && held_ && held_->kind == ScalarView::Handle::Kind::Number) {
        held_->start.y = number(0);
        held_->drag(datum_->store(), {}, 0);
        notify("change");
    } else if (what == "insert" || what == "remove") {
        changeElements(toInt(number(0)), what == "insert");
    } else if (what == "restore" && atomAt(message.arguments, 0).symbol() == datum_->records().type().name()) {
        AtomSpan fields = after(message.arguments, 1);
        readFields(*datum_, fields);
        notify("change");
    } else if (what == "displace") {
        displace({number(0), number(1)});
    } else if ((what == "select" && !isSelected_) || (what == "deselect" && isSelected_)) {
        isSelected_ = !isSelected_;
        notify(what.text());
    }
}

void Scalar::grab(int handle) {
    const Sketch drawn = sketch();
    const Grip* grip = drawn.grip(handle);
    held_ = grip != nullptr ? std::optional(*grip) : std::nullopt;
}

void Scalar::displace(Point distance) {
    const Point from = position();
    Operand(Atom(datum_->store().x)).setCoordinate(datum_->records(), 0, from.x + distance.x);
    Operand(Atom(datum_->store().y)).setCoordinate(datum_->records(), 0, from.y + distance.y);
    notify("displace", Atoms{distance.x, distance.y});
}

void Scalar::changeElements(int handle, bool adding) {
    const Sketch drawn = sketch();
    const Grip* grip = drawn.grip(handle);
    const Place place = grip != nullptr && drawn.isElement(handle) ? datum_->store().resolve(grip->record) : Place();
    if (place.records == nullptr)
        return;
    Records& elements = *place.records;
    if (adding && elements.resize(elements.size() + 1)) {
        for (std::size_t index = elements.size() - 1; index > place.index + 1; --index)
            elements.swap(index, index - 1);
        for (std::size_t field = 0; field < elements.layout().size(); ++field)
            if (elements.layout()[field].isPlain())
                elements.setPlain(place.index + 1, field, elements.plain(place.index, field));
        held_ = *grip;
        held_->record = elements.pointer(place.index + 1);
    } else if (!adding) {
        for (std::size_t index = place.index; index + 1 < elements.size(); ++index)
            elements.swap(index, index + 1);
        elements.resize(elements.size() - 1);
    }
    notify("change");
}

void Scalar::notify(std::string_view event, AtomSpan details) const {
    Object* definition = datum_->records().type().box();
    if (definition == nullptr)
        return;
    AtomBuffer arguments;
    arguments.append(Atom(pointer()));
    arguments.append(details);
    definition->outlet().send({Symbol(event), arguments});
}

} // namespace cordage::objects
