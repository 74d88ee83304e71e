#include "gui/link/Outbox.h"

#include "core/engine/FloodPass.h"
#include "core/io/Queue.h"

#include <atomic>
#include <fmt/format.h>

namespace cordage {

struct Outbox::Queues {
    moodycamel::ReaderWriterQueue<Delivery> deliveries{256};
    moodycamel::ReaderWriterQueue<ConsoleLine> lines{consoleCapacity};
    std::atomic<std::size_t> droppedLines = 0;
    FloodPass pass;
};

Outbox::Outbox() : queues_(std::make_unique<Queues>()) {}

Outbox::~Outbox() = default;

void Outbox::send(Delivery delivery) {
    queues_->deliveries.enqueue(std::move(delivery));
}

std::size_t Outbox::backlog() const {
    return queues_->deliveries.size_approx();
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

std::optional<Outbox::Delivery> Outbox::takeDelivery() {
    Delivery delivery;
    if (!queues_->deliveries.try_dequeue(delivery))
        return std::nullopt;
    return delivery;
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
