#include "core/engine/signal/SignalSorter.h"

#include "core/engine/Engine.h"
#include "core/engine/canvas/BlockControl.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/canvas/Container.h"
#include "core/engine/signal/CordFades.h"
#include "core/engine/signal/CordWidths.h"
#include "core/engine/signal/OutputGuard.h"
#include "core/engine/signal/SignalEngine.h"

#include <algorithm>
#include <memory_resource>
#include <utility>

namespace cordage {
namespace {

/// Pd's sorting rule: sources are taken newest first, and a box runs the moment the last of its cords is visited.
class Sorter {
public:
    Sorter(Canvas& canvas, dsp::Graph& graph)
        : graph_(graph), signals_(canvas.engine().signals()), widths_(canvas.engine().service<CordWidths>()) {}

    void sort(Canvas& canvas) {
        signals_.beginCanvas(canvas, graph_);
        // A copy, because boxes may come and go in a pause.
        std::pmr::vector<Object*> objects(canvas.objects().size(), &memory_);
        std::ranges::transform(canvas.objects(), objects.begin(), &std::unique_ptr<Object>::get);
        sort(objects);
    }

    void sort(std::span<Object* const> objects) {
        // A large block makes the allocator sort what the last build has freed, which takes milliseconds.
        pause();
        boxes_.reserve(objects.size());
        pause();
        indexOf_.reserve(objects.size());
        for (Object* object : objects) {
            if (auto* tilde = dynamic_cast<SignalObject*>(object)) {
                indexOf_.emplace(tilde, boxes_.size());
                boxes_.emplace_back(*tilde, memory_);
                pause();
            }
        }
        for (Entry& box : boxes_) {
            listCords(box);
            pause();
        }
        for (std::size_t index = boxes_.size(); index-- > 0;)
            if (boxes_[index].cordsIn == 0)
                followFrom(index);
        if (std::ranges::any_of(boxes_, &Entry::isWaiting))
            reportLoop();
        for (; !boxes_.empty(); pause())
            boxes_.pop_back();
    }

private:
    struct SignalCord {
        std::size_t outlet; ///< counting signal outlets only
        std::size_t sink;
        int inlet;
        int port; ///< counting all outlets
    };
    struct Arrival {
        int inlet;
        const dsp::Signal* signal;
    };
    struct Entry {
        Entry(SignalObject& box, std::pmr::memory_resource& memory)
            : object(&box), cordsOut(&memory), arrivals(&memory) {}

        SignalObject* object;
        /// In the order they are visited.
        std::pmr::vector<SignalCord> cordsOut;
        std::size_t cordsIn = 0;
        std::pmr::vector<Arrival> arrivals;
        std::vector<dsp::Signal> outputs;

        bool isWaiting() const { return arrivals.size() < cordsIn; }
    };

    void pause() { signals_.placed(graph_, graph_.nodes.size()); }

    void listCords(Entry& box) {
        for (const Outlet& outlet : box.object->outlets()) {
            if (!outlet.spec().isSignal)
                continue;
            for (auto target = outlet.targets().rbegin(); target != outlet.targets().rend(); ++target) {
                if (target->object->retired()) // it is being replaced
                    continue;
                const std::size_t sink = indexOf_.at(target->object);
                box.cordsOut.push_back({box.outputs.size(), sink, target->inlet, outlet.index()});
                ++boxes_[sink].cordsIn;
            }
            box.outputs.emplace_back();
        }
    }

    /// Depth first, with a stack of its own because a chain may be thousands of boxes long.
    void followFrom(std::size_t source) {
        place(boxes_[source]);
        stack_.emplace_back(source, 0);
        while (!stack_.empty()) {
            const Entry& box = boxes_[stack_.back().first];
            const std::size_t next = stack_.back().second++;
            if (next == box.cordsOut.size()) {
                stack_.pop_back();
                continue;
            }
            const SignalCord& cord = box.cordsOut[next];
            Entry& sink = boxes_[cord.sink];
            sink.arrivals.push_back(
                {cord.inlet, &signals_.fades().through({box.object, cord.port, sink.object, cord.inlet},
                                                       box.outputs[cord.outlet], graph_)});
            if (!sink.isWaiting()) {
                place(sink);
                stack_.emplace_back(cord.sink, 0);
            }
        }
    }

    void place(Entry& box) {
        std::vector<dsp::Signal> inputs;
        const auto inlets = box.object->inlets();
        for (std::size_t inlet = 0; inlet < inlets.size(); ++inlet)
            if (inlets[inlet]->isSignal)
                inputs.push_back(sumInto(box, static_cast<int>(inlet)));
        const bool isWatched = signals_.guard().isSearching() && box.object->canvases().empty();
        const std::vector<dsp::Signal> watched = isWatched ? inputs : std::vector<dsp::Signal>();
        Wiring wiring(*box.object, graph_, std::move(inputs), box.outputs.size());
        const std::size_t firstNode = graph_.nodes.size();
        box.object->connect(wiring);
        box.outputs = wiring.takeOutputs();
        for (dsp::Signal& output : box.outputs)
            if (output.empty())
                output = {graph_.addSilence()};
        addTaps(box);
        noteWidths(box);
        if (isWatched && !box.outputs.empty() && dynamic_cast<PortBox*>(box.object) == nullptr)
            signals_.guard().watch(*box.object, watched, box.outputs, graph_);
        // The boxes inside a container have had their own turns.
        signals_.placed(graph_, box.object->canvases().empty() ? firstNode : graph_.nodes.size());
    }

    dsp::Signal sumInto(const Entry& box, int inlet) {
        terms_.clear();
        for (const Arrival& arrival : box.arrivals) {
            if (arrival.inlet != inlet)
                continue;
            if (terms_.empty() || arrival.signal->size() == terms_[0]->size())
                terms_.push_back(arrival.signal);
            else
                box.object->error("cords of {} and {} channels meet at inlet {}, and cannot be added",
                                  terms_[0]->size(), arrival.signal->size(), inlet + 1);
        }
        if (terms_.size() < 2)
            return terms_.empty() ? dsp::Signal() : *terms_[0];
        dsp::Signal sum;
        for (std::size_t channel = 0; channel < terms_[0]->size(); ++channel) {
            std::vector<dsp::Wire> wires;
            wires.reserve(terms_.size());
            for (const dsp::Signal* term : terms_)
                wires.push_back((*term)[channel]);
            sum.push_back(graph_.addSum(std::move(wires), static_cast<const Object*>(box.object)));
        }
        return sum;
    }

    void noteWidths(const Entry& box) {
        if (std::ranges::all_of(box.outputs, [](const dsp::Signal& output) { return output.size() == 1; })) {
            if (!widths_.of(*box.object).empty())
                widths_.note(*box.object, {});
            return;
        }
        std::vector<int> widths(box.outputs.size());
        std::ranges::transform(box.outputs, widths.begin(),
                               [](const dsp::Signal& output) { return static_cast<int>(output.size()); });
        widths_.note(*box.object, std::move(widths));
    }

    void addTaps(const Entry& box) {
        for (const SignalEngine::Tap& tap : signals_.taps()) {
            const auto outlets = std::as_const(*box.object).outlets();
            const auto index = static_cast<std::size_t>(tap.outlet);
            if (tap.object != box.object || index >= outlets.size() || !outlets[index].spec().isSignal)
                continue;
            const dsp::Signal& signal = box.outputs[static_cast<std::size_t>(
                std::ranges::count_if(outlets.first(index), [](const Outlet& port) { return port.spec().isSignal; }))];
            graph_.add({.kind = dsp::Node::Kind::Processor,
                        .inputs = signal,
                        .processor = tap.listener,
                        .inputChannels = static_cast<int>(signal.size())});
        }
    }

    /// Every box that is still waiting is fed by another such box, so walking upstream must come round to a loop.
    void reportLoop() const {
        std::vector<std::size_t> feeder(boxes_.size());
        std::size_t at = 0;
        for (std::size_t index = 0; index < boxes_.size(); ++index) {
            if (!boxes_[index].isWaiting())
                continue;
            at = index;
            for (const SignalCord& cord : boxes_[index].cordsOut)
                feeder[cord.sink] = index;
        }
        for (std::size_t step = 0; step < boxes_.size(); ++step)
            at = feeder[at];
        // Beginning at its oldest box, one loop is always described in the same words.
        for (std::size_t start = at, index = feeder[at]; index != start; index = feeder[index])
            at = std::min(at, index);

        const auto label = [this](std::size_t index) { return '[' + boxes_[index].object->box().text + ']'; };
        constexpr int mostShown = 20;
        std::string loop = label(at);
        int shown = 0;
        for (std::size_t index = feeder[at]; index != at && ++shown <= mostShown; index = feeder[index])
            loop.insert(0, (shown < mostShown ? label(index) : "...") + " -> ");
        boxes_[at].object->error("signal cords form a loop, which is silent: {} -> {}. Feed back through "
                                 "[delwrite~] or [send~] instead",
                                 label(at), loop);
    }

    dsp::Graph& graph_;
    SignalEngine& signals_;
    CordWidths& widths_;
    /// Thousands of small blocks would take too long to free.
    std::pmr::monotonic_buffer_resource memory_;
    std::pmr::vector<Entry> boxes_{&memory_};
    std::pmr::unordered_map<const Object*, std::size_t> indexOf_{&memory_};
    /// A box, and how many of its cords have been visited.
    std::vector<std::pair<std::size_t, std::size_t>> stack_;
    std::vector<const dsp::Signal*> terms_;
};

void addRegion(Canvas& canvas, const CanvasPorts& ports, BlockControl& control, dsp::Graph& graph) {
    auto region =
        std::make_shared<dsp::Region>(dsp::Region{{control.blocking.inside(graph.format)}, &control.reblocker});
    dsp::Graph& inner = region->graph;
    std::vector<dsp::Wire> inputs;
    std::vector<dsp::Upsampling> entering;
    for (PortBox* port : ports.inlets) {
        for (dsp::Wire& wire : port->crossing) {
            inputs.push_back(std::exchange(wire, inner.addInput()));
            entering.push_back(port->upsampling);
        }
    }
    Sorter(canvas, inner).sort(canvas);

    std::vector<dsp::Upsampling> leaving;
    const int node = static_cast<int>(graph.nodes.size());
    for (PortBox* port : ports.outlets) {
        for (dsp::Wire& wire : port->crossing) {
            inner.outputs.push_back(std::exchange(wire, {node, static_cast<int>(leaving.size())}));
            leaving.push_back(port->upsampling);
        }
    }
    control.build = canvas.engine().signals().builds();
    control.reblocker.configure(graph.format, control.blocking, entering, leaving, canvas.engine().signals().blocks());
    graph.add({.kind = dsp::Node::Kind::Region,
               .inputs = std::move(inputs),
               .outputs = static_cast<int>(leaving.size()),
               .owner = &control.box,
               .region = std::move(region)});
    canvas.engine().signals().placed(graph, graph.nodes.size() - 1);
}

} // namespace

void addSignalWork(Canvas& patch, dsp::Graph& graph) {
    // Finding the ports of a large canvas takes a while, and here only a region has a use for them.
    if (patch.blockControl() != nullptr)
        addSignalWork(patch, CanvasPorts(patch), graph);
    else
        Sorter(patch, graph).sort(patch);
}

void addSignalWork(Canvas& canvas, const CanvasPorts& ports, dsp::Graph& graph) {
    for (PortBox* port : ports.outlets)
        port->crossing.clear();
    if (BlockControl* control = canvas.blockControl())
        addRegion(canvas, ports, *control, graph);
    else
        Sorter(canvas, graph).sort(canvas);
}

void addSignalWork(Canvas& canvas, std::span<Object* const> boxes, dsp::Graph& graph) {
    Sorter(canvas, graph).sort(boxes);
}

bool hasSignalWork(const Object& box) {
    if (const auto* port = dynamic_cast<const PortBox*>(&box))
        return port->isSignal;
    if (dynamic_cast<const Container*>(&box) == nullptr)
        return dynamic_cast<const SignalObject*>(&box) != nullptr;
    return std::ranges::any_of(box.canvases(), [](const auto& inner) {
        return std::ranges::any_of(inner->objects(), [](const auto& each) { return hasSignalWork(*each); });
    });
}

} // namespace cordage
