#include "core/dsp/Units.h"
#include "core/engine/Engine.h"
#include "core/engine/object/BlockObject.h"
#include "objects/analysis/Analysis.h"
#include "objects/analysis/NoteTracker.h"
#include "objects/analysis/PitchFinder.h"

#include <array>
#include <fmt/format.h>
#include <utility>

namespace cordage::objects {
namespace {

class Fiddle : public BlockObject {
public:
    explicit Fiddle(const Setup& setup)
        : BlockObject(setup), spectrum_(sizeFor(setup.number(0))), voices_(countOf(setup.number(1), 1, 3)),
          peaksSought_(countOf(setup.number(2), 20, 100)), partials_(countOf(setup.number(3), 0, 100)) {
        repeatOutlet(2, voices_.size());
        repeatOutlet(4, partials_.empty() ? 0 : 1);
    }

    static Class declare() {
        return Declare<Fiddle>("fiddle~", "Follows up to three pitches, and hears notes and attacks.")
            .addition()
            .argument("window", Arg::Number, "The window's size, a power of two (1024). It moves on by half of that.")
            .argument("voices", Arg::Number, "How many pitches to follow, from 1 to 3.")
            .argument("sought", Arg::Number, "How many peaks to look for (20).")
            .argument("sent", Arg::Number, "How many peaks to send (0).")
            .signalInlet("in", "The sound to analyse.")
            .on<&Fiddle::send>("bang", "Sends the latest findings.")
            .on("auto on", "With 0, findings are sent only on a bang.",
                [](Fiddle& self, double on) { self.automatic_ = on != 0; })
            .on("npoints size", "Changes the window's size.",
                [](Fiddle& self, double size) { self.spectrum_ = SlidingSpectrum(sizeFor(size)); })
            .on("amp-range low high", "Below `low` decibels (40) there are no pitches, and below `high` (50) no notes.",
                [](Fiddle& self, double low, double high) {
                    self.quietest_ = low;
                    self.settings_.leastLevel = high;
                })
            .on("vibrato milliseconds semitones", "A pitch is a note once it has kept this long (50) this close (0.5).",
                [](Fiddle& self, double time, double depth) {
                    self.settings_.stableTime = time;
                    self.settings_.vibrato = depth;
                })
            .on("reattack milliseconds decibels", "A rise within this time (100) by this much (10) is an attack.",
                [](Fiddle& self, double time, double growth) {
                    self.settings_.growthTime = time;
                    self.settings_.growth = growth;
                })
            .on("npartial number", "The harmonic that counts half as much as the fundamental (7).",
                [](Fiddle& self, double number) { self.pitchFinder_.halfWeightHarmonic = number; })
            .on<&Fiddle::print>("print", "Writes the settings to the console.")
            .outlet("note", "The MIDI pitch of each new note.")
            .outlet("attack", "A bang for each attack.")
            .outlet("voice", "For each voice, its MIDI pitch and its level in decibels; 0 0 while it is silent.")
            .outlet("level", "The whole sound's level in decibels.")
            .outlet("peaks", "For each peak, lowest first: its number from 1, hertz and amplitude.");
    }

    void process(const dsp::Block& block) override {
        spectrum_.push(block.in(0));
        sinceLast_ += static_cast<std::size_t>(block.frames);
        if (sinceLast_ >= spectrum_.size() / 2)
            due_.setAfter(0);
    }

private:
    struct Voice {
        std::optional<double> pitch;
        double level = 0;
        NoteTracker tracker;
        std::optional<double> unsentNote;
    };
    struct Partial {
        double hertz = 0;
        double amplitude = 0;
    };

    static std::size_t sizeFor(double asked) { return windowSize(asked > 0 ? asked : 1024, 128, 16384); }
    static std::size_t countOf(double asked, int fallback, int most) {
        return static_cast<std::size_t>(asked >= 1 ? std::min(toInt(asked), most) : fallback);
    }
    /// Patches have their thresholds set for Pd's fiddle~, which reads 1.06 dB high.
    static double levelOf(double power) { return dsp::powerToDecibels(power * 1.278); }

    void prepare(BlockPlan& plan) override {
        plan.inputChannels = 1;
        plan.setsClocks();
    }

    void analyse() {
        const double rate = format().sampleRate;
        const double period = 1000 * static_cast<double>(std::exchange(sinceLast_, 0)) / rate;
        const auto size = static_cast<double>(spectrum_.size());
        spectrum_.analyse();
        level_ = levelOf(spectrum_.power());
        const std::size_t most = level_ < quietest_ ? 0 : std::max(peaksSought_, partials_.size());
        const auto peaks = peakFinder_.find(spectrum_.bins(), most, size);

        const std::size_t count = std::min(peaks.size(), partials_.size());
        for (std::size_t index = 0; index < partials_.size(); ++index)
            partials_[index] =
                index < count ? Partial{peaks[index].bin * rate / size, peaks[index].amplitude} : Partial{};
        std::ranges::sort(std::span(partials_).first(count), {}, &Partial::hertz);

        pitchFinder_.begin(peaks);
        findVoices(rate / size);
        for (Voice& voice : voices_) {
            const NoteTracker::Events events = voice.tracker.step(settings_, voice.pitch, level_, period);
            hasUnsentAttack_ = hasUnsentAttack_ || events.attack;
            if (events.note)
                voice.unsentNote = events.note;
        }
        if (automatic_)
            send();
    }

    /// Each pitch goes to the free voice that was nearest to it, and to a silent one if none was near.
    void findVoices(double hertzPerBin) {
        std::array<std::optional<double>, 3> before{};
        for (std::size_t index = 0; index < voices_.size(); ++index) {
            before[index] = std::exchange(voices_[index].pitch, {});
            voices_[index].level = 0;
        }
        const double leastPower = 0.4 * spectrum_.power() / static_cast<double>(voices_.size() * voices_.size());
        for (std::size_t found = 0; found < voices_.size(); ++found) {
            const auto tone = pitchFinder_.next(leastPower);
            if (!tone)
                return;
            const double pitch = dsp::hertzToPitch(tone->bin * hertzPerBin);
            Voice& voice = *std::ranges::min_element(voices_, {}, [&](const Voice& each) {
                const auto& last = before[static_cast<std::size_t>(&each - voices_.data())];
                return each.pitch ? HUGE_VAL : last ? std::abs(*last - pitch) : 1;
            });
            voice.pitch = pitch;
            voice.level = levelOf(tone->power);
        }
    }

    void send() {
        for (std::size_t index = 0; index < partials_.size(); ++index)
            outlets().back().sendList(
                std::array<Atom, 3>{index + 1, partials_[index].hertz, partials_[index].amplitude});
        outlet(2 + voices_.size()).send(level_);
        for (std::size_t index = 0; index < voices_.size(); ++index)
            outlet(2 + index).sendList(std::array<Atom, 2>{voices_[index].pitch.value_or(0), voices_[index].level});
        if (std::exchange(hasUnsentAttack_, false))
            outlet(1).bang();
        for (Voice& voice : voices_)
            if (const auto note = std::exchange(voice.unsentNote, {}))
                outlet(0).send(*note);
    }

    void print() const {
        engine().host().print(fmt::format(
            "fiddle~: npoints {}, amp-range {:g} {:g}, reattack {:g} {:g}, vibrato {:g} {:g}, npartial {:g}, auto {:d}",
            spectrum_.size(), quietest_, settings_.leastLevel, settings_.growthTime, settings_.growth,
            settings_.stableTime, settings_.vibrato, pitchFinder_.halfWeightHarmonic, automatic_));
    }

    SlidingSpectrum spectrum_;
    std::vector<Voice> voices_;
    std::size_t peaksSought_;
    std::vector<Partial> partials_;
    NoteTracker::Settings settings_{.vibrato = 0.5, .growth = 10, .growthTime = 100};
    double quietest_ = 40;
    bool automatic_ = true;
    PeakFinder peakFinder_;
    PitchFinder pitchFinder_;
    std::size_t sinceLast_ = 0;
    double level_ = 0;
    bool hasUnsentAttack_ = false;
    Clock due_{*this, [this] { analyse(); }};
};

} // namespace

void addFiddle(Registry& registry) {
    registry.add(Fiddle::declare());
}

} // namespace cordage::objects
