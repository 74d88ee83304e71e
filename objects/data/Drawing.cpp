#include "objects/data/Drawing.h"

#include "core/patch/model/DigitColour.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {

/// The drawing instructions of each canvas, so that drawing a scalar need not search among boxes.
class CanvasDrawings : public Service {
public:
    std::span<const Drawing* const> in(const Canvas& canvas) const {
        const auto found = drawings_.find(&canvas);
        return found != drawings_.end() ? found->second : std::span<const Drawing* const>();
    }
    void add(const Drawing& drawing) { drawings_[&drawing.canvas()].push_back(&drawing); }
    void remove(const Drawing& drawing) {
        auto& neighbours = drawings_[&drawing.canvas()];
        std::erase(neighbours, &drawing);
        if (neighbours.empty())
            drawings_.erase(&drawing.canvas());
    }

private:
    std::unordered_map<const Canvas*, std::vector<const Drawing*>> drawings_;
};

void Grip::drag(const DataStore& store, Point distance, double pixelsUp) {
    using Kind = ScalarView::Handle::Kind;
    const Place place = store.resolve(record);
    if (place.records == nullptr)
        return;
    Records& records = *place.records;
    if (kind == Kind::Number)
        return y.setCoordinate(records, place.index, start.y + pixelsUp);

    const double target = start.y + direction * distance.y;
    if (kind == Kind::Width)
        return y.setCoordinate(records, place.index, std::max(0.0, target));
    if (spacing == 0) {
        x.setCoordinate(records, place.index, start.x + distance.x);
        return y.setCoordinate(records, place.index, target);
    }

    const int from = static_cast<int>(lastIndex.value_or(place.index));
    const int last = static_cast<int>(records.size()) - 1;
    const int to = std::clamp(toInt(std::round(static_cast<double>(place.index) + distance.x / spacing)), 0, last);
    const double previous = lastIndex ? lastCoordinate : start.y;
    for (int index = std::min(from, to); index <= std::min(std::max(from, to), last); ++index) {
        const double progress = from == to ? 1 : static_cast<double>(index - from) / (to - from);
        y.setCoordinate(records, static_cast<std::size_t>(index), std::lerp(previous, target, progress));
    }
    lastIndex = to;
    lastCoordinate = target;
}

void Sketch::addRecord(Records& records, std::size_t index, Point origin) {
    ++work_;
    const Object* definition = records.type().box();
    if (definition == nullptr || isFull())
        return;
    for (const Drawing* drawing : definition->engine().service<CanvasDrawings>().in(definition->canvas()))
        if (!drawing->retired() && drawing->isVisible(records, index))
            drawing->draw(*this, records, index, origin);
}

void Sketch::addShape(ScalarView::Shape shape) {
    work_ += shape.points.size();
    if (std::ranges::all_of(shape.points, [](Point point) { return std::isfinite(point.x + point.y); }))
        view_.shapes.push_back(std::move(shape));
}

void Sketch::addHandle(Point at, const Grip& grip, bool isElement) {
    ++work_;
    view_.handles.push_back({grip.kind, at, isElement});
    grips_.push_back(grip);
}

const Grip* Sketch::grip(int handle) const {
    return handle >= 0 && handle < std::ssize(grips_) ? &grips_[static_cast<std::size_t>(handle)] : nullptr;
}

Drawing::Drawing(const Setup& setup)
    : Object(setup), store_(DataStore::of(*this)), all_(engine().service<CanvasDrawings>()),
      visibility_(flagOperand(setup, "-v", setup.flag("-n") ? 0 : 1)) {
    all_.add(*this);
    store_.looksChanged();
}

Drawing::~Drawing() {
    all_.remove(*this);
    store_.looksChanged();
}

Operand Drawing::flagOperand(const Setup& setup, std::string_view flag, const Atom& fallback) {
    const auto values = setup.flag(flag);
    return Operand(values && !values->empty() ? values->front() : fallback);
}

Operand Drawing::operand(AtomSpan words, std::size_t index, double fallback) {
    return index < words.size() ? Operand(words[index]) : Operand(fallback);
}

std::string Drawing::colour(const Operand& digits, const Records& records, std::size_t index) {
    const double number = digits.value(records, index);
    return number >= 1 ? colourFromDigits(number) : std::string();
}

void Drawing::show(double on) {
    if (!visibility_.field().empty())
        return error("the field '{}' decides where this is shown", visibility_.field().text());
    visibility_ = Operand(on);
    store_.looksChanged();
}

} // namespace cordage::objects
