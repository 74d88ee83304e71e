#include "gui/canvas/Workbench.h"
#include "gui/canvas/gestures/Gesture.h"
#include "gui/canvas/gestures/Guides.h"
#include "gui/canvas/patching/Connect.h"
#include "gui/canvas/typing/Typing.h"

namespace cordage::canvas {

namespace {

class MoveGesture : public Gesture {
public:
    MoveGesture(Workbench& bench, BoxId box, const Cursor& cursor)
        : bench_(bench), box_(std::move(box)), start_(cursor), wasSelected_(bench.selection().boxes.contains(box_)) {
        Selection selection = wasSelected_ || cursor.hasShift() ? bench.selection() : Selection();
        selection.boxes.insert(box_);
        bench.select(std::move(selection));
    }
    ~MoveGesture() override {
        if (guides_)
            bench_.scene().setShifted({});
    }

    void move(const Cursor& cursor) override {
        const Item* item = bench_.scene().find(box_);
        if (item == nullptr || (!guides_ && (cursor.inWidget - start_.inWidget).manhattanLength() < 4))
            return;
        if (!guides_) {
            guides_.emplace(bench_, item->bounds);
            bench_.scene().setShifted(bench_.selection().boxes);
        }
        distance_ = (cursor.onCanvas - start_.onCanvas).toPoint();
        if (cursor.modifiers.testFlag(Qt::AltModifier))
            guides_->hide();
        else
            distance_ = guides_->snap(distance_);

        cord_.reset();
        if (const Wire* wire = cursor.hasShift() && bench_.soleItem() != nullptr
                                   ? wireAt(bench_.scene(), cursor.onCanvas, {0.5, bench_.options().curvedCords})
                                   : nullptr;
            wire != nullptr && wire->from != item && wire->to != item)
            cord_ = wire->ends;
        bench_.scene().setShift(distance_);
    }

    bool release(const Cursor& cursor) override {
        if (!guides_) {
            click(cursor);
            return true;
        }
        bench_.scene().setShifted({});
        bench_.moveSelection(distance_);
        if (cord_)
            bench_.perform(patching::insertIntoCord(bench_.situation(), box_, *cord_), "Insert",
                           distance_.isNull() ? Merge::No : Merge::WithPrevious);
        return true;
    }

    void paint(Ink& ink) const override {
        if (guides_)
            guides_->paint(ink);
        if (const Wire* wire = cord_ ? bench_.scene().find(*cord_) : nullptr)
            ink.line(wire->path(bench_.options().curvedCords).points(ink.scale()), withAlpha(ink.theme().accent, 0.4),
                     6);
    }

private:
    void click(const Cursor& cursor) {
        if (!wasSelected_)
            return;
        if (cursor.hasShift()) {
            Selection selection = bench_.selection();
            selection.boxes.erase(box_);
            bench_.select(std::move(selection));
        } else if (bench_.soleItem() == nullptr) {
            bench_.select({.boxes = {box_}});
        } else if (bench_.isEditing()) {
            bench_.typing().beginAt(box_, cursor.inWidget);
        }
    }

    Workbench& bench_;
    BoxId box_;
    Cursor start_;
    bool wasSelected_;
    /// There are none until the pointer has moved far enough to count as a drag.
    std::optional<Guides> guides_;
    QPointF distance_;
    /// The cord that the box would be put into.
    std::optional<Ends> cord_;
};

class CarryGesture : public Gesture {
public:
    CarryGesture(Workbench& bench, const Item& item)
        : bench_(bench), box_(item.box.id), start_(item.origin), guides_(bench, item.bounds) {}

    void move(const Cursor& cursor) override {
        const Item* item = bench_.soleItem();
        if (item == nullptr || item->box.id != box_)
            return;
        const QPointF place = start_ + guides_.snap((cursor.onCanvas - QPointF(8, 8) - start_).toPoint());
        bench_.moveSelection(place - item->origin, Merge::WithPrevious);
        bench_.typing().follow();
    }

    void paint(Ink& ink) const override { guides_.paint(ink); }
    bool scrolls() const override { return false; }
    bool isFloating() const override { return true; }

private:
    Workbench& bench_;
    BoxId box_;
    QPointF start_;
    Guides guides_;
};

class ResizeGesture : public Gesture {
public:
    ResizeGesture(Workbench& bench, const Item& item, bool changesHeight, const Cursor& cursor)
        : bench_(bench), box_(item.box.id), size_(item.bounds.size()), start_(cursor.onCanvas),
          changesHeight_(changesHeight) {
        bench.select({.boxes = {box_}});
    }

    void move(const Cursor& cursor) override {
        const Item* item = bench_.scene().find(box_);
        Document* document = bench_.model().document();
        const QPointF moved = cursor.onCanvas - start_;
        if (item == nullptr || document == nullptr || (merge_ == Merge::No && moved.manhattanLength() < 3))
            return;
        Edit change = item->face->resized(item->box, size_ + QSizeF(moved.x(), changesHeight_ ? moved.y() : 0));
        change.canvas.insert(change.canvas.begin(), bench_.model().path().begin(), bench_.model().path().end());
        if (!change.steps.empty() && document->edit(change, "Resize", merge_))
            merge_ = Merge::WithPrevious;
    }

private:
    Workbench& bench_;
    BoxId box_;
    QSizeF size_;
    QPointF start_;
    bool changesHeight_;
    Merge merge_ = Merge::No;
};

} // namespace

std::unique_ptr<Gesture> beginMove(Workbench& bench, const BoxId& box, const Cursor& cursor) {
    return std::make_unique<MoveGesture>(bench, box, cursor);
}

std::unique_ptr<Gesture> beginCarry(Workbench& bench, const BoxId& box) {
    const Item* item = bench.scene().find(box);
    return item != nullptr ? std::make_unique<CarryGesture>(bench, *item) : nullptr;
}

std::unique_ptr<Gesture> beginResize(Workbench& bench, const Hit& handle, const Cursor& cursor) {
    const Item* item = bench.scene().find(handle.box);
    return item != nullptr ? std::make_unique<ResizeGesture>(bench, *item, handle.kind == Hit::Kind::Corner, cursor)
                           : nullptr;
}

} // namespace cordage::canvas
