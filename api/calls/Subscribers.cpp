#include "api/calls/Subscribers.h"

#include "core/engine/RootCanvas.h"
#include "core/engine/object/Name.h"
#include "core/patch/model/Patch.h"

namespace cordage::api {
namespace {

/// Longer messages are rare, and allocate.
constexpr std::size_t usualLength = 64;

cordage_atom exported(const Atom& atom) {
    if (atom.isNumber())
        return {nullptr, atom.number()};
    return {atom.isSymbol() ? atom.symbol().text().data() : "(pointer)", 0};
}

} // namespace

class Subscribers::Subscriber : public Object {
public:
    Subscriber(Canvas& rootCanvas, Symbol name, cordage_message_callback callback, void* user)
        : Object({rootCanvas, type(), std::make_shared<const Box>()}), subscription_(*this, name), callback_(callback),
          user_(user) {}

    void leave() { subscription_.rename({}); }

    void receiveByName(const Message& message) override {
        std::array<cordage_atom, usualLength> few;
        std::vector<cordage_atom> many(message.arguments.size() > few.size() ? message.arguments.size() : 0);
        cordage_atom* const atoms = many.empty() ? few.data() : many.data();
        std::ranges::transform(message.arguments, atoms, exported);
        callback_(user_, message.selector.text().data(), atoms, message.arguments.size());
    }

private:
    static const Class& type() {
        static const Class declared{.name = "#subscriber", .description = "Listens for the host."};
        return declared;
    }

    Subscription subscription_;
    cordage_message_callback callback_;
    void* user_;
};

cordage_subscription Subscribers::add(Symbol name, cordage_message_callback callback, void* user) {
    subscribers_.emplace(++latest_,
                         std::make_shared<Subscriber>(*engine_.service<RootCanvas>().canvas, name, callback, user));
    return latest_;
}

bool Subscribers::remove(cordage_subscription subscription) {
    auto node = subscribers_.extract(subscription);
    if (node.empty())
        return false;
    node.mapped()->leave();
    engine_.discard(std::move(node.mapped()));
    return true;
}

void Subscribers::clear() {
    subscribers_.clear();
}

} // namespace cordage::api
