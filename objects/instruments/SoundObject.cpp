#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/BlockObject.h"
#include "objects/instruments/Instruments.h"
#include "objects/instruments/Limits.h"
#include "objects/instruments/Recording.h"
#include "objects/instruments/TimedInputs.h"

#include <numbers>
#include <utility>

namespace cordage::objects {
namespace {

class SoundObject : public BlockObject {
public:
    explicit SoundObject(const Setup& setup)
        : BlockObject(setup), loops_(setup.flag("-loop").has_value()),
          fixedChannels_(countArgument(atomAt(setup.flag("-channels").value_or(AtomSpan()), 0).number(), 0,
                                       mostSoundChannels, "channels")) {
        setSteadyInput(0, 1);
        if (!setup.symbol(0).empty())
            open(setup.symbol(0));
    }

    ~SoundObject() override { abandonLoad(); }

    static Class declare() {
        return Declare<SoundObject>("sound~",
                                    "Plays a sound file from memory, with pitch, volume and a low-pass filter.")
            .addition()
            .flag("-loop", "Starts with looping on.")
            .flag("-channels count", "Fixes the number of channels. 1 mixes the file down; others repeat or drop some.")
            .argument("file", Arg::Symbol, "A file to open.")
            .inlet("control", "What to play, and how.")
            .on("bang", "Plays from the beginning, or will as soon as the file is loaded.",
                [](SoundObject& self) { self.command(Command::Trigger); })
            .on("float", "1 plays from the beginning and 0 stops.",
                [](SoundObject& self, double on) { self.command(on != 0 ? Command::Trigger : Command::Stop); })
            .on("stop", "Fades out in 5 ms.", [](SoundObject& self) { self.command(Command::Stop); })
            .on("pause", "Fades out, and keeps the place.", [](SoundObject& self) { self.command(Command::Pause); })
            .on("resume", "Goes on after a pause.", [](SoundObject& self) { self.command(Command::Resume); })
            .on<&SoundObject::open>("open file", "Loads a file in the background, at the engine's sample rate.")
            .on("loop on", "With 1, the end leads back to the beginning.",
                [](SoundObject& self, double on) { self.loops_ = on != 0; })
            .on("pitch ratio", "Does what a number at the right inlet does.",
                [](SoundObject& self, double ratio) { self.setSteadyInput(0, ratio); })
            .on("volume factor", "Glides to a gain; 1 at first.",
                [](SoundObject& self, double gain) { self.volume_.target = heldTo(gain, 0, 1000); })
            .on("cutoff hertz", "Glides a two-pole low-pass filter there. 0, as at first, takes it out.",
                [](SoundObject& self, double hertz) { self.cutoff_ = hertz; })
            .signalInlet("pitch", "The speed, from 0 to 64: 1 is as recorded and 2 an octave up.")
            .signalOutlet("out", "The sound, with as many channels as the file has.")
            .outlet("done", "A bang when the sound has played to its end.")
            .outlet("loaded", "Its length in milliseconds, once a file is ready.");
    }

    void process(const dsp::Block& block) override {
        const auto commands = commands_.take(block.frames, sampleRate_);
        const bool filters = cutoff_ > 0;
        wet_.target = filters ? 1 : 0;
        if (filters)
            tuning_.target = std::tan(std::numbers::pi * heldTo(cutoff_ / sampleRate_, 1e-5, 0.49));
        if (wet_.now == 0)
            tuning_.now = tuning_.target;
        if (commands.empty() && isSilent()) {
            for (int channel = 0; channel < block.outputChannels; ++channel)
                std::fill_n(block.out(0, channel).data(), block.frames, 0.0F);
            return;
        }
        std::size_t frame = 0;
        for (const auto& entry : commands) {
            for (; frame < entry.frame; ++frame)
                playFrame(block, frame);
            obey(entry.value);
        }
        for (; frame < static_cast<std::size_t>(block.frames); ++frame)
            playFrame(block, frame);
    }

private:
    enum class Command { Trigger, Stop, Pause, Resume };
    enum class State { Stopped, Paused, Playing };
    struct Head {
        double position = 0, gain = 0;
        State state = State::Stopped;
    };
    struct Glide {
        double now, target;
        double next(double rate) { return now = std::abs(target - now) < 1e-9 ? target : now + (target - now) * rate; }
    };
    struct FilterState {
        double band = 0, low = 0;
    };

    void prepare(BlockPlan& plan) override {
        sampleRate_ = plan.format.sampleRate;
        plan.inputChannels = 1;
        plan.outputChannels = channels();
        plan.setsClocks();
        filters_.resize(static_cast<std::size_t>(channels()));
    }

    int channels() const {
        return fixedChannels_ > 0 ? fixedChannels_ : std::max(1, static_cast<int>(recording_.channels.size()));
    }

    void open(Symbol name) {
        const auto file = canvas().scope().findFile(name.text());
        if (!file)
            return error("there is no file named '{}'", name.text());
        const auto load = std::make_shared<RecordingLoad>(*file, format().sampleRate, fixedChannels_ == 1);
        abandonLoad();
        awaited_ = load.get();
        jobs_.start(load, [this, &load = *load] { install(load); });
        while (!jobs_.isLive() && !load->isOver())
            jobs_.nudge(*load);
        keepLoading();
    }

    void keepLoading() {
        if (awaited_ == nullptr)
            return;
        jobs_.nudge(*awaited_);
        loadClock_.setAfter(2);
    }

    void abandonLoad() {
        if (awaited_ == nullptr)
            return;
        awaited_->isAbandoned = true;
        jobs_.nudge(*awaited_);
    }

    void install(RecordingLoad& load) {
        if (&load != awaited_)
            return;
        awaited_ = nullptr;
        const bool triggers = std::exchange(triggersWhenLoaded_, false);
        if (!load.fault().empty())
            return;
        const int before = channels();
        std::swap(recording_, load.recording); // the worker frees the old one
        heads_ = {};
        if (channels() != before)
            rewire();
        if (triggers)
            command(Command::Trigger);
        outlet(2).send(1000 * static_cast<double>(recording_.frames) / recording_.sampleRate);
    }

    void command(Command what) {
        if (awaited_ != nullptr) {
            triggersWhenLoaded_ = what == Command::Trigger;
            if (triggersWhenLoaded_)
                return;
        }
        if (recording_.frames > 0)
            commands_.add(what);
        else if (what == Command::Trigger)
            error("there is no sound to play; send 'open FILE' first");
    }

    void obey(Command what) {
        Head& head = heads_[0];
        if (what == Command::Trigger) {
            if (isSilent()) {
                volume_.now = volume_.target;
                wet_.now = wet_.target;
                tuning_.now = tuning_.target;
            }
            // What was playing fades out beside the new start, in the place of the quietest earlier one.
            head.state = State::Stopped;
            std::swap(head, *std::ranges::min_element(heads_, {}, &Head::gain));
            head = {0, 1, State::Playing};
        } else if (head.state != State::Stopped) {
            head.state = what == Command::Stop    ? State::Stopped
                         : what == Command::Pause ? State::Paused
                                                  : State::Playing;
        }
    }

    bool isSilent() const {
        const auto rests = [](const Head& head) { return head.gain == 0 && head.state != State::Playing; };
        const auto isEmpty = [](const FilterState& state) {
            return std::abs(state.band) + std::abs(state.low) < 1e-10;
        };
        return std::ranges::all_of(heads_, rests) && std::ranges::all_of(filters_, isEmpty);
    }

    void playFrame(const dsp::Block& block, std::size_t frame) {
        const double fadeStep = std::min(1.0, 1 / (0.005 * sampleRate_));
        const double volume = volume_.next(fadeStep);
        const double wet = wet_.next(fadeStep);
        const double tuning = tuning_.next(fadeStep);
        for (std::size_t channel = 0; channel < filters_.size(); ++channel) {
            double sample = 0;
            for (const Head& head : heads_)
                if (head.gain > 0)
                    sample += head.gain * recording_.at(channel, head.position, loops_);
            if (wet > 0)
                sample += wet * (lowPass(filters_[channel], sample, tuning) - sample);
            else
                filters_[channel] = {};
            block.out(0, static_cast<int>(channel))[frame] = static_cast<float>(sample * volume);
        }
        const double step = heldTo(block.in(0)[frame], 0, 64) * recording_.sampleRate / sampleRate_;
        for (Head& head : heads_)
            if (head.gain > 0 || head.state == State::Playing)
                advance(head, step, fadeStep);
    }

    /// A Butterworth state-variable filter with trapezoidal integrators, which stays stable while it is swept.
    static double lowPass(FilterState& state, double in, double tuning) {
        const double band = (state.band + tuning * (in - state.low)) / (1 + tuning * (tuning + std::numbers::sqrt2));
        const double low = state.low + tuning * band;
        state = std::isfinite(low) ? FilterState{2 * band - state.band, 2 * low - state.low} : FilterState{};
        return low;
    }

    void advance(Head& head, double step, double fadeStep) {
        const auto length = static_cast<double>(recording_.frames);
        head.gain = heldTo(head.gain + (head.state == State::Playing ? fadeStep : -fadeStep), 0, 1);
        head.position += step;
        if (head.position < length)
            return;
        if (loops_) {
            head.position = std::fmod(head.position, length);
            return;
        }
        if (head.state != State::Stopped)
            doneClock_.setAfter(0);
        head = {};
    }

    Recording recording_;
    /// The first is the one that plays; the others only fade out.
    std::array<Head, 3> heads_{};
    std::vector<FilterState> filters_;
    Glide volume_{1, 1}, wet_{0, 0}, tuning_{1, 1};
    double cutoff_ = 0;
    double sampleRate_ = 48000;
    bool loops_;
    int fixedChannels_;
    RecordingLoad* awaited_ = nullptr;
    bool triggersWhenLoaded_ = false;
    TimedInputs<Command> commands_{engine().scheduler()};
    Clock doneClock_{*this, [this] { outlet(1).bang(); }};
    Clock loadClock_{*this, [this] { keepLoading(); }};
    DiskJobs jobs_{*this};
};

} // namespace

void addSoundObject(Registry& registry) {
    registry.add(SoundObject::declare());
}

} // namespace cordage::objects
