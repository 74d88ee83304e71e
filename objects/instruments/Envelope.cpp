#include "core/engine/Engine.h"
#include "core/engine/object/BlockObject.h"
#include "objects/instruments/Instruments.h"
#include "objects/instruments/Limits.h"
#include "objects/instruments/TimedInputs.h"

namespace cordage::objects {
namespace {

struct EnvelopeShape {
    double attack, decay, sustain, release;
    std::array<double, 3> curves{};
    double samplesPerMillisecond = 48;
};

/// One channel. Every stage sets out from the present level, so the output never jumps.
class Contour {
public:
    static constexpr double cutMilliseconds = 5;
    static constexpr double longestMilliseconds = 1e9;

    void gate(double level, const EnvelopeShape& shape) {
        if (level > 0) {
            peak_ = std::min(level, 1e9);
            begin(Stage::Attack, peak_, shape.attack, shape.curves[0], shape);
        } else if (level < 0) {
            begin(Stage::Release, 0, cutMilliseconds, 0, shape);
        } else if (stage_ != Stage::Release) {
            begin(Stage::Release, 0, shape.release, shape.curves[2], shape);
        }
    }

    void run(std::span<const float> gates, std::span<float> out, const EnvelopeShape& shape) {
        for (std::size_t frame = 0; frame < out.size(); ++frame) {
            if (const bool isOpen = gates[frame] > 0; isOpen != wasOpen_) {
                wasOpen_ = isOpen;
                gate(isOpen ? gates[frame] : 0, shape);
            }
            if (left_ == 0 && stage_ != Stage::Release)
                if (const double sustain = peak_ * heldTo(shape.sustain, 0, 1); sustain != level_)
                    begin(Stage::Decay, sustain, shape.decay, shape.curves[1], shape);
            if (left_ > 0) {
                level_ = --left_ == 0 ? target_ : level_ + step_;
                step_ *= ratio_;
            }
            out[frame] = static_cast<float>(level_);
        }
    }

private:
    enum class Stage { Attack, Decay, Release };

    /// The steps form a geometric series, whose partial sums follow (1 - exp(-curve t)) / (1 - exp(-curve)).
    void begin(Stage stage, double target, double milliseconds, double curve, const EnvelopeShape& shape) {
        const double count =
            std::max(1.0, std::round(heldTo(milliseconds, 0, longestMilliseconds) * shape.samplesPerMillisecond));
        stage_ = stage;
        target_ = target;
        left_ = static_cast<std::int64_t>(count);
        ratio_ = std::exp(-curve / count);
        step_ =
            (target - level_) * (std::abs(curve) < 1e-6 ? 1 / count : std::expm1(-curve / count) / std::expm1(-curve));
    }

    Stage stage_ = Stage::Release;
    double level_ = 0, peak_ = 0, target_ = 0, step_ = 0, ratio_ = 1;
    std::int64_t left_ = 0;
    bool wasOpen_ = false;
};

class Envelope : public BlockObject {
public:
    explicit Envelope(const Setup& setup)
        : BlockObject(setup),
          shape_{setup.number(0, 10), setup.number(1, 100), setup.number(2, 0.7), setup.number(3, 200)} {
        if (setup.has(4))
            setCurves(after(setup.arguments, 4));
    }

    static Class declare() {
        return Declare<Envelope>("adsr~", "Shapes a note with an attack, a decay, a sustained level and a release.")
            .addition()
            .argument("attack", Arg::Number, "Milliseconds up to the peak; 10 if not given.")
            .argument("decay", Arg::Number, "Milliseconds down to the sustained level; 100 if not given.")
            .argument("sustain", Arg::Number, "That level, as a fraction of the peak; 0.7 if not given.")
            .argument("release", Arg::Number, "Milliseconds down to 0; 200 if not given.")
            .argument("curves", Arg::Rest, "As for the message `curve`. Without them, the stages are straight.")
            .signalInlet("gate", "A signal starts a note as it rises above 0, with that peak, and ends it as it falls.")
            .on<&Envelope::gate>("float", "A positive number starts a note with that peak, from the present level. "
                                          "0 releases it, and a negative number fades it out in 5 ms.")
            .on<&Envelope::setCurves>("curve amounts",
                                      "Bends all stages, or attack, decay and release each. 0 is straight, up to 20 "
                                      "starts fast and settles, and down to -20 starts slowly.")
            .inlet("attack", "The attack time.")
            .on("float", "In milliseconds.", [](Envelope& self, double time) { self.shape_.attack = time; })
            .inlet("decay", "The decay time.")
            .on("float", "In milliseconds.", [](Envelope& self, double time) { self.shape_.decay = time; })
            .inlet("sustain", "The sustained level.")
            .on("float", "From 0 to 1. A held note moves there in the decay time.",
                [](Envelope& self, double level) { self.shape_.sustain = level; })
            .inlet("release", "The release time.")
            .on("float", "In milliseconds.", [](Envelope& self, double time) { self.shape_.release = time; })
            .signalOutlet("out", "The envelope, with a channel for each of the gate's.")
            .outlet("done", "A bang once a note that a message ended is silent, with which to switch~ its voice off.");
    }

    void process(const dsp::Block& block) override {
        const auto messages = gates_.take(block.frames, shape_.samplesPerMillisecond * 1000);
        for (int channel = 0; channel < block.outputChannels; ++channel) {
            Contour& contour = contours_[static_cast<std::size_t>(channel)];
            const auto in = block.in(0, channel);
            const auto out = block.out(0, channel);
            std::size_t done = 0;
            for (const auto& message : messages) {
                contour.run(in.subspan(done), out.subspan(done, message.frame - done), shape_);
                contour.gate(message.value, shape_);
                done = message.frame;
            }
            contour.run(in.subspan(done), out.subspan(done), shape_);
        }
    }

private:
    void prepare(BlockPlan& plan) override {
        shape_.samplesPerMillisecond = plan.format.sampleRate / 1000;
        contours_.resize(static_cast<std::size_t>(plan.outputChannels));
    }

    void gate(double level) {
        gates_.add(level);
        if (level > 0) {
            doneClock_.unset();
        } else if (isHeld_ || level < 0) {
            // Messages come before their block, so the one in which the release ends must be waited for too.
            const dsp::Format here = format();
            const double block = 1000.0 * std::max(here.blockSize, dsp::tickSize) / here.sampleRate;
            doneClock_.setAfter(block + (level < 0 ? Contour::cutMilliseconds
                                                   : heldTo(shape_.release, 0, Contour::longestMilliseconds)));
        }
        isHeld_ = level > 0;
    }

    void setCurves(AtomSpan amounts) {
        if ((amounts.size() != 1 && amounts.size() != 3) || !std::ranges::all_of(amounts, &Atom::isNumber))
            return error("a curve is one number, or one each for attack, decay and release");
        for (std::size_t stage = 0; stage < 3; ++stage)
            shape_.curves[stage] = heldTo(amounts[stage % amounts.size()].number(), -20, 20);
    }

    EnvelopeShape shape_;
    std::vector<Contour> contours_;
    TimedInputs<double> gates_{engine().scheduler()};
    bool isHeld_ = false;
    Clock doneClock_{*this, [this] { outlet(1).bang(); }};
};

} // namespace

void addEnvelope(Registry& registry) {
    registry.add(Envelope::declare());
}

} // namespace cordage::objects
