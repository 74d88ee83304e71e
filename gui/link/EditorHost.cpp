#include "gui/link/EditorHost.h"

#include "core/engine/Canvas.h"
#include "core/engine/CordFades.h"
#include "core/engine/Interleaver.h"
#include "core/engine/SignalEngine.h"
#include "core/engine/data/Handover.h"
#include "core/io/Queue.h"

#include <algorithm>

namespace cordage {
namespace {

constexpr double millisecondsPerMeasurement = 500;
/// A patch that asks for windows in a loop must not bury the editor.
constexpr std::size_t mostWaitingRequests = 1024;

} // namespace

struct EditorHost::Inbox {
    moodycamel::ReaderWriterQueue<Work> work{256};
};

EditorHost::EditorHost(EngineEvents events) : inbox_(std::make_unique<Inbox>()), events_(std::move(events)) {}

EditorHost::~EditorHost() = default;

void EditorHost::enqueue(Work work) {
    inbox_->work.enqueue(std::move(work));
}

bool EditorHost::serveOne(Engine& engine) {
    Work work;
    if (!inbox_->work.try_dequeue(work))
        return false;
    quietFrames_ = 0;
    try {
        work(engine, *this);
    } catch (const std::exception& failure) {
        report({true, failure.what()});
    }
    updateObservers(engine);
    return true;
}

void EditorHost::frame(Engine& engine) {
    // While nothing is happening, the editor does not look at every frame either.
    constexpr unsigned framesBeforeQuiet = 90;
    constexpr unsigned quietStride = 5;
    if (outbox_.backlog() == 0 && (++quietFrames_ < framesBeforeQuiet || quietFrames_ % quietStride == 0))
        publish(engine);
    if (outbox_.backlog() > 0)
        quietFrames_ = 0;
}

void EditorHost::publish(Engine& engine) {
    measure(engine);
    for (const auto& watcher : watchers_) {
        watcher->publish(engine, outbox_);
        engine.interleaver().pause();
    }
    if (const bool on = engine.signals().isOn(); on != std::exchange(dspWasOn_, on))
        outbox_.send(events_.dspChanged, on);
    updateObservers(engine);
}

void EditorHost::detach(Engine& engine) {
    for (const auto& watcher : std::exchange(watchers_, {}))
        watcher->detach(engine);
    updateObservers(engine);
}

void EditorHost::add(Engine& engine, std::shared_ptr<Watcher> watcher) {
    watcher->publish(engine, outbox_);
    watchers_.push_back(std::move(watcher));
}

void EditorHost::remove(Engine& engine, Watcher& watcher) {
    watcher.detach(engine);
    std::erase_if(watchers_, [&](const auto& known) { return known.get() == &watcher; });
}

Properties EditorHost::applyEcho(Canvas& canvas, Edit change, const Properties& restored) {
    Engine& engine = canvas.engine();
    std::vector<BoxId> made;
    for (const edit::Step& step : change.steps)
        if (const BoxId* id = boxMadeOrRemoved(step); id != nullptr && !std::holds_alternative<edit::RemoveBox>(step))
            made.push_back(*id);
    Address box = canvas.address();
    box.path.emplace_back();
    Handover handover = prepareHandover(canvas, change, restored);
    echoing_ = &canvas;
    engine.signals().fades().apply(canvas, std::move(change.steps), handover.given);
    echoing_ = nullptr;

    // A loadbang may delete anything, even this canvas.
    const auto forEachMade = [&](void (*wake)(Object&)) {
        for (const BoxId& id : made) {
            box.path.back() = id;
            if (Object* object = engine.findObject(box))
                wake(*object);
        }
    };
    forEachMade(Canvas::loadbang);
    if (!handover.given.entries().empty()) {
        forEachMade(outputSettings);
        engine.interleaver().release(std::make_shared<const Properties>(std::move(handover.given)));
    }
    return std::move(handover.taken);
}

void EditorHost::setProfiling(Engine& engine, bool on) {
    engine.signals().setProfiling(on);
    profilingSince_ = on ? std::optional(engine.scheduler().now()) : std::nullopt;
}

void EditorHost::measure(Engine& engine) {
    const double elapsed = profilingSince_ ? engine.scheduler().millisecondsSince(*profilingSince_) : 0;
    if (elapsed < millisecondsPerMeasurement)
        return;
    profilingSince_ = engine.scheduler().now();
    BoxCosts costs;
    for (const BoxCost& cost : engine.signals().takeCosts())
        for (const Object* box = cost.object; box != nullptr; box = box->canvas().owner())
            costs[box] += cost.seconds * 1000 / elapsed;
    for (const auto& watcher : watchers_)
        watcher->measured(engine, costs);
}

void EditorHost::print(std::string_view line) {
    outbox_.write({ConsoleLine::Kind::Print, std::string(line)});
}

void EditorHost::report(const Problem& problem) {
    outbox_.write(ConsoleLine::of(problem));
}

void EditorHost::edited(const Canvas& canvas, const Edit& change) {
    const EditNotice notice{canvas, canvas.address(), change.steps,
                            &canvas == echoing_ && !canvas.engine().interleaver().isPaused()};
    if (notice.isEcho)
        echoing_ = nullptr;
    for (const auto& watcher : watchers_)
        watcher->edited(notice, outbox_);
}

void EditorHost::opened(Canvas& patch) {
    outbox_.send(events_.opened, {patch.address(), patch.scope().file});
}

void EditorHost::closing(Canvas& patch) {
    outbox_.send(events_.closed, patch.address());
}

void EditorHost::request(Object& from, const Message& message) {
    if (outbox_.backlog() >= mostWaitingRequests)
        return;
    Atoms words{message.selector};
    words.insert(words.end(), message.arguments.begin(), message.arguments.end());
    const bool isCanvas = &from == from.canvas().controller();
    outbox_.send(events_.requested, {isCanvas ? from.canvas().address() : addressOf(from), std::move(words)});
}

void EditorHost::wantsTrust(const Scope& patch) {
    if (outbox_.backlog() < mostWaitingRequests)
        outbox_.send(events_.requested, {Address{patch.instanceNumber}, Atoms{Symbol("trust")}});
}

void EditorHost::willDeliver(const Outlet& from, const Target& to, const Message& message) {
    ++deliveries_;
    for (const auto& watcher : observing_)
        if (MessageObserver* observer = watcher->observer())
            observer->willDeliver(from, to, message);
}

void EditorHost::didDeliver() {
    for (const auto& watcher : observing_)
        if (MessageObserver* observer = watcher->observer())
            observer->didDeliver();
    --deliveries_;
}

void EditorHost::updateObservers(Engine& engine) {
    if (deliveries_ > 0)
        return;
    const bool wasObserving = !observing_.empty();
    observing_.clear();
    for (const auto& watcher : watchers_)
        if (watcher->observer() != nullptr)
            observing_.push_back(watcher);
    if (wasObserving && observing_.empty())
        engine.traffic().removeObserver(*this);
    else if (!wasObserving && !observing_.empty())
        engine.traffic().addObserver(*this);
}

} // namespace cordage
