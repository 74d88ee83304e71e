#include "core/server/Outbox.h"

#include "core/engine/hosts/LogThrottle.h"
#include "core/io/Queue.h"

#include <atomic>
#include <fmt/format.h>
#include <mutex>

namespace cordage {

struct Outbox::Queues {
    moodycamel::ReaderWriterQueue<Tagged<Report>> reports{256};
    moodycamel::ReaderWriterQueue<ConsoleLine> lines{consoleCapacity};
    std::atomic<std::size_t> droppedLines = 0;
    LogThrottle pass;
    std::mutex asideMutex;
    std::vector<Tagged<Report>> aside;
};

Outbox::Outbox() : queues_(std::make_unique<Queues>()) {}

Outbox::~Outbox() = default;

void Outbox::send(RequestId id, Report report) {
    queues_->reports.enqueue({id, std::move(report)});
}

std::size_t Outbox::backlog() const {
    return queues_->reports.size_approx();
}

void Outbox::write(ConsoleLine line) {
    auto& lines = queues_->lines;
    if (lines.size_approx() == 0)
        queues_->pass.reset();
    if (lines.size_approx() >= consoleCapacity && line.kind == ConsoleLine::Kind::Error &&
        queues_->pass.admits(line.place))
        lines.enqueue(std::move(line));
    else if (!lines.try_enqueue(std::move(line)))
        ++queues_->droppedLines;
}

void Outbox::sendAside(RequestId id, Report report) {
    const std::scoped_lock lock(queues_->asideMutex);
    queues_->aside.push_back({id, std::move(report)});
}

std::vector<Tagged<Report>> Outbox::take() {
    std::vector<Tagged<Report>> taken;
    {
        const std::scoped_lock lock(queues_->asideMutex);
        taken.swap(queues_->aside);
    }
    // Counted beforehand, because the engine sends more as soon as the queue is empty.
    std::size_t left = backlog();
    for (Tagged<Report> next; left > 0 && queues_->reports.try_dequeue(next); --left)
        taken.push_back(std::move(next));
    if (std::vector<ConsoleLine> lines = takeLines(); !lines.empty())
        taken.push_back({0, report::Console{std::move(lines)}});
    return taken;
}

std::vector<ConsoleLine> Outbox::takeLines() {
    std::vector<ConsoleLine> lines;
    // The engine may refill the queue as fast as it is emptied.
    for (ConsoleLine line; lines.size() < 2 * consoleCapacity && queues_->lines.try_dequeue(line);)
        lines.push_back(std::move(line));
    if (const std::size_t dropped = queues_->droppedLines.exchange(0))
        lines.push_back({ConsoleLine::Kind::Warning, fmt::format("{} lines came too fast to be shown", dropped)});
    return lines;
}

} // namespace cordage
