#include "gui/link/EngineLink.h"

#include "core/engine/LiveEngine.h"

#include <QDeadlineTimer>
#include <QThread>
#include <QTimer>

namespace cordage {
namespace {

// Waking this thread would take Qt's lock on the engine's, so it polls: each frame, or slowly while nothing happens.
constexpr int busyInterval = 1000 / LiveEngine::framesPerSecond;
constexpr int quietInterval = 100;
constexpr int pollsBeforeQuiet = 90;

} // namespace

EngineLink::EngineLink(const Registry& registry, EngineSettings settings, EngineEvents events)
    : host_(std::move(events)), timer_(new QTimer(this)) {
    settings.offline = false;
    live_ = std::make_unique<LiveEngine>(registry, host_, std::move(settings), AudioSettings{.enabled = false},
                                         [this](Engine& engine) {
                                             lastFrame_ = std::chrono::steady_clock::now();
                                             host_.frame(engine);
                                         });
    connect(timer_, &QTimer::timeout, this, &EngineLink::poll);
    timer_->start(busyInterval);
}

EngineLink::~EngineLink() {
    post([](Engine& engine, EditorHost& host) { host.detach(engine); });
    live_.reset();
}

void EngineLink::post(EditorHost::Work work) {
    ++posts_;
    host_.enqueue(std::move(work));
    live_->post([this](Engine& engine) { host_.serveOne(engine); });
    quicken();
}

void EngineLink::watch(std::shared_ptr<Watcher> watcher) {
    post([watcher = std::move(watcher)](Engine& engine, EditorHost& host) { host.add(engine, watcher); });
}

void EngineLink::unwatch(std::shared_ptr<Watcher> watcher) {
    post([watcher = std::move(watcher)](Engine& engine, EditorHost& host) { host.remove(engine, *watcher); });
}

bool EngineLink::await(EditorHost::Work work, int milliseconds) {
    const auto done = std::make_shared<std::atomic<bool>>(false);
    post(std::move(work));
    post([done](Engine&, EditorHost&) { *done = true; });
    for (const QDeadlineTimer deadline(milliseconds); !*done && !deadline.hasExpired();)
        QThread::usleep(200);
    return *done;
}

std::chrono::milliseconds EngineLink::silence() const {
    return std::chrono::floor<std::chrono::milliseconds>(std::chrono::steady_clock::now() - lastFrame_.load());
}

bool EngineLink::settle(int milliseconds) {
    const QDeadlineTimer deadline(milliseconds);
    // What is delivered may lead to more questions, as when one graph-on-parent box turns out to hold another.
    while (await([](Engine& engine, EditorHost& host) { host.publish(engine); },
                 static_cast<int>(deadline.remainingTime()))) {
        const unsigned postsBefore = posts_;
        deliver();
        if (posts_ == postsBefore)
            return true;
    }
    return false;
}

void EngineLink::deliver() {
    Outbox& outbox = host_.outbox();
    // Counted beforehand, because the engine sends more as soon as the queue is empty.
    for (std::size_t left = outbox.backlog(); left > 0; --left) {
        const auto delivery = outbox.takeDelivery();
        if (!delivery)
            break;
        (*delivery)();
        quicken();
    }
    if (const auto lines = outbox.takeLines(); !lines.empty()) {
        quicken();
        Q_EMIT linesArrived(lines);
    }
}

void EngineLink::poll() {
    if (quietPolls_ < pollsBeforeQuiet && ++quietPolls_ == pollsBeforeQuiet)
        timer_->setInterval(quietInterval);
    deliver();
}

void EngineLink::quicken() {
    if (std::exchange(quietPolls_, 0) == pollsBeforeQuiet)
        timer_->setInterval(busyInterval);
}

} // namespace cordage
