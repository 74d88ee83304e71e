#pragma once

#include "core/patch/model/Property.h"

#include <compare>
#include <optional>

namespace cordage {

struct Patch;

/// Unique in its canvas, and kept for the life of the box.
using BoxId = std::string;
/// The boxes to open, from the top of a patch, to reach a canvas inside it.
using CanvasPath = std::vector<BoxId>;

struct Point {
    double x = 0;
    double y = 0;
    bool operator==(const Point&) const = default;
};

/// The types that the engine itself knows. docs/file-format.md lists the others and their properties.
namespace box_type {
inline constexpr std::string_view object = "object";
inline constexpr std::string_view message = "message";
inline constexpr std::string_view comment = "comment";
inline constexpr std::string_view subpatch = "subpatch";
} // namespace box_type

struct Box {
    BoxId id;
    std::string type{box_type::object};
    std::string text{}; ///< as the user typed it; for a subpatch that is `pd NAME`
    Point at{};
    int width = 0; ///< in characters; 0 fits the text
    Properties properties{};
    /// A subpatch's contents. They are never changed in place, so a copy of a Box is cheap and independent.
    std::shared_ptr<const Patch> patch{};

    bool operator==(const Box& other) const;
};

struct Port {
    BoxId box;
    int index = 0;
    auto operator<=>(const Port&) const = default;
};

struct Cord {
    Port from;
    Port to;
    Properties properties{};

    /// Whether both join the same two ports.
    bool sameEnds(const Cord& other) const { return from == other.from && to == other.to; }
    bool operator==(const Cord&) const = default;
};

/// One canvas as plain data. Boxes and cords are in creation order, which decides the order of execution.
struct Patch {
    std::vector<Box> boxes;
    std::vector<Cord> cords;
    /// `"dialect": "pd"` at the top of a file marks one that came from Pd and keeps Pd's layout and rules.
    Properties properties;

    const Box* find(std::string_view id) const;
    /// The subpatch at `path`, or null.
    const Patch* canvas(const CanvasPath& path) const;
    /// An id of the form b1, b2 ... that no box here has.
    BoxId unusedId() const;

    bool operator==(const Patch&) const = default;
};

} // namespace cordage
