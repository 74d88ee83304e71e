#pragma once

#include "core/dsp/Runner.h"
#include "core/dsp/Sharing.h"

#include <functional>
#include <optional>

// Pd sorts a canvas from its newest source to its oldest. So boxes that are added at its end, with no signal cord to an
// older box, run before all the others there and change nothing about them. Such boxes are compiled apart, as a
// segment, which costs only their own size. The samples are those of one program for everything.
namespace cordage {

class Canvas;
class Object;

struct Segment {
    /// In the order of their canvas.
    std::vector<Object*> boxes;
    std::shared_ptr<dsp::Runner::Build> program{};
    dsp::Sharing sharing{};
    std::size_t nodes = 0;
    /// Which of SignalEngine::builds made it.
    unsigned build = 0;
};

/// The place in the main program, ahead of a canvas's own boxes, at which its segments run.
struct InsertionPoint : dsp::Processor {
    InsertionPoint(Canvas& where, dsp::Sharing ordered, unsigned place)
        : canvas(where), declared(std::move(ordered)), position(place) {}
    void process(const dsp::Block& block) override;

    /// The first of the segments that the next build replaces, and the boxes that it sorts in their place.
    std::pair<std::size_t, std::vector<Object*>> toRebuild() const;
    bool isOutdated() const { return firstOutdated.has_value(); }
    /// Ahead of the whole main program, the order holds for any resource.
    bool isFirst() const { return position == 0; }

    Canvas& canvas;
    /// What the main program has ordered it by.
    dsp::Sharing declared;
    unsigned position;
    /// Oldest first.
    std::vector<Segment> segments{};
    std::vector<Object*> newBoxes{};
    std::optional<std::size_t> firstOutdated{};
};

/// Works out from each change whether segments can take it up, or the whole has to be built again.
class SegmentTable {
public:
    using Points = std::vector<std::unique_ptr<InsertionPoint>>;

    bool needsWhole() const { return needsWhole_; }
    void requireWhole() { needsWhole_ = true; }
    bool hasSegments() const { return !segmentOf_.empty(); }
    bool isRunning(unsigned build) const;

    /// For boxes that have signals.
    void added(Object& box);
    void changed(const Object& box);
    void removing(const Object& box);
    /// Returns whether the main program has a point for it, which has to go.
    bool forget(const Canvas& canvas);

    /// Null if there is none.
    InsertionPoint* nextOutdated() const;
    InsertionPoint* first() const { return !points_.empty() && points_[0]->isFirst() ? points_[0].get() : nullptr; }
    /// Whether a segment that uses `next`, in the place of those that use `replaced`, runs in the right order and
    /// leaves every other box as it was prepared. If not, its point asks for that order in the next main program.
    bool admits(const InsertionPoint& point, const dsp::Sharing& next, const dsp::Sharing& replaced,
                const std::function<dsp::Users(dsp::Resource)>& usersOf);
    /// Returns the segments that it replaces.
    std::vector<Segment> install(InsertionPoint& point, std::size_t firstReplaced, Segment segment);

    /// While the whole is sorted. `first` is the canvas that is sorted before all others.
    void beginWhole(Canvas* first);
    void plantIfWanted(Canvas& canvas, dsp::Graph& graph, unsigned position);
    /// Returns the old points, which hold the old segments.
    Points installWhole();

private:
    InsertionPoint* pointOf(const Canvas& canvas) const;
    /// The box itself, or the one around it, that a segment lists.
    const Object* listedAround(const Object& box) const;
    void outdate(const Object& listed);

    Points points_;
    Points planted_;
    /// The canvases that have been added to, and the resources that their segments have needed ordered.
    std::unordered_map<const Canvas*, dsp::Sharing> wanted_;
    /// For a new box, the index that its segment would have.
    std::unordered_map<const Object*, std::size_t> segmentOf_;
    bool needsWhole_ = true;
};

} // namespace cordage
