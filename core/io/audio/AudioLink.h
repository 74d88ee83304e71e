#pragma once

#include "core/io/AudioSettings.h"
#include "core/io/audio/SharedAudio.h"

#include <sys/types.h>

#include <chrono>
#include <memory>

namespace cordage::audio {

/// One run of `cordage-audio`. Making and destroying it take a moment, so the engine's thread does neither.
class AudioLink {
public:
    /// Throws std::runtime_error if the program cannot be started.
    AudioLink(SharedAudio::Task task, const AudioSettings& settings);
    AudioLink(const AudioLink&) = delete;
    AudioLink& operator=(const AudioLink&) = delete;
    /// Lets the program close its device, and kills it if it does not.
    ~AudioLink();

    enum class Event { None, Ready, Ended };
    Event wait(std::chrono::milliseconds timeout) const;

    /// It stays mapped for as long as anyone holds it.
    const std::shared_ptr<SharedAudio>& shared() const { return shared_; }

private:
    class Descriptor {
    public:
        Descriptor() = default;
        Descriptor(const Descriptor&) = delete;
        Descriptor& operator=(const Descriptor&) = delete;
        ~Descriptor();
        /// Takes the result of a call that opens something, and throws if that failed.
        void adopt(int opened);
        int get() const { return number_; }

    private:
        int number_ = -1;
    };

    void start(const Descriptor& memory);

    std::shared_ptr<SharedAudio> shared_;
    Descriptor lifeline_;
    pid_t process_ = 0;
};

} // namespace cordage::audio
