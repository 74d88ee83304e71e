#include "core/engine/canvas/Container.h"

#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/engine/signal/SignalSorter.h"

#include <algorithm>

namespace cordage {
namespace {

std::vector<std::size_t> layoutOf(const std::vector<PortBox*>& ports) {
    std::vector<std::size_t> layout;
    layout.reserve(ports.size());
    for (const PortBox* port : ports)
        layout.push_back(port->isSignal ? 1 : 0);
    return layout;
}

} // namespace

PortBox::PortBox(const Setup& setup, Side portSide, bool carriesSignal)
    : SignalObject(setup), side(portSide), isSignal(carriesSignal) {}

void PortBox::connect(Wiring& wiring) {
    if (!isSignal)
        return;
    if (side == Side::Outlet)
        crossing = wiring.input(0);
    else if (!crossing.empty())
        wiring.output(0, crossing);
    else
        wiring.output(0, {wiring.graph().addNumber(steadyInput(0), static_cast<const Object*>(this))});
}

void PortBox::leave(const Message& message) const {
    if (container_ != nullptr && !retired() && index_ < container_->outlets().size() &&
        !container_->outlet(index_).spec().isSignal)
        container_->leave(copy_, index_, message);
}

CanvasPorts::CanvasPorts(const Canvas& canvas) {
    // Newest first, so that of two boxes at the same x the later one ends up on the left.
    for (auto each = canvas.objects().rbegin(); each != canvas.objects().rend(); ++each)
        if (auto* port = dynamic_cast<PortBox*>(each->get()))
            (port->side == PortBox::Side::Inlet ? inlets : outlets).push_back(port);
    for (std::vector<PortBox*>* ports : {&inlets, &outlets})
        if (ports->size() > 1)
            std::ranges::stable_sort(*ports, {}, [](const PortBox* port) { return port->box().at.x; });
}

Container::Container(const Setup& setup, bool holdsCopies) : SignalObject(setup), holdsCopies_(holdsCopies) {
    layInlets({});
    layOutlets({});
}

Container::~Container() {
    // Newest first, which is how a name that all the copies share lets go of them in linear time.
    while (!canvases_.empty()) {
        const std::unique_ptr<Canvas> newest = std::move(canvases_.back());
        canvases_.pop_back();
    }
}

void Container::addCanvas(std::unique_ptr<Canvas> inner) {
    canvases_.push_back(std::move(inner));
}

void Container::removeLastCanvas() {
    if (std::ranges::any_of(canvases_.back()->objects(), [](const auto& box) { return hasSignalWork(*box); }))
        engine().signals().invalidate();
    canvases_.back()->retire();
    engine().discard(std::move(canvases_.back()));
    canvases_.pop_back();
}

void Container::updatePorts() {
    ports_.clear();
    for (const auto& inner : canvases_) {
        const CanvasPorts& ports = ports_.emplace_back(*inner);
        for (std::size_t index = 0; index < ports.outlets.size(); ++index) {
            ports.outlets[index]->container_ = this;
            ports.outlets[index]->copy_ = ports_.size() - 1;
            ports.outlets[index]->index_ = index;
        }
    }
    // A box that is being made is counted when it is added, and looking into it here would be done at every depth.
    if (canvas().find(box().id) == this && hasSignalWork(*this))
        rewire();
    else
        engine().signals().abandonBuild();
    if (ports_.empty())
        return;
    const auto& [inletBoxes, outletBoxes] = ports_.front();
    if (std::ranges::equal(inletBoxes, inlets(), {}, &PortBox::isSignal, &InletSpec::isSignal) &&
        std::ranges::equal(outletBoxes, outlets(), {}, &PortBox::isSignal,
                           [](const Outlet& port) { return port.spec().isSignal; }))
        return;
    layInlets(layoutOf(inletBoxes));
    layOutlets(layoutOf(outletBoxes));
    if (canvas().find(box().id) == this)
        canvas().relink(*this);
}

void Container::enter(std::size_t copy, std::size_t inlet, const Message& message) {
    if (copy < ports_.size() && inlet < ports_[copy].inlets.size())
        ports_[copy].inlets[inlet]->enter(message);
}

std::vector<dsp::Signal> Container::connectCanvas(std::size_t copy, dsp::Graph& graph,
                                                  std::span<const dsp::Signal> inputs) {
    const CanvasPorts& ports = ports_[copy];
    std::size_t next = 0;
    for (PortBox* port : ports.inlets)
        if (port->isSignal)
            port->crossing = next < inputs.size() ? inputs[next++] : dsp::Signal();
    addSignalWork(*canvases_[copy], ports, graph);

    std::vector<dsp::Signal> outputs;
    for (PortBox* port : ports.outlets)
        if (port->isSignal)
            outputs.push_back(std::move(port->crossing));
    // One copy of a clone may have been edited away from the rest.
    outputs.resize(static_cast<std::size_t>(
        std::ranges::count_if(outlets(), [](const Outlet& port) { return port.spec().isSignal; })));
    for (dsp::Signal& output : outputs)
        if (output.empty())
            output = {graph.addSilence()};
    return outputs;
}

bool holdsCopies(const Object& object) {
    const auto* container = dynamic_cast<const Container*>(&object);
    return container != nullptr && container->holdsCopies();
}

} // namespace cordage
