#pragma once

#include "api/calls/EmbeddedEngine.h"

#include <exception>

/// What every call of the C API has in common: checks of arguments and threads, and exceptions turned into statuses.
namespace cordage::api {

class CallError : public std::runtime_error {
public:
    CallError(cordage_status code, const std::string& text) : std::runtime_error(text), status(code) {}
    cordage_status status;
};

/// These four throw CallError.
void require(bool condition, const char* otherwise);
void requireRoom(bool wasPosted);
template <class T> T* nonNull(T* argument, std::string_view name) {
    if (argument == nullptr)
        throw CallError(CORDAGE_INVALID, std::string(name) + " is null");
    return argument;
}
template <class T> std::span<T> spanOf(T* first, std::size_t count, std::string_view name) {
    return {count > 0 ? nonNull(first, name) : first, count};
}

/// The status for the exception that is being handled. Its text is kept for cordage_error().
cordage_status noteFailure() noexcept;

template <class Work> cordage_status attempt(Work work) noexcept {
    try {
        work();
        return CORDAGE_OK;
    } catch (...) {
        return noteFailure();
    }
}

enum class InCallbacks { Allowed, Refused };

/// While it lives, this thread is the engine's. Throws CallError if it cannot be.
class Turn {
public:
    Turn(cordage_engine* handle, InCallbacks inCallbacks);
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;
    ~Turn();

private:
    cordage_engine& handle_;
    bool isOutermost_ = false;
};

template <class Work>
cordage_status onEngineThread(cordage_engine* handle, Work work, InCallbacks inCallbacks = InCallbacks::Allowed) {
    return attempt([&] {
        const Turn turn(handle, inCallbacks);
        work(handle->engine);
    });
}

/// Throws CallError.
Canvas& patchOf(const Engine& engine, cordage_patch patch);

} // namespace cordage::api
