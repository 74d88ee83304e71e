#include "api/calls/Checks.h"
#include "api/calls/Subscribers.h"
#include "core/engine/object/Name.h"
#include "core/message/AtomBuffer.h"

#include <fmt/format.h>

namespace cordage::api {
namespace {

Symbol nameFrom(const char* text) {
    require(text != nullptr && *text != '\0', "the name is null or empty");
    return Symbol(text);
}

void appendTo(AtomBuffer& into, const cordage_atom* atoms, size_t count) {
    for (const cordage_atom& atom : spanOf(atoms, count, "the list of atoms"))
        into.append(atom.symbol != nullptr ? Atom(Symbol(atom.symbol)) : Atom(atom.number));
}

} // namespace

cordage_status send(cordage_engine* engine, const char* receiver, const cordage_atom* atoms, size_t count) {
    return onEngineThread(engine, [&](Engine& inner) {
        AtomBuffer message;
        appendTo(message, atoms, count);
        if (!inner.name(nameFrom(receiver)).send(Message::from(message)))
            throw CallError(CORDAGE_NOT_FOUND, fmt::format("nothing receives '{}'", receiver));
    });
}

cordage_status post(cordage_engine* engine, const char* receiver, const cordage_atom* atoms, size_t count) {
    return attempt([&] {
        AtomBuffer message;
        appendTo(message, atoms, count);
        requireRoom(nonNull(engine, "the engine")->mailbox.post(nameFrom(receiver), message));
    });
}

cordage_status subscribe(cordage_engine* engine, const char* name, cordage_message_callback callback, void* user,
                         cordage_subscription* subscription) {
    return onEngineThread(engine, [&](Engine& inner) {
        const cordage_subscription added =
            inner.service<Subscribers>().add(nameFrom(name), nonNull(callback, "the callback"), user);
        if (subscription != nullptr)
            *subscription = added;
    });
}

cordage_status unsubscribe(cordage_engine* engine, cordage_subscription subscription) {
    return onEngineThread(engine, [&](Engine& inner) {
        if (!inner.service<Subscribers>().remove(subscription))
            throw CallError(CORDAGE_NOT_FOUND, fmt::format("there is no subscription {}", subscription));
    });
}

} // namespace cordage::api
