#include "core/drivers/JackDriver.h"

#include "core/drivers/JackSession.h"
#include "core/drivers/RingFeeder.h"

#include <algorithm>

namespace cordage::drivers {
namespace {

class JackDriver : public Driver, protected JackSession::Listener {
public:
    JackDriver(const AudioSettings& settings, const std::function<bool()>& isWanted)
        : session_(settings, isWanted),
          format_{session_.status().sampleRate, settings.inputChannels, settings.outputChannels} {}

    AudioFormat format() const override { return format_; }
    DeviceStatus status() const override {
        DeviceStatus status = session_.status();
        if (midi_.hasOverflowed)
            status.warning = "there was more MIDI than JACK's ports can carry, so some was lost";
        return status;
    }
    bool takeSignOfLife() override { return session_.takeSignOfLife(); }
    /// A server that hangs could not be opened again either, and keeps our connections if it recovers.
    bool isLost(std::chrono::milliseconds /*silence*/) const override { return session_.isLost(); }

protected:
    JackSession& session() { return session_; }
    MidiQueues& midi() { return midi_; }

private:
    JackSession session_;
    AudioFormat format_;
    MidiQueues midi_;
};

/// Each callback computes its own period, and then does the engine's other work for a share of the time that is left.
class DirectJackDriver final : public JackDriver {
public:
    using JackDriver::JackDriver;
    ~DirectJackDriver() override { stop(); }

    DeviceStatus status() const override {
        DeviceStatus status = JackDriver::status();
        status.longestCallback = longestCallback_;
        status.lateCallbacks = lateCallbacks_;
        return status;
    }
    void start(DriverClient& client) override {
        client_ = &client;
        session().setListener(this);
    }
    void stop() override { session().setListener(nullptr); }

private:
    /// Work ends when this much of the period has gone. The rest is for a step that overruns, and for other clients.
    static constexpr double workShare = 0.4;
    /// Even an overloaded patch leaves the work this much.
    static constexpr double leastWorkShare = 0.05;

    WallClock::duration timeOf(double frames) const {
        return std::chrono::round<WallClock::duration>(std::chrono::duration<double>(frames / format().sampleRate));
    }

    void process(JackPorts& ports, const Period& period, std::size_t elapsed) override {
        const auto start = WallClock::now();
        const std::size_t delay = TickAdapter::delayFor(period.frames);
        const auto position = static_cast<std::int64_t>(adapter_.position());
        session().setAddedLatency(delay);
        ports.readMidi(midi(), position);
        adapter_.process(*client_, period);
        ports.writeMidi(midi(), position - static_cast<std::int64_t>(delay));

        const auto frames = static_cast<double>(period.frames);
        client_->work(format(), std::max(start + timeOf(workShare * frames - static_cast<double>(elapsed)),
                                         WallClock::now() + timeOf(leastWorkShare * frames)));

        const auto taken = WallClock::now() - start;
        longestCallback_ = std::max<double>(longestCallback_, std::chrono::duration<double, std::milli>(taken).count());
        if (taken > timeOf(frames))
            ++lateCallbacks_;
    }

    DriverClient* client_ = nullptr;
    TickAdapter adapter_{format(), &midi()};
    std::atomic<double> longestCallback_ = 0;
    std::atomic<unsigned> lateCallbacks_ = 0;
};

/// The callback only copies to and from rings, which a thread keeps filled.
class BufferedJackDriver final : public JackDriver {
public:
    BufferedJackDriver(const AudioSettings& settings, const std::function<bool()>& isWanted)
        : JackDriver(settings, isWanted), rings_(makeRings(format(), settings.latency)),
          feeder_(rings_, format(), settings.latency, &midi()),
          input_(longestPeriod * static_cast<std::size_t>(settings.inputChannels)),
          output_(longestPeriod * static_cast<std::size_t>(settings.outputChannels)) {
        session().setAddedLatency(feeder_.marginFrames());
    }
    ~BufferedJackDriver() override { stop(); }

    DeviceStatus status() const override {
        DeviceStatus status = JackDriver::status();
        status.underruns += rings_->underruns;
        status.hasRealTimePriority = feeder_.hasRealTimePriority();
        return status;
    }
    void start(DriverClient& client) override {
        feeder_.start(client);
        session().setListener(this);
    }
    void stop() override {
        session().setListener(nullptr);
        feeder_.stop();
    }

private:
    /// JACK's own limit. A longer period would be taken in pieces.
    static constexpr std::size_t longestPeriod = 8192;

    static std::shared_ptr<audio::SharedAudio> makeRings(const AudioFormat& format, double latency) {
        using audio::SharedAudio;
        const std::size_t frames = SharedAudio::framesFor(latency, format.sampleRate);
        const std::size_t bytes = SharedAudio::bytesFor(frames, format.inputChannels + format.outputChannels);
        const auto memory = std::make_shared<std::vector<SharedAudio>>(bytes / sizeof(SharedAudio) + 1);
        const std::shared_ptr<SharedAudio> rings(memory, memory->data());
        rings->sampleRate = format.sampleRate;
        rings->inputChannels = format.inputChannels;
        rings->outputChannels = format.outputChannels;
        rings->ringFrames = frames;
        return rings;
    }

    void process(JackPorts& ports, const Period& period, std::size_t /*elapsed*/) override {
        const std::size_t inputs = period.inputs.size();
        const std::size_t outputs = period.outputs.size();
        const auto position = static_cast<std::int64_t>(rings_->outputCounters.read / outputs);
        const std::size_t margin = feeder_.marginFrames();
        session().setAddedLatency(margin);
        // The engine cannot have got any further than this, so no event comes too late for its frame.
        ports.readMidi(midi(), position + static_cast<std::int64_t>(margin));
        ports.writeMidi(midi(), position);
        for (std::size_t done = 0; done < period.frames; done += longestPeriod) {
            const std::size_t frames = std::min(longestPeriod, period.frames - done);
            for (std::size_t channel = 0; channel < inputs; ++channel)
                for (std::size_t frame = 0; frame < frames; ++frame)
                    input_[frame * inputs + channel] = period.inputs[channel][done + frame];
            rings_->exchange(input_.data(), output_.data(), frames, false);
            for (std::size_t channel = 0; channel < outputs; ++channel)
                for (std::size_t frame = 0; frame < frames; ++frame)
                    period.outputs[channel][done + frame] = output_[frame * outputs + channel];
        }
    }

    std::shared_ptr<audio::SharedAudio> rings_;
    RingFeeder feeder_;
    std::vector<float> input_;
    std::vector<float> output_;
};

} // namespace

std::unique_ptr<Driver> openJack(const AudioSettings& settings, const std::function<bool()>& isWanted) {
    if (settings.latency > 0)
        return std::make_unique<BufferedJackDriver>(settings, isWanted);
    return std::make_unique<DirectJackDriver>(settings, isWanted);
}

} // namespace cordage::drivers
