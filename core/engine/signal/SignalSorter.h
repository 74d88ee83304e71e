#pragma once

#include <span>

namespace cordage {

class Canvas;
class Object;
struct CanvasPorts;
namespace dsp {
struct Graph;
}

/// Adds a canvas's tilde objects to the graph in Pd's order, inside a region if it has a block~ or switch~.
/// The signals at its border are taken from, and left in, PortBox::crossing.
void addSignalWork(Canvas& canvas, const CanvasPorts& ports, dsp::Graph& graph);
/// The same for a top-level patch.
void addSignalWork(Canvas& patch, dsp::Graph& graph);
/// The same for some boxes of a canvas, oldest first, which have no signal cord to any other.
void addSignalWork(Canvas& canvas, std::span<Object* const> boxes, dsp::Graph& graph);

/// Whether the box, or any inside it, adds to the graph.
bool hasSignalWork(const Object& box);

} // namespace cordage
