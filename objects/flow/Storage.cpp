#include "objects/flow/Flow.h"
#include "objects/flow/SendByName.h"

#include <charconv>
#include <cmath>
#include <utility>

namespace cordage::objects {
namespace {

/// The number that a text begins with, in C's syntax: `12abc`, `+3`, `0x10`.
std::optional<double> leadingNumber(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
    const bool negative = text.starts_with('-');
    text.remove_prefix(negative || text.starts_with('+') ? 1 : 0);
    const char* const end = text.data() + text.size();
    double number = 0;
    const bool isHex = (text.starts_with("0x") || text.starts_with("0X")) &&
                       std::from_chars(text.data() + 2, end, number, std::chars_format::hex).ec == std::errc();
    if (!isHex && (text.starts_with('-') || std::from_chars(text.data(), end, number).ec != std::errc()))
        return std::nullopt;
    return negative ? -number : number;
}

class FloatStore : public Object {
public:
    explicit FloatStore(const Setup& setup) : Object(setup), number_(setup.number(0)) {}

    static Class declare() {
        return Declare<FloatStore>("float", "Remembers a number.")
            .alias("f")
            .argument("number", Arg::Number, "The number to start with.")
            .inlet("in", "Stores and sends.")
            .on<&FloatStore::take>("float", "Stores the number and sends it.")
            .on("bang", "Sends the stored number.", [](FloatStore& self) { self.outlet().send(self.number_); })
            .on<&FloatStore::convert>("symbol", "Stores and sends the number that the symbol begins with.")
            .on("send name", "Sends the stored number to a name.",
                [](FloatStore& self, Symbol name) { sendByName(self, name, self.number_); })
            .numberInlet<&FloatStore::number_>("number", "Stores a number without sending it.")
            .outlet("out", "The stored number.");
    }

private:
    void take(double number) { outlet().send(number_ = number); }
    void convert(Symbol symbol) {
        if (const auto number = leadingNumber(symbol.text()))
            take(*number);
        else
            error("'{}' does not begin with a number", symbol.text());
    }

    double number_;
};

class IntStore : public Object {
public:
    explicit IntStore(const Setup& setup) : Object(setup), number_(setup.number(0)) {}

    static Class declare() {
        return Declare<IntStore>("int", "Remembers a number and sends its whole part, rounding toward zero.")
            .alias("i")
            .argument("number", Arg::Number, "The number to start with.")
            .inlet("in", "Stores and sends.")
            .on<&IntStore::take>("float", "Stores the number and sends its whole part.")
            .on("bang", "Sends the whole part again.", [](IntStore& self) { self.take(self.number_); })
            .on("send name", "Sends the whole part to a name.",
                [](IntStore& self, Symbol name) { sendByName(self, name, self.whole()); })
            .numberInlet<&IntStore::number_>("number", "Stores a number without sending it.")
            .outlet("out", "A whole number.");
    }

private:
    double whole() const { return std::trunc(number_) + 0.0; } // the sum turns -0 into 0
    void take(double number) {
        number_ = number;
        outlet().send(whole());
    }

    double number_;
};

class SymbolStore : public Object {
public:
    explicit SymbolStore(const Setup& setup) : Object(setup), symbol_(setup.symbol(0)) {}

    static Class declare() {
        return Declare<SymbolStore>("symbol", "Remembers a symbol.")
            .argument("symbol", Arg::Any, "The symbol to start with.")
            .inlet("in", "Stores and sends.")
            .on<&SymbolStore::take>("symbol", "Stores the symbol and sends it.")
            .on("bang", "Sends the stored symbol.", [](SymbolStore& self) { self.take(self.symbol_); })
            .on("anything", "Stores and sends the message's selector.",
                [](SymbolStore& self, const Message& message) { self.take(message.selector); })
            .inlet("symbol", "Stores a symbol without sending it.")
            .on("symbol", "Is stored.", [](SymbolStore& self, Symbol symbol) { self.symbol_ = symbol; })
            .outlet("out", "The stored symbol.");
    }

private:
    void take(Symbol symbol) { outlet().send(symbol_ = symbol); }

    Symbol symbol_;
};

class ChangeFilter : public Object {
public:
    explicit ChangeFilter(const Setup& setup) : Object(setup), last_(setup.number(0)) {}

    static Class declare() {
        return Declare<ChangeFilter>("change", "Drops a number that repeats the one before.")
            .argument("number", Arg::Number, "What the first number is compared with.")
            .inlet("in", "The numbers to thin out.")
            .on<&ChangeFilter::take>("float", "Passes if it differs from the last one.")
            .on("bang", "Sends the last number again.", [](ChangeFilter& self) { self.outlet().send(self.last_); })
            .on("set number", "Replaces the last number without sending it.",
                [](ChangeFilter& self, double number) { self.last_ = number; })
            .outlet("out", "Each new number.");
    }

private:
    void take(double number) {
        if (number != last_)
            outlet().send(last_ = number);
    }

    double last_;
};

class Swap : public Object {
public:
    explicit Swap(const Setup& setup) : Object(setup), right_(setup.number(0)) {}

    static Class declare() {
        return Declare<Swap>("swap", "Crosses two numbers over.")
            .alias("fswap")
            .argument("right", Arg::Number, "The right inlet's first value.")
            .inlet("left", "The number for the right outlet.")
            .on<&Swap::take>("float", "Is stored, and both numbers are sent.")
            .on("bang", "Sends both numbers again.", [](Swap& self) { self.take(self.left_); })
            .numberInlet<&Swap::right_>("right", "The number for the left outlet.")
            .outlet("right", "What the right inlet was given.")
            .outlet("left", "What the left inlet was given.");
    }

private:
    void take(double number) {
        outlet(1).send(left_ = number);
        outlet(0).send(right_);
    }

    double left_ = 0;
    double right_;
};

} // namespace

void addStorage(Registry& registry) {
    registry.add(FloatStore::declare());
    registry.add(IntStore::declare());
    registry.add(SymbolStore::declare());
    registry.add(ChangeFilter::declare());
    registry.add(Swap::declare());
}

} // namespace cordage::objects
