#include "api/calls/Mailbox.h"

#include "core/engine/object/Name.h"
#include "objects/midi/MidiService.h"

#include <fmt/format.h>

namespace cordage::api {

template <class Write> bool Mailbox::add(Write write) {
    const std::scoped_lock lock(senders_);
    const std::size_t next = posted_.load(std::memory_order_relaxed);
    if (next - delivered_.load(std::memory_order_acquire) == letters_.size())
        return false;
    write(letters_[next % letters_.size()]);
    posted_.store(next + 1, std::memory_order_release);
    return true;
}

bool Mailbox::post(Symbol receiver, AtomSpan atoms) {
    return add([&](Letter& letter) {
        letter.receiver = receiver;
        letter.atoms.assign(atoms.begin(), atoms.end());
    });
}

bool Mailbox::postMidi(int port, std::span<const std::uint8_t> bytes) {
    return add([&](Letter& letter) {
        letter.receiver = {};
        letter.port = port;
        letter.bytes.assign(bytes.begin(), bytes.end());
    });
}

void Mailbox::poll() {
    // What is posted meanwhile waits for the next tick, so that no sender can keep this one from ending.
    const std::size_t end = posted_.load(std::memory_order_acquire);
    for (std::size_t next = delivered_.load(std::memory_order_relaxed); next != end; ++next) {
        deliver(letters_[next % letters_.size()]);
        delivered_.store(next + 1, std::memory_order_release);
    }
}

void Mailbox::deliver(const Letter& letter) {
    if (letter.receiver.empty())
        engine_.service<objects::MidiService>().receive(letter.port, letter.bytes);
    else if (!engine_.name(letter.receiver).send(Message::from(letter.atoms)))
        engine_.host().report(
            {.text = fmt::format("nothing receives '{}'", letter.receiver.text()), .place = "cordage_post"});
}

} // namespace cordage::api
