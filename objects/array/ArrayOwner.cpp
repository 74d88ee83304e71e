#include "objects/array/ArrayOwner.h"

#include "core/engine/Interleaver.h"
#include "core/patch/model/Patch.h"

#include <algorithm>

namespace cordage::objects {
namespace {

constexpr std::string_view drawnKey = "drawn";

} // namespace

bool resizeArray(const Object& user, Array& array, double size) {
    if (size > static_cast<double>(Array::maxSize)) {
        user.error("an array cannot have more than {} points", Array::maxSize);
        return false;
    }
    constexpr std::size_t mostPointsMadeInPlace = 1 << 19;
    try {
        const auto points = static_cast<std::size_t>(std::max(1, toInt(size)));
        if (array.size() == 1 && points > mostPointsMadeInPlace) {
            std::vector<float> zeros;
            user.engine().interleaver().runInBackground([&] { zeros.resize(points); });
            zeros[0] = array.samples()[0];
            array.load(zeros, false);
        } else {
            array.resize(points);
        }
        return true;
    } catch (const std::bad_alloc&) {
        user.error("there is not enough memory for {} points", toInt(size));
        return false;
    }
}

ArrayOwner::ArrayOwner(const Setup& setup, Symbol name, double size)
    : Object(setup), publication_(*this, array_, name), subscription_(*this, name),
      resized_(*this, [this] { followSize(); }), isDrawnByHand_(box().properties[drawnKey].flag()) {
    constexpr double usualSize = 100;
    resizeArray(*this, array_, size >= 1 ? size : usualSize);
    followedSize_ = array_.size();
    array_.onResize([this] { resized_.setAfter(0); });
}

void ArrayOwner::setName(Symbol name) {
    if (name == publication_.symbol())
        return;
    publication_.rename(name);
    subscription_.rename(name);
    viewChanged();
}

void ArrayOwner::setArrayProperty(std::string_view name, Property value) {
    arrayProperties_.set(name, std::move(value));
    viewChanged();
}

void ArrayOwner::setGraphProperty(std::string_view name, Property value) {
    graphProperties_.set(name, std::move(value));
    viewChanged();
}

void ArrayOwner::loadSamples(const Properties& from) {
    if (const Property::Samples saved = from[data_key::samples].samples()) {
        const auto points = array_.edit();
        const std::size_t count = std::min(saved->size(), points.size());
        std::ranges::copy(std::span(*saved).first(count), points.begin());
        std::ranges::fill(points.subspan(count), 0.0F);
        if (saved->size() == points.size()) {
            copy_ = saved;
            copiedVersion_ = array_.version();
        }
    }
}

void ArrayOwner::saveSamples(Box& box, bool keep) {
    box.properties.set(data_key::samples, keep ? copyOfSamples() : nullptr);
}

/// A long array is copied a piece at a time while the sound plays on. One that is being recorded into is then not of
/// one moment, which it would not be for long anyway.
Property::Samples ArrayOwner::copyOfSamples() {
    if (Property::Samples known = copy_.lock(); known && copiedVersion_ == array_.version())
        return known;
    constexpr std::size_t piece = 1 << 16;
    copiedVersion_ = array_.version();
    const auto points = std::make_shared<std::vector<float>>();
    points->reserve(array_.size());
    while (points->size() < array_.size()) {
        const auto rest = array_.samples().subspan(points->size());
        points->insert(points->end(), rest.begin(),
                       rest.begin() + static_cast<std::ptrdiff_t>(std::min(piece, rest.size())));
        engine().interleaver().pause();
    }
    points->resize(array_.size());
    copy_ = points;
    return points;
}

void ArrayOwner::addData(Properties& data) {
    data.set(data_key::samples, copyOfSamples());
    if (isDrawnByHand_)
        data.set(drawnKey, true);
}

void ArrayOwner::addSetting(Properties& data) {
    if (isDrawnByHand_ && arrayProperties()["keep"].flag())
        ArrayOwner::addData(data);
}

void ArrayOwner::followSize() {
    if (array_.takeHoldsFile() && arrayProperties()["keep"].flag())
        setArrayProperty("keep", false);
    if (std::exchange(followedSize_, array_.size()) == array_.size())
        return;
    const auto size = static_cast<double>(array_.size());
    setArrayProperty("size", size);
    if (!isAloneInGraph())
        return;
    Property::List range = graphProperties()["range"].list();
    if (range.size() != 4)
        range = {0, 1, 1, -1};
    range[0] = 0;
    range[2] = arrayProperties()["style"].text() == "points" || size == 1 ? size : size - 1;
    setGraphProperty("range", std::move(range));
}

ArrayView ArrayOwner::arrayView() const {
    return {publication_.symbol().string(), array_.size(), outline_.update(array_), isVisible_, isEditable_};
}

void ArrayOwner::gesture(const Message& message) {
    if (message.selector != "draw" || !isEditable_ || message.arguments.size() < 2)
        return;
    isDrawnByHand_ = true;
    const auto points = array_.edit();
    const auto pointAt = [&](std::size_t position) {
        return std::pair(
            std::clamp(toInt(message.arguments[position].number()), 0, static_cast<int>(points.size()) - 1),
            message.arguments[position + 1].number());
    };
    const auto [from, fromValue] = pointAt(0);
    const auto [to, toValue] = pointAt(message.arguments.size() >= 4 ? 2 : 0);
    for (int index = std::min(from, to); index <= std::max(from, to); ++index) {
        const double progress = from == to ? 1 : static_cast<double>(index - from) / (to - from);
        points[static_cast<std::size_t>(index)] = static_cast<float>(fromValue + progress * (toValue - fromValue));
    }
}

} // namespace cordage::objects
