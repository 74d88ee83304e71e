#pragma once

#include "core/patch/model/Patch.h"

#include <QPointF>

namespace cordage::canvas {

class Workbench;

/// Adds a box as the Put menu does: connected below the one selected box, or else carried by the pointer. A box that
/// has text, but none yet, is ready for typing.
void put(Workbench& bench, Box box);
void putAt(Workbench& bench, Box box, QPointF at);
/// Where a box goes when the pointer does not say.
QPointF freeSpot(Workbench& bench);
/// Joins the first outlet of one box to the first inlet of a new one, if they fit, in the same step of the history.
void autopatch(Workbench& bench, const BoxId& source, const BoxId& box);

/// A graph that holds one array, under a name that the file does not use yet.
Box newArray(const Patch& file);
Box newGraph();

} // namespace cordage::canvas
