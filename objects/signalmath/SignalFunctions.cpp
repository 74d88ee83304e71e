#include "core/engine/Engine.h"
#include "core/engine/object/KernelObject.h"
#include "objects/signalmath/SignalMath.h"

#include <limits>
#include <numbers>

namespace cordage::objects {
namespace {

using dsp::Value;

/// How far a power rises, in decibels, each time it doubles.
constexpr double decibelsPerDoubling = 10 * std::numbers::ln2 / std::numbers::ln10;

Value squareRoot(Value x) {
    return sqrt(max(x, 0));
}

Value reciprocalRoot(Value x) {
    return ifLess(0, x, 1 / sqrt(x), 0);
}

Value oldReciprocalRoot(Value x) {
    return ifEqual(x, 0, 1.38351e19, reciprocalRoot(x));
}

Value fractionalPart(Value x) {
    return max(x - floor(x), 0); // infinity gives 0
}

Value oldFractionalPart(Value x) {
    return x - trunc(x) + ifLess(0, x, 0, 1);
}

Value exponential(Value x) {
    return exp2(x * std::numbers::log2e);
}

Value pitchToHertz(Value pitch) {
    return ifLessOrEqual(pitch, -1500, 0, 440 * exp2((min(pitch, 1499) - 69) * (1.0 / 12)));
}

Value hertzToPitch(Value hertz) {
    return ifLess(0, hertz, mulAdd(log2(hertz * (1.0 / 440)), 12, 69), -1500);
}

/// `Degree` is 2 for an amplitude, whose square is a power, and 1 for a power.
template <int Degree> Value fromDecibels(Value level) {
    constexpr double loudest = Degree == 2 ? 485 : 870;
    return ifLess(0, level, exp2((min(level, loudest) - 100) * (1 / (Degree * decibelsPerDoubling))), 0);
}

template <int Degree> Value toDecibels(Value x) {
    return max(mulAdd(log2(max(x, std::numeric_limits<float>::min())), Degree * decibelsPerDoubling, 100), 0);
}

template <Value (*Function)(Value)>
constexpr dsp::Kernel mapping = {
    .inputs = 1, .outputs = 1, .define = [](dsp::Trace& trace) { trace.output(0, Function(trace.input(0))); }};

class SignalFunction : public KernelObject {
public:
    struct Versions {
        dsp::Kernel present;
        /// What Pd computed before version `changedIn`.
        dsp::Kernel former{};
        double changedIn = 0;
    };

    SignalFunction(const Setup& setup, const Versions& versions)
        : KernelObject(setup, versions.present), versions_(versions) {}

    void connect(Wiring& wiring) override {
        const bool isFormer = versions_.changedIn != 0 && engine().compatibility() < versions_.changedIn;
        connectWith(isFormer ? versions_.former : versions_.present, wiring);
    }

private:
    Versions versions_;
};

} // namespace

void addSignalFunctions(Registry& registry) {
    const auto add = [&registry](std::string_view name, std::string_view description, std::string_view in,
                                 std::string_view out, const SignalFunction::Versions& versions,
                                 std::string_view alias = {}) {
        Declare<SignalFunction> declaration(name, description, versions);
        if (!alias.empty())
            declaration.alias(alias);
        registry.add(declaration.signalInlet("in", in).signalOutlet("out", out));
    };
    add("abs~", "Makes a signal's negative samples positive.", "Any signal.", "Its absolute value.",
        {mapping<dsp::abs>});
    add("wrap~", "Keeps the fractional part of a signal, as a phase needs.", "Any signal.",
        "How far it lies above the whole number at or below it.",
        {mapping<fractionalPart>, mapping<oldFractionalPart>, 0.48});
    add("sqrt~", "Takes the square root of a signal.", "Any signal.", "Its root, or 0 where it is negative.",
        {mapping<squareRoot>}, "q8_sqrt~");
    add("rsqrt~", "Divides 1 by the square root of a signal.", "Any signal.",
        "Its reciprocal root, or 0 where it is not positive.",
        {mapping<reciprocalRoot>, mapping<oldReciprocalRoot>, 0.55}, "q8_rsqrt~");
    add("exp~", "Raises e to the power of a signal.", "The exponent.", "The power of e.", {mapping<exponential>});
    add("mtof~", "Turns a signal of MIDI pitch into frequency.", "The pitch: 60 is middle C.",
        "The frequency, in hertz.", {mapping<pitchToHertz>});
    add("ftom~", "Turns a signal of frequency into MIDI pitch.", "The frequency, in hertz.",
        "The pitch, or -1500 where the frequency is not positive.", {mapping<hertzToPitch>});
    add("dbtorms~", "Turns a signal of decibels into amplitude.", "The level: 100 is full scale and 0 is silence.",
        "The amplitude.", {mapping<fromDecibels<2>>});
    add("dbtopow~", "Turns a signal of decibels into power.", "The level: 100 is full scale and 0 is silence.",
        "The power.", {mapping<fromDecibels<1>>});
    add("rmstodb~", "Turns a signal of amplitude into decibels.", "The amplitude.",
        "The level: 100 for an amplitude of 1, and never below 0.", {mapping<toDecibels<2>>});
    add("powtodb~", "Turns a signal of power into decibels.", "The power.",
        "The level: 100 for a power of 1, and never below 0.", {mapping<toDecibels<1>>});
}

} // namespace cordage::objects
