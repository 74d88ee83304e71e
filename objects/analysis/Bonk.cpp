#include "core/engine/Engine.h"
#include "core/engine/object/BlockObject.h"
#include "core/message/AtomBuffer.h"
#include "objects/analysis/Analysis.h"
#include "objects/analysis/AttackDetector.h"
#include "objects/analysis/AttackTemplates.h"
#include "objects/text/AtomFile.h"

#include <fmt/format.h>
#include <numeric>
#include <utility>

namespace cordage::objects {
namespace {

/// A flag's value, or else the fallback, held within limits.
double flagNumber(const Setup& setup, std::string_view name, double fallback, double least, double most) {
    const auto values = setup.flag(name);
    const double number = values ? atomAt(*values, 0).number() : fallback;
    return number >= least ? std::min(number, most) : least;
}

std::vector<Band> bandsFor(const Setup& setup, std::size_t size) {
    const BandLayout layout{.count = static_cast<std::size_t>(flagNumber(setup, "-nfilters", 11, 1, 200)),
                            .semitones = flagNumber(setup, "-halftones", 6, 0.01, 48),
                            .leastWidth = flagNumber(setup, "-minbandwidth", 1.5, 1.5, 1e4),
                            .overlap = flagNumber(setup, "-overlap", 1, 1, 100),
                            .firstBin = flagNumber(setup, "-firstbin", 1, 0.5, static_cast<double>(size) / 2)};
    return layout.bands(size);
}

class Bonk : public BlockObject {
public:
    explicit Bonk(const Setup& setup)
        : BlockObject(setup), size_(windowSize(flagNumber(setup, "-npts", 256, 0, 1e6), 64, 16384)),
          hop_(windowSize(
              flagNumber(setup, "-hop", setup.number(0) > 0 ? setup.number(0) : static_cast<double>(size_) / 2, 0, 1e6),
              64)),
          signals_(static_cast<std::size_t>(flagNumber(setup, "-nsigs", setup.number(1), 1, 8))),
          bands_(bandsFor(setup, size_)), loudness_(signals_ * bands_.size()), attack_(loudness_.size()),
          detector_(loudness_.size()), spews_(flagNumber(setup, "-spew", 0, 0, 1) != 0) {
        for (std::size_t signal = 0; signal < signals_; ++signal)
            spectra_.emplace_back(size_);
        repeatInlet(1, signals_ - 1);
        repeatOutlet(0, signals_);
    }

    static Class declare() {
        return Declare<Bonk>("bonk~", "Hears attacks, and can learn to tell which instrument was struck.")
            .addition()
            .flag("-npts samples", "The window's size, a power of two (256).")
            .flag("-hop samples", "The time from one frame to the next (half the window).")
            .flag("-nsigs count", "How many signals to listen to together, up to 8.")
            .flag("-nfilters count", "How many bands there are (11).")
            .flag("-halftones width", "How wide the upper bands are, in semitones (6).")
            .flag("-minbandwidth bins", "How wide the lower bands are (1.5).")
            .flag("-overlap factor", "Packs the bands this much closer (1).")
            .flag("-firstbin bin", "Where the lowest band lies (1).")
            .flag("-spew on", "As the message.")
            .argument("hop", Arg::Number, "The same as -hop.")
            .argument("signals", Arg::Number, "The same as -nsigs.")
            .signalInlet("in", "The sound to listen to.")
            .on("bang", "Sends the present spectrum, as instrument -1.",
                [](Bonk& self) { self.send(self.loudness_, -1); })
            .on("thresh low high", "Growth, summed over the bands, must pass `high` (5) and fall to `low` (2.5).",
                [](Bonk& self, double low, double high) {
                    self.settings_.lowThreshold = low;
                    self.settings_.highThreshold = high;
                })
            .on("mask frames decay",
                "A band's peak hides later sound for some frames (4), then fades by a factor (0.7).",
                [](Bonk& self, int frames, double decay) {
                    self.settings_.maskFrames = std::clamp(frames, 0, 1 << 20);
                    self.settings_.maskDecay = decay > 0 ? std::min(decay, 1.0) : 0;
                })
            .on("attack-frames count", "Measures growth over this many frames (1), up to 16.",
                [](Bonk& self, int count) { self.settings_.attackFrames = count; })
            .on("useloudness on", "Measures growth in loudness and not in amplitude, which is less sensitive.",
                [](Bonk& self, double on) { self.settings_.byLoudness = on != 0; })
            .on("minvel velocity", "Softer attacks are ignored (7).",
                [](Bonk& self, double least) { self.leastVelocity_ = least; })
            .on("spew on", "Sends the spectrum of every frame.", [](Bonk& self, double on) { self.spews_ = on != 0; })
            .on("learn hits", "Learns instruments afresh, each from this many hits in a row. 0 ends the lesson.",
                [](Bonk& self, int hits) { self.templates_.learn(hits); })
            .on("debounce milliseconds", "While learning, ignores an attack this soon after another.",
                [](Bonk& self, double time) { self.debounce_ = time; })
            .on("forget", "Forgets the last instrument.", [](Bonk& self) { self.templates_.forgetLast(); })
            .on<&Bonk::read>("read file", "Loads instruments from a text file.")
            .on("write file", "Saves the instruments as a text file.",
                [](Bonk& self, Symbol file) { writeFileFor(self, file, self.templates_.text()); })
            .on("debug on", "Writes the growth of each attack to the console.",
                [](Bonk& self, double on) { self.debugs_ = on != 0; })
            .on<&Bonk::print>("print bands", "Writes the settings to the console; with a number but 0, the bands too.")
            .signalInlet("next", "One for each further signal.")
            .outlet("spectrum", "For each signal, the loudness in every band.")
            .outlet("attack", "The instrument's number, the velocity, and the brightness as a band's number.");
    }

    void process(const dsp::Block& block) override {
        const std::size_t piece = std::min(hop_, static_cast<std::size_t>(block.frames));
        for (std::size_t first = 0; first + piece <= static_cast<std::size_t>(block.frames); first += piece) {
            for (std::size_t signal = 0; signal < signals_; ++signal)
                spectra_[signal].push(block.in(static_cast<int>(signal)).subspan(first, piece));
            sinceLast_ += piece;
            if (sinceLast_ >= hop_)
                analyse();
        }
    }

private:
    void prepare(BlockPlan& plan) override {
        plan.inputChannels = 1;
        plan.setsClocks();
    }

    static double velocityOf(std::span<const double> loudness) {
        return std::reduce(loudness.begin(), loudness.end()) / 2;
    }

    void analyse() {
        sinceLast_ = 0;
        auto loudness = loudness_.begin();
        for (SlidingSpectrum& spectrum : spectra_) {
            spectrum.analyse();
            for (const Band& band : bands_)
                *loudness++ = loudnessIn(band, spectrum.bins());
        }
        if (detector_.step(settings_, loudness_) && velocityOf(detector_.attack()) >= leastVelocity_) {
            std::ranges::copy(detector_.attack(), attack_.begin());
            hasAttack_ = true;
        }
        if (hasAttack_ || spews_)
            due_.setAfter(0);
    }

    void announce() {
        if (!std::exchange(hasAttack_, false))
            return send(loudness_, -1);
        const Scheduler& scheduler = engine().scheduler();
        if (templates_.isLearning() && scheduler.millisecondsSince(lastAttack_) < debounce_)
            return;
        lastAttack_ = scheduler.now();
        if (debugs_)
            engine().host().print(
                fmt::format("bonk~: growth {:g}, velocity {:g}", detector_.growth(), velocityOf(attack_)));
        send(attack_, static_cast<int>(templates_.hear(attack_)));
    }

    void send(std::span<const double> loudness, int instrument) {
        double moment = 0;
        for (std::size_t index = 0; index < loudness.size(); ++index)
            moment += loudness[index] * static_cast<double>(index % bands_.size());
        const double velocity = velocityOf(loudness);
        outlets().back().sendList(
            std::array<Atom, 3>{instrument, velocity, velocity > 0 ? moment / (2 * velocity) : 0});
        for (std::size_t signal = signals_; signal-- > 0;) {
            AtomBuffer spectrum;
            for (const double band : loudness.subspan(signal * bands_.size(), bands_.size()))
                spectrum.append(Atom(band));
            outlet(signal).sendList(spectrum);
        }
    }

    void read(Symbol file) {
        if (const auto atoms = readAtomFile(*this, file); atoms && !templates_.read(*atoms, loudness_.size()))
            error("'{}' must hold {} numbers for each instrument", file.text(), loudness_.size());
    }

    void print(double withBands) const {
        Host& host = engine().host();
        host.print(fmt::format(
            "bonk~: thresh {:g} {:g}, mask {} {:g}, attack-frames {}, minvel {:g}, debounce {:g}, {} instruments",
            settings_.lowThreshold, settings_.highThreshold, settings_.maskFrames, settings_.maskDecay,
            settings_.attackFrames, leastVelocity_, debounce_, templates_.size()));
        const double hertzPerBin = format().sampleRate / static_cast<double>(size_);
        for (std::size_t index = 0; withBands != 0 && index < bands_.size(); ++index)
            host.print(fmt::format("bonk~: band {} at {:.0f} Hz, {:.0f} Hz wide", index,
                                   bands_[index].centre * hertzPerBin, 2 * bands_[index].halfWidth * hertzPerBin));
    }

    std::size_t size_;
    std::size_t hop_;
    std::size_t signals_;
    std::vector<Band> bands_;
    std::vector<SlidingSpectrum> spectra_;
    /// Of the latest frame, and of the latest attack: each signal's bands in turn.
    std::vector<double> loudness_, attack_;
    AttackDetector detector_;
    AttackDetector::Settings settings_;
    AttackTemplates templates_;
    double leastVelocity_ = 7;
    double debounce_ = 0;
    bool spews_;
    bool debugs_ = false;
    std::size_t sinceLast_ = 0;
    bool hasAttack_ = false;
    Time lastAttack_ = -HUGE_VAL;
    Clock due_{*this, [this] { announce(); }};
};

} // namespace

void addBonk(Registry& registry) {
    registry.add(Bonk::declare());
}

} // namespace cordage::objects
