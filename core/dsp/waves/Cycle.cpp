#include "core/dsp/waves/Cycle.h"

#include <numbers>

namespace cordage::dsp {

double lookUp(std::span<const float> cycle, double phase, Lookup method) {
    const std::size_t size = cycle.size();
    const double place = withinCycle(phase) * static_cast<double>(size);
    const auto index = static_cast<std::size_t>(method == Lookup::SmallAngle ? std::round(place) : place);
    const double rest = place - static_cast<double>(index);
    const auto point = [cycle, size](std::size_t at) -> double { return cycle[at < size ? at : at % size]; };
    switch (method) {
    case Lookup::Truncate: return point(index);
    case Lookup::Linear: return point(index) + rest * (point(index + 1) - point(index));
    case Lookup::SmallAngle:
        return point(index) + rest * 2 * std::numbers::pi / static_cast<double>(size) * point(index + size / 4);
    case Lookup::FourPoint: break;
    }
    return cubicThrough(point((index > 0 ? index : size) - 1), point(index), point(index + 1), point(index + 2), rest);
}

} // namespace cordage::dsp
