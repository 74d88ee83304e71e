#pragma once

#include "gui/canvas/geometry/Hit.h"

namespace cordage::canvas {

struct Tip {
    QString title{};
    QString text{};
    bool isFault = false;
};

/// What to say about a port or a box. Working boxes are explained only while editing.
Tip tipFor(Scene& scene, const Hit& hit, bool isEditing);

/// A box in a few words, such as `osc~ 440` or `slider cutoff`.
QString nameOf(const Item& item);

} // namespace cordage::canvas
