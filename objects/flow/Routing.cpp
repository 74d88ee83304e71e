#include "objects/flow/Flow.h"

#include <algorithm>
#include <array>

namespace cordage::objects {
namespace {

/// A box with an outlet for each key and one for the rest. The keys all have the type of the first.
class Keyed : public Object {
public:
    explicit Keyed(const Setup& setup) : Object(setup) {
        for (const Atom& key : setup.arguments) {
            if (setup.arguments[0].isSymbol())
                symbols_.push_back(key.symbol());
            else
                numbers_.push_back(key.number());
        }
        if (setup.arguments.empty())
            numbers_.push_back(0);
        rest_ = numbers_.size() + symbols_.size();
        const std::array<std::size_t, 2> ports{0, byNumber() ? 1U : 2U};
        layInlets({ports.data(), rest_ == 1 ? 2U : 1U});
        repeatOutlet(0, rest_);
    }

protected:
    template <class T> static Declare<T>& withKeyInlets(Declare<T>& declaration) {
        return declaration.inlet("key", "Present if the only key is a number.")
            .on("float", "Replaces the key.", [](Keyed& self, double key) { self.numbers_[0] = key; })
            .inlet("key", "Present if the only key is a symbol.")
            .on("symbol", "Replaces the key.", [](Keyed& self, Symbol key) { self.symbols_[0] = key; });
    }

    bool byNumber() const { return symbols_.empty(); }
    Outlet& rest() { return outlet(rest_); }
    Outlet* match(double key) { return matchIn(numbers_, key); }
    Outlet* match(Symbol key) { return matchIn(symbols_, key); }

private:
    template <class Key> Outlet* matchIn(const std::vector<Key>& keys, Key key) {
        for (std::size_t index = 0; index < keys.size(); ++index)
            if (keys[index] == key)
                return &outlet(index);
        return nullptr;
    }

    std::vector<double> numbers_;
    std::vector<Symbol> symbols_;
    std::size_t rest_ = 0;
};

class Select : public Keyed {
public:
    using Keyed::Keyed;

    static Class declare() {
        return withKeyInlets(Declare<Select>("select", "Bangs the outlet whose key equals the input.")
                                 .alias("sel")
                                 .argument("keys", Arg::Rest, "All numbers or all symbols. The default is 0.")
                                 .inlet("in", "What to compare.")
                                 .on<&Select::take<double>>("float", "Is compared with each key, from the left.")
                                 .on<&Select::take<Symbol>>("symbol", "Is compared with each key, from the left."))
            .outlet("match", "A bang when the input equals this key.")
            .outlet("rest", "Input that equals no key.");
    }

private:
    template <class Key> void take(Key key) {
        if (Outlet* const out = match(key))
            out->bang();
        else
            rest().send(key);
    }
};

class Route : public Keyed {
public:
    using Keyed::Keyed;

    static Class declare() {
        return withKeyInlets(
                   Declare<Route>("route", "Picks an outlet by a message's first word, and sends the other words.")
                       .argument("keys", Arg::Rest,
                                 "All numbers or all symbols. The keys bang, float, symbol, pointer and list match "
                                 "a kind of message. The default is 0.")
                       .inlet("in", "The messages to sort.")
                       .on<&Route::take>("anything", "Its leading number or its selector is compared with the keys."))
            .outlet("match", "What followed this key, or a bang if nothing did.")
            .outlet("rest", "Messages that match no key, unchanged.");
    }

private:
    void take(const Message& message) {
        const AtomSpan words = message.arguments;
        const bool isData = message.isData();
        if (byNumber()) {
            Outlet* const out = isData && !words.empty() && words[0].isNumber() ? match(words[0].number()) : nullptr;
            if (out != nullptr)
                return pass(*out, words.subspan(1));
        } else if (isData && words.size() < 2) {
            const Message plain = Message::simplest(words);
            if (Outlet* const out = match(plain.selector))
                return out->send(plain);
        } else if (Outlet* const out = match(message.selector)) {
            return pass(*out, words);
        }
        rest().send(message);
    }

    static void pass(Outlet& out, AtomSpan words) {
        if (words.size() == 1 && words[0].isNumber())
            out.send(words[0].number());
        else
            out.send(Message::from(words));
    }
};

} // namespace

void addRouting(Registry& registry) {
    registry.add(Select::declare());
    registry.add(Route::declare());
}

} // namespace cordage::objects
