#include <cordage/object.h>

using namespace cordage;

class Fold : public KernelObject {
public:
    explicit Fold(const Setup& setup) : KernelObject(setup, {.inputs = 2, .outputs = 1, .define = define}) {
        setSteadyInput(1, setup.number(0, 1));
    }

    static Class declare() {
        return Declare<Fold>("fold~", "A wave folder: reflects a signal back between -1 and 1.")
            .argument("drive", Arg::Number, "The first drive; 1 if not given.")
            .signalInlet("in", "The signal to fold.")
            .signalInlet("drive", "What the signal is multiplied by before it is folded.")
            .signalOutlet("out", "The folded signal.");
    }

private:
    /// A triangle wave of the driven input, with a period of 4.
    static void define(dsp::Trace& trace) {
        const dsp::Value cycles = (trace.input(0) * trace.input(1) + 1) * 0.25;
        trace.output(0, 1 - abs(4 * (cycles - floor(cycles)) - 2));
    }
};

CORDAGE_OBJECT(Fold);
