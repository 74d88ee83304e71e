// The queues between two threads. Include this in place of the library's header.
#pragma once

#include <readerwriterqueue/atomicops.h>

// ThreadSanitizer does not see fences. Told of each queue's separately, it still finds races in what goes past them.
#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>

namespace cordage {

inline void announcedFence(const void* queue, moodycamel::memory_order order) {
    if (order != moodycamel::memory_order_release)
        __tsan_acquire(const_cast<void*>(queue));
    if (order != moodycamel::memory_order_acquire)
        __tsan_release(const_cast<void*>(queue));
    moodycamel::fence(order);
}

} // namespace cordage

#define fence(order) cordage::announcedFence(this, order)
#endif

#include <readerwriterqueue/readerwriterqueue.h>

#undef fence
