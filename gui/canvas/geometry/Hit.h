#pragma once

#include "gui/canvas/geometry/Item.h"

namespace cordage::canvas {

class Scene;

/// What is under the pointer.
struct Hit {
    enum class Kind { Nothing, Box, Inlet, Outlet, Edge, Corner, Cord };

    Kind kind = Kind::Nothing;
    BoxId box{};
    int port = 0;
    Ends cord{};

    bool isPort() const { return kind == Kind::Inlet || kind == Kind::Outlet; }
    Side side() const { return kind == Kind::Inlet ? Side::In : Side::Out; }
    bool operator==(const Hit&) const = default;
};

struct HitRules {
    double zoom = 1;
    bool curvedCords = true;
    /// Whether the right edge of a box is a handle.
    bool resizes = true;
};

Hit hitTest(Scene& scene, QPointF at, const HitRules& rules);
const Wire* wireAt(Scene& scene, QPointF at, const HitRules& rules);

} // namespace cordage::canvas
