#include "core/platform/HelperProcess.h"

#include "core/platform/SiblingProgram.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <system_error>

namespace cordage {

HelperProcess::HelperProcess(const std::string& name, const Descriptor& memory, Numbers numbers, bool showsErrors) {
    const auto require = [&](int error) {
        if (error != 0)
            throw std::system_error(error, std::generic_category(), "cannot start " + name);
    };
    // Out of the way of the numbers that the helper is to find them under.
    const int firstFree = std::max(numbers.lifeline, numbers.memory) + 1;
    const auto movedAside = [&](const Descriptor& descriptor) {
        Descriptor copy(fcntl(descriptor.get(), F_DUPFD_CLOEXEC, firstFree));
        require(copy.isOpen() ? 0 : errno);
        return copy;
    };
    std::string program = siblingProgram(name);
    std::array<int, 2> ends{};
    require(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0 ? 0 : errno);
    lifeline_ = Descriptor(ends[0]);
    const Descriptor farEnd = movedAside(Descriptor(ends[1]));
    const Descriptor farMemory = movedAside(memory);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, farEnd.get(), numbers.lifeline);
    posix_spawn_file_actions_adddup2(&actions, farMemory.get(), numbers.memory);
    // The helper must not keep a patch's files and sockets open.
    posix_spawn_file_actions_addclosefrom_np(&actions, firstFree);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    if (!showsErrors)
        posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    // In a group of its own, it is spared the terminal's Ctrl+C and gets to finish.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

    const std::array<char*, 2> arguments{program.data(), nullptr};
    const int error = posix_spawn(&process_, program.c_str(), &actions, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    require(error);
}

HelperProcess::~HelperProcess() {
    shutdown(lifeline_.get(), SHUT_WR);
    while (wait(std::chrono::seconds(1)) == Event::Ready) {
    }
    kill(process_, SIGKILL);
    // A process that is stuck inside a driver cannot even be killed, and is not worth waiting for.
    for (int attempt = 0; attempt < 100 && waitpid(process_, nullptr, WNOHANG) == 0; ++attempt)
        usleep(2000);
}

HelperProcess::Event HelperProcess::wait(std::chrono::milliseconds timeout) const {
    pollfd lifeline{lifeline_.get(), POLLIN, 0};
    if (poll(&lifeline, 1, static_cast<int>(timeout.count())) <= 0)
        return Event::None;
    char byte = 0;
    return read(lifeline_.get(), &byte, 1) == 1 ? Event::Ready : Event::Ended;
}

} // namespace cordage
