#pragma once

#include "core/message/Message.h"

#include <optional>
#include <string>

namespace cordage {

/// How many digits of a number to write: the six that [print] shows, or as many as bring it back exactly.
enum class Digits { Six, All };

/// The value of a word that is a number in Pd's syntax, in any locale. `+1`, `0x10` and `inf` are not.
std::optional<double> parseNumber(std::string_view word);

/// Splits text at white space, `;` and `,`. A backslash makes the next character ordinary.
Atoms parseAtoms(std::string_view text);

std::string formatNumber(double number, Digits digits = Digits::Six);

/// Writes an atom so that parseAtoms reads it back, with backslashes where a symbol needs them.
std::string formatAtom(const Atom& atom, Digits digits = Digits::Six);
std::string formatAtoms(AtomSpan atoms, Digits digits = Digits::Six);

/// An atom's characters with no backslashes added, as wanted in a name or a label.
std::string plainText(const Atom& atom);

/// A message as [print] shows it.
std::string formatMessage(const Message& message);

} // namespace cordage
