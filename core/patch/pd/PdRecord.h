#pragma once

#include "core/patch/model/Patch.h"
#include "core/patch/pd/PdTokens.h"

// Makes boxes as the .pd reader does, for the editor and for patches that edit themselves. The boxes have no id yet.
namespace cordage {

/// What typing `text` into an object box makes: a widget for `tgl` or `knob`, an empty subpatch for `pd NAME` or
/// `graph`, and otherwise an object.
Box boxFromText(std::string_view text, Point at = {});

/// The box that a message to a canvas makes: `obj`, `msg`, `text`, `floatatom`, `symbolatom`, `listbox`, `array`,
/// `scalar` or `graph`. Nothing for any other selector.
std::optional<Box> boxFromRecord(Symbol kind, AtomSpan arguments);

/// The canvas properties that `coords` sets. A null value removes its property.
std::vector<Properties::Entry> propertiesFromCoords(AtomSpan arguments);

namespace pd {

std::optional<Box> readBox(std::string_view kind, Tokens arguments);
std::vector<Properties::Entry> readCoords(Tokens arguments);
/// A list of `count` numbers from the front of `tokens`.
Property readNumbers(Tokens tokens, std::size_t count);

} // namespace pd
} // namespace cordage
