#include "core/io/audio/AudioLink.h"

#include "core/platform/SiblingProgram.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <system_error>

namespace cordage::audio {
namespace {

using namespace std::chrono_literals;

void requireSuccess(bool succeeded, int error) {
    if (!succeeded)
        throw std::system_error(error, std::generic_category(), "cannot start cordage-audio");
}

void requireSuccess(bool succeeded) {
    requireSuccess(succeeded, errno);
}

} // namespace

AudioLink::Descriptor::~Descriptor() {
    if (number_ >= 0)
        close(number_);
}

void AudioLink::Descriptor::adopt(int opened) {
    requireSuccess(opened >= 0);
    // Out of the way of the numbers that the helper is to find them under.
    number_ = fcntl(opened, F_DUPFD_CLOEXEC, memoryDescriptor + 1);
    close(opened);
    requireSuccess(number_ >= 0);
}

AudioLink::AudioLink(SharedAudio::Task task, const AudioSettings& settings) {
    // The device may choose a higher rate.
    const double fastestRate = std::max(settings.sampleRate, 192000.0);
    const std::size_t frames =
        task == SharedAudio::Task::Stream ? SharedAudio::framesFor(settings.ringLatency(), fastestRate) : 0;
    const std::size_t bytes = SharedAudio::bytesFor(frames, settings.inputChannels + settings.outputChannels);
    Descriptor memory;
    memory.adopt(memfd_create("cordage-audio", MFD_CLOEXEC));
    requireSuccess(ftruncate(memory.get(), static_cast<off_t>(bytes)) == 0);
    void* address = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, memory.get(), 0);
    requireSuccess(address != MAP_FAILED);
    shared_.reset(new (address) SharedAudio, [bytes](SharedAudio* shared) { munmap(shared, bytes); });

    shared_->task = task;
    shared_->outputDevice.assign(settings.outputDevice);
    shared_->inputDevice.assign(settings.inputDevice);
    shared_->sampleRate = settings.sampleRate;
    shared_->inputChannels = settings.inputChannels;
    shared_->outputChannels = settings.outputChannels;
    // A device may take its whole buffer at once, so that is kept well under the water mark.
    shared_->deviceLatency = std::min(settings.ringLatency() / 2000, 0.05);
    shared_->ringFrames = frames;
    start(memory);
}

void AudioLink::start(const Descriptor& memory) {
    std::string program = siblingProgram("cordage-audio");
    std::array<int, 2> ends{};
    requireSuccess(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0);
    Descriptor farEnd;
    lifeline_.adopt(ends[0]);
    farEnd.adopt(ends[1]);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, farEnd.get(), lifelineDescriptor);
    posix_spawn_file_actions_adddup2(&actions, memory.get(), memoryDescriptor);
    // The helper must not keep a patch's files and sockets open.
    posix_spawn_file_actions_addclosefrom_np(&actions, memoryDescriptor + 1);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    if (std::getenv("CORDAGE_AUDIO_VERBOSE") == nullptr)
        posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    // In a group of its own, it is spared the terminal's Ctrl+C and gets to close the device.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

    const std::array<char*, 2> arguments{program.data(), nullptr};
    const int error = posix_spawn(&process_, program.c_str(), &actions, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    requireSuccess(error == 0, error);
}

AudioLink::~AudioLink() {
    shutdown(lifeline_.get(), SHUT_WR);
    while (wait(1s) == Event::Ready) {
    }
    kill(process_, SIGKILL);
    // A process that is stuck inside a driver cannot even be killed, and is not worth waiting for.
    for (int attempt = 0; attempt < 100 && waitpid(process_, nullptr, WNOHANG) == 0; ++attempt)
        usleep(2000);
}

AudioLink::Event AudioLink::wait(std::chrono::milliseconds timeout) const {
    pollfd lifeline{lifeline_.get(), POLLIN, 0};
    if (poll(&lifeline, 1, static_cast<int>(timeout.count())) <= 0)
        return Event::None;
    char byte = 0;
    return read(lifeline_.get(), &byte, 1) == 1 ? Event::Ready : Event::Ended;
}

} // namespace cordage::audio

namespace cordage {

std::vector<AudioDeviceInfo> listAudioDevices() {
    std::vector<AudioDeviceInfo> devices;
    try {
        const audio::AudioLink link(audio::SharedAudio::Task::List, {});
        if (link.wait(std::chrono::seconds(5)) == audio::AudioLink::Event::Ready)
            for (const audio::DeviceEntry& entry : std::span(link.shared()->devices).first(link.shared()->deviceCount))
                devices.push_back({std::string(entry.name.view()), entry.inputChannels, entry.outputChannels,
                                   entry.sampleRate, entry.isDefaultInput, entry.isDefaultOutput});
    } catch (const std::runtime_error&) {
        // Without the helper no device can be used. Opening one says why.
    }
    return devices;
}

} // namespace cordage
