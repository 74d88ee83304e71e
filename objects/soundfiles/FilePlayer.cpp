#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/BlockObject.h"
#include "core/io/FrameRing.h"
#include "objects/buses/ChannelCount.h"
#include "objects/soundfiles/DiskJobs.h"
#include "objects/soundfiles/FileOptions.h"
#include "objects/soundfiles/SoundFiles.h"

#include <cmath>
#include <fmt/format.h>

namespace cordage::objects {
namespace {

/// Keeps a ring filled from a file.
class Playback : public DiskJob {
public:
    Playback(FileOptions options, SearchPath path, std::size_t ringFrames)
        : options_(std::move(options)), path_(std::move(path)), ringFrames_(ringFrames) {}

    const std::string& name() const { return options_.name; }
    /// Null until the file is open.
    FrameRing* ring() const { return openRing_; }
    /// Known once there is a ring.
    int sampleRate() const { return sampleRate_; }
    void abandon() { abandoned_ = true; }

private:
    bool work() override {
        if (!abandoned_ && !reader_)
            open();
        while (!abandoned_) {
            // Small reads would cost a system call for every block that any stream plays.
            if (ring_->room() < ringFrames_ / 4)
                return true;
            const std::span<float> room = ring_->toWrite();
            const std::size_t frames =
                reader_->read(room.first(std::min(room.size(), ringFrames_ / 4 * ring_->channels())));
            if (frames == 0)
                break;
            ring_->wrote(frames);
        }
        reader_.reset();
        return false;
    }

    void open() {
        reader_ = std::make_unique<SoundReader>(findSoundFile(path_, options_.name), options_.raw);
        if (options_.skip > 0)
            reader_->seek(options_.skip);
        sampleRate_ = reader_->info().sampleRate;
        ring_ = std::make_unique<FrameRing>(ringFrames_, static_cast<std::size_t>(reader_->info().channels));
        openRing_ = ring_.get();
    }

    FileOptions options_;
    SearchPath path_;
    std::size_t ringFrames_;
    int sampleRate_ = 0;
    std::unique_ptr<SoundReader> reader_;
    std::unique_ptr<FrameRing> ring_;
    std::atomic<FrameRing*> openRing_ = nullptr;
    std::atomic<bool> abandoned_ = false;
};

class FilePlayer : public BlockObject {
public:
    explicit FilePlayer(const Setup& setup)
        : BlockObject(setup), isMultichannel_(setup.flag("-m").has_value()),
          channels_(channelCount(*this, setup.number(0))), bufferBytes_(toInt(setup.number(1))) {
        repeatOutlet(0, isMultichannel_ ? 1 : static_cast<std::size_t>(channels_));
    }
    ~FilePlayer() override { stop(); }

    static Class declare() {
        return Declare<FilePlayer>("readsf~", "Plays a sound file straight from the disk, with no resampling.")
            .flag("-m", "Gives all the channels at one outlet.")
            .argument("channels", Arg::Number, "How many channels to play. The default is 1.")
            .argument("buffer", Arg::Number, "How many bytes to read ahead for each channel, if more than 262144.")
            .inlet("control", "Opens, starts and stops the file.")
            .on<&FilePlayer::open>("open file onset header channels bytes order",
                                   "Gets a file ready, from frame `onset` on. A header size other than 0 (-1 for none) "
                                   "reads it as raw samples, in byte order b or l.")
            .on<&FilePlayer::start>("start",
                                    "Plays the file, as soon as the disk delivers it. Each start needs an open.")
            .on<&FilePlayer::stop>("stop", "Stops, and closes the file.")
            .on("float", "0 stops, and any other number starts.",
                [](FilePlayer& self, double on) { on != 0 ? self.start() : self.stop(); })
            .on<&FilePlayer::setChannels>("channels count", "With -m, changes the number of channels.")
            .on<&FilePlayer::print>("print", "Writes the box's state to the console.")
            .signalOutlet("out", "One for each channel. Those that the file lacks are silent.")
            .outlet("done", "A bang when the file has ended.");
    }

    void process(const dsp::Block& block) override {
        const std::size_t frames = playing_ ? play(block) : 0;
        for (int channel = 0; channel < channels_; ++channel)
            std::ranges::fill(outputOf(block, channel).subspan(frames), 0.0F);
    }

private:
    void prepare(BlockPlan& plan) override {
        plan.outputChannels = isMultichannel_ ? channels_ : 1;
        plan.setsClocks();
    }

    std::span<float> outputOf(const dsp::Block& block, int channel) const {
        return isMultichannel_ ? block.out(0, channel) : block.out(channel);
    }

    /// Returns how many frames it gave.
    std::size_t play(const dsp::Block& block) {
        const auto wanted = static_cast<std::size_t>(block.frames);
        // Asked first, so that the ring is known to hold all that there will be.
        const bool isAllRead = playback_->isOver();
        FrameRing* ring = playback_->ring();
        if (ring != nullptr && playback_->sampleRate() != checkedRate_)
            rateCheck_.setAfter(0);
        const std::size_t ready = ring != nullptr ? ring->filled() : 0;
        if (ready < wanted && !isAllRead)
            return 0;
        if (ready < wanted) {
            playing_ = false;
            done_.setAfter(0);
        }
        if (ready == 0)
            return 0;
        const std::size_t frames = std::min(ready, wanted);
        for (std::size_t given = 0; given < frames;)
            given += copy(*ring, block, given, frames - given);
        if (!isAllRead && ring->room() >= ring->capacity() / 4)
            jobs_.nudgeFromBlock(*playback_, ring->room() < ring->capacity() / 2);
        return frames;
    }

    std::size_t copy(FrameRing& ring, const dsp::Block& block, std::size_t offset, std::size_t most) const {
        const std::span<const float> samples = ring.toRead();
        const std::size_t width = ring.channels();
        const std::size_t frames = std::min(most, samples.size() / width);
        for (std::size_t channel = 0; channel < static_cast<std::size_t>(channels_); ++channel) {
            const auto out = outputOf(block, static_cast<int>(channel)).subspan(offset);
            for (std::size_t frame = 0; frame < frames; ++frame)
                out[frame] = channel < width ? samples[frame * width + channel] : 0;
        }
        ring.read(frames);
        return frames;
    }

    /// A run of files at one rate gets one warning.
    void checkRate() {
        if (!playback_ || playback_->ring() == nullptr)
            return;
        checkedRate_ = playback_->sampleRate();
        const double rate = format().sampleRate;
        if (checkedRate_ != toInt(rate))
            warn(
                "'{}' was made at {} Hz and is played at {} Hz, so it is {:.3g} semitones {}; sound~ converts the rate",
                playback_->name(), checkedRate_, toInt(rate), std::abs(12 * std::log2(rate / checkedRate_)),
                rate > checkedRate_ ? "sharp" : "flat");
    }

    void open(AtomSpan words) {
        stop();
        auto options = FileOptions::parse(*this, words, format().sampleRate);
        if (!options)
            return;
        const AtomSpan rest = options->rest;
        options->skip = frameCount(atomAt(rest, 0).number());
        if (const int header = toInt(atomAt(rest, 1).number()); header != 0) {
            const Atoms layout{std::max(header, 0), std::max(atomAt(rest, 2).number(), 1.0),
                               std::max(atomAt(rest, 3).number(), 2.0),
                               atomAt(rest, 4).isSymbol() ? rest[4].symbol() : Symbol("n")};
            options->raw = rawLayoutOf(layout, options->sampleRate);
            if (!options->raw)
                return error("raw samples have 2, 3, 4 or 8 bytes, in the order b, l or n");
        }
        playback_ = std::make_shared<Playback>(*options, canvas().scope().searchPath(), ringFrames());
        isFresh_ = true;
        jobs_.start(playback_);
    }

    std::size_t ringFrames() const {
        constexpr int most = 1 << 22;
        const int ahead = jobs_.isLive() ? std::clamp(bufferBytes_ / 4, 1 << 16, most) : 1 << 13;
        return static_cast<std::size_t>(std::max(ahead, 4 * format().blockSize));
    }

    void start() {
        if (!std::exchange(isFresh_, false))
            return error("a file must be opened before each start");
        playing_ = true;
    }

    void stop() {
        playing_ = isFresh_ = false;
        if (const auto playback = std::exchange(playback_, {})) {
            playback->abandon();
            jobs_.nudge(*playback);
        }
    }

    void setChannels(double count) {
        if (!isMultichannel_)
            return error("only a box with the flag -m can change its number of channels");
        channels_ = channelCount(*this, count);
        rewire();
    }

    void print() const {
        engine().host().print(playing_   ? fmt::format("readsf~: playing '{}'", playback_->name())
                              : isFresh_ ? fmt::format("readsf~: ready to play '{}'", playback_->name())
                                         : "readsf~: stopped");
    }

    bool isMultichannel_;
    int channels_;
    int bufferBytes_;
    DiskJobs jobs_{*this};
    std::shared_ptr<Playback> playback_;
    /// Opened, and not yet started.
    bool isFresh_ = false;
    bool playing_ = false;
    int checkedRate_ = 0;
    Clock rateCheck_{*this, [this] { checkRate(); }};
    Clock done_{*this, [this] { outlets().back().bang(); }};
};

} // namespace

void addFilePlayer(Registry& registry) {
    registry.add(FilePlayer::declare());
}

} // namespace cordage::objects
