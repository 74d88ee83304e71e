#include "core/engine/Engine.h"
#include "core/engine/canvas/Container.h"
#include "objects/structure/Structure.h"

#include <algorithm>

namespace cordage::objects {
namespace {

constexpr std::string_view labelHelp = "Any words; the editor shows them as the port's tooltip.";

bool hasWord(const Setup& setup, std::string_view word) {
    return std::ranges::any_of(setup.arguments, [word](const Atom& atom) { return atom.is(word); });
}

dsp::Upsampling upsamplingOf(const Setup& setup, const Engine& engine) {
    const Atom word = atomAt(setup.arguments, atomAt(setup.arguments, 0).is("fwd") ? 1 : 0);
    if (word.is("lin") || word.is("linear"))
        return dsp::Upsampling::Linear;
    const bool padsByDefault = engine.compatibility() < 0.435;
    return word.is("pad") || (padsByDefault && !word.is("hold")) ? dsp::Upsampling::Pad : dsp::Upsampling::Hold;
}

class ControlInlet : public PortBox {
public:
    explicit ControlInlet(const Setup& setup) : PortBox(setup, Side::Inlet, false) {}

    static Class declare() {
        return Declare<ControlInlet>("inlet", "Gives a subpatch or an abstraction an inlet for messages.")
            .argument("label", Arg::Rest, labelHelp)
            .outlet("out", "What arrives at that inlet. Inlets are in the order of these boxes, left to right.");
    }

    void enter(const Message& message) override { outlet().send(message); }
};

class ControlOutlet : public PortBox {
public:
    explicit ControlOutlet(const Setup& setup) : PortBox(setup, Side::Outlet, false) {}

    static Class declare() {
        return Declare<ControlOutlet>("outlet", "Gives a subpatch or an abstraction an outlet for messages.")
            .argument("label", Arg::Rest, labelHelp)
            .inlet("in", "Leads out. Outlets are in the order of these boxes, left to right.")
            .on("anything", "Leaves by that outlet.",
                [](ControlOutlet& self, const Message& message) { self.leave(message); });
    }
};

class SignalInlet : public PortBox {
public:
    explicit SignalInlet(const Setup& setup) : PortBox(setup, Side::Inlet, true), forwards_(hasWord(setup, "fwd")) {
        upsampling = upsamplingOf(setup, engine());
        steadyInput(0);
    }

    static Class declare() {
        return Declare<SignalInlet>("inlet~", "Gives a subpatch or an abstraction an inlet for a signal.")
            .argument("words", Arg::Rest,
                      "`fwd` says that other messages are welcome too. `hold`, `pad` or `lin` says how to fill the "
                      "gaps at a higher "
                      "sample rate. The editor shows any other words as the port's tooltip.")
            .inlet("default", "Acts like the inlet outside.")
            .on<&SignalInlet::take>(
                "anything",
                "A number stands in for the signal while no cord brings one. Any other message leaves on the right.")
            .signalOutlet("out", "The signal that arrives at that inlet.")
            .outlet("forwarded", "Every message from outside but a number.");
    }

    void enter(const Message& message) override {
        if (forwards_ || isNumber(message) || !outlet(1).targets().empty())
            take(message);
        else
            error("got '{}', but takes only signals and numbers unless it is [inlet~ fwd]", message.selector.text());
    }

private:
    static bool isNumber(const Message& message) {
        return message.isData() && message.arguments.size() == 1 && message.arguments[0].isNumber();
    }

    void take(const Message& message) {
        if (isNumber(message))
            setSteadyInput(0, message.arguments[0].number());
        else
            outlet(1).send(message);
    }

    bool forwards_;
};

class SignalOutlet : public PortBox {
public:
    explicit SignalOutlet(const Setup& setup) : PortBox(setup, Side::Outlet, true) {
        upsampling = upsamplingOf(setup, engine());
    }

    static Class declare() {
        return Declare<SignalOutlet>("outlet~", "Gives a subpatch or an abstraction an outlet for a signal.")
            .argument("words", Arg::Rest,
                      "`hold`, `pad` or `lin` says how to fill the gaps if the rate outside is higher. The editor "
                      "shows any other words as the port's tooltip.")
            .signalInlet("in", "The signal that leaves by that outlet.");
    }
};

} // namespace

void addPorts(Registry& registry) {
    registry.add(ControlInlet::declare());
    registry.add(ControlOutlet::declare());
    registry.add(SignalInlet::declare());
    registry.add(SignalOutlet::declare());
}

} // namespace cordage::objects
