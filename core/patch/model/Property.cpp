#include "core/patch/model/Property.h"

#include <algorithm>
#include <cmath>

namespace cordage {
namespace {

bool sameNumber(double a, double b) {
    return a == b || (std::isnan(a) && std::isnan(b));
}

bool comesBefore(const Properties::Entry& entry, std::string_view name) {
    return entry.first < name;
}

template <class T> const T& valueOrEmpty(const Property::Value& value) {
    static const T empty;
    const T* held = std::get_if<T>(&value);
    return held != nullptr ? *held : empty;
}

} // namespace

const Property& Properties::operator[](std::string_view name) const {
    static const Property absent;
    const auto entry = std::lower_bound(entries_.begin(), entries_.end(), name, comesBefore);
    return entry != entries_.end() && entry->first == name ? entry->second : absent;
}

void Properties::set(std::string_view name, Property value) {
    const auto entry = std::lower_bound(entries_.begin(), entries_.end(), name, comesBefore);
    if (entry == entries_.end() || entry->first != name) {
        if (!value.isNull())
            entries_.emplace(entry, std::string(name), std::move(value));
    } else if (value.isNull()) {
        entries_.erase(entry);
    } else {
        entry->second = std::move(value);
    }
}

bool Properties::operator==(const Properties& other) const {
    return entries_ == other.entries_;
}

Property::Property(bool value) : value_(value) {}
Property::Property(int value) : value_(static_cast<double>(value)) {}
Property::Property(double value) : value_(value) {}
Property::Property(const char* value) : value_(std::string(value)) {}
Property::Property(std::string value) : value_(std::move(value)) {}
Property::Property(List value) : value_(std::move(value)) {}
Property::Property(Properties value) : value_(std::move(value)) {}
Property::Property(Samples value) {
    if (value)
        value_ = std::move(value);
}

bool Property::flag(bool fallback) const {
    const bool* held = std::get_if<bool>(&value_);
    return held != nullptr ? *held : fallback;
}

double Property::number(double fallback) const {
    const double* held = std::get_if<double>(&value_);
    return held != nullptr ? *held : fallback;
}

std::string_view Property::text(std::string_view fallback) const {
    const std::string* held = std::get_if<std::string>(&value_);
    return held != nullptr ? *held : fallback;
}

const Property::List& Property::list() const {
    return valueOrEmpty<List>(value_);
}

const Properties& Property::fields() const {
    return valueOrEmpty<Properties>(value_);
}

Property::Samples Property::samples() const {
    // JSON does not tell samples from a list of numbers, so either will do.
    const List* numbers = std::get_if<List>(&value_);
    if (numbers == nullptr)
        return valueOrEmpty<Samples>(value_);
    auto points = std::make_shared<std::vector<float>>();
    points->reserve(numbers->size());
    for (const Property& number : *numbers)
        points->push_back(static_cast<float>(number.number()));
    return points;
}

bool Property::operator==(const Property& other) const {
    if (std::holds_alternative<Samples>(value_) || std::holds_alternative<Samples>(other.value_)) {
        const Samples mine = samples();
        const Samples theirs = other.samples();
        return mine && theirs && (mine == theirs || std::ranges::equal(*mine, *theirs, sameNumber));
    }
    if (std::holds_alternative<double>(value_) && std::holds_alternative<double>(other.value_))
        return sameNumber(number(), other.number());
    return value_ == other.value_;
}

} // namespace cordage
