#pragma once

#include "core/protocol/Requests.h"

#include <atomic>
#include <functional>
#include <list>
#include <thread>

namespace cordage {

class Outbox;

/// The requests that may take seconds or hours, each on a thread of its own. The destructor cancels and awaits them.
class LongJobs {
public:
    explicit LongJobs(Outbox& outbox) : outbox_(outbox) {}

    void start(RequestId id, request::ScanHardware request);
    void start(RequestId id, request::RenderClip request);
    void start(RequestId id, request::ExportSound request);
    void cancel(RequestId id);

private:
    struct Job {
        RequestId id = 0;
        std::atomic<bool> isOver = false;
        std::jthread thread;
    };
    /// What `work` returns is the job's last report.
    void launch(RequestId id, std::function<Report(const std::stop_token&)> work);

    Outbox& outbox_;
    std::list<Job> jobs_;
};

} // namespace cordage
