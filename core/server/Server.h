#pragma once

#include "core/protocol/Requests.h"

#include <functional>

namespace cordage {

class Engine;

/// One running engine with its documents. Requests go in and reports come out, and no call waits for the engine.
///
/// One thread may call it: the client's. It starts with no audio or MIDI device, and with DSP off.
class Server {
public:
    explicit Server(const ServerSettings& settings);
    Server(const Server&) = delete;
    Server& operator=(const Server&) = delete;
    /// Serves what is still queued, and cancels the long jobs.
    ~Server();

    void send(Tagged<Request> request);
    /// All that there is to tell, in order. It ends with a Status. News of what is watched waits until the last has
    /// been taken, so a slow client gets fewer reports and no backlog.
    std::vector<Tagged<Report>> takeReports();

    /// The one way round the protocol, and only for tests: runs `work` on the engine's thread, in turn with requests.
    void reachIntoEngineForTest(std::function<void(Engine&)> work);

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

} // namespace cordage
