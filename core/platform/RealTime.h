#pragma once

#include <malloc.h>
#include <pthread.h>
#include <sched.h>

#include <chrono>
#include <ctime>
#include <thread>

namespace cordage {

/// The values are priorities. Both stay under that of a JACK server, and the device comes before the engine.
enum class RealTimeRole { None = 0, Engine = 3, Device = 5 };

/// Asks for the priority of that role for the calling thread. Most systems grant it only to the `audio` group.
inline bool requestRealTime(RealTimeRole role) {
    int policy = role == RealTimeRole::None ? SCHED_OTHER : SCHED_FIFO;
#ifdef SCHED_RESET_ON_FORK
    // Background work that the engine starts must not inherit it.
    if (role != RealTimeRole::Device)
        policy |= SCHED_RESET_ON_FORK;
#endif
    sched_param parameters{};
    parameters.sched_priority = static_cast<int>(role);
    return pthread_setschedparam(pthread_self(), policy, &parameters) == 0;
}

/// For a thread whose priority someone else has set. Returns whether that is a real-time one.
inline bool keepPriorityFromNewThreads() {
    sched_param parameters{};
    if (sched_getparam(0, &parameters) != 0 || parameters.sched_priority == 0)
        return false;
#ifdef SCHED_RESET_ON_FORK
    pthread_setschedparam(pthread_self(), sched_getscheduler(0) | SCHED_RESET_ON_FORK, &parameters);
#endif
    return true;
}

/// A thread inherits its maker's real-time priority, with which one that compiles would starve the sound.
inline void takeOrdinaryPriority() {
    const sched_param ordinary{};
    pthread_setschedparam(pthread_self(), SCHED_OTHER, &ordinary);
}

/// Gives a thread the priority of the calling one.
inline void sharePriorityWith(std::thread& thread) {
    if (sched_param own{}; sched_getparam(0, &own) == 0)
        pthread_setschedparam(thread.native_handle(), own.sched_priority > 0 ? SCHED_FIFO : SCHED_OTHER, &own);
}

/// The processor time that the calling thread has used.
inline std::chrono::nanoseconds threadTime() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

/// Left to itself, glibc saves up small freed blocks and merges them all in one call, and hands memory back only to
/// fault it in again. After a large patch has closed, either takes longer than the latency.
inline void steadyTheHeap() {
#ifdef __GLIBC__
    constexpr int megabyte = 1 << 20;
    mallopt(M_MXFAST, 0);
    mallopt(M_TRIM_THRESHOLD, 1024 * megabyte);
    mallopt(M_TOP_PAD, 64 * megabyte);
    mallopt(M_MMAP_THRESHOLD, 32 * megabyte);
#endif
}

} // namespace cordage
