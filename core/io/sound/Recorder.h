#pragma once

#include "core/io/SampleRing.h"
#include "core/io/sound/SoundFile.h"

#include <thread>
#include <vector>

namespace cordage {

/// Writes what the engine plays to a file, on a thread of its own. The file is readable even if the program is killed.
class Recorder {
public:
    static constexpr std::size_t tickFrames = 64;

    /// Throws SoundFileError.
    Recorder(const std::string& file, int channels, double sampleRate);
    ~Recorder() { finish(); }

    /// For the engine's thread: one tick, a channel after another. A tick of another format ends the recording.
    void add(std::span<const float> tick, double sampleRate);

    bool isRunning() const { return isRunning_; }
    double seconds() const { return static_cast<double>(framesAdded_) / sampleRate_; }
    /// Completes the file. Returns what went wrong, or nothing.
    std::string finish();

private:
    void drain();

    SoundWriter writer_;
    std::size_t channels_;
    double sampleRate_;
    std::vector<float> frames_;
    std::vector<float> storage_;
    SampleRing::Counters counters_;
    SampleRing ring_{counters_, storage_};
    std::atomic<bool> isRunning_ = true;
    std::atomic<std::size_t> framesAdded_ = 0;
    std::atomic<const char*> engineFault_ = "";
    std::string fileFault_;
    std::thread thread_;
};

} // namespace cordage
