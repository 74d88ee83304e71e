#include "core/dsp/run/Program.h"

#include "core/dsp/Reblocker.h"
#include "core/dsp/run/KernelSteps.h"
#include "core/dsp/run/Plan.h"
#include "core/dsp/simd/Moves.h"

#include <algorithm>
#include <chrono>
#include <utility>

namespace cordage::dsp {
namespace {

/// The step for a node that stands alone.
class NodeStep : public Step {
public:
    NodeStep(const Graph& graph, const Job& job, const StepMemory& memory) : owner(graph.nodes[at(job.node)].owner) {
        const Node& node = graph.nodes[at(job.node)];
        buffers_.reserve(job.reads.size() + job.writes.size());
        for (const std::vector<int>* signals : {&job.reads, &job.writes})
            for (const int signal : *signals)
                buffers_.push_back(memory.of(signal));
        block = {graph.format.blockSize, node.inputChannels, node.outputChannels, buffers_.data(),
                 buffers_.data() + job.reads.size()};
    }

    void charge(Costs& costs, double seconds) override { costs[owner] += seconds; }

protected:
    Block block;
    Owner owner;

private:
    std::vector<float*> buffers_;
};

/// The step for a processor or a region.
class WithdrawableStep : public NodeStep {
public:
    WithdrawableStep(const Graph& graph, const Job& job, const StepMemory& memory)
        : NodeStep(graph, job, memory), layout_(graph.nodes[at(job.node)], graph.format),
          subject_(Layout::subjectOf(graph.nodes[at(job.node)])), silence_(job.writes.size()) {}

    virtual void addTo(Program::Index& index, Task& task) {
        const Program::ProcessorEntry entry{&layout_, &task, &silence_};
        index.emplace(subject_, entry);
        if (owner != nullptr)
            index.emplace(owner, entry);
    }

private:
    class Silence : public Processor {
    public:
        explicit Silence(std::size_t outputs) : outputs_(outputs) {}
        void process(const Block& buffers) override {
            for (float* output : std::span(buffers.outputs, outputs_))
                std::fill_n(output, buffers.frames, 0.0F);
        }

    private:
        std::size_t outputs_;
    };

    Layout layout_;
    const void* subject_;
    Silence silence_;
};

class ProcessorStep : public WithdrawableStep {
public:
    ProcessorStep(const Graph& graph, const Job& job, const StepMemory& memory)
        : WithdrawableStep(graph, job, memory), processor_(*graph.nodes[at(job.node)].processor) {}

    Task task() override { return {&processor_, block}; }

private:
    Processor& processor_;
};

class SumStep : public NodeStep, public Processor {
public:
    SumStep(const Graph& graph, const Job& job, const StepMemory& memory)
        : NodeStep(graph, job, memory), terms_(block.inputs, job.reads.size()), sum_(simd::moves().sum) {}

    Task task() override { return {this, block}; }
    void process(const Block& buffers) override { sum_(terms_, at(buffers.frames), buffers.outputs[0]); }

private:
    std::span<const float* const> terms_;
    decltype(simd::Moves::sum) sum_;
};

class RegionStep : public WithdrawableStep, public Processor {
public:
    RegionStep(const Graph& graph, const Job& job, const StepMemory& memory, std::unique_ptr<Program> program)
        : WithdrawableStep(graph, job, memory), reblocker_(*graph.nodes[at(job.node)].region->reblocker),
          program_(std::move(program)) {}

    void addTo(Program::Index& index, Task& task) override {
        WithdrawableStep::addTo(index, task);
        program_->addTo(index);
    }
    void install() override {
        reblocker_.attach(program_.get());
        program_->install();
    }

    Task task() override { return {this, block}; }
    void process(const Block& buffers) override { reblocker_.process(buffers); }
    void charge(Costs& costs, double seconds) override {
        const double inside = program_->charge(costs);
        costs[owner] += std::max(0.0, seconds - inside);
    }

private:
    Reblocker& reblocker_;
    std::unique_ptr<Program> program_;
};

} // namespace

Program::Program(const Plan& plan, float* samples, WorkerPool& workers, const bool& profiling)
    : workers_(workers), profiling_(profiling) {
    const Graph& graph = plan.graph;
    const Jobs& jobs = plan.jobs;
    StepMemory memory{samples, plan.bufferLength, plan.schedule.bufferOfSignal, nullptr};
    for (const int signal : jobs.inputs)
        inputs_.push_back(memory.of(signal));
    for (const int signal : jobs.outputs)
        outputs_.push_back(memory.of(signal));

    const auto makeStep = [&](int index) -> std::unique_ptr<Step> {
        const Job& job = jobs.list[at(index)];
        if (job.routine)
            return makeKernelStep(graph, job, memory);
        if (const auto& region = plan.regions[at(index)])
            return std::make_unique<RegionStep>(graph, job, memory,
                                                std::make_unique<Program>(*region, memory.scratch, workers, profiling));
        if (graph.nodes[at(job.node)].kind == Node::Kind::Sum)
            return std::make_unique<SumStep>(graph, job, memory);
        return std::make_unique<ProcessorStep>(graph, job, memory);
    };
    tasks_.reserve(jobs.list.size()); // so that the strands stay valid
    for (const Schedule::Wave& wave : plan.schedule.waves) {
        std::vector<WorkerPool::Strand>& strands = waves_.emplace_back();
        for (const Schedule::Strand& strand : wave) {
            memory.scratch = samples + plan.bufferMemory() + strands.size() * plan.scratch;
            for (const int job : strand)
                tasks_.push_back(steps_.emplace_back(makeStep(job))->task());
            strands.push_back(std::span(tasks_).last(strand.size()));
        }
    }
    seconds_.resize(steps_.size());
}

void Program::addTo(Index& index) {
    for (std::size_t position = 0; position < steps_.size(); ++position)
        if (auto* entry = dynamic_cast<WithdrawableStep*>(steps_[position].get()))
            entry->addTo(index, tasks_[position]);
}

void Program::install() {
    for (const auto& step : steps_)
        step->install();
}

void Program::run() {
    if (profiling_)
        return runTimed();
    for (const std::vector<WorkerPool::Strand>& wave : waves_) {
        if (wave.size() > 1)
            workers_.run(wave);
        else
            for (const Task& task : wave[0])
                task.run();
    }
}

void Program::runTimed() {
    auto before = std::chrono::steady_clock::now();
    for (std::size_t index = 0; index < steps_.size(); ++index) {
        tasks_[index].run();
        const auto now = std::chrono::steady_clock::now();
        seconds_[index] += std::chrono::duration<double>(now - std::exchange(before, now)).count();
    }
}

double Program::charge(Costs& costs) {
    double total = 0;
    for (std::size_t index = 0; index < steps_.size(); ++index) {
        total += seconds_[index];
        steps_[index]->charge(costs, std::exchange(seconds_[index], 0));
    }
    return total;
}

} // namespace cordage::dsp
