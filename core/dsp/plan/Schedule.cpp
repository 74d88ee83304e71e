#include "core/dsp/plan/Schedule.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace cordage::dsp {
namespace {

/// Handing a strand to another thread and waiting for it costs about a thousand cycles, and far more to wake one up.
constexpr float leastGainFromThreads = 6000;

/// Whether a node is one of many that write one resource, as when every voice ends in its own dac~ or throw~.
class CrowdedWriters {
public:
    explicit CrowdedWriters(const Graph& graph) {
        for (const Node& node : graph.nodes)
            for (const Use& use : node.uses)
                writers_[use.resource] += use.access == Access::Write ? 1 : 0;
    }
    bool contains(const Node& node) const {
        constexpr int crowd = 4;
        return std::ranges::any_of(node.uses, [this](const Use& use) {
            return use.access == Access::Write && writers_.at(use.resource) >= crowd;
        });
    }

private:
    std::unordered_map<Resource, int> writers_;
};

/// Jobs are put in different waves where work fans out or is gathered in, so that the work between falls apart.
std::vector<Dependency> dependenciesOf(const Graph& graph, const Jobs& jobs) {
    std::vector<int> producer(at(jobs.signals), -1);
    std::vector<int> firstReader(at(jobs.signals), -1);
    std::vector<bool> fansOut(at(jobs.signals));
    for (int job = 0; at(job) < jobs.list.size(); ++job) {
        for (const int signal : jobs.list[at(job)].writes)
            producer[at(signal)] = job;
        for (const int signal : jobs.list[at(job)].reads) {
            if (firstReader[at(signal)] < 0)
                firstReader[at(signal)] = job;
            fansOut[at(signal)] = firstReader[at(signal)] != job;
        }
    }
    const CrowdedWriters crowded(graph);
    std::vector<Dependency> dependencies = jobs.sharing;
    for (int job = 0; at(job) < jobs.list.size(); ++job) {
        const int node = jobs.list[at(job)].node;
        const bool gathers =
            node >= 0 && (graph.nodes[at(node)].kind == Node::Kind::Sum || crowded.contains(graph.nodes[at(node)]));
        for (const int signal : jobs.list[at(job)].reads)
            if (producer[at(signal)] >= 0)
                dependencies.push_back({producer[at(signal)], job, gathers || fansOut[at(signal)]});
    }
    std::ranges::stable_sort(dependencies, {}, &Dependency::to);
    return dependencies;
}

/// Deals whole tasks, in order, into strands of about equal cost; or into one, if more would gain too little.
Schedule::Wave deal(const std::vector<Schedule::Strand>& tasks, std::span<const float> costs, const Options& options) {
    const auto costOf = [costs](const Schedule::Strand& strand) {
        return std::accumulate(strand.begin(), strand.end(), 0.F,
                               [costs](float sum, int job) { return sum + costs[at(job)]; });
    };
    float total = 0;
    for (const Schedule::Strand& task : tasks)
        total += costOf(task);
    const float affordable = options.alwaysSplit ? total : 1 + total / leastGainFromThreads;
    const float strands = std::max(1.F, std::min(static_cast<float>(options.threads), std::floor(affordable)));

    Schedule::Wave wave(static_cast<std::size_t>(strands));
    float dealt = 0;
    for (const Schedule::Strand& task : tasks) {
        const float cost = costOf(task);
        Schedule::Strand& strand =
            wave[std::min(wave.size() - 1, static_cast<std::size_t>((dealt + cost / 2) / total * strands))];
        strand.insert(strand.end(), task.begin(), task.end());
        dealt += cost;
    }
    std::erase_if(wave, [](const Schedule::Strand& strand) { return strand.empty(); });
    if (options.alwaysSplit || total - costOf(*std::ranges::max_element(wave, {}, costOf)) >= leastGainFromThreads)
        return wave;
    for (const Schedule::Strand& strand : std::span(wave).subspan(1))
        wave[0].insert(wave[0].end(), strand.begin(), strand.end());
    wave.resize(1);
    return wave;
}

/// A task is the jobs of one wave that depend on each other. Doing it all at once also keeps its buffers in the cache.
std::vector<Schedule::Wave> wavesOf(const Graph& graph, const Jobs& jobs, std::span<const float> costs,
                                    const Options& options) {
    const std::vector<Dependency> dependencies = dependenciesOf(graph, jobs);
    const std::vector<int> level = assignLevels(jobs.list.size(), dependencies);
    Groups groups(jobs.list.size());
    for (const Dependency& each : dependencies)
        if (level[at(each.from)] == level[at(each.to)])
            groups.join(each.from, each.to);

    std::vector<std::vector<Schedule::Strand>> tasksOnLevel;
    std::vector<std::size_t> taskOfLeader(jobs.list.size());
    for (int job = 0; at(job) < jobs.list.size(); ++job) {
        tasksOnLevel.resize(std::max(tasksOnLevel.size(), at(level[at(job)]) + 1));
        std::vector<Schedule::Strand>& tasks = tasksOnLevel[at(level[at(job)])];
        if (groups.find(job) == job) {
            taskOfLeader[at(job)] = tasks.size();
            tasks.emplace_back();
        }
        tasks[taskOfLeader[at(groups.find(job))]].push_back(job);
    }

    std::vector<Schedule::Wave> waves;
    for (const std::vector<Schedule::Strand>& tasks : tasksOnLevel) {
        if (tasks.empty())
            continue;
        Schedule::Wave wave = deal(tasks, costs, options);
        if (wave.size() == 1 && !waves.empty() && waves.back().size() == 1)
            waves.back()[0].insert(waves.back()[0].end(), wave[0].begin(), wave[0].end());
        else
            waves.push_back(std::move(wave));
    }
    return waves;
}

/// Reuses a buffer as soon as its signal has been read for the last time. Each strand has a pool of its own.
class BufferAssigner {
public:
    BufferAssigner(const Jobs& jobs, Schedule& schedule)
        : jobs_(jobs), schedule_(schedule), readsLeft_(at(jobs.signals)), origin_(at(jobs.signals)), pools_(1) {
        schedule.bufferOfSignal.assign(at(jobs.signals), -1);
        for (const Job& job : jobs.list)
            for (const int signal : job.reads)
                ++readsLeft_[at(signal)];
        for (const int signal : jobs.outputs)
            ++readsLeft_[at(signal)];
    }

    void assign() {
        for (const int signal : jobs_.inputs)
            acquire(signal, {});
        for (const Schedule::Wave& wave : schedule_.waves) {
            pools_.resize(std::max(pools_.size(), wave.size()));
            for (std::size_t strand = 0; strand < wave.size(); ++strand)
                for (const int job : wave[strand])
                    pass(jobs_.list[at(job)], {&wave, strand});
            for (const int signal : std::exchange(freeAfterWave_, {}))
                giveBack(signal);
        }
    }

private:
    struct Origin {
        const Schedule::Wave* wave = nullptr;
        std::size_t strand = 0;
    };

    /// A bank has copied each stretch of its inputs before it writes that of its outputs, so it can work in place,
    /// which halves what it needs of the cache.
    void pass(const Job& job, Origin here) {
        if (job.isInLanes())
            finishReading(job, here);
        for (const int signal : job.writes)
            acquire(signal, here);
        for (const int signal : job.writes)
            if (readsLeft_[at(signal)] == 0)
                giveBack(signal);
        if (!job.isInLanes())
            finishReading(job, here);
    }

    void finishReading(const Job& job, Origin here) {
        for (const int signal : job.reads) {
            if (--readsLeft_[at(signal)] > 0)
                continue;
            // A signal from an earlier wave may still be in use on another thread.
            if (here.wave->size() == 1 || origin_[at(signal)].wave == here.wave)
                giveBack(signal);
            else
                freeAfterWave_.push_back(signal);
        }
    }

    void acquire(int signal, Origin here) {
        std::vector<int>& pool = pools_[here.strand];
        if (pool.empty())
            pool.push_back(schedule_.buffers++);
        schedule_.bufferOfSignal[at(signal)] = pool.back();
        pool.pop_back();
        origin_[at(signal)] = here;
    }

    void giveBack(int signal) { pools_[origin_[at(signal)].strand].push_back(schedule_.bufferOfSignal[at(signal)]); }

    const Jobs& jobs_;
    Schedule& schedule_;
    std::vector<int> readsLeft_;
    std::vector<Origin> origin_;
    std::vector<std::vector<int>> pools_;
    std::vector<int> freeAfterWave_;
};

} // namespace

Schedule::Schedule(const Graph& graph, const Jobs& jobs, std::span<const float> costs, const Options& options)
    : waves(wavesOf(graph, jobs, costs, options)) {
    BufferAssigner(jobs, *this).assign();
}

} // namespace cordage::dsp
