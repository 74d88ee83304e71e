#include "core/dsp/plan/Jobs.h"

#include "core/dsp/kernel/Key.h"
#include "core/dsp/plan/Clusters.h"
#include "core/dsp/simd/Moves.h"

#include <algorithm>
#include <map>
#include <utility>

namespace cordage::dsp {
namespace {

/// Clusters on one level that do the same work.
struct Bank {
    int level = 0;
    std::vector<Member> members{};
    /// Sums whose terms are one and the same output of every member, in order.
    std::vector<int> sums{};
};

class Planner {
public:
    Planner(const Graph& graph, CircuitTable& circuits, RoutineCache& routines, bool useBanks)
        : graph_(graph), circuits_(circuits), routines_(routines), useBanks_(useBanks), clusters_(graph),
          numberOf_(graph), laneSlots_(graph.nodes.size()), outsideReaders_(at(numberOf_.count())),
          jobOfNode_(graph.nodes.size(), -1) {}

    Jobs plan() {
        countOutsideReaders();
        gatherBanks();
        std::vector<std::vector<int>> aloneOnLevel;
        for (int node = 0; at(node) < graph_.nodes.size(); ++node) {
            aloneOnLevel.resize(std::max(aloneOnLevel.size(), at(clusters_.level[at(node)]) + 1));
            if (clusters_.leader[at(node)] < 0 && nodeAt(node).kind != Node::Kind::Input)
                aloneOnLevel[at(clusters_.level[at(node)])].push_back(node);
            if (clusters_.leader[at(node)] < 0 && nodeAt(node).kind == Node::Kind::Sum)
                attachSum(node);
        }
        std::ranges::stable_sort(banks_, {}, &Bank::level);
        auto bank = banks_.begin();
        for (int level = 0; at(level) < aloneOnLevel.size(); ++level) {
            for (const int node : aloneOnLevel[at(level)])
                addLoneJob(node);
            for (; bank != banks_.end() && bank->level == level; ++bank)
                addJobs(*bank);
        }
        for (const Dependency& each : clusters_.sharing)
            if (jobOfNode_[at(each.from)] != jobOfNode_[at(each.to)])
                jobs_.sharing.push_back({jobOfNode_[at(each.from)], jobOfNode_[at(each.to)]});
        jobs_.signals = numberOf_.count();
        jobs_.inputs = signalsOf(graph_.inputs);
        jobs_.outputs = signalsOf(graph_.outputs);
        return std::move(jobs_);
    }

private:
    /// Where a fused node is.
    struct LaneSlot {
        int bank = -1;
        int member = 0;
        int part = 0;
    };

    const Node& nodeAt(int node) const { return graph_.nodes[at(node)]; }

    std::vector<int> signalsOf(const std::vector<Wire>& wires) const {
        std::vector<int> signals(wires.size());
        std::ranges::transform(wires, signals.begin(), std::cref(numberOf_));
        return signals;
    }

    void countOutsideReaders() {
        for (int node = 0; at(node) < graph_.nodes.size(); ++node)
            for (const Wire wire : nodeAt(node).inputs)
                if (wire.connected() && clusters_.leader[at(wire.node)] != clusters_.leader[at(node)])
                    ++outsideReaders_[at(numberOf_(wire))];
        for (const Wire wire : graph_.outputs)
            ++outsideReaders_[at(numberOf_(wire))];
    }

    void gatherBanks() {
        std::vector<std::vector<int>> nodesByLeader(graph_.nodes.size());
        for (int node = 0; at(node) < graph_.nodes.size(); ++node)
            if (clusters_.leader[at(node)] >= 0)
                nodesByLeader[at(clusters_.leader[at(node)])].push_back(node);
        std::map<std::pair<int, int>, int> bankOf;
        for (std::vector<int>& nodes : nodesByLeader) {
            if (nodes.empty())
                continue;
            const Extract extract(graph_, nodes);
            const Circuit& circuit = circuits_.intern(extract.circuit);
            const std::pair key(clusters_.level[at(nodes[0])], kindOf(circuit, nodes));
            const int bank = bankOf.try_emplace(key, static_cast<int>(banks_.size())).first->second;
            if (at(bank) == banks_.size())
                banks_.push_back({key.first});
            assign({std::move(nodes), signalsOf(extract.inputs), {}, &circuit}, bank);
        }
        sharedBanks_ = banks_.size();
    }

    /// A number that is the same for circuits that differ only in constants, as do formulas with a `$1` in them.
    int kindOf(const Circuit& circuit, std::span<const int> nodes) {
        const auto [entry, isNew] = kindOfCircuit_.try_emplace(&circuit);
        if (isNew) {
            std::string outline;
            Circuit whole = circuit;
            for (int part = 0; at(part) < nodes.size(); ++part) {
                const Circuit::Part& each = circuit.parts[at(part)];
                appendToKey(outline, each.inputSlots, each.kernel.slots, nodeAt(nodes[at(part)]).outputs);
                for (int output = 0; output < nodeAt(nodes[at(part)]).outputs; ++output)
                    whole.outputs.push_back({part, output});
            }
            outline += Routine(whole, graph_.format).outline();
            entry->second = kinds_.try_emplace(std::move(outline), static_cast<int>(kinds_.size())).first->second;
        }
        return entry->second;
    }

    void assign(Member member, int bank) {
        std::vector<Member>& members = banks_[at(bank)].members;
        for (int part = 0; at(part) < member.nodes.size(); ++part)
            laneSlots_[at(member.nodes[at(part)])] = {bank, static_cast<int>(members.size()), part};
        members.push_back(std::move(member));
    }

    /// If a sum's terms are like voices, gives them a bank of their own, in which they can be added across the lanes.
    void attachSum(int sum) {
        const std::vector<Wire>& terms = nodeAt(sum).inputs;
        const LaneSlot first = laneSlots_[at(terms[0].node)];
        std::vector<int> members;
        for (const Wire term : terms) {
            const LaneSlot& place = laneSlots_[at(term.node)];
            if (place.bank < 0 || place.bank != first.bank || place.part != first.part ||
                term.output != terms[0].output)
                return;
            members.push_back(place.member);
        }
        const std::size_t bankSize = banks_[at(first.bank)].members.size();
        std::vector<int> sorted = members;
        std::ranges::sort(sorted);
        if (std::ranges::adjacent_find(sorted) != sorted.end())
            return;
        if (at(first.bank) >= sharedBanks_) {
            if (members == sorted && members.size() == bankSize)
                banks_[at(first.bank)].sums.push_back(sum);
            return;
        }
        if (members.size() < bankSize && members.size() < simd::groupSize * 3 / 4)
            return; // on their own they would leave too many lanes empty
        banks_.push_back({banks_[at(first.bank)].level, {}, {sum}});
        for (const int member : members)
            assign(std::exchange(banks_[at(first.bank)].members[at(member)], {}), static_cast<int>(banks_.size()) - 1);
    }

    void addLoneJob(int node) {
        Job job{.node = node};
        const auto partial = partialSums_.find(node);
        job.reads = partial != partialSums_.end() ? partial->second : signalsOf(nodeAt(node).inputs);
        for (int output = 0; output < nodeAt(node).outputs; ++output)
            job.writes.push_back(numberOf_({node, output}));
        jobOfNode_[at(node)] = static_cast<int>(jobs_.list.size());
        jobs_.list.push_back(std::move(job));
    }

    int signalOf(const Member& member, Circuit::Source source) const {
        return numberOf_({member.nodes[at(source.part)], source.index});
    }

    /// Whatever is wanted of any member.
    std::vector<Circuit::Source> outputsOf(const Bank& bank) const {
        std::vector<Circuit::Source> outputs;
        const std::vector<int>& nodes = bank.members[0].nodes;
        for (int part = 0; at(part) < nodes.size(); ++part)
            for (int output = 0; output < nodeAt(nodes[at(part)]).outputs; ++output)
                if (std::ranges::any_of(bank.members, [&](const Member& member) {
                        return outsideReaders_[at(signalOf(member, {part, output}))] > 0;
                    }))
                    outputs.push_back({part, output});
        return outputs;
    }

    void findRoutines(Bank& bank, const std::vector<Circuit::Source>& outputs) {
        std::unordered_map<const Circuit*, std::shared_ptr<Routine>> known;
        for (Member& member : bank.members) {
            std::shared_ptr<Routine>& routine = known[member.circuit];
            if (!routine) {
                Circuit circuit = *member.circuit;
                circuit.outputs = outputs;
                routine = routines_.get(circuits_.intern(circuit), graph_.format);
            }
            member.routine = routine;
        }
    }

    bool lanesPay(const Routine& routine, std::size_t voices) const {
        const int frames = graph_.format.blockSize;
        const std::size_t groups = simd::wholeGroups(voices) / simd::groupSize;
        return useBanks_ && voices > 1 && at(frames) % simd::groupSize == 0 &&
               static_cast<float>(groups) * routine.costInLanes(frames) <
                   static_cast<float>(voices) * routine.costAlongTime(frames);
    }

    Shape shapeFor(bool inLanes, std::size_t voices) const {
        constexpr int shortestVector = 4;
        if (!inLanes)
            return graph_.format.blockSize < shortestVector ? Shape::Scalar : Shape::Time;
        const bool evenGroups = simd::wholeGroups(voices) % (2 * simd::groupSize) == 0;
        return evenGroups ? Shape::WideLanes : Shape::Lanes;
    }

    void addJobs(Bank& bank) {
        std::erase_if(bank.members, [](const Member& member) { return member.nodes.empty(); });
        if (bank.members.empty())
            return;
        const std::vector<Circuit::Source> outputs = outputsOf(bank);
        findRoutines(bank, outputs);
        const std::shared_ptr<Routine> routine = bank.members[0].routine;
        const bool inLanes = lanesPay(*routine, bank.members.size());

        std::vector<std::pair<int, int>> mixedOutputs;
        for (const int sum : inLanes ? bank.sums : std::vector<int>()) {
            const std::vector<int> terms = signalsOf(nodeAt(sum).inputs);
            const auto output = std::ranges::find(
                outputs, terms[0], [&](Circuit::Source source) { return signalOf(bank.members[0], source); });
            mixedOutputs.emplace_back(sum, static_cast<int>(output - outputs.begin()));
            for (const int term : terms)
                --outsideReaders_[at(term)];
        }
        const std::size_t perJob = inLanes ? simd::maxLanes : 1;
        for (std::size_t first = 0; first < bank.members.size(); first += perJob) {
            const auto members = std::span(bank.members).subspan(first, std::min(perJob, bank.members.size() - first));
            Job job{.routine = routine, .shape = shapeFor(inLanes, members.size())};
            for (Member& member : members)
                addMember(job, std::move(member), outputs);
            for (const auto& [sum, output] : mixedOutputs) {
                job.mixes.push_back({output, numberOf_.addExtra()});
                job.writes.push_back(job.mixes.back().signal);
                partialSums_[sum].push_back(job.mixes.back().signal);
            }
            jobs_.list.push_back(std::move(job));
        }
    }

    void addMember(Job& job, Member member, std::span<const Circuit::Source> outputs) {
        for (const Circuit::Source source : outputs) {
            const int signal = signalOf(member, source);
            const bool wanted = outsideReaders_[at(signal)] > 0;
            member.outputs.push_back(wanted ? signal : -1);
            if (wanted)
                job.writes.push_back(signal);
        }
        job.reads.insert(job.reads.end(), member.inputs.begin(), member.inputs.end());
        for (const int node : member.nodes)
            jobOfNode_[at(node)] = static_cast<int>(jobs_.list.size());
        job.members.push_back(std::move(member));
    }

    const Graph& graph_;
    CircuitTable& circuits_;
    RoutineCache& routines_;
    bool useBanks_;
    Clusters clusters_;
    SignalNumbers numberOf_;
    std::vector<LaneSlot> laneSlots_;
    /// For each signal, how often it is read outside the cluster that makes it.
    std::vector<int> outsideReaders_;
    std::vector<int> jobOfNode_;
    std::unordered_map<const Circuit*, int> kindOfCircuit_;
    std::unordered_map<std::string, int> kinds_;
    std::vector<Bank> banks_;
    /// The banks after this many were each split off for a sum.
    std::size_t sharedBanks_ = 0;
    /// For a sum that banks have begun: the totals that are left to add.
    std::unordered_map<int, std::vector<int>> partialSums_;
    Jobs jobs_;
};

} // namespace

Jobs planJobs(const Graph& graph, CircuitTable& circuits, RoutineCache& routines, bool useBanks) {
    return Planner(graph, circuits, routines, useBanks).plan();
}

} // namespace cordage::dsp
