#include "gui/canvas/Workbench.h"
#include "gui/canvas/gestures/Gesture.h"
#include "gui/canvas/painting/ScenePainter.h"
#include "gui/canvas/patching/Connect.h"

namespace cordage::canvas {

namespace {

class CordGesture : public Gesture {
public:
    CordGesture(Workbench& bench, const Hit& port, const Cursor& cursor)
        : bench_(bench), side_(port.side()), anchor_{port.box, port.port}, pointer_(cursor.onCanvas) {}

    void move(const Cursor& cursor) override {
        pointer_ = cursor.onCanvas;
        const std::optional<Port> port = portNear(pointer_);
        // A port chosen with Tab holds until the pointer comes to another.
        if (std::exchange(underPointer_, port) != port)
            aim(port);
    }

    bool release(const Cursor& cursor) override {
        move(cursor);
        if (!target_)
            return true;
        const patching::Situation now = bench_.situation();
        const bool goesOn = cursor.hasShift() && bench_.selection().boxes.empty();
        bench_.perform(cursor.hasShift() ? patching::connectMany(now, cord()) : patching::connect(now, cord()),
                       "Connect");
        aim(std::nullopt);
        return !goesOn;
    }

    void tab(int direction) override {
        Port port = target_.value_or(anchor_);
        const Item* item = bench_.scene().find(port.box);
        const int count = item != nullptr ? item->portCount(target_ ? farSide() : side_) : 0;
        if (count == 0)
            return;
        port.index = (port.index + direction + count) % count;
        if (target_)
            aim(port);
        else
            anchor_ = port;
    }

    void paint(Ink& ink) const override {
        const Item* anchor = bench_.scene().find(anchor_.box);
        const Item* target = target_ ? bench_.scene().find(target_->box) : nullptr;
        if (anchor == nullptr)
            return;
        const QPointF near = anchor->portAt(side_, anchor_.index);
        const QPointF far = target != nullptr ? target->portAt(farSide(), target_->index) : pointer_;
        const PortInfo* port = side_ == Side::In && target != nullptr ? target->portInfo(Side::Out, target_->index)
                                                                      : anchor->portInfo(side_, anchor_.index);
        const bool isSignal = port != nullptr && port->isSignal;
        const Theme& theme = ink.theme();
        const QColor& colour = !refusal_.isEmpty() ? theme.error : isSignal ? theme.signalCord : theme.accent;
        paintCord(ink, {side_ == Side::Out ? near : far, side_ == Side::Out ? far : near, bench_.options().curvedCords},
                  isSignal, colour);
        paintActivePort(ink, target != nullptr ? far : near, colour);
    }

    QString remark() const override {
        const Item* target = target_ ? bench_.scene().find(target_->box) : nullptr;
        const PortInfo* port = target != nullptr ? target->portInfo(farSide(), target_->index) : nullptr;
        return refusal_.isEmpty() && port != nullptr ? toQString(port->name) : refusal_;
    }

private:
    Side farSide() const { return side_ == Side::Out ? Side::In : Side::Out; }
    Ends cord() const { return side_ == Side::Out ? Ends{anchor_, *target_} : Ends{*target_, anchor_}; }

    void aim(const std::optional<Port>& port) {
        target_ = port;
        refusal_ = port ? toQString(patching::whyNot(bench_.situation(), cord())) : QString();
    }

    /// Anywhere on a box counts as its nearest port, and so does the space just beside a port.
    std::optional<Port> portNear(QPointF at) const {
        const double reach = 12 / std::min(1.0, bench_.viewport().zoom);
        std::optional<Port> nearest;
        double least = reach;
        for (const Item* item :
             bench_.scene().itemsWithin({at - QPointF(reach, reach), QSizeF(2 * reach, 2 * reach)})) {
            const bool hasPorts = item->portCount(farSide()) > 0;
            if (item->box.id == anchor_.box || (!hasPorts && item->box.type != box_type::object))
                continue;
            const int index = hasPorts ? item->nearestPort(farSide(), at.x()) : 0;
            const double distance = item->bounds.contains(at) ? 0
                                    : hasPorts                ? QLineF(at, item->portAt(farSide(), index)).length()
                                                              : 2 * reach;
            if (distance <= least) {
                least = distance;
                nearest = Port{item->box.id, index};
            }
        }
        return nearest;
    }

    Workbench& bench_;
    /// Of the port where the drag began.
    Side side_;
    Port anchor_;
    QPointF pointer_;
    std::optional<Port> underPointer_;
    std::optional<Port> target_;
    QString refusal_;
};

} // namespace

std::unique_ptr<Gesture> beginCord(Workbench& bench, const Hit& port, const Cursor& cursor) {
    return std::make_unique<CordGesture>(bench, port, cursor);
}

} // namespace cordage::canvas
