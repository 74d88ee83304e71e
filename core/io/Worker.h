#pragma once

#include <functional>
#include <memory>

namespace cordage {

/// A thread for what the engine must not wait for: files, big allocations and freeing.
class Worker {
public:
    /// Work that goes on until it says that it is over, such as streaming a file.
    class Task {
    public:
        virtual ~Task() = default;
        /// Does what is due, and returns whether to be called again. It must not throw.
        virtual bool step() = 0;
    };

    Worker();
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    /// Gives every task a last step.
    ~Worker();

    // One thread at a time may hand work over, and never has to wait for a lock to do so. In each round, tasks step
    // in the order they were added. The worker lets go of a finished task on its own thread.
    void add(std::shared_ptr<Task> task);
    void post(std::function<void()> job);

    /// Asks for a round. Any thread may call this, even while it computes a block.
    void wake();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace cordage
