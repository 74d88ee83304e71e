#pragma once

#include "core/patch/model/Patch.h"

// A box's data is what it holds beyond its text and its looks: points, a text, a program, a value, saved state. As
// plain data it is a set of properties to lay over those of the box, in which `false` stands for an absent one.
namespace cordage {

namespace data_key {
/// kindOf the box that the data came from. Without it, the data fits any box.
inline constexpr std::string_view kind = "kind";
/// The data of the boxes inside a subpatch or on an abstraction's panel, each under its id.
inline constexpr std::string_view inside = "inside";
/// For a box whose text is its data: the text that it was made from, and its present one.
inline constexpr std::string_view text = "text";
inline constexpr std::string_view samples = "samples";
/// The lists of [savestate], and for a clone how many copies gave them.
inline constexpr std::string_view saved = "saved";
inline constexpr std::string_view copies = "copies";
/// A widget's value, which it outputs once it has loaded unless `quiet` is set.
inline constexpr std::string_view setting = "setting";
inline constexpr std::string_view quiet = "quiet";
} // namespace data_key

/// Boxes of one kind understand each other's data.
std::string kindOf(const Box& box);

/// As much of the data as means something to the box.
Properties dataThatFits(Properties data, const Box& box);
Box withData(Box box, const Properties& data);

/// The newer data, and of the older whatever the newer had no room for.
Properties mergeData(Properties older, const Properties& newer);

} // namespace cordage
