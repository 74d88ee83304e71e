#include "core/io/network/Fudi.h"
#include "core/io/network/Osc.h"
#include "core/message/Dollars.h"
#include "core/message/Text.h"
#include "core/patch/TextFile.h"
#include "tests/fuzz/targets/FuzzTargets.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace cordage::fuzz {
namespace {

/// Pd's syntax has no spelling for the empty symbol or for infinity.
bool canBeSpelled(const Atom& atom) {
    return atom != Atom(Symbol()) && std::isfinite(atom.number());
}

} // namespace

bool tryMessage(std::string_view bytes) {
    const std::string text = decodeText(bytes);
    require(text.find('\r') == std::string::npos, "decoded text has only LF line ends");
    const Atoms atoms = parseAtoms(text);
    if (std::ranges::all_of(atoms, canBeSpelled))
        require(parseAtoms(formatAtoms(atoms, Digits::All)) == atoms, "atoms that are written are read back");

    const std::array arguments{Atom(0.5), Atom(Symbol("$2"))};
    const Dollars dollars{1003, arguments};
    const Atoms expanded = dollars.expand(atoms);
    require(expanded.size() == atoms.size(), "each variable becomes one atom");
    formatMessage(Message::from(expanded));
    dollars.expandName(text);
    return true;
}

bool tryFudi(std::string_view bytes) {
    const std::vector<Atoms> whole = parseFudi(bytes).messages;

    // A stream may be cut anywhere on its way.
    const std::size_t finished = finishedFudiLength(bytes.substr(0, bytes.size() / 2));
    std::vector<Atoms> inPieces = parseFudi(bytes.substr(0, finished)).messages;
    std::ranges::move(parseFudi(bytes.substr(finished)).messages, std::back_inserter(inPieces));
    require(inPieces == whole, "a stream means the same however it is cut");

    for (const Atoms& message : whole) {
        const std::string sent = formatFudi(message) + std::string(fudiEnding);
        require(finishedFudiLength(sent) == sent.size() - 1, "a message that is sent is finished");
        require(parseFudi(sent).messages.size() <= 1, "a message that is sent does not become two");
    }
    return true;
}

bool tryOsc(std::string_view bytes) {
    const OscPacket packet = parseOsc(bytes);
    for (const OscMessage& message : packet.messages) {
        require(message.addressLength >= 1 && message.addressLength <= message.atoms.size(), "there is an address");
        const std::vector<OscMessage> echo = parseOsc(formatOsc("/echo", "", message.atoms)).messages;
        require(echo.size() == 1 && echo[0].atoms.size() == message.atoms.size() + 1, "every value can be sent on");
    }
    return packet.fault.empty();
}

} // namespace cordage::fuzz
