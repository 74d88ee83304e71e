#include "gui/canvas/geometry/Item.h"

namespace cordage::canvas {

int Item::portCount(Side side) const {
    return std::max(portsKnown[static_cast<std::size_t>(side)], portsInUse[static_cast<std::size_t>(side)]);
}

const PortInfo* Item::portInfo(Side side, int index) const {
    if (!info)
        return nullptr;
    const std::vector<PortInfo>& ports = side == Side::In ? info->inlets : info->outlets;
    return static_cast<std::size_t>(index) < ports.size() ? &ports[static_cast<std::size_t>(index)] : nullptr;
}

bool Item::showsPorts(Side side) const {
    const bool isHidden = side == Side::In ? face->hidesInlets() : face->hidesOutlets();
    return portCount(side) > 0 && (!isHidden || portsInUse[static_cast<std::size_t>(side)] > 0);
}

QPointF Item::portAt(Side side, int index) const {
    const int gaps = portCount(side) - 1;
    const double share = gaps > 0 ? static_cast<double>(std::clamp(index, 0, gaps)) / gaps : 0;
    return {bounds.left() + portInset + std::round(share * (bounds.width() - 2 * portInset)),
            side == Side::In ? bounds.top() : bounds.bottom()};
}

int Item::nearestPort(Side side, double x) const {
    const double share = (x - bounds.left() - portInset) / std::max(1.0, bounds.width() - 2 * portInset);
    return toInt(std::round(std::clamp(share, 0.0, 1.0) * (portCount(side) - 1)));
}

bool Item::hasText() const {
    return box.type == box_type::object || box.type == box_type::message || box.type == box_type::comment ||
           (box.type == box_type::subpatch && box.text != "graph");
}

} // namespace cordage::canvas
