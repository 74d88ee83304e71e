#include "core/server/watchers/CanvasWatcher.h"

#include "core/engine/Interleaver.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/signal/CordWidths.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/patch/SearchPath.h"
#include "core/protocol/Addresses.h"

namespace cordage {
namespace {

/// The search path changes seldom, and in too many ways to be told of each.
constexpr unsigned framesPerSearchPath = 64;
constexpr std::size_t boxesInTurn = 128;

report::CanvasNews::Identity identityOf(const Canvas& canvas) {
    const Canvas& top = fileCanvasOf(canvas);
    const Scope& scope = canvas.scope();
    return {top.address(), scope.file, top.owner() != nullptr ? top.document(false) : Patch(), scope.instanceNumber,
            scope.arguments};
}

std::vector<std::string> searchFoldersOf(const Canvas& canvas) {
    std::vector<std::string> folders;
    for (const auto& folder : canvas.scope().searchPath().folders)
        folders.push_back(folder.string());
    folders.push_back((dataFolder() / "abstractions").string());
    return folders;
}

} // namespace

void CanvasWatcher::publish(Engine& engine, Outbox& outbox) {
    engine.signals().measureCords();
    report::CanvasNews report;
    const Canvas* canvas = engine.findCanvas(address_);
    if (canvas == nullptr) {
        report.isGone = std::exchange(state_, State::Gone) != State::Gone;
        if (report.isGone)
            outbox.send(id(), std::move(report));
        return;
    }
    if (std::exchange(state_, State::Present) != State::Present) {
        report.identity = identityOf(*canvas);
        seen_.clear();
        showing_.clear();
        nextInTurn_ = 0;
        seen_.reserve(canvas->objects().size());
        report.boxes.reserve(canvas->objects().size());
        report.views.reserve(canvas->objects().size());
    }
    if (report.identity || !stale_.empty() || ++frames_ % framesPerSearchPath == 0)
        if (auto folders = searchFoldersOf(*canvas); folders != searchFolders_)
            report.searchFolders = searchFolders_ = std::move(folders);

    const unsigned widthsVersion = engine.service<CordWidths>().version();
    const bool hasChanged = std::exchange(widthsVersion_, widthsVersion) != widthsVersion || report.identity ||
                            !stale_.empty() || seen_.size() != canvas->objects().size();
    // If the patch edits this canvas during a pause, the next frame begins again.
    const auto goesOn = [&] {
        engine.interleaver().pause();
        return stale_.empty() && state_ == State::Present;
    };
    while (report.identity && goesOn() && seen_.size() < canvas->objects().size()) {
        const Object& object = *canvas->objects()[seen_.size()];
        seen_.push_back({object.box().id, &object});
    }
    if (!stale_.empty() || seen_.size() != canvas->objects().size())
        realign(*canvas, report);
    for (std::size_t each = 0, count = showing_.size(); each < count && goesOn(); ++each)
        compare(*canvas, showing_[each], report);
    for (std::size_t left = hasChanged ? seen_.size() : std::min(seen_.size(), boxesInTurn); left > 0 && goesOn();
         --left)
        compare(*canvas, nextInTurn_++ % seen_.size(), report);
    report.costs = std::exchange(costs_, std::nullopt);

    if (report.identity || report.searchFolders || report.costs || !report.removed.empty() || !report.boxes.empty() ||
        !report.views.empty())
        outbox.send(id(), std::move(report));
}

void CanvasWatcher::realign(const Canvas& canvas, report::CanvasNews& report) {
    // Boxes that stay keep their order, so one pass pairs them up.
    std::vector<Seen> before = std::exchange(seen_, {});
    std::erase_if(before, [&](const Seen& seen) { return stale_.contains(seen.id); });
    auto next = before.begin();
    seen_.reserve(canvas.objects().size());
    for (const auto& object : canvas.objects()) {
        if (next != before.end() && (next->address == object.get() || next->id == object->box().id))
            seen_.push_back(std::move(*next++));
        else
            seen_.push_back({object->box().id, object.get()});
    }
    showing_.clear();
    nextInTurn_ = 0;
    for (std::size_t index = 0; index < seen_.size(); ++index)
        if (seen_[index].hasView)
            showing_.push_back(index);
    for (auto ids = std::exchange(stale_, {}); !ids.empty(); canvas.engine().interleaver().pause())
        if (BoxId id = std::move(ids.extract(ids.begin()).value()); canvas.find(id) == nullptr)
            report.removed.push_back(std::move(id));
}

void CanvasWatcher::compare(const Canvas& canvas, std::size_t index, report::CanvasNews& report) {
    const Object& object = *canvas.objects()[index];
    Seen& seen = seen_[index];
    const bool isNew = !std::exchange(seen.isKnown, true);
    const std::span<const int> widths = canvas.engine().service<CordWidths>().of(object);
    if (isNew || !std::ranges::equal(widths, seen.widths) || seen.inlets != object.inlets().size() ||
        seen.outlets != object.outlets().size() || seen.canvases != object.canvases().size()) {
        seen.inlets = object.inlets().size();
        seen.outlets = object.outlets().size();
        seen.canvases = object.canvases().size();
        seen.widths.assign(widths.begin(), widths.end());
        report.boxes.emplace_back(seen.id, describer_.describe(object));
    }
    if (const unsigned version = object.viewVersion(); version == std::exchange(seen.viewVersion, version) && !isNew)
        return;
    const Property& view = report.views.emplace_back(seen.id, object.view()).second;
    if (!view.isNull() && !std::exchange(seen.hasView, true))
        showing_.push_back(index);
}

void CanvasWatcher::edited(const EditNotice& notice, Outbox& /*outbox*/) {
    if (notice.replaces(address_)) {
        state_ = State::New;
    } else if (notice.address == address_) {
        for (const edit::Step& step : notice.steps)
            if (const BoxId* id = boxMadeOrRemoved(step))
                stale_.insert(*id);
    } else if (isWithin(notice.address, address_)) {
        // The ports of a box, and how it shows on its parent, follow from the canvas inside it.
        const Object& owner = *notice.canvas.owner();
        if (owner.canvas().address() == address_)
            stale_.insert(owner.box().id);
    }
}

void CanvasWatcher::measured(Engine& engine, const BoxCosts& costs) {
    const Canvas* canvas = engine.findCanvas(address_);
    if (canvas == nullptr)
        return;
    costs_.emplace();
    for (const auto& object : canvas->objects())
        if (const auto cost = costs.find(object.get()); cost != costs.end())
            costs_->emplace_back(object->box().id, cost->second);
}

} // namespace cordage
