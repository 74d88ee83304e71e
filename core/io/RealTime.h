#pragma once

#include <pthread.h>
#include <sched.h>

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

} // namespace cordage
