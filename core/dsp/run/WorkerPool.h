#pragma once

#include "core/dsp/run/Step.h"

#include <atomic>
#include <cstdint>
#include <memory>
#include <span>
#include <thread>
#include <vector>

namespace cordage::dsp {

/// Threads that help the engine's thread through the strands of a wave.
///
/// Each strand has a worker of its own, so its voices stay in that core's cache. The caller does the first strand and
/// then any that no worker has begun, so a worker that is asleep or has lost its core holds nothing up.
class WorkerPool {
public:
    using Strand = std::span<const Task>;

    WorkerPool() = default;
    WorkerPool(const WorkerPool&) = delete;
    WorkerPool& operator=(const WorkerPool&) = delete;
    ~WorkerPool();

    /// Starts enough threads for waves of this many strands.
    void reserve(std::size_t strands);
    /// Returns when all strands are done. The threads take on the caller's scheduling priority.
    void run(std::span<const Strand> strands);

private:
    enum State : std::uint32_t { Idle, Asleep, Offered, Working, Stopping };
    struct alignas(64) Worker {
        std::atomic<std::uint32_t> state = Idle;
        Strand strand;
        std::thread thread;
    };
    static void serve(Worker& worker);
    void followCaller();

    std::vector<std::unique_ptr<Worker>> workers_;
    /// The thread whose priority they have, by a number of our own; 0 for none.
    unsigned caller_ = 0;
};

} // namespace cordage::dsp
