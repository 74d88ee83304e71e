#pragma once

#include "gui/canvas/geometry/Item.h"
#include "gui/canvas/geometry/SpatialIndex.h"

#include <QObject>

namespace cordage::canvas {

/// The geometry of one canvas. It follows its model lazily: signals only mark what is out of date, and the next
/// question puts that right. A pointer to an Item or a Wire lasts until the model next changes.
class Scene {
public:
    enum class Role {
        Whole,
        /// What shows through a graph-on-parent box.
        OnParent,
        /// The boxes chosen for the presentation, in their places there, or else every widget.
        Presentation,
    };

    /// `wake` is called when something needs painting again. It must not ask the scene anything.
    Scene(std::shared_ptr<CanvasModel> model, Role role, std::function<void()> wake);

    CanvasModel& model() const { return *model_; }
    Role role() const { return role_; }
    void setRole(Role role);
    const Metrics& metrics();

    /// In creation order.
    const std::vector<Item*>& items();
    const std::vector<Wire>& wires();
    Item* find(const BoxId& box);
    const Wire* find(const Ends& cord);
    /// Those that show, in creation order.
    std::vector<Item*> itemsWithin(const QRectF& area);
    std::vector<const Wire*> wiresWithin(const QRectF& area);
    QRectF extent();
    /// Goes up whenever anything moves.
    unsigned revision();

    Item* playableAt(QPointF at);
    /// Face::widgetAt.
    std::optional<Address> widgetAt(QPointF at);
    /// The touch, and the field of the result, are in the scene's coordinates.
    Play press(Touch touch);

    /// Shows these boxes away from their places, while they are dragged.
    void setShifted(const std::set<BoxId>& boxes);
    void setShift(QPointF shift);
    /// Shows a box with other text, while that is typed.
    void setDraft(std::optional<Box> draft);

    /// The areas that have changed since the last call; nothing if they may all have.
    std::optional<std::vector<QRectF>> takeDamage();

private:
    struct Slot {
        Item item;
        /// The properties of the canvas inside, when the face was made.
        Properties inner;
        unsigned seenIn = 0;
        bool infoIsStale = true;
        bool isShifted = false;
        bool isDraft = false;
    };

    void invalidate();
    void touch(const BoxId& box);
    void refresh();
    void followBoxes();
    void followBox(Slot& slot, const Box& box, bool remakes);
    void followCords();
    void place(Slot& slot) const;
    void layOut();

    std::shared_ptr<CanvasModel> model_;
    Role role_;
    std::function<void()> wake_;
    Metrics metrics_;
    int fontSize_ = 0;
    Plot plot_;
    /// How an old kind of graph, which has no origin, squeezes the places of its boxes.
    QPointF squeeze_{1, 1};
    bool hasPresentation_ = false;

    std::unordered_map<BoxId, Slot> slots_;
    std::vector<Item*> items_;
    std::vector<Wire> wires_;
    SpatialIndex itemIndex_;
    SpatialIndex wireIndex_;
    std::vector<Slot*> shifted_;
    QPointF shift_;
    std::optional<Box> draft_;

    bool isStale_ = true;
    bool isMisplaced_ = true;
    unsigned generation_ = 0;
    unsigned revision_ = 0;
    std::set<BoxId> touched_;
    std::optional<std::vector<QRectF>> damage_;
    /// Ends the connections to the model.
    QObject listener_;
};

/// The part of a canvas that shows on its parent.
QRectF graphArea(const Properties& canvas);
/// Spreads the canvas's range of values over `area`, or, if that is empty, over one pixel.
Plot plotOf(const Properties& canvas, const QRectF& area);

} // namespace cordage::canvas
