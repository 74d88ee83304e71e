// How a message finds its method.

#include "core/engine/object/Object.h"
#include "core/message/Text.h"

namespace cordage {
namespace {

constexpr Atom zero;
constexpr Atom emptySymbol{Symbol()};

/// Gives bang, float and symbol exactly the arguments that their methods expect.
Message normalised(const Message& message) {
    const AtomSpan arguments = message.arguments;
    if (message.selector == selectors::bang)
        return {};
    if (message.selector == selectors::number)
        return {message.selector, arguments.empty() ? AtomSpan(&zero, 1) : arguments.first(1)};
    if (message.selector == selectors::symbol)
        return {message.selector, atomAt(arguments, 0).isSymbol() ? arguments.first(1) : AtomSpan(&emptySymbol, 1)};
    return message;
}

} // namespace

void Object::receive(int inlet, const Message& message) {
    dispatch(*inlets_[static_cast<std::size_t>(inlet)], inlet, message);
}

void Object::receiveByName(const Message& message) {
    const bool hasOwnMethods = !declaration_->byName.methods.empty() || declaration_->inlets.empty();
    dispatch(hasOwnMethods ? declaration_->byName : declaration_->inlets[0], 0, message);
}

void Object::dispatch(const InletSpec& spec, int inlet, const Message& received) try {
    const Message message = normalised(received);
    const AtomSpan arguments = message.arguments;
    if (message.selector == selectors::number && !arguments[0].isNumber())
        return error("'float' must be followed by a number, not '{}'", formatAtom(arguments[0]));
    if (const Method* method = spec.find(message.selector))
        return method->call(*this, inlet, message);

    const bool isList = message.selector == selectors::list;
    if (message.isData()) {
        const Message converted = isList ? Message::simplest(arguments) : Message{selectors::list, arguments};
        if (const Method* method = spec.find(converted.selector))
            return method->call(*this, inlet, converted);
    }
    if (spec.otherwise != nullptr)
        return spec.otherwise(*this, inlet, message);

    if (isList && arguments.size() > 1) {
        if (inlet == 0 && !inlets_.empty() && inlets_[0] == &spec)
            return distribute(arguments);
        if (!spec.onlyStores)
            return dispatch(spec, inlet, Message::simplest(arguments.first(1)));
    }
    const Symbol refused = isList ? Message::simplest(arguments).selector : message.selector;
    if (inlets_.size() > 1)
        error("inlet {} ({}) does not understand '{}'", inlet + 1, spec.name, refused.text());
    else
        error("does not understand '{}'", refused.text());
} catch (const std::bad_alloc&) {
    error("there is not enough memory for '{}'", received.selector.text());
}

void Object::distribute(AtomSpan list) {
    const auto give = [this](std::size_t inlet, const Atom& atom) {
        if (atom.isNumber())
            inlets_[inlet]->onNumber(*this, static_cast<int>(inlet), atom.number());
        else
            receive(static_cast<int>(inlet), Message::simplest({&atom, 1}));
    };
    for (std::size_t inlet = 1; inlet < list.size() && inlet < inlets_.size(); ++inlet)
        give(inlet, list[inlet]);
    if (!list.empty() && !inlets_.empty())
        give(0, list[0]);
}

} // namespace cordage
