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

/// The message in a packet, or all those of a bundle in order. Time tags are ignored. Throws OscError.
std::vector<OscMessage> parseOsc(std::string_view packet);

} // namespace cordage
