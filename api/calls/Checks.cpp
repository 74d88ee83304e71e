#include "api/calls/Checks.h"

#include <fmt/format.h>

namespace cordage::api {
namespace {

/// Of a fixed size, so that running out of memory can be reported too.
thread_local std::array<char, 2048> errorText{};

cordage_status note(cordage_status status, std::string_view text) {
    errorText[text.copy(errorText.data(), errorText.size() - 1)] = '\0';
    return status;
}

} // namespace

void require(bool condition, const char* otherwise) {
    if (!condition)
        throw CallError(CORDAGE_INVALID, otherwise);
}

void requireRoom(bool wasPosted) {
    if (!wasPosted)
        throw CallError(CORDAGE_FULL, "too many posts are waiting for cordage_process");
}

cordage_status noteFailure() noexcept {
    try {
        throw;
    } catch (const CallError& error) {
        return note(error.status, error.what());
    } catch (const std::bad_alloc&) {
        return note(CORDAGE_FAILED, "there is not enough memory");
    } catch (const std::exception& error) {
        return note(CORDAGE_FAILED, error.what());
    } catch (...) {
        return note(CORDAGE_FAILED, "a callback or a compiled object threw an exception");
    }
}

Turn::Turn(cordage_engine* handle, InCallbacks inCallbacks) : handle_(*nonNull(handle, "the engine")) {
    std::thread::id holder;
    isOutermost_ = handle_.user.compare_exchange_strong(holder, std::this_thread::get_id());
    if (isOutermost_)
        return;
    if (holder != std::this_thread::get_id())
        throw CallError(CORDAGE_BUSY, "another thread is using the engine; cordage_post may be called from any");
    if (inCallbacks == InCallbacks::Refused || handle_.log.isInCallback())
        throw CallError(CORDAGE_BUSY, "this call cannot be made from this callback");
}

Turn::~Turn() {
    if (isOutermost_)
        handle_.user = std::thread::id();
}

Canvas& patchOf(const Engine& engine, cordage_patch patch) {
    Canvas* canvas = engine.findCanvas({patch});
    if (canvas == nullptr)
        throw CallError(CORDAGE_NOT_FOUND, fmt::format("patch {} is not open", patch));
    return *canvas;
}

const char* lastError() {
    return errorText.data();
}

} // namespace cordage::api
