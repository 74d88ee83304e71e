#include "core/engine/Engine.h"
#include "core/engine/Watchdog.h"
#include "core/message/Text.h"
#include "objects/flow/Flow.h"

#include <array>
#include <limits>

namespace cordage::objects {
namespace {

class Banger : public Object {
public:
    using Object::Object;

    static Class declare() {
        return Declare<Banger>("bang", "Turns any message into a bang.")
            .alias("b")
            .inlet("in", "Any message.")
            .on("anything", "Sends a bang.", [](Banger& self) { self.outlet().bang(); })
            .outlet("out", "A bang for each message.");
    }
};

class Loadbang : public Object {
public:
    using Object::Object;

    static Class declare() {
        return Declare<Loadbang>("loadbang", "Bangs once its patch has loaded, after any abstractions in it have. A "
                                             "click in run mode bangs it again.")
            .outlet("out", "The bang.");
    }

    void loadbang() override { outlet().bang(); }
    void gesture(const Message& message) override {
        if (message.selector == "click")
            outlet().bang();
    }
};

class Trigger : public Object {
public:
    explicit Trigger(const Setup& setup) : Object(setup) {
        for (const Atom& argument : setup.arguments)
            types_.push_back(typeOf(argument));
        if (types_.empty())
            types_.assign(2, Type::Bang);
        repeatOutlet(0, types_.size());
    }

    static Class declare() {
        return Declare<Trigger>("trigger", "Sends a message from several outlets in turn, from right to left.")
            .alias("t")
            .argument("types", Arg::Rest,
                      "An outlet for each of bang, float, symbol, list, anything or pointer, or their first letters. "
                      "The default is b b.")
            .inlet("in", "The message to repeat.")
            .on<&Trigger::takeNumber>("float", "Leaves by every outlet.")
            .on<&Trigger::take>("anything", "Leaves by every outlet. A command fits only bang and anything.")
            .outlet("out", "The message, converted to the outlet's type.");
    }

private:
    enum class Type : char { Bang = 'b', Number = 'f', Word = 's', List = 'l', Any = 'a', Place = 'p' };

    Type typeOf(const Atom& argument) const {
        const std::string_view word = argument.symbol().text();
        if (word.find_first_of("bfslap") == 0)
            return static_cast<Type>(word[0]);
        if (!argument.isNumber())
            error("'{}' is not a type: use b, f, s, l, a or p", plainText(argument));
        return Type::Number;
    }

    void takeNumber(double number) {
        for (std::size_t index = types_.size(); index-- > 0;) {
            const Type type = types_[index];
            if (type == Type::Bang)
                outlet(index).bang();
            else if (type == Type::Word || type == Type::Place)
                sendFirst(type, std::array{Atom(number)}, outlet(index));
            else
                outlet(index).send(number);
        }
    }

    void take(const Message& message) {
        for (std::size_t index = types_.size(); index-- > 0;) {
            const Type type = types_[index];
            if (type == Type::Bang)
                outlet(index).bang();
            else if (type != Type::Any && !message.isData())
                error("'{}' can only leave as a bang or as anything", message.selector.text());
            else if (type == Type::Any || type == Type::List)
                outlet(index).send(message);
            else
                sendFirst(type, message.arguments, outlet(index));
        }
    }

    void sendFirst(Type type, AtomSpan list, Outlet& out) const {
        const Atom first = list.empty() ? Atom(selectors::symbol) : list[0];
        if (type == Type::Number)
            out.send(first.number());
        else if (type == Type::Word)
            out.send(first.isSymbol() ? first.symbol() : selectors::number);
        else if (first.isPointer())
            out.sendAtom(first);
        else
            error("a pointer outlet needs a pointer");
    }

    std::vector<Type> types_;
};

class Until : public Object {
public:
    using Object::Object;

    static Class declare() {
        return Declare<Until>("until", "Bangs again and again, with no time passing.")
            .inlet("start", "Starts the loop.")
            .on<&Until::loop>("float", "Bangs this many times.")
            .on("bang", "Bangs until it is stopped.",
                [](Until& self) { self.loop(std::numeric_limits<double>::infinity()); })
            .inlet("stop", "Ends the loop.")
            .on("bang", "No further bang is sent.", [](Until& self) { self.remaining_ = 0; })
            .outlet("out", "A bang for each round.");
    }

private:
    void loop(double count) {
        const Watchdog::Loop running(watchdog_, *this);
        const unsigned stops = watchdog_.stops();
        for (remaining_ = count;
             remaining_ >= 1 && !retired() && watchdog_.stops() == stops && engine().mayRepeat(*this);) {
            --remaining_;
            outlet().bang();
        }
    }

    Watchdog& watchdog_ = engine().service<Watchdog>();
    double remaining_ = 0;
};

} // namespace

void addOrdering(Registry& registry) {
    registry.add(Banger::declare());
    registry.add(Loadbang::declare());
    registry.add(Trigger::declare());
    registry.add(Until::declare());
}

} // namespace cordage::objects
