#pragma once

#include "core/engine/Host.h"

#include <functional>
#include <memory>
#include <optional>

namespace cordage {

/// A line for the console: what [print] said, or a problem.
struct ConsoleLine {
    enum class Kind { Print, Warning, Error };

    Kind kind = Kind::Print;
    std::string text;
    std::string place{};
    Address box{};

    static ConsoleLine of(const Problem& problem) {
        return {problem.isError ? Kind::Error : Kind::Warning, problem.text, problem.place, problem.box};
    }
    bool operator==(const ConsoleLine&) const = default;
};

/// The way from the engine's thread to the editor's. Neither side ever waits for the other.
class Outbox {
public:
    using Delivery = std::function<void()>;
    static constexpr std::size_t consoleCapacity = 4096;

    Outbox();
    ~Outbox();

    // On the engine's thread.

    /// Has the editor's thread call `delivery`, after all that was sent before.
    void send(Delivery delivery);
    template <class Value> void send(const std::function<void(Value)>& receiver, Value value) {
        send([receiver, value = std::move(value)]() mutable { receiver(std::move(value)); });
    }
    /// How many deliveries the editor has yet to take.
    std::size_t backlog() const;
    /// A line that finds the queue full is only counted.
    void write(ConsoleLine line);

    // On the editor's thread.

    std::optional<Delivery> takeDelivery();
    /// The lines so far, and then one that says how many were dropped, if any were.
    std::vector<ConsoleLine> takeLines();

private:
    struct Queues;
    std::unique_ptr<Queues> queues_;
};

} // namespace cordage
