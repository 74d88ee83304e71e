#pragma once

#include "core/engine/Engine.h"
#include "core/io/AudioSettings.h"

namespace cordage {

struct LiveStatus {
    bool hasDevice = false;
    /// The output device's name, or "no device".
    std::string device;
    /// Why there is no device. Empty while there is one, while the first is being opened, and if none is wanted.
    std::string fault;
    /// What was asked for and is missing, although the device plays.
    std::string warning;
    double sampleRate = 0;
    /// From the engine to the speakers, in milliseconds.
    double latency = 0;
    /// How often the device has run short of samples.
    unsigned underruns = 0;
    /// The time spent computing over the time computed: above 1 the engine cannot keep up.
    double load = 0;
    /// The slowest tick so far, in milliseconds.
    double longestTick = 0;
    /// Where the engine runs in the device's callback: the slowest one, and how many have outlasted their period.
    double longestCallback = 0;
    unsigned lateCallbacks = 0;
    bool hasRealTimePriority = false;
    bool isRecording = false;
    double recordedSeconds = 0;
};

/// The largest magnitude in each channel.
struct Peaks {
    std::vector<float> input;
    /// Before clipping, so it may pass 1.
    std::vector<float> output;
};

/// An Engine that a driver calls: the sound device's, or a timer while there is none. A device that goes away is opened
/// again when it returns. "The engine's thread" is whichever has the engine at the time; it changes with the driver.
///
/// ONE other thread may call these methods. It shares no lock with the engine, and only the destructor waits for it.
class LiveEngine {
public:
    using Work = std::function<void(Engine&)>;
    static constexpr int framesPerSecond = 60;

    /// The rate and channels come from `audio`, whatever `settings` says. The host and `onFrame` are called on the
    /// engine's thread, `onFrame` at screen rate between two ticks. DSP starts off.
    LiveEngine(const Registry& registry, Host& host, EngineSettings settings, const AudioSettings& audio,
               Work onFrame = {});
    LiveEngine(const LiveEngine&) = delete;
    LiveEngine& operator=(const LiveEngine&) = delete;
    /// Runs the work that is still queued, then destroys the engine on its thread.
    ~LiveEngine();

    /// Runs `work` between two ticks, in the order of posting. If it is long, the Interleaver lets ticks run in its
    /// pauses. An exception from it is reported to the host.
    void post(Work work);
    /// Stops the message loop that is running, if one is.
    void interrupt();
    /// For the engine's thread, before it blocks on purpose, as at a breakpoint. This returns on a spare thread, where
    /// the present tick or work may take any time. The silence meanwhile counts neither as underruns nor as load.
    void announceHold();

    LiveStatus status() const;
    /// The peaks since the last call.
    Peaks takePeaks();

    const AudioSettings& audioSettings() const;
    /// Opens the devices again, even if nothing has changed. The patches run on and keep their state.
    void setAudioSettings(const AudioSettings& audio);

    /// A gain on what the device plays, reached without a click. Meters and recordings do not hear it.
    void setVolume(float gain);
    /// Adds a 440 Hz sine at -20 dB to every output channel.
    void setTestTone(bool on);
    /// Adds the ticks of another engine with two outputs, once, in place of the last clip. Empty for silence.
    void playClip(std::vector<float> ticks);

    /// Records the output, in the format that the file's extension names. Throws std::runtime_error if the file cannot
    /// be made. A change of rate or channels ends the recording.
    void startRecording(const std::string& file);
    /// Completes the file. Returns what went wrong while recording, or nothing.
    std::string stopRecording();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace cordage
