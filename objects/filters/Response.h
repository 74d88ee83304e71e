#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace cordage {
class Object;
}

namespace cordage::objects {

/// A filter with a box's present settings, which is independent of the box and of its engine. It takes whole
/// multiples of 64 samples, and every call starts from the same state.
using FilterCopy = std::function<void(std::span<const float> in, std::span<float> out)>;

/// For a filter box that is not a kernel.
class CopyableFilter {
public:
    virtual ~CopyableFilter() = default;
    virtual FilterCopy copyFilter() = 0;
};

/// From the first inlet to the first outlet, with every other inlet at its last number. Empty if the box is no filter.
/// Call it on the engine's thread.
FilterCopy copyOfFilter(Object& box);

/// The gain at each frequency, in cycles per sample, measured with an impulse. Nothing if the filter is not linear,
/// or if its ringing grows or never fades. Any thread may call this.
std::optional<std::vector<double>> measureGains(const FilterCopy& filter, std::span<const double> frequencies);

} // namespace cordage::objects
