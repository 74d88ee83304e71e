#include "core/server/Session.h"

#include "core/engine/Interleaver.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/data/Handover.h"
#include "core/engine/signal/CordFades.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/io/Queue.h"
#include "core/server/watchers/BreakpointWatcher.h"

#include <algorithm>

namespace cordage {
namespace {

constexpr double millisecondsPerMeasurement = 500;
/// A patch that asks for windows in a loop must not bury the client.
constexpr std::size_t mostWaitingRequests = 1024;

/// A stroke is forgotten only after its last gesture.
bool waitsForPausedMessage(const Request& request) {
    return std::holds_alternative<request::Gesture>(request) || std::holds_alternative<request::Draw>(request) ||
           std::holds_alternative<request::FlipStroke>(request) || std::holds_alternative<request::Forget>(request);
}

} // namespace

struct Session::Inbox {
    moodycamel::ReaderWriterQueue<Task> tasks{256};
};

Session::Session(Outbox& outbox, std::function<void()> announceHold)
    : inbox_(std::make_unique<Inbox>()), outbox_(outbox),
      breakpoints_(std::make_shared<BreakpointWatcher>(*this, std::move(announceHold))), watchers_{breakpoints_} {}

Session::~Session() = default;

void Session::enqueue(Task task) {
    inbox_->tasks.enqueue(std::move(task));
}

bool Session::serveOne(Engine& engine) {
    Task task;
    if (!held_.empty() && !breakpoints_->isPaused()) {
        task = std::move(held_.front());
        held_.pop_front();
    } else if (!inbox_->tasks.try_dequeue(task)) {
        return false;
    } else if (breakpoints_->isPaused() && waitsForPausedMessage(task.request.body)) {
        // The call of serveOne() that was due for it is still to come.
        held_.push_back(std::move(task));
        return true;
    }
    quietFrames_ = 0;
    try {
        task.work ? task.work(engine) : dispatch(engine, task.request);
    } catch (const std::exception& failure) {
        outbox_.send(task.request.id, report::Failed{failure.what()});
    }
    updateObservers(engine);
    return true;
}

void Session::frame(Engine& engine) {
    // While nothing is happening, the client does not look at every frame either.
    constexpr unsigned framesBeforeQuiet = 90;
    constexpr unsigned quietStride = 5;
    if (outbox_.backlog() == 0 && (++quietFrames_ < framesBeforeQuiet || quietFrames_ % quietStride == 0))
        publish(engine);
    if (outbox_.backlog() > 0)
        quietFrames_ = 0;
}

void Session::publish(Engine& engine) {
    measure(engine);
    for (const auto& watcher : watchers_) {
        watcher->publish(engine, outbox_);
        engine.interleaver().pause();
    }
    if (const bool on = engine.signals().isOn(); on != std::exchange(dspWasOn_, on))
        outbox_.send(0, report::DspChanged{on});
    updateObservers(engine);
}

void Session::detach(Engine& engine) {
    for (const auto& watcher : std::exchange(watchers_, {}))
        watcher->detach(engine);
    updateObservers(engine);
}

Properties Session::applyEcho(Canvas& canvas, Edit change, const Properties& restored) {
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

void Session::measure(Engine& engine) {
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

void Session::print(std::string_view line) {
    outbox_.write({ConsoleLine::Kind::Print, std::string(line)});
}

void Session::report(const Problem& problem) {
    outbox_.write(ConsoleLine::of(problem));
}

void Session::edited(const Canvas& canvas, const Edit& change) {
    const EditNotice notice{canvas, canvas.address(), change.steps,
                            &canvas == echoing_ && !canvas.engine().interleaver().isPaused()};
    if (notice.isEcho)
        echoing_ = nullptr;
    for (const auto& watcher : watchers_)
        watcher->edited(notice, outbox_);
}

void Session::opened(Canvas& patch) {
    outbox_.send(0, report::PatchOpened{patch.address(), patch.scope().file});
}

void Session::closing(Canvas& patch) {
    outbox_.send(0, report::PatchClosed{patch.address()});
}

void Session::request(Object& from, const Message& message) {
    if (outbox_.backlog() >= mostWaitingRequests)
        return;
    Atoms words{message.selector};
    words.insert(words.end(), message.arguments.begin(), message.arguments.end());
    const bool isCanvas = &from == from.canvas().controller();
    outbox_.send(0, report::PatchAsks{isCanvas ? from.canvas().address() : addressOf(from), std::move(words)});
}

void Session::wantsTrust(const Scope& patch) {
    if (outbox_.backlog() < mostWaitingRequests)
        outbox_.send(0, report::PatchAsks{Address{patch.instanceNumber}, Atoms{Symbol("trust")}});
}

void Session::willDeliver(const Outlet& from, const Target& to, const Message& message) {
    ++deliveries_;
    for (const auto& watcher : observing_)
        if (MessageObserver* observer = watcher->observer())
            observer->willDeliver(from, to, message);
}

void Session::didDeliver() {
    for (const auto& watcher : observing_)
        if (MessageObserver* observer = watcher->observer())
            observer->didDeliver();
    --deliveries_;
}

void Session::updateObservers(Engine& engine) {
    if (deliveries_ > 0)
        return;
    const bool wasObserving = !observing_.empty();
    observing_.clear();
    for (const auto& watcher : watchers_)
        if (watcher->observer() != nullptr)
            observing_.push_back(watcher);
    if (wasObserving && observing_.empty())
        engine.dispatchState().removeObserver(*this);
    else if (!wasObserving && !observing_.empty())
        engine.dispatchState().addObserver(*this);
}

} // namespace cordage
