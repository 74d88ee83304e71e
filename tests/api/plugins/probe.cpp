// A compiled object that leans on everything that it must share with the engine: selectors, published types, services,
// clocks and exceptions.

#include <cordage/object.h>

#include <cstdio>
#include <cstdlib>

using namespace cordage;

namespace {

/// Shows a test whether any of this file's code has run.
const bool announced = std::getenv("PROBE_ANNOUNCES") != nullptr && std::fputs("probe~ has run\n", stderr) >= 0;

struct Census : Service {
    int probes = 0;
};

class Probe : public BlockObject {
public:
    explicit Probe(const Setup& setup) : BlockObject(setup), number_(++engine().service<Census>().probes) {
        if (setup.number(0) < 0)
            throw BadArguments("the argument is negative");
    }

    static Class declare() {
        return Declare<Probe>("probe~", "Answers questions, and adds its number to a signal.")
            .argument("any", Arg::Number, "Must not be negative.")
            .signalInlet("in", "A signal.")
            .on("bang", "Sends its number.", [](Probe& self) { self.outlet(1).send(self.number_); })
            .on("list", "Sends the list on.", [](Probe& self, AtomSpan list) { self.outlet(1).sendList(list); })
            .on<&Probe::measure>("size array", "Sends an array's size.")
            .on("after ms", "Sends a bang later.", [](Probe& self, double delay) { self.clock_.setAfter(delay); })
            .signalOutlet("out", "The sum.")
            .outlet("answer", "The answers.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; channel < block.outputChannels; ++channel)
            for (std::size_t frame = 0; frame < block.in(0).size(); ++frame)
                block.out(0, channel)[frame] = block.in(0, channel)[frame] + static_cast<float>(number_);
    }

private:
    void measure(Symbol name) {
        if (const Array* array = findArray(*this, nameIn(*this, name)))
            outlet(1).send(static_cast<double>(array->size()));
    }

    int number_;
    Clock clock_{*this, [this] { outlet(1).bang(); }};
};

} // namespace

CORDAGE_OBJECT(Probe);
