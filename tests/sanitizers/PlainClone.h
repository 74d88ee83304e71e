// For a test that uses QProcess, whose child shares our memory for a moment. ThreadSanitizer takes that for a fork and
// forgets every other thread, so this leads the call past it.
#pragma once

#ifdef __SANITIZE_THREAD__
#include <cstdarg>

extern "C" int __clone(int (*start)(void*), void* stack, int flags, void* argument, ...);

extern "C" int clone(int (*start)(void*), void* stack, int flags, void* argument, ...) noexcept {
    va_list rest;
    va_start(rest, argument);
    int* const descriptor = va_arg(rest, int*);
    va_end(rest);
    return __clone(start, stack, flags, argument, descriptor, nullptr, nullptr);
}
#endif
