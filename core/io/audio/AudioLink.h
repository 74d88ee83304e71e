#pragma once

#include "core/io/AudioSettings.h"
#include "core/io/audio/SharedAudio.h"
#include "core/platform/HelperProcess.h"
#include "core/platform/Memory.h"

#include <chrono>
#include <memory>
#include <optional>

namespace cordage::audio {

/// One run of `cordage-audio`. Making and destroying it take a moment, so the engine's thread does neither.
class AudioLink {
public:
    /// Throws std::runtime_error if the program cannot be started.
    AudioLink(SharedAudio::Task task, const AudioSettings& settings);

    using Event = HelperProcess::Event;
    Event wait(std::chrono::milliseconds timeout) const { return process_->wait(timeout); }

    /// It stays mapped for as long as anyone holds it.
    const std::shared_ptr<SharedAudio>& shared() const { return shared_; }

private:
    std::shared_ptr<SharedAudio> shared_;
    std::optional<HelperProcess> process_;
};

} // namespace cordage::audio
