#pragma once

#include "core/patch/model/Edit.h"

// What the engine and the editor must agree on about a box.
namespace cordage {

/// The property in which an abstraction's box keeps the MIDI controllers of its panel.
inline constexpr std::string_view controllersKey = "controllers";

/// Whether boxes of this type have a value of their own.
bool holdsPresetValue(const Box& box);
bool canFollowController(const Box& box);

/// A box in a few words: its text, or for a widget its label or name and its type.
std::string captionOf(const Box& box);

/// The id of the box that a step inserts, removes or replaces; otherwise null.
const BoxId* boxMadeOrRemoved(const edit::Step& step);

} // namespace cordage
