// The editor takes its memory from mimalloc, which replaces malloc as well. With the C library's, the audio callback
// waits for the lock of a thread that is freeing a large program, and then sorts what that thread has freed.

#include <mimalloc.h>

#include <new>

namespace {

/// Debian builds mimalloc as C, so its own operator new aborts where the engine counts on an exception.
void* orThrow(void* memory) {
    if (memory == nullptr)
        throw std::bad_alloc();
    return memory;
}

} // namespace

// The library's operator delete matches these.
// NOLINTBEGIN(misc-new-delete-overloads)
void* operator new(std::size_t size) {
    return orThrow(mi_malloc(size));
}

void* operator new[](std::size_t size) {
    return orThrow(mi_malloc(size));
}

void* operator new(std::size_t size, std::align_val_t alignment) {
    return orThrow(mi_malloc_aligned(size, static_cast<std::size_t>(alignment)));
}

void* operator new[](std::size_t size, std::align_val_t alignment) {
    return orThrow(mi_malloc_aligned(size, static_cast<std::size_t>(alignment)));
}
// NOLINTEND(misc-new-delete-overloads)
