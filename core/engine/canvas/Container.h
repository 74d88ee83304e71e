#pragma once

#include "core/dsp/Reblocker.h"
#include "core/engine/object/SignalObject.h"

namespace cordage {

class Container;

/// An inlet or outlet box: the inner end of a port of the box that holds its canvas.
class PortBox : public SignalObject {
public:
    enum class Side { Inlet, Outlet };
    PortBox(const Setup& setup, Side side, bool isSignal);

    /// A message has come to the port from outside.
    virtual void enter(const Message& /*message*/) {}
    /// A signal inlet gives out `crossing`; a signal outlet fills it.
    void connect(Wiring& wiring) override;

    const Side side;
    const bool isSignal;
    dsp::Upsampling upsampling = dsp::Upsampling::Hold;
    /// While the graph is being built: what passes through the port. Empty if nothing does.
    dsp::Signal crossing;

protected:
    /// Sends a message out through the port.
    void leave(const Message& message) const;

private:
    friend class Container;
    Container* container_ = nullptr;
    std::size_t copy_ = 0;
    std::size_t index_ = 0;
};

/// The ports of a canvas, from left to right.
struct CanvasPorts {
    explicit CanvasPorts(const Canvas& canvas);
    std::vector<PortBox*> inlets;
    std::vector<PortBox*> outlets;
};

/// A box with canvases inside, whose ports follow from their inlet and outlet boxes.
/// Its class declares a control inlet, a signal inlet, a control outlet and a signal outlet, in that order.
class Container : public SignalObject {
public:
    Container(const Setup& setup, bool holdsCopies);
    ~Container() override;

    std::span<const std::unique_ptr<Canvas>> canvases() const override { return canvases_; }
    bool holdsCopies() const { return holdsCopies_; }
    /// An inlet or outlet box inside has come, gone or moved.
    void updatePorts();
    /// A message leaves one of the canvases.
    virtual void leave(std::size_t copy, std::size_t outletIndex, const Message& message) = 0;

protected:
    void addCanvas(std::unique_ptr<Canvas> inner);
    void removeLastCanvas();
    /// Passes a message to an inlet box, if that copy has it.
    void enter(std::size_t copy, std::size_t inlet, const Message& message);
    /// Adds one canvas's signal work to the graph. Both lists have an entry for each signal port of this box.
    std::vector<dsp::Signal> connectCanvas(std::size_t copy, dsp::Graph& graph, std::span<const dsp::Signal> inputs);

private:
    std::vector<std::unique_ptr<Canvas>> canvases_;
    std::vector<CanvasPorts> ports_;
    bool holdsCopies_;
};

/// Whether an Address names one of the box's canvases by its index.
bool holdsCopies(const Object& object);

} // namespace cordage
