#include "core/engine/Engine.h"
#include "core/engine/Trust.h"
#include "core/engine/object/BlockObject.h"
#include "core/engine/object/UnusedChannels.h"
#include "core/io/FrameRing.h"
#include "objects/buses/ChannelCount.h"
#include "objects/soundfiles/DiskJobs.h"
#include "objects/soundfiles/FileOptions.h"
#include "objects/soundfiles/SoundFiles.h"

#include <fmt/format.h>

namespace cordage::objects {
namespace {

/// Empties a ring into a file.
class Recording : public DiskJob {
public:
    /// This much gathers before it is written, so it is also the most that a kill can lose.
    static constexpr std::size_t framesPerWrite = 8192;

    Recording(Destination destination, std::size_t ringFrames, std::size_t channels)
        : destination_(std::move(destination)), ring_(ringFrames, channels) {}

    const std::string& file() const { return destination_.file; }
    FrameRing& ring() { return ring_; }
    void lose(std::size_t frames) { lost_ += frames; }
    void finish() { finishing_ = true; }

private:
    bool work() override {
        if (!writer_)
            writer_ = std::make_unique<SoundWriter>(file(), destination_.format, static_cast<int>(ring_.channels()),
                                                    destination_.sampleRate);
        const bool isLast = finishing_;
        if (!isLast && ring_.filled() < framesPerWrite)
            return true;
        for (std::size_t left = ring_.filled(); left > 0;) {
            const std::span<const float> samples = ring_.toRead();
            const std::size_t frames = std::min({left, framesPerWrite, samples.size() / ring_.channels()});
            piece_.assign(samples.data(), samples.data() + frames * ring_.channels());
            ring_.read(frames);
            destination_.quantize(piece_);
            writer_->write(piece_);
            left -= frames;
        }
        if (!isLast) {
            writer_->updateHeader();
            return true;
        }
        writer_->close();
        if (lost_ > 0)
            throw SoundFileError(
                fmt::format("'{}' lacks {} frames, because the disk fell behind", file(), lost_.load()));
        return false;
    }

    Destination destination_;
    FrameRing ring_;
    std::unique_ptr<SoundWriter> writer_;
    std::vector<float> piece_;
    std::atomic<std::size_t> lost_ = 0;
    std::atomic<bool> finishing_ = false;
};

class FileRecorder : public BlockObject {
public:
    explicit FileRecorder(const Setup& setup)
        : BlockObject(setup), channels_(static_cast<std::size_t>(channelCount(*this, setup.number(0)))),
          bufferBytes_(toInt(setup.number(1))) {
        repeatInlet(1, setup.flag("-m") ? 0 : channels_ - 1);
    }
    ~FileRecorder() override { stop(); }

    static Class declare() {
        return Declare<FileRecorder>("writesf~", "Records signals straight to a sound file.")
            .flag("-m", "Takes all the channels at one inlet.")
            .argument("channels", Arg::Number, "How many channels the file has. The default is 1.")
            .argument("buffer", Arg::Number,
                      "How many bytes may wait for the disk in each channel, if more than 524288.")
            .signalInlet("first", "The first channel. A multichannel signal spreads over the channels that follow.")
            .on<&FileRecorder::open>("open flags file",
                                     "Ends any recording, and creates a file. The format follows the extension; the "
                                     "flags for it, -bytes, -rate, -big and -little are as in [soundfiler].")
            .on<&FileRecorder::start>("start", "Begins to record. The file is readable at every moment.")
            .on<&FileRecorder::stop>("stop", "Ends the recording, and closes the file.")
            .on<&FileRecorder::print>("print", "Writes the box's state to the console.")
            .signalInlet("next", "One for each further channel.");
    }

    /// Gives the processor an input for each channel of the file.
    void connect(Wiring& wiring) override {
        std::vector<dsp::Signal> terms(channels_);
        for (std::size_t inlet = 0; inlet < wiring.inputCount(); ++inlet) {
            const dsp::Signal& signal = wiring.input(inlet);
            warnOfUnusedChannels(*this, inlet, signal.size(), channels_ - inlet);
            for (std::size_t channel = 0; channel < std::min(signal.size(), channels_ - inlet); ++channel)
                terms[inlet + channel].push_back(signal[channel]);
        }
        for (dsp::Signal& signal : terms)
            if (signal.size() > 1)
                signal = {wiring.graph().addSum(signal, static_cast<const Object*>(this))};
        Wiring spread(*this, wiring.graph(), std::move(terms), 0);
        BlockObject::connect(spread);
    }

    void process(const dsp::Block& block) override {
        if (!started_ || recording_->isOver())
            return;
        FrameRing& ring = recording_->ring();
        const auto frames = static_cast<std::size_t>(block.frames);
        if (ring.room() < frames)
            return recording_->lose(frames);
        for (std::size_t taken = 0; taken < frames;) {
            const std::span<float> room = ring.toWrite();
            const std::size_t count = std::min(frames - taken, room.size() / channels_);
            for (std::size_t channel = 0; channel < channels_; ++channel) {
                const auto in = block.in(static_cast<int>(channel)).subspan(taken);
                for (std::size_t frame = 0; frame < count; ++frame)
                    room[frame * channels_ + channel] = in[frame];
            }
            ring.wrote(count);
            taken += count;
        }
        if (ring.filled() >= Recording::framesPerWrite)
            jobs_.nudgeFromBlock(*recording_, ring.filled() < ring.capacity() / 2);
    }

private:
    void prepare(BlockPlan& plan) override { plan.setsClocks(); }

    void open(AtomSpan words) {
        stop();
        auto options = FileOptions::parse(*this, words, format().sampleRate);
        if (!options)
            return;
        options->ascii = false;
        Destination destination(*this, *options);
        if (!mayAccess(*this, destination.file))
            return;
        constexpr int most = 1 << 22;
        const int waiting = jobs_.isLive() ? std::clamp(bufferBytes_ / 4, 1 << 17, most) : 1 << 15;
        recording_ = std::make_shared<Recording>(
            std::move(destination), static_cast<std::size_t>(std::max(waiting, 4 * format().blockSize)), channels_);
        jobs_.start(recording_);
    }

    void start() {
        if (!recording_)
            return error("a file must be opened before each start");
        started_ = true;
    }

    void stop() {
        started_ = false;
        if (const auto recording = std::exchange(recording_, {})) {
            recording->finish();
            jobs_.nudge(*recording);
        }
    }

    void print() const {
        engine().host().print(
            !recording_ || recording_->isOver()
                ? "writesf~: stopped"
                : fmt::format("writesf~: {} '{}'", started_ ? "recording" : "ready to record", recording_->file()));
    }

    std::size_t channels_;
    int bufferBytes_;
    DiskJobs jobs_{*this};
    std::shared_ptr<Recording> recording_;
    bool started_ = false;
};

} // namespace

void addFileRecorder(Registry& registry) {
    registry.add(FileRecorder::declare());
}

} // namespace cordage::objects
