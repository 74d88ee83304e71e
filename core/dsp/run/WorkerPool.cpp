#include "core/dsp/run/WorkerPool.h"

#include "core/dsp/run/Denormals.h"
#include "core/platform/RealTime.h"

#include <chrono>
#include <utility>

namespace cordage::dsp {
namespace {

void runTasks(WorkerPool::Strand strand) {
    for (const Task& task : strand)
        task.run();
}

/// Spins while `state` is `value`, but only about as long as the gap between two blocks of a burst.
bool spinWhile(const std::atomic<std::uint32_t>& state, std::uint32_t value) {
    constexpr int looksBetweenClocks = 64;
    constexpr std::chrono::microseconds patience(50);
    std::chrono::steady_clock::time_point deadline;
    for (bool first = true;; first = false) {
        for (int look = 0; look < looksBetweenClocks; ++look) {
            if (state.load(std::memory_order_acquire) != value)
                return true;
#if defined(__x86_64__)
            _mm_pause();
#endif
        }
        const auto now = std::chrono::steady_clock::now();
        if (first)
            deadline = now + patience;
        else if (now > deadline)
            return false;
    }
}

} // namespace

WorkerPool::~WorkerPool() {
    for (const auto& worker : workers_) {
        worker->state = Stopping;
        worker->state.notify_one();
        worker->thread.join();
    }
}

void WorkerPool::reserve(std::size_t strands) {
    while (workers_.size() + 1 < strands) {
        auto worker = std::make_unique<Worker>();
        worker->thread = std::thread(serve, std::ref(*worker));
        workers_.push_back(std::move(worker));
        caller_ = 0;
    }
}

/// The caller waits for them, so they must not rank below it. It is another thread whenever the driver has changed.
void WorkerPool::followCaller() {
    static std::atomic<unsigned> threads = 0;
    thread_local const unsigned thisThread = ++threads;
    if (std::exchange(caller_, thisThread) != thisThread)
        for (const auto& worker : workers_)
            sharePriorityWith(worker->thread);
}

void WorkerPool::serve(Worker& worker) {
    const DenormalsFlushed denormalsFlushed;
    for (;;) {
        std::uint32_t seen = Idle;
        if (!spinWhile(worker.state, Idle) && worker.state.compare_exchange_strong(seen, Asleep))
            worker.state.wait(Asleep);
        seen = Offered;
        if (worker.state.compare_exchange_strong(seen, Working, std::memory_order_acquire)) {
            runTasks(worker.strand);
            worker.state.store(Idle, std::memory_order_release);
        } else if (seen == Stopping) {
            return;
        }
    }
}

void WorkerPool::run(std::span<const Strand> strands) {
    followCaller();
    const auto helpers = std::span(workers_).first(strands.size() - 1);
    for (std::size_t index = 0; index < helpers.size(); ++index) {
        helpers[index]->strand = strands[index + 1];
        if (helpers[index]->state.exchange(Offered) == Asleep)
            helpers[index]->state.notify_one();
    }
    runTasks(strands[0]);
    for (const auto& worker : helpers)
        if (std::uint32_t offered = Offered; worker->state.compare_exchange_strong(offered, Idle))
            runTasks(worker->strand);
    for (const auto& worker : helpers)
        while (!spinWhile(worker->state, Working))
            std::this_thread::yield(); // it may be waiting for this very core
}

} // namespace cordage::dsp
