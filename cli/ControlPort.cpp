#include "cli/ControlPort.h"

#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Array.h"
#include "core/engine/object/Name.h"
#include "core/io/network/Fudi.h"
#include "core/io/network/Osc.h"
#include "core/message/Text.h"

#include <fmt/format.h>

namespace cordage::cli {

void ControlPort::listen(int port) {
    const bool beyondLoopback = engine_.settings().listenBeyondLoopback;
    udp_ = network_.listen({.isUdp = true, .port = port}, beyondLoopback);
    network_.listen({.isUdp = false, .port = port}, beyondLoopback);
}

void ControlPort::poll() {
    network_.takeShareOfTick([this](const Network::Event& event) {
        if (event.kind == Network::Event::Kind::Fault)
            complain(event.text);
        else if (event.kind == Network::Event::Kind::Data)
            take(event);
    });
}

void ControlPort::take(const Network::Event& data) {
    // Every OSC address ends with a zero byte, which text never holds.
    if (data.id == udp_ && data.text.find('\0') != std::string::npos) {
        const OscPacket packet = parseOsc(data.text);
        if (!packet.fault.empty())
            complain(packet.fault);
        for (const OscMessage& message : packet.messages)
            deliver(message.atoms);
    } else {
        for (const Atoms& message : parseFudi(data.text).messages)
            deliver(message);
    }
}

void ControlPort::deliver(AtomSpan words) {
    if (words.empty())
        return;
    const Symbol receiver(plainText(words.front()));
    Name& name = engine_.name(receiver);
    // These can edit the patch, write files or end the program, which is more than playing it.
    if (receiver == "pd" || receiver.text().starts_with("pd-") || receiver.text().starts_with('#') ||
        name.find<Canvas>() != nullptr || name.find<Array>() != nullptr)
        complain(fmt::format("'{}' takes no messages from the network", receiver.text()));
    else if (!name.send(Message::from(after(words, 1))))
        complain(fmt::format("nothing receives {}", receiver.text()));
}

void ControlPort::complain(std::string text) {
    engine_.host().report({.text = std::move(text), .place = "--port"});
}

} // namespace cordage::cli
