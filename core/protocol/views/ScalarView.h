#pragma once

#include "core/patch/model/Patch.h"

namespace cordage {

/// What Object::view() gives for a `scalar` box: a display list, painted in order.
///
/// Positions are in the units of the canvas. With its `range` [left, top, right, bottom], x is at the pixel
/// (x - left) / (right - left), times the box's width if it is drawn in a graph on its parent; likewise y.
/// The box's own `at` means nothing.
///
/// Gestures, with positions and distances in the same units:
///  - `click X Y`: a press in run mode, on a handle or within a clickable shape.
///  - `grab HANDLE`, by its index, and then `drag DX DY PIXELS_UP`, each measured from where the press was.
///  - `type NUMBER` gives the grabbed Number handle a value.
///  - `insert HANDLE` adds an element after that of a handle with `isElement` and grabs it; `remove HANDLE` deletes
///  one.
///  - `select`, `deselect` and `displace DX DY` in edit mode. The last is the only way to move a scalar.
struct ScalarView {
    struct Shape {
        enum class Kind { Lines, Curve, Text };

        Kind kind = Kind::Lines;
        /// A Curve is a quadratic spline with these as control points: it runs through the middle of each side, and
        /// through the two ends unless it is filled. For a Text, the one point is its top left corner.
        std::vector<Point> points{};
        /// `#rrggbb`. Black is given as an empty string, so that the theme's ink can be used.
        std::string color{};
        /// In pixels.
        double lineWidth = 1;
        /// A filled shape is closed.
        bool isFilled = false;
        std::string fill{};
        /// It may have several rows. Its font is the patch's.
        std::string text{};
        bool isClickable = true;
        bool isSelectable = true;
    };

    struct Handle {
        /// A Number is held anywhere on the Text shape at the same point; the others, within a few pixels.
        enum class Kind { Vertex, Width, Number };

        Kind kind = Kind::Vertex;
        Point at{};
        bool isElement = false;
    };

    std::vector<Shape> shapes;
    /// Where several are in reach, take the nearest, and of equals the first.
    std::vector<Handle> handles;

    static ScalarView from(const Property& view);
    Property toProperty() const;
};

} // namespace cordage
