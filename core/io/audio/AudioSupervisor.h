#pragma once

#include "core/io/AudioSettings.h"
#include "core/io/Queue.h"
#include "core/io/audio/SharedAudio.h"

#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>

namespace cordage::audio {

class AudioLink;

/// The format that the engine is to run in, and the device to feed if there is one.
struct Connection {
    double sampleRate = 48000;
    int inputChannels = 0;
    int outputChannels = 0;
    double latency = 0;
    std::shared_ptr<SharedAudio> device{};

    /// How long a device may leave its ring alone before it counts as stalled.
    std::chrono::milliseconds patience() const {
        return std::chrono::milliseconds(std::max(400, static_cast<int>(4 * latency)));
    }
};

/// A thread that opens the device, watches it, and opens it again after it has been lost.
class AudioSupervisor {
public:
    explicit AudioSupervisor(AudioSettings settings);
    ~AudioSupervisor();

    void reopen(const AudioSettings& settings);

    struct Status {
        /// Empty while there is none.
        std::string device;
        std::string fault;
        double sampleRate = 0;
    };
    Status status() const;

    /// For the engine's thread, which it never blocks. The first connection follows the first attempt to open.
    bool takeConnection(Connection& connection) { return connections_.try_dequeue(connection); }

private:
    void run();
    void keepOpen(const AudioSettings& settings);
    void awaitReady(const AudioLink& link);
    void watch(const AudioLink& link, std::chrono::milliseconds patience);
    /// Returns whether the settings still stand.
    bool pause(std::chrono::milliseconds time);
    void setStatus(Status status);

    mutable std::mutex mutex_;
    std::condition_variable wake_;
    AudioSettings settings_;
    bool isChanged_ = true;
    bool isStopping_ = false;
    Status status_;
    moodycamel::ReaderWriterQueue<Connection> connections_;
    std::thread thread_;
};

} // namespace cordage::audio
