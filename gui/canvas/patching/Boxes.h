#pragma once

#include "gui/canvas/patching/Situation.h"

namespace cordage::patching {

/// Adds the box and selects it.
Change put(const Situation& now, Box box);
/// The box with other text. An object may become a widget or a subpatch; a subpatch keeps its contents when renamed.
Box retyped(const Box& box, std::string_view text);
/// Keeps every cord. A subpatch made this way gets the inlets and outlets that its cords need.
Change retype(const Situation& now, const Box& box, std::string_view text);
Change removeSelection(const Situation& now);

/// The selected boxes and the cords among them.
Patch copySelection(const Situation& now);
/// Keeps the boxes' places, moved by `distance` and then further for as long as that spot is taken.
Change paste(const Situation& now, const Patch& copied, Point distance = {});
/// Makes each selected box of the same type a copy of the one box in `copied`, keeping its cords.
Change pasteReplace(const Situation& now, const Patch& copied);

/// Adds the selected boxes to the presentation, where they stand, or takes them out if all are in it.
Change togglePresented(const Situation& now);
/// The box property that holds `[x, y]` of its place in the presentation.
inline constexpr std::string_view presentationKey = "presentation";

} // namespace cordage::patching
