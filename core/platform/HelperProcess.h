#pragma once

#include "core/platform/Descriptor.h"

#include <chrono>
#include <string>

namespace cordage {

/// Another of Cordage's programs, tied to this one by a socket. It is expected to end when that closes.
class HelperProcess {
public:
    /// The descriptors under which it finds the socket and the memory.
    struct Numbers {
        int lifeline;
        int memory;
    };

    /// Throws std::runtime_error if it cannot be started.
    HelperProcess(const std::string& name, const Descriptor& memory, Numbers numbers, bool showsErrors);
    HelperProcess(const HelperProcess&) = delete;
    HelperProcess& operator=(const HelperProcess&) = delete;
    /// Lets it finish, and kills it if it does not.
    ~HelperProcess();

    /// It is ready when it writes a byte to the socket.
    enum class Event { None, Ready, Ended };
    Event wait(std::chrono::milliseconds timeout) const;

private:
    Descriptor lifeline_;
    int process_ = 0;
};

} // namespace cordage
