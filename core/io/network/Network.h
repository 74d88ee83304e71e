#pragma once

#include <memory>
#include <string>

namespace cordage {

/// Sockets, served by a thread of their own. One other thread gives the orders and takes the events; it shares no lock
/// with the network, and what is queued in either direction is bounded, so no peer can stall it.
class Network {
public:
    /// Names one listener or one outgoing connection, and is never used again.
    using Id = unsigned;

    static constexpr std::size_t longestMessage = 65536;
    static constexpr std::size_t maxConnections = 256;

    struct Place {
        bool isUdp = false;
        /// TCP data is then delivered up to a semicolon, and never in the middle of a message.
        bool isText = true;
        /// For a listener, empty means every address that it may have.
        std::string host{};
        int port = 0;
    };

    struct Event {
        enum class Kind {
            Listening,
            Connections, ///< their number has changed to `count`; `host` is set if that is because one has opened
            Data,
            Fault,
        };
        Kind kind = Kind::Fault;
        Id id = 0;
        /// The data, or the fault in words.
        std::string text{};
        std::size_t count = 0;
        std::string host{};
        int port = 0;
    };

    /// Whether the name means this machine, by its spelling alone: asking a name server would already use the network.
    static bool isLoopback(const std::string& host);

    Network();
    /// Allows a second for what has not yet been sent.
    ~Network();

    Id listen(const Place& place, bool beyondLoopback);
    /// `localPort` may be 0. What is sent before the connection is made waits for it.
    Id connect(const Place& place, int localPort, double timeoutMilliseconds);
    /// A listener sends to all of its connections. Returns false, and drops the bytes, if too many are waiting.
    bool send(Id id, std::string bytes);
    /// What was sent before still goes out.
    void close(Id id);

    /// Hands over the events that are waiting. A flood gets a fixed share of each tick, and the rest of it waits.
    template <class Handle> void takeShareOfTick(Handle handle) {
        constexpr std::size_t bytesInTick = 4096;
        constexpr std::size_t costOfEvent = 128;
        Event event;
        for (std::size_t spent = 0; spent < bytesInTick && nextEvent(event); spent += costOfEvent + event.text.size())
            handle(event);
    }
    /// Waits until every order has been taken up, and every connection has been made or has failed.
    void settle() const;

private:
    bool nextEvent(Event& event);

    class Thread;
    std::unique_ptr<Thread> thread_;
    Id lastId_ = 0;
};

} // namespace cordage
