#include "core/platform/Fiber.h"

// Boost's own fiber class tells the sanitizers of its switches only when it is built on ucontext, which makes a system
// call for each. So this uses the two functions beneath it.
#include <boost/context/detail/fcontext.hpp>
#include <boost/context/protected_fixedsize_stack.hpp>
#include <cxxabi.h>

#include <utility>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif
#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#endif

namespace cordage {
namespace {

namespace context = boost::context::detail;

/// The exceptions that are being caught or thrown, which the Itanium C++ ABI keeps for each thread.
struct Exceptions {
    void* caught = nullptr;
    unsigned uncaught = 0;
};

/// One end of a switch: where to jump to, and what the sanitizers know it by.
struct Side {
    context::fcontext_t registers = nullptr;
    const void* stack = nullptr;
    std::size_t stackBytes = 0;
    void* fakeStack = nullptr;
    void* threadState = nullptr;
};

void arrive([[maybe_unused]] const Side& here, Side& from, context::transfer_t transfer) {
    from.registers = transfer.fctx;
#ifdef __SANITIZE_ADDRESS__
    __sanitizer_finish_switch_fiber(here.fakeStack, &from.stack, &from.stackBytes);
#endif
}

void jump(Side& here, Side& there, void* argument) {
    const context::fcontext_t target = there.registers;
#ifdef __SANITIZE_ADDRESS__
    __sanitizer_start_switch_fiber(&here.fakeStack, there.stack, there.stackBytes);
#endif
#ifdef __SANITIZE_THREAD__
    here.threadState = __tsan_get_current_fiber();
    __tsan_switch_to_fiber(there.threadState, 0);
#endif
    arrive(here, there, context::jump_fcontext(target, argument));
}

} // namespace

struct Fiber::State {
    [[noreturn]] static void enter(context::transfer_t transfer) noexcept {
        State& state = *static_cast<State*>(transfer.data);
        arrive(state.inside, state.outside, transfer);
        for (;;) {
            state.step();
            jump(state.inside, state.outside, nullptr);
        }
    }

    std::function<void()> step;
    boost::context::protected_fixedsize_stack allocator;
    boost::context::stack_context stack = allocator.allocate();
    Side inside{};
    Side outside{};
    Exceptions exceptions{};
};

Fiber::Fiber(std::size_t stackBytes, std::function<void()> step)
    : state_(std::make_unique<State>(State{std::move(step), {stackBytes}})) {
    const boost::context::stack_context& stack = state_->stack;
    state_->inside = {context::make_fcontext(stack.sp, stack.size, State::enter),
                      static_cast<char*>(stack.sp) - stack.size, stack.size};
#ifdef __SANITIZE_THREAD__
    state_->inside.threadState = __tsan_create_fiber(0);
#endif
}

Fiber::~Fiber() {
#ifdef __SANITIZE_ADDRESS__
    __asan_unpoison_memory_region(static_cast<char*>(state_->stack.sp) - state_->stack.size, state_->stack.size);
#endif
#ifdef __SANITIZE_THREAD__
    __tsan_destroy_fiber(state_->inside.threadState);
#endif
    state_->allocator.deallocate(state_->stack);
}

void Fiber::resume() {
    // A step may yield in a handler, or in a destructor that an exception has called.
    auto& threads = *reinterpret_cast<Exceptions*>(abi::__cxa_get_globals());
    std::swap(threads, state_->exceptions);
    jump(state_->outside, state_->inside, state_.get());
    std::swap(threads, state_->exceptions);
}

void Fiber::yield() {
    jump(state_->inside, state_->outside, nullptr);
}

} // namespace cordage
