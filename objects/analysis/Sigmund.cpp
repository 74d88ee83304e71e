#include "core/dsp/Units.h"
#include "core/engine/Engine.h"
#include "core/engine/object/Array.h"
#include "core/engine/object/BlockObject.h"
#include "core/message/Text.h"
#include "objects/analysis/Analysis.h"
#include "objects/analysis/NoteTracker.h"
#include "objects/analysis/PartialTracker.h"
#include "objects/analysis/PitchFinder.h"

#include <array>
#include <fmt/format.h>

namespace cordage::objects {
namespace {

struct SigmundSettings : NoteTracker::Settings {
    double points = 1024;
    double hop = 512;
    double peaks = 20;
    double highestHertz = 1e6;
    double halfWeightHarmonic = 6;
    double amplitudeExponent = 0.5;
    double quality = 0.4;
};

/// Each is both a flag and, without the dash, a message.
struct SigmundParameter {
    std::string_view flag;
    std::string_view description;
    double SigmundSettings::*value;

    std::string_view usage() const { return flag.substr(1); }
    std::string_view name() const { return usage().substr(0, usage().find(' ')); }
};

constexpr std::array<SigmundParameter, 11> sigmundParameters{{
    {"-npts samples", "The window's size, a power of two (1024). A pitch needs two periods in it.",
     &SigmundSettings::points},
    {"-hop samples", "The time from one analysis to the next (512).", &SigmundSettings::hop},
    {"-npeak count", "The most peaks to look for (20).", &SigmundSettings::peaks},
    {"-maxfreq hertz", "Higher peaks are ignored.", &SigmundSettings::highestHertz},
    {"-vibrato semitones", "How far a pitch may stray within one note (1).", &SigmundSettings::vibrato},
    {"-stabletime milliseconds", "How long a pitch must hold to be a note (50).", &SigmundSettings::stableTime},
    {"-growth decibels", "The rise in level that repeats a note (7).", &SigmundSettings::growth},
    {"-minpower decibels", "The lowest level of a note (50).", &SigmundSettings::leastLevel},
    {"-nharmonics number", "The harmonic that counts half as much as the fundamental (6).",
     &SigmundSettings::halfWeightHarmonic},
    {"-amppowerlaw exponent", "A peak counts towards the pitch by its amplitude to this power (0.5).",
     &SigmundSettings::amplitudeExponent},
    {"-quality share", "How much of the power must be harmonic for there to be a pitch (0.4).",
     &SigmundSettings::quality},
}};

class Sigmund : public BlockObject {
public:
    explicit Sigmund(const Setup& setup) : BlockObject(setup) {
        readWords(setup.flags);
        readWords(setup.arguments);
        if (outputs_.empty())
            outputs_ = {Pitch, Level};
        layOutlets(outputs_);
        restart();
    }

    static Class declare() {
        Declare<Sigmund> declaration("sigmund~", "Follows the pitch, the level and the partials of a sound.");
        declaration.addition()
            .flag("-t", "Analyses arrays when asked, and ignores the signal.")
            .argument("outputs", Arg::Rest,
                      "Any of pitch, notes, env, peaks and tracks, for an outlet each. "
                      "The default is pitch env.")
            .signalInlet("in", "The sound to analyse.")
            .on<&Sigmund::analyseArray>("list array size onset rate", "Analyses `size` points of an array at once.")
            .on("clear", "Forgets past input.", [](Sigmund& self) { self.restart(); })
            .on<&Sigmund::print>("print", "Writes the settings to the console.");
        for (const SigmundParameter& parameter : sigmundParameters)
            declaration.flag(parameter.flag, parameter.description)
                .on<&Sigmund::adjust>(parameter.usage(), parameter.description);
        return declaration.outlet("pitch", "The MIDI pitch at each analysis, or -1500 if there is none.")
            .outlet("notes", "The MIDI pitch of each new note.")
            .outlet("env", "The level in decibels, where 100 is an RMS of 1.")
            .outlet("peaks", "For each sinusoid, loudest first: index, hertz, amplitude, cosine part and sine part.")
            .outlet("tracks",
                    "For each track: index, hertz, amplitude, and 1 if it begins, 0 if it goes on or -1 if empty.");
    }

    void process(const dsp::Block& block) override {
        if (ignoresSignal_)
            return;
        spectrum_->push(block.in(0));
        untilNext_ -= block.frames;
        if (untilNext_ <= 0) {
            untilNext_ = hop();
            due_.setAfter(0);
        }
    }

private:
    enum Output : std::size_t { Pitch, Notes, Level, Peaks, Tracks };
    static constexpr std::size_t leastPoints = 128;
    static constexpr double noPitch = -1500;

    void prepare(BlockPlan& plan) override {
        plan.inputChannels = 1;
        plan.setsClocks();
    }
    int hop() const { return static_cast<int>(windowSize(settings_.hop, 1)); }

    void readWords(AtomSpan words) {
        constexpr std::array<std::string_view, 5> outputNames{"pitch", "note", "env", "peak", "track"};
        for (; !words.empty(); words = after(words, 1)) {
            const std::string_view word = words[0].symbol().text();
            const auto* output =
                std::ranges::find(outputNames, word.substr(0, word.size() - (word.ends_with('s') ? 1 : 0)));
            if (output != outputNames.end())
                outputs_.push_back(static_cast<std::size_t>(output - outputNames.begin()));
            else if (word == "-t" || word == "-s")
                ignoresSignal_ = word == "-t";
            else if (word.starts_with('-') && set(word.substr(1), atomAt(words, 1).number()))
                words = after(words, 1);
            else
                warn("'{}' is neither a flag nor an output, and is ignored", formatAtom(words[0]));
        }
    }

    bool set(std::string_view name, double value) {
        const auto* parameter = std::ranges::find(sigmundParameters, name, &SigmundParameter::name);
        if (parameter != sigmundParameters.end())
            settings_.*parameter->value = value;
        return parameter != sigmundParameters.end();
    }

    void adjust(const Message& message) {
        set(message.selector.text(), atomAt(message.arguments, 0).number());
        if (windowSize(settings_.points, leastPoints) != spectrum_->size())
            restart();
    }

    void restart() {
        spectrum_.emplace(windowSize(settings_.points, leastPoints));
        untilNext_ = static_cast<int>(spectrum_->size());
        notes_ = {};
        due_.unset();
    }

    void print() const {
        for (const SigmundParameter& parameter : sigmundParameters)
            engine().host().print(fmt::format("sigmund~: {} {:g}", parameter.name(), settings_.*parameter.value));
    }

    void analyseArray(Symbol name, double size, int onset, double rate) {
        const Array* array = findArray(*this, nameIn(*this, name));
        if (array == nullptr)
            return;
        const std::size_t points = windowSize(size, dsp::tickSize);
        if (static_cast<double>(points) != size)
            return error("the number of points must be a power of two from 64 to 1048576, not {:g}", size);
        if (onset < 0 || static_cast<std::size_t>(onset) + points > array->size())
            return error("'{}' has no points {} to {:g}", name.text(), onset, onset + size - 1);
        if (!arraySpectrum_ || arraySpectrum_->size() != points)
            arraySpectrum_.emplace(points);
        arraySpectrum_->push(array->samples().subspan(static_cast<std::size_t>(onset), points));
        analyse(*arraySpectrum_, rate > 0 ? rate : format().sampleRate, false);
    }

    struct Findings {
        double hertzPerBin = 0;
        double level = 0;
        std::optional<double> pitch{};
        double note = noPitch;
    };

    bool wants(Output output) const { return std::ranges::count(outputs_, output) != 0; }

    void analyse(SlidingSpectrum& spectrum, double rate, bool followsNotes) {
        spectrum.analyse();
        Findings findings{rate / static_cast<double>(spectrum.size()), dsp::powerToDecibels(spectrum.power())};
        const auto most = static_cast<std::size_t>(std::clamp(toInt(settings_.peaks), 1, 1000));
        const auto peaks = peakFinder_.find(spectrum.bins(), most, settings_.highestHertz / findings.hertzPerBin);
        if (wants(Tracks))
            partials_.follow(peaks, most);
        if (wants(Pitch) || wants(Notes)) {
            pitchFinder_.halfWeightHarmonic = settings_.halfWeightHarmonic;
            pitchFinder_.amplitudeExponent = settings_.amplitudeExponent;
            pitchFinder_.begin(peaks);
            if (const auto tone = pitchFinder_.next(settings_.quality * spectrum.power()))
                findings.pitch = dsp::hertzToPitch(tone->bin * findings.hertzPerBin);
        }
        if (followsNotes && wants(Notes)) {
            settings_.growthTime = settings_.stableTime;
            const double period = 1000 * std::max(hop(), format().blockSize) / rate;
            findings.note = notes_.step(settings_, findings.pitch, findings.level, period).note.value_or(noPitch);
        }
        for (std::size_t index = outputs_.size(); index-- > 0;)
            send(outputs_[index], outlet(index), findings);
    }

    // The loops ask for the size each time, because a receiver may start another analysis.
    void send(std::size_t output, Outlet& port, const Findings& findings) {
        if (output == Pitch)
            port.send(findings.pitch.value_or(noPitch));
        if (output == Notes && findings.note != noPitch)
            port.send(findings.note);
        if (output == Level)
            port.send(findings.level);
        for (std::size_t index = 0; output == Peaks && index < peakFinder_.peaks().size(); ++index) {
            const Peak& peak = peakFinder_.peaks()[index];
            port.sendList(std::array<Atom, 5>{index, peak.bin * findings.hertzPerBin, peak.amplitude,
                                              peak.phasor.real(), -peak.phasor.imag()});
        }
        for (std::size_t index = 0; output == Tracks && index < partials_.tracks().size(); ++index) {
            const PartialTracker::Track& track = partials_.tracks()[index];
            port.sendList(std::array<Atom, 4>{index, track.bin * findings.hertzPerBin, track.amplitude,
                                              static_cast<int>(track.state)});
        }
    }

    SigmundSettings settings_;
    std::vector<std::size_t> outputs_;
    bool ignoresSignal_ = false;
    std::optional<SlidingSpectrum> spectrum_;
    std::optional<SlidingSpectrum> arraySpectrum_;
    int untilNext_ = 0;
    PeakFinder peakFinder_;
    PitchFinder pitchFinder_;
    PartialTracker partials_;
    NoteTracker notes_;
    Clock due_{*this, [this] { analyse(*spectrum_, format().sampleRate, true); }};
};

} // namespace

void addSigmund(Registry& registry) {
    registry.add(Sigmund::declare());
}

} // namespace cordage::objects
