#pragma once

#include "gui/canvas/geometry/Item.h"

namespace cordage {
class Probe;
struct ProbeReading;
} // namespace cordage

namespace cordage::canvas {

class Workbench;

/// The cards that show what passes along cords: one for the cord under the pointer, and any that are pinned.
class Probes {
public:
    explicit Probes(Workbench& bench);
    ~Probes();

    void hover(const std::optional<Ends>& cord);
    void togglePin(const Ends& cord);
    /// Unpins the card at this point of the view. Returns whether there was one.
    bool click(QPointF point);
    /// Null if the cord has no card.
    const ProbeReading* reading(const Ends& cord) const;

    /// In the view's coordinates.
    void paint(QPainter& painter);

private:
    struct Card {
        std::unique_ptr<Probe> probe;
        bool isPinned = false;
        /// Where it was last painted.
        QRectF area{};
    };

    Card& open(const Ends& cord);

    Workbench& bench_;
    std::map<Ends, Card> cards_;
};

} // namespace cordage::canvas
