#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace cordage {

/// A function with a stack of its own, which can stop half way and be taken up again, by any thread.
class Fiber {
public:
    /// `step` must not throw. Pages of the stack that are never reached cost nothing.
    Fiber(std::size_t stackBytes, std::function<void()> step);
    Fiber(const Fiber&) = delete;
    Fiber& operator=(const Fiber&) = delete;
    /// Only between two steps, since the stack is not unwound.
    ~Fiber();

    /// Carries on with the step that has yielded, or else begins one. Returns when it yields or ends.
    void resume();
    /// From inside a step. It may return on another thread, so no lock or thread-local variable may be in use.
    void yield();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace cordage
