#pragma once

#include "core/message/Atom.h"

#include <stdexcept>
#include <string>

/// Open Sound Control 1.0 packets.
namespace cordage {

class OscError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// `types` has a letter for each of the first values: i, f, s, or b for a blob, which takes a count and then that many
/// bytes. Later values are floats and strings. Throws OscError.
std::string formatOsc(std::string_view address, std::string_view types, AtomSpan values);

struct OscMessage {
    /// The parts of the address, as symbols, and then the values. A blob is its length and its bytes.
    Atoms atoms;
    std::size_t addressLength = 0;
};

struct OscPacket {
    /// The one message, or all those of a bundle in order. One that cannot be read is left out.
    std::vector<OscMessage> messages;
    /// Why the first of those could not; empty if all is well.
    std::string fault;
};

/// Time tags are ignored.
OscPacket parseOsc(std::string_view bytes);

} // namespace cordage
