#include "objects/flow/Flow.h"

namespace cordage::objects {
namespace {

class Moses : public Object {
public:
    explicit Moses(const Setup& setup) : Object(setup), limit_(setup.number(0)) {}

    static Class declare() {
        return Declare<Moses>("moses", "Sends each number left or right of a limit.")
            .argument("limit", Arg::Number, "The first limit.")
            .inlet("number", "The number to sort.")
            .on<&Moses::sort>("float", "Leaves by one of the two outlets.")
            .numberInlet<&Moses::limit_>("limit", "The lowest number that goes right.")
            .outlet("below", "Numbers under the limit.")
            .outlet("above", "Numbers at or over the limit.");
    }

private:
    void sort(double number) { outlet(number < limit_ ? 0 : 1).send(number); }

    double limit_;
};

class Spigot : public Object {
public:
    explicit Spigot(const Setup& setup) : Object(setup), open_(setup.number(0)) {}

    static Class declare() {
        return Declare<Spigot>("spigot", "Lets messages through, or stops them.")
            .argument("open", Arg::Number, "Any number but 0 starts it open.")
            .inlet("in", "The messages to control.")
            .on<&Spigot::pass>("anything", "Passes unchanged while the spigot is open.")
            .numberInlet<&Spigot::open_>("open", "0 closes the spigot, and any other number opens it.")
            .outlet("out", "The messages that passed.");
    }

private:
    void pass(const Message& message) {
        if (open_ != 0)
            outlet().send(message);
    }

    double open_;
};

} // namespace

void addGates(Registry& registry) {
    registry.add(Moses::declare());
    registry.add(Spigot::declare());
}

} // namespace cordage::objects
