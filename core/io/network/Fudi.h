#pragma once

#include "core/message/Atom.h"

#include <string>

/// FUDI is Pd's text of messages, each ended by a semicolon, as a stream of bytes.
namespace cordage {

/// One message, without its semicolon. As in Pd a fraction has six digits, but a whole number keeps all of its own.
std::string formatFudi(AtomSpan message);
inline constexpr std::string_view fudiEnding = ";\n";

/// How much of a stream is whole messages: up to and including its last semicolon that is not escaped.
std::size_t finishedFudiLength(std::string_view stream);

struct FudiMessages {
    std::vector<Atoms> messages;
    /// A message that holds `$1` or the like has no meaning here, and is left out.
    bool hadDollar = false;
};

/// Splits at semicolons and commas. The last message needs neither.
FudiMessages parseFudi(std::string_view text);

} // namespace cordage
