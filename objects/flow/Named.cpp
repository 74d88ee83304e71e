#include "core/engine/object/SharedValue.h"
#include "objects/flow/Flow.h"
#include "objects/flow/SendByName.h"

namespace cordage::objects {
namespace {

/// In Pd, boxes that were given no name all hear one another, so [s $1] reaches [r $1] even without an argument.
Symbol orUnnamed(Symbol name) {
    return name.empty() ? Symbol("#unnamed") : name;
}

class Sender : public Object {
public:
    explicit Sender(const Setup& setup) : Object(setup) {
        aim(setup.symbol(0));
        repeatInlet(1, setup.symbol(0).empty() ? 1 : 0);
    }

    static Class declare() {
        return Declare<Sender>("send", "Sends messages, without a cord, to everything that receives a name.")
            .alias("s")
            .argument("name", Arg::Symbol, "Where to send. Without it, a right inlet sets the name.")
            .inlet("in", "The messages to send.")
            .on("anything", "Goes to each receiver, the newest first.",
                [](Sender& self, const Message& message) { self.name_->send(message); })
            .inlet("name", "Present only if there is no argument.")
            .on<&Sender::aim>("symbol", "Sets the name.");
    }

private:
    void aim(Symbol name) { name_ = &nameIn(*this, orUnnamed(name)); }

    Name* name_ = nullptr;
};

class Receiver : public Object {
public:
    explicit Receiver(const Setup& setup) : Object(setup), subscription_(*this, orUnnamed(setup.symbol(0))) {}

    static Class declare() {
        return Declare<Receiver>("receive", "Gives out the messages that are sent to a name.")
            .alias("r")
            .argument("name", Arg::Symbol, "The name to listen to.")
            .outlet("out", "Each message sent to the name.");
    }

    void receiveByName(const Message& message) override { outlet().send(message); }

private:
    Subscription subscription_;
};

class NamedValue : public Object {
public:
    explicit NamedValue(const Setup& setup) : Object(setup) {
        rename(setup.symbol(0));
        repeatInlet(1, setup.symbol(0).empty() ? 1 : 0);
    }

    static Class declare() {
        return Declare<NamedValue>("value", "Keeps a number that every [value] of the same name, and [expr], can use.")
            .alias("v")
            .argument("name", Arg::Symbol, "The number's name. Without it, a right inlet sets the name.")
            .on<&NamedValue::takeByName>("float", "Sets the number.")
            .inlet("in", "Sets or reads the number.")
            .on("float", "Sets the number.", [](NamedValue& self, double number) { self.value_.set(number); })
            .on("bang", "Sends the number.", [](NamedValue& self) { self.outlet().send(self.value_.get()); })
            .on("send name", "Sends the number to a name.",
                [](NamedValue& self, Symbol name) { sendByName(self, name, self.value_.get()); })
            .inlet("name", "Present only if there is no argument.")
            .on<&NamedValue::rename>("symbol", "Sets the name.")
            .outlet("out", "The number.");
    }

private:
    void rename(Symbol symbol) {
        Name* const name = &nameIn(*this, orUnnamed(symbol));
        if (name == std::exchange(name_, name))
            return;
        value_.rename(name->symbol());
        subscription_.rename(name->symbol());
    }
    /// Among the name's receivers, the number has the turn of its oldest box.
    void takeByName(double number) {
        if (name_->find<SharedValue>() == &value_)
            value_.set(number);
    }

    Name* name_ = nullptr;
    SharedValue value_{*this, {}};
    Subscription subscription_{*this};
};

} // namespace

void addNamed(Registry& registry) {
    registry.add(Sender::declare());
    registry.add(Receiver::declare());
    registry.add(NamedValue::declare());
}

} // namespace cordage::objects
