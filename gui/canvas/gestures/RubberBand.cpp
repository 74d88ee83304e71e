#include "gui/canvas/Workbench.h"
#include "gui/canvas/gestures/Gesture.h"

namespace cordage::canvas {

namespace {

class RubberBand : public Gesture {
public:
    RubberBand(Workbench& bench, const Cursor& cursor)
        : bench_(bench), start_(cursor.onCanvas), before_(cursor.hasShift() ? bench.selection() : Selection()) {
        bench.select(before_);
    }

    void move(const Cursor& cursor) override {
        band_ = QRectF(start_, cursor.onCanvas).normalized();
        Selection selection = before_;
        for (const Item* item : bench_.scene().itemsWithin(band_))
            if (item->face->grip().translated(item->origin).intersects(band_))
                selection.boxes.insert(item->box.id);
        // A band that catches no box takes the cords that it crosses.
        if (selection.boxes.empty())
            for (const Wire* wire : bench_.scene().wiresWithin(band_))
                if (crosses(wire->path(bench_.options().curvedCords).points()))
                    selection.cords.insert(wire->ends);
        bench_.select(std::move(selection));
    }

    void paint(Ink& ink) const override {
        const QRectF shown = band_ & bench_.visibleArea().adjusted(-8, -8, 8, 8);
        if (!shown.isEmpty())
            ink.body(shown, Outline::Rounded, withAlpha(ink.theme().accent, 0.07), withAlpha(ink.theme().accent, 0.6));
    }

private:
    bool crosses(const QPolygonF& line) const {
        for (qsizetype index = 1; index < line.size(); ++index) {
            const QLineF piece(line[index - 1], line[index]);
            if (band_.contains(piece.p1()) ||
                piece.intersects({band_.topLeft(), band_.bottomRight()}) == QLineF::BoundedIntersection ||
                piece.intersects({band_.bottomLeft(), band_.topRight()}) == QLineF::BoundedIntersection)
                return true;
        }
        return false;
    }

    Workbench& bench_;
    QPointF start_;
    Selection before_;
    QRectF band_;
};

} // namespace

std::unique_ptr<Gesture> beginRubberBand(Workbench& bench, const Cursor& cursor) {
    return std::make_unique<RubberBand>(bench, cursor);
}

} // namespace cordage::canvas
