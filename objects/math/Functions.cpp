#include "core/dsp/Units.h"
#include "objects/math/Math.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {
namespace {

class UnaryFunction : public Object {
public:
    using Function = double (*)(double);

    UnaryFunction(const Setup& setup, Function function) : Object(setup), function_(function) {}

    static Class declare(std::string_view name, std::string_view description, Function function) {
        return Declare<UnaryFunction>(name, description, function)
            .inlet("in", "The number to work on.")
            .on("float", "The result is sent at once.",
                [](UnaryFunction& self, double number) { self.outlet().send(self.function_(number)); })
            .outlet("result", "The result.");
    }

private:
    Function function_;
};

class NumberClip : public Object {
public:
    explicit NumberClip(const Setup& setup) : Object(setup), low_(setup.number(0)), high_(setup.number(1)) {}

    static Class declare() {
        return Declare<NumberClip>("clip", "Keeps a number between two limits.")
            .argument("low", Arg::Number, "The first lower limit.")
            .argument("high", Arg::Number, "The first upper limit.")
            .inlet("in", "The number to limit.")
            .on<&NumberClip::take>("float", "Is stored, limited and sent.")
            .on("bang", "Limits the stored number again.", [](NumberClip& self) { self.take(self.number_); })
            .numberInlet<&NumberClip::low_>("low", "The lower limit.")
            .numberInlet<&NumberClip::high_>("high", "The upper limit.")
            .outlet("out", "The number, or the limit that it passed.");
    }

private:
    void take(double number) {
        number_ = number;
        outlet().send(number < low_ ? low_ : number > high_ ? high_ : number);
    }

    double number_ = 0;
    double low_;
    double high_;
};

} // namespace

void addFunctions(Registry& registry) {
    const auto add = [&](std::string_view name, std::string_view description, UnaryFunction::Function function) {
        registry.add(UnaryFunction::declare(name, description, function));
    };
    add("sin", "Gives the sine of an angle in radians.", [](double x) { return std::sin(x); });
    add("cos", "Gives the cosine of an angle in radians.", [](double x) { return std::cos(x); });
    add("tan", "Gives the tangent of an angle in radians.", [](double x) { return std::tan(x); });
    add("atan", "Gives the angle, in radians, that has this tangent.", [](double x) { return std::atan(x); });
    add("sqrt", "Gives the square root, or 0 for a negative number.",
        [](double x) { return x > 0 ? std::sqrt(x) : 0; });
    add("exp", "Raises e to this power. The result stays within what a signal can hold.",
        [](double x) { return std::exp(std::min(x, 87.3365)); });
    add("abs", "Removes a number's sign.", [](double x) { return std::abs(x); });
    add("wrap", "Gives how far a number lies above the whole number below it.",
        [](double x) { return x - std::floor(x); });
    registry.add(NumberClip::declare());

    add("mtof", "Converts a MIDI pitch to a frequency: 69 gives 440 Hz.", dsp::pitchToHertz);
    add("ftom", "Converts a frequency to a MIDI pitch: 440 Hz gives 69, and 0 gives -1500.", dsp::hertzToPitch);
    add("dbtorms", "Converts decibels to an amplitude: 100 gives 1, and 0 gives silence.", dsp::decibelsToAmplitude);
    add("rmstodb", "Converts an amplitude to decibels: 1 gives 100, and nothing gives less than 0.",
        dsp::amplitudeToDecibels);
    add("dbtopow", "Converts decibels to a power: 100 gives 1, and 0 gives silence.", dsp::decibelsToPower);
    add("powtodb", "Converts a power to decibels: 1 gives 100, and nothing gives less than 0.", dsp::powerToDecibels);
}

} // namespace cordage::objects
