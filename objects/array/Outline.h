#pragma once

#include "core/engine/object/Array.h"
#include "core/patch/model/Property.h"

namespace cordage::objects {

/// Makes ArrayView::values. Each call reads a bounded number of points, so that a long array cannot hold up the sound.
class Outline {
public:
    Property::Samples update(const Array& array);
    /// Moves whenever an update has left work for another.
    unsigned version() const { return version_; }

private:
    void measure(std::span<const float> samples, std::size_t column, bool roughly);

    std::vector<float> extremes_;
    std::size_t size_ = 0;
    std::size_t nextColumn_ = 0;
    std::size_t staleColumns_ = 0;
    unsigned arrayVersion_ = 0;
    unsigned version_ = 0;
};

} // namespace cordage::objects
