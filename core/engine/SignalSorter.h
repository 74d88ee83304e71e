#pragma once

namespace cordage {

class Canvas;
struct CanvasPorts;
namespace dsp {
struct Graph;
}

/// Adds a canvas's tilde objects to the graph in Pd's order, inside a region if it has a block~ or switch~.
/// The signals at its border are taken from, and left in, PortBox::crossing.
void addSignalWork(Canvas& canvas, const CanvasPorts& ports, dsp::Graph& graph);
/// The same for a top-level patch.
void addSignalWork(Canvas& patch, dsp::Graph& graph);

} // namespace cordage
