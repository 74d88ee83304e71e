#pragma once

#include "core/drivers/JackPorts.h"

#include <functional>
#include <future>

namespace cordage::drivers {

/// A client of a JACK server, from opening to closing. Any request to a server that hangs blocks for good, so they are
/// all made on a thread that can be left behind.
class JackSession {
public:
    class Listener {
    public:
        virtual ~Listener() = default;
        /// The process callback. `elapsed` is the frames of this period that other clients have used up.
        virtual void process(JackPorts& ports, const Period& period, std::size_t elapsed) = 0;
    };

    /// Waits for the server for as long as it `isWanted`, but starts none. Throws std::runtime_error.
    JackSession(const AudioSettings& settings, const std::function<bool()>& isWanted);
    JackSession(const JackSession&) = delete;
    JackSession& operator=(const JackSession&) = delete;
    ~JackSession();

    /// With none, the outputs are silent. It returns once the last listener is out of its callback.
    void setListener(Listener* listener);
    /// The frames between input and output, which the server is told of soon after. The callback may set it.
    void setAddedLatency(std::size_t frames);

    /// All but the figures of the callback.
    DeviceStatus status() const;
    bool takeSignOfLife();
    /// Whether the server has gone, has thrown us out or has changed its rate.
    bool isLost() const;

private:
    struct Client;
    void close();

    std::shared_ptr<Client> client_;
    std::future<void> closed_;
};

} // namespace cordage::drivers
