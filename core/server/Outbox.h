#pragma once

#include "core/protocol/Reports.h"

namespace cordage {

/// The way from the server's threads to the client's. The engine's thread never waits for another.
class Outbox {
public:
    static constexpr std::size_t consoleCapacity = 4096;

    Outbox();
    ~Outbox();

    // On the engine's thread.

    void send(RequestId id, Report report);
    /// How many of those the client has yet to take.
    std::size_t backlog() const;
    /// A line that finds the queue full is only counted.
    void write(ConsoleLine line);

    // On any other.

    void sendAside(RequestId id, Report report);
    /// Sends what `serve` returns, if anything, or Failed if it throws.
    template <class Serve> void answerAside(RequestId id, const Serve& serve) {
        try {
            if constexpr (std::is_void_v<decltype(serve())>)
                serve();
            else
                sendAside(id, serve());
        } catch (const std::exception& failure) {
            sendAside(id, report::Failed{failure.what()});
        }
    }

    /// On the client's thread: the reports so far, and then the console's lines, with a count of any that were dropped.
    std::vector<Tagged<Report>> take();

private:
    std::vector<ConsoleLine> takeLines();

    struct Queues;
    std::unique_ptr<Queues> queues_;
};

} // namespace cordage
