#pragma once

#include "core/patch/model/Patch.h"

#include <cstddef>
#include <limits>
#include <stdexcept>

namespace cordage {

namespace edit {

inline constexpr std::size_t atEnd = std::numeric_limits<std::size_t>::max();

struct InsertBox {
    Box box;
    std::size_t index = atEnd;
};
/// Takes the box's cords with it.
struct RemoveBox {
    BoxId id;
};
/// Puts a new box in the place of the one with the same id. Its cords stay.
struct ReplaceBox {
    Box box;
};
struct PlaceBox {
    BoxId id;
    Point at;
    int width = 0;
};
/// A null value removes the property.
struct SetBoxProperty {
    BoxId id;
    std::string name;
    Property value;
};
struct SetPatchProperty {
    std::string name;
    Property value;
};
struct InsertCord {
    Cord cord;
    std::size_t index = atEnd;
};
struct RemoveCord {
    Cord cord;
};

using Step =
    std::variant<InsertBox, RemoveBox, ReplaceBox, PlaceBox, SetBoxProperty, SetPatchProperty, InsertCord, RemoveCord>;

} // namespace edit

/// A change to one canvas: the unit of undo, and what the editor and the engine tell each other.
struct Edit {
    CanvasPath canvas;
    std::vector<edit::Step> steps;

    /// A box that is removed and made again elsewhere: from this canvas into a box on it, or the other way.
    struct Move {
        CanvasPath from;
        CanvasPath to;
    };
    /// These two tell the engine which new boxes take over the data of old ones. A replaced box does so unless told not
    /// to.
    std::vector<Move> moves{};
    bool inherits = true;
};

/// An Edit that does not fit its patch: a box is missing, or an id or a cord exists already.
class EditError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Makes the change and returns the Edit that undoes it. After an EditError the patch is as it was.
Edit apply(Patch& patch, const Edit& change);

} // namespace cordage
