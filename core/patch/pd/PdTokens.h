#pragma once

#include "core/message/Atom.h"

#include <optional>
#include <string>

// A .pd file escapes its words once more than a box's text does. A token is a word as it stands in the file.
namespace cordage::pd {

using Tokens = std::span<const std::string_view>;

/// Fills `tokens` with the message that begins at `at`, and moves past it. Returns the `;` or `,` that ended it, or 0
/// at the end of the text.
char readMessage(std::string_view text, std::size_t& at, std::vector<std::string_view>& tokens);

/// Empty past the end.
std::string_view tokenAt(Tokens tokens, std::size_t index);
Tokens tokensAfter(Tokens tokens, std::size_t count);
/// 0 for a symbol, and past the end.
double numberAt(Tokens tokens, std::size_t index);

/// With all its digits, and always a number in Pd's syntax.
std::string numberToken(double number);

/// Between tokens and a box's text.
std::string textFromTokens(Tokens tokens);
std::string tokensFromText(std::string_view text);

/// Between one token and a name or a label, which has no escapes.
std::string nameFromToken(std::string_view token);
std::string tokenFromName(std::string_view name);

/// The tokens that a file would need to deliver these atoms.
std::string tokensFromAtoms(AtomSpan atoms);
/// Views of the words in the result of tokensFromText or tokensFromAtoms.
std::vector<std::string_view> splitTokens(std::string_view joined);

} // namespace cordage::pd
