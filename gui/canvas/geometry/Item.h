#pragma once

#include "core/protocol/BoxInfo.h"
#include "gui/boxes/Face.h"
#include "gui/canvas/geometry/CordPath.h"
#include "gui/canvas/patching/Situation.h"

namespace cordage::canvas {

using patching::Ends;
using patching::Selection;

enum class Side { In, Out };

/// A box as it stands on the screen.
struct Item {
    std::unique_ptr<Face> face;
    /// Where the face's zero is. While the box is dragged, that is not box.at.
    QPointF origin;
    QRectF bounds;
    /// With labels and ports.
    QRectF extent;
    bool isShown = true;
    double portInset = 0;
    /// For each side: how many ports the engine knows of, and one more than the highest that has a cord.
    std::array<int, 2> portsKnown{};
    std::array<int, 2> portsInUse{};
    Box box;
    std::optional<BoxInfo> info;

    bool isBroken() const { return !info || !info->fault.empty(); }
    /// Counts the ports that cords ask for, even if the box lacks them.
    int portCount(Side side) const;
    /// Null for such a port.
    const PortInfo* portInfo(Side side, int index) const;
    bool showsPorts(Side side) const;
    /// On the edge of the box.
    QPointF portAt(Side side, int index) const;
    /// The port whose x is nearest. There must be one.
    int nearestPort(Side side, double x) const;
    bool hasText() const;
};

/// A cord as it lies on the screen.
struct Wire {
    Ends ends;
    const Item* from;
    const Item* to;
    bool isSignal = false;
    /// One of its ports is missing, or it leads a signal to an inlet for messages.
    bool isFaulty = false;
    int channels = 1;
    /// From 1, where its outlet serves several cords with messages; otherwise 0.
    int order = 0;
    QPointF start{};
    QPointF end{};

    CordPath path(bool isCurved) const { return {start, end, isCurved}; }
};

} // namespace cordage::canvas
