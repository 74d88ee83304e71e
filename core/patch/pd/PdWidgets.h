#pragma once

#include "core/patch/model/Patch.h"
#include "core/patch/pd/PdTokens.h"

// Between Pd's positional arguments and the widgets' named properties.
namespace cordage::pd {

/// The widget that an object box with these words makes, if it makes one.
std::optional<Box> readWidget(Tokens words);
/// `arguments` follow the position in a `floatatom`, `symbolatom` or `listbox` record.
Box readAtomBox(std::string_view type, Tokens arguments);
Box readArray(Tokens arguments);

/// `#rrggbb` for a number that stands for a colour: one of the palette, or if negative three channels of `bits` each.
std::string colourFromNumber(double number, int bits);

/// The inverses. writeWidget gives nothing for a type that Pd has no object for.
std::optional<std::string> writeWidget(const Box& box);
std::string writeAtomBox(const Box& box);
std::string writeArray(const Box& box);

} // namespace cordage::pd
