#include "core/engine/signal/Segments.h"

#include "core/engine/canvas/Canvas.h"

#include <algorithm>
#include <utility>

namespace cordage {
namespace {

/// Like voices share lanes only within a segment, so small segments are merged: two of a size, up to a full bank.
constexpr std::size_t mostBoxesMerged = 64;
constexpr std::size_t mostNodesMerged = 1000;
/// A patch that adds to more canvases than this gains little from a point in each.
constexpr std::size_t mostPoints = 64;

bool isInRegion(const Canvas& canvas) {
    return canvas.blockControl() != nullptr || (canvas.parent() != nullptr && isInRegion(*canvas.parent()));
}

} // namespace

void InsertionPoint::process(const dsp::Block& /*block*/) {
    for (auto segment = segments.rbegin(); segment != segments.rend(); ++segment)
        dsp::Runner::runSegment(*segment->program);
}

std::pair<std::size_t, std::vector<Object*>> InsertionPoint::toRebuild() const {
    std::size_t first = *firstOutdated;
    std::vector<Object*> boxes = newBoxes;
    const auto takeIn = [&](const Segment& older) {
        boxes.insert(boxes.begin(), older.boxes.begin(), older.boxes.end());
    };
    for (std::size_t index = segments.size(); index > first; --index)
        takeIn(segments[index - 1]);
    for (; first > 0; --first) {
        const Segment& older = segments[first - 1];
        if (older.boxes.size() > boxes.size() || older.boxes.size() + boxes.size() > mostBoxesMerged ||
            older.nodes > mostNodesMerged)
            break;
        takeIn(older);
    }
    return {first, std::move(boxes)};
}

bool SegmentTable::isRunning(unsigned build) const {
    return std::ranges::any_of(points_, [build](const auto& point) {
        return std::ranges::count(point->segments, build, &Segment::build) > 0;
    });
}

InsertionPoint* SegmentTable::pointOf(const Canvas& canvas) const {
    const auto found = std::ranges::find(points_, &canvas, [](const auto& point) { return &point->canvas; });
    return found != points_.end() ? found->get() : nullptr;
}

const Object* SegmentTable::listedAround(const Object& box) const {
    const Object* around = &box;
    while (around != nullptr && !segmentOf_.contains(around))
        around = around->canvas().owner();
    return around;
}

void SegmentTable::outdate(const Object& listed) {
    std::optional<std::size_t>& first = pointOf(listed.canvas())->firstOutdated;
    const std::size_t index = segmentOf_.at(&listed);
    first = std::min(first.value_or(index), index);
}

void SegmentTable::added(Object& box) {
    Canvas& canvas = box.canvas();
    if (!needsWhole_ && listedAround(box) != nullptr)
        return changed(box);
    if (canvas.objects().back().get() != &box || isInRegion(canvas))
        return requireWhole();
    InsertionPoint* point = needsWhole_ ? nullptr : pointOf(canvas);
    if (point == nullptr) {
        if (!needsWhole_ && wanted_.size() < mostPoints)
            wanted_.try_emplace(&canvas);
        return requireWhole();
    }
    point->newBoxes.push_back(&box);
    segmentOf_.emplace(&box, point->segments.size());
    outdate(box);
}

void SegmentTable::changed(const Object& box) {
    if (const Object* listed = needsWhole_ ? nullptr : listedAround(box))
        outdate(*listed);
    else
        requireWhole();
}

void SegmentTable::removing(const Object& box) {
    // What has come since the last build is in no segment's Sharing, but a `set` may have bound a box to it.
    const Object* listed = needsWhole_ ? nullptr : listedAround(box);
    InsertionPoint* point = listed != nullptr ? pointOf(listed->canvas()) : nullptr;
    if (point == nullptr || point->isOutdated())
        return requireWhole();
    outdate(*listed);
    if (listed == &box) {
        std::erase(point->segments[segmentOf_.at(&box)].boxes, &box);
        segmentOf_.erase(&box);
    }
}

bool SegmentTable::forget(const Canvas& canvas) {
    wanted_.erase(&canvas);
    const auto isHere = [&](const auto& point) { return &point->canvas == &canvas; };
    return std::ranges::any_of(points_, isHere) || std::ranges::any_of(planted_, isHere);
}

InsertionPoint* SegmentTable::nextOutdated() const {
    const auto found = std::ranges::find_if(points_, [](const auto& point) { return point->isOutdated(); });
    return found != points_.end() ? found->get() : nullptr;
}

bool SegmentTable::admits(const InsertionPoint& point, const dsp::Sharing& next, const dsp::Sharing& replaced,
                          const std::function<dsp::Users(dsp::Resource)>& usersOf) {
    bool isAdmitted = true;
    // A reader takes its channels and its line from the writer when it is prepared.
    for (const dsp::Sharing* sharing : {&next, &replaced})
        for (const auto& [resource, users] : sharing->all())
            isAdmitted &= users.writers == 0 || (usersOf(resource) - replaced.of(resource)).readers == 0;
    for (const auto& [resource, users] : next.all()) {
        const dsp::Users declared = point.declared.of(resource);
        const bool isOrdered = point.isFirst() || declared.writers > 0 || (users.writers == 0 && declared.readers > 0);
        if (!isOrdered && users.conflictsWith(usersOf(resource) - replaced.of(resource))) {
            wanted_[&point.canvas].add(resource, users);
            isAdmitted = false;
        }
    }
    return isAdmitted;
}

std::vector<Segment> SegmentTable::install(InsertionPoint& point, std::size_t firstReplaced, Segment segment) {
    const auto first = point.segments.begin() + static_cast<std::ptrdiff_t>(firstReplaced);
    std::vector<Segment> replaced(std::make_move_iterator(first), std::make_move_iterator(point.segments.end()));
    point.segments.erase(first, point.segments.end());
    for (const Object* box : segment.boxes)
        segmentOf_[box] = firstReplaced;
    point.segments.push_back(std::move(segment));
    point.newBoxes.clear();
    point.firstOutdated.reset();
    return replaced;
}

void SegmentTable::beginWhole(Canvas* first) {
    requireWhole();
    planted_.clear();
    if (first != nullptr && !isInRegion(*first))
        planted_.push_back(std::make_unique<InsertionPoint>(*first, dsp::Sharing(), 0));
}

void SegmentTable::plantIfWanted(Canvas& canvas, dsp::Graph& graph, unsigned position) {
    const auto wanted = wanted_.find(&canvas);
    if (wanted == wanted_.end() || isInRegion(canvas) || (!planted_.empty() && &planted_[0]->canvas == &canvas))
        return;
    dsp::Node node{.kind = dsp::Node::Kind::Processor};
    node.processor = planted_.emplace_back(std::make_unique<InsertionPoint>(canvas, wanted->second, position)).get();
    for (const auto& [resource, users] : wanted->second.all())
        node.uses.push_back({resource, users.writers > 0 ? dsp::Access::Write : dsp::Access::Read});
    graph.add(std::move(node));
}

SegmentTable::Points SegmentTable::installWhole() {
    segmentOf_.clear();
    needsWhole_ = false;
    return std::exchange(points_, std::exchange(planted_, {}));
}

} // namespace cordage
