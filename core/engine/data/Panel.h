#pragma once

#include "core/patch/BoxTraits.h"

// An abstraction's panel is the part of it that shows in its box. What is set there belongs to that one copy, so it is
// saved with the box: values under `inside`, and MIDI controllers under `controllers`.
namespace cordage {

class Canvas;
class Object;

/// The settings on the panel of this copy of an abstraction. Empty if it has no panel.
Properties panelSettings(const Canvas& copy);
/// The ways to the boxes that hold those settings.
std::vector<CanvasPath> boxesWithSettings(const Canvas& copy);

/// What `inside` files a box of this canvas under, even one that is still to be added at its end. That is its id, but
/// for a .pd abstraction, which has no ids that last.
std::string settingKey(const Canvas& canvas, const Box& box);

/// The box of an abstraction on whose panel a widget shows, and the keys that lead from there to it, joined by `/`.
struct PanelPlace {
    const Object* holder;
    std::string key;
};
/// From the innermost abstraction outward.
std::vector<PanelPlace> panelsShowing(const Object& widget);

} // namespace cordage
