#pragma once

#include "core/patch/model/Edit.h"

#include <functional>
#include <set>

// Patching operations are pure functions from a Situation to a Change. They know nothing of Qt or of the engine.
namespace cordage::patching {

/// Names a cord.
struct Ends {
    Port from;
    Port to;

    static Ends of(const Cord& cord) { return {cord.from, cord.to}; }
    auto operator<=>(const Ends&) const = default;
};

struct Selection {
    std::set<BoxId> boxes{};
    std::set<Ends> cords{};

    bool empty() const { return boxes.empty() && cords.empty(); }
    bool operator==(const Selection&) const = default;
};

/// What the document alone does not tell about a box.
struct Shape {
    Point corner;
    double width = 0;
    double height = 0;
    /// For each port, whether it takes or gives a signal.
    std::vector<bool> inlets{};
    std::vector<bool> outlets{};
    /// A broken box accepts any cord, since its ports are unknown.
    bool isBroken = false;

    int inletCount() const { return static_cast<int>(inlets.size()); }
    int outletCount() const { return static_cast<int>(outlets.size()); }
};

struct Situation {
    const Patch& patch;
    const Selection& selection;
    std::function<Shape(const BoxId&)> shapeOf;

    /// In creation order.
    std::vector<const Box*> selectedBoxes() const;
    bool isSignal(const Port& outlet) const;
};

struct Change {
    std::vector<edit::Step> steps{};
    /// As in Edit.
    std::vector<Edit::Move> moves{};
    bool inherits = true;
    /// What is selected afterwards, if that changes.
    std::optional<Selection> selection{};
    /// The box whose text the user will want to replace next.
    std::optional<BoxId> typeInto{};
    /// Why nothing can be done, as a sentence.
    std::string refusal{};

    static Change refused(std::string why) { return {.refusal = std::move(why)}; }
};

/// The words of a box's text.
std::vector<std::string> wordsOf(const Box& box);

} // namespace cordage::patching
