#pragma once

#include "core/platform/Descriptor.h"

#include <functional>
#include <memory>

namespace cordage {

/// Memory that `fill` writes machine code into, and that can then be run but not written. Null if there is none.
std::shared_ptr<char> mapCode(std::size_t bytes, const std::function<void(char*)>& fill);

/// Zeros that another process can map too, if it is given the descriptor.
struct SharedMemory {
    /// Throws std::system_error.
    SharedMemory(const char* name, std::size_t bytes);

    Descriptor descriptor;
    std::shared_ptr<char> address;
};

} // namespace cordage
