#include "core/dsp/plan/Hubs.h"

#include <algorithm>
#include <map>

namespace cordage::dsp {
namespace {

constexpr std::size_t leastBranches = 4;

/// Something that is a hub if its neighbours turn out to lie in separate chains.
struct Candidate {
    enum class Kind { FanOut, Sum, Cascade };
    Kind kind = Kind::Cascade;
    std::vector<int> neighbours{};
    /// The signals to cut; or for a sum, its node.
    std::vector<int> marks{};
};

class HubFinder {
public:
    HubFinder(const Graph& graph, const SignalNumbers& numberOf)
        : graph_(graph), numberOf_(numberOf), inDoubt_(at(numberOf.count())), chains_(graph.nodes.size()) {}

    void mark(Hubs& hubs) {
        findFanOuts();
        findSums();
        findCascades();
        forEachWire([&](Wire wire, int node) {
            if (!inDoubt_[at(numberOf_(wire))] && !isBigSum(node))
                chains_.join(wire.node, node);
        });

        std::map<std::tuple<Candidate::Kind, std::size_t, std::uintptr_t>, std::vector<const Candidate*>> alike;
        for (const Candidate& candidate : candidates_) {
            const auto kernel = reinterpret_cast<std::uintptr_t>(nodeAt(candidate.neighbours[0]).kernel.define);
            alike[{candidate.kind, branchesOf(candidate), kernel}].push_back(&candidate);
        }
        for (const auto& [key, candidates] : alike) {
            // Many small hubs of one kind lie inside voices, and it is better to have those side by side.
            const std::size_t branches = std::get<1>(key);
            if (branches < leastBranches || candidates.size() >= 2 * branches)
                continue;
            for (const Candidate* hub : candidates)
                for (const int index : hub->marks)
                    (hub->kind == Candidate::Kind::Sum ? hubs.wideSum : hubs.wideSignal)[at(index)] = true;
        }
    }

private:
    const Node& nodeAt(int node) const { return graph_.nodes[at(node)]; }
    bool isBigSum(int node) const {
        return nodeAt(node).kind == Node::Kind::Sum && nodeAt(node).inputs.size() >= leastBranches;
    }
    bool joinsTwo(int node) const {
        return !isBigSum(node) && std::ranges::count_if(nodeAt(node).inputs, &Wire::connected) > 1;
    }

    /// Those from one fusible node to another.
    template <class Visit> void forEachWire(Visit visit) const {
        for (int node = 0; at(node) < graph_.nodes.size(); ++node)
            if (isFusible(nodeAt(node)))
                for (const Wire wire : nodeAt(node).inputs)
                    if (wire.connected() && isFusible(nodeAt(wire.node)))
                        visit(wire, node);
    }

    void keepIfLarge(std::map<int, Candidate> found) {
        for (auto& [key, candidate] : found) {
            if (candidate.neighbours.size() < leastBranches)
                continue;
            for (const int signal : candidate.marks)
                inDoubt_[at(signal)] = true;
            candidates_.push_back(std::move(candidate));
        }
    }

    void findFanOuts() {
        std::vector<std::size_t> readers(inDoubt_.size());
        forEachWire([&](Wire wire, int /*node*/) { ++readers[at(numberOf_(wire))]; });
        std::map<int, Candidate> bySignal;
        forEachWire([&](Wire wire, int node) {
            if (const int signal = numberOf_(wire); readers[at(signal)] >= leastBranches)
                bySignal.try_emplace(signal, Candidate{Candidate::Kind::FanOut, {}, {signal}})
                    .first->second.neighbours.push_back(node);
        });
        keepIfLarge(std::move(bySignal));
    }

    void findSums() {
        for (int node = 0; at(node) < graph_.nodes.size(); ++node) {
            if (!isBigSum(node))
                continue;
            Candidate& sum = candidates_.emplace_back(Candidate{Candidate::Kind::Sum, {}, {node}});
            for (const Wire wire : nodeAt(node).inputs)
                sum.neighbours.push_back(wire.node);
        }
    }

    /// Like boxes that feed each other and collect something on the way, as in a ladder of [+~].
    void findCascades() {
        const auto isRung = [this](Wire wire, int node) {
            return joinsTwo(node) && joinsTwo(wire.node) && nodeAt(node).kernel == nodeAt(wire.node).kernel;
        };
        Groups ladders(graph_.nodes.size());
        std::vector<std::size_t> rungs(graph_.nodes.size());
        forEachWire([&](Wire wire, int node) {
            if (isRung(wire, node))
                ladders.join(wire.node, node);
        });
        for (int node = 0; at(node) < graph_.nodes.size(); ++node)
            ++rungs[at(ladders.find(node))];

        std::map<int, Candidate> byLadder;
        forEachWire([&](Wire wire, int node) {
            if (rungs[at(ladders.find(node))] + 1 >= leastBranches && !isRung(wire, node)) {
                Candidate& ladder = byLadder[ladders.find(node)];
                ladder.neighbours.push_back(wire.node);
                ladder.marks.push_back(numberOf_(wire));
            }
        });
        keepIfLarge(std::move(byLadder));
    }

    std::size_t branchesOf(const Candidate& candidate) {
        std::vector<int> chains = candidate.neighbours;
        for (int& neighbour : chains)
            neighbour = chains_.find(neighbour);
        std::ranges::sort(chains);
        return chains.size() - std::ranges::unique(chains).size();
    }

    const Graph& graph_;
    const SignalNumbers& numberOf_;
    std::vector<Candidate> candidates_;
    /// By signal: some candidate would cut it.
    std::vector<bool> inDoubt_;
    Groups chains_;
};

} // namespace

Hubs::Hubs(const Graph& graph, const SignalNumbers& numberOf)
    : wideSignal(at(numberOf.count())), wideSum(graph.nodes.size()) {
    HubFinder(graph, numberOf).mark(*this);
}

} // namespace cordage::dsp
