#pragma once

#include "core/engine/object/Object.h"

#include <algorithm>

namespace cordage {

/// The objects of a canvas, in order and side by side in memory. It has room at both ends, because a list of scalars is
/// as often built from its head as from its tail.
class ObjectList {
public:
    using Items = std::span<const std::unique_ptr<Object>>;

    Items items() const { return Items(slots_).subspan(first_); }
    std::size_t size() const { return slots_.size() - first_; }
    bool empty() const { return size() == 0; }
    Object& operator[](std::size_t index) const { return *slots_[first_ + index]; }
    void reserve(std::size_t count) { slots_.reserve(first_ + count); }

    void insert(std::size_t index, std::unique_ptr<Object> object) {
        if (index >= size() / 2) {
            slots_.insert(at(std::min(index, size())), std::move(object));
            return;
        }
        if (first_ == 0)
            makeRoomInFront();
        --first_;
        *std::move(at(1), at(index + 1), at(0)) = std::move(object);
    }

    std::unique_ptr<Object> take(std::size_t index) {
        std::unique_ptr<Object> object = std::move(*at(index));
        slots_.erase(at(index));
        return object;
    }

private:
    using Slots = std::vector<std::unique_ptr<Object>>;
    Slots::iterator at(std::size_t index) { return slots_.begin() + static_cast<std::ptrdiff_t>(first_ + index); }

    void makeRoomInFront() {
        first_ = slots_.size();
        slots_.resize(2 * first_);
        std::move(slots_.begin(), at(0), at(0));
    }

    Slots slots_;
    std::size_t first_ = 0;
};

} // namespace cordage
