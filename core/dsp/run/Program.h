#pragma once

#include "core/dsp/run/Step.h"
#include "core/dsp/run/WorkerPool.h"

namespace cordage::dsp {

struct Plan;

/// A graph as a flat list of steps over reused buffers.
class Program {
public:
    /// `samples` is the memory that the plan asks for. It, the workers and the flag must outlive the program.
    Program(const Plan& plan, float* samples, WorkerPool& workers, const bool& profiling);

    /// A step that calls on a box's own code, and so can be put out of action when the box changes.
    struct ProcessorEntry {
        const Layout* layout;
        Task* task;
        Processor* silence;

        void withdraw() const { task->processor = silence; }
    };
    /// By processor or reblocker, and by owner.
    using Index = std::unordered_multimap<const void*, ProcessorEntry>;
    void addTo(Index& index);

    void install();
    void run();

    float* input(std::size_t index) const { return inputs_[index]; }
    const float* output(std::size_t index) const { return outputs_[index]; }

    /// Adds the time measured since the last call, and returns its total.
    double charge(Costs& costs);

private:
    void runTimed();

    std::vector<float*> inputs_;
    std::vector<const float*> outputs_;
    std::vector<std::unique_ptr<Step>> steps_;
    /// One for each step. The waves refer to these.
    std::vector<Task> tasks_;
    std::vector<std::vector<WorkerPool::Strand>> waves_;
    std::vector<double> seconds_;
    WorkerPool& workers_;
    const bool& profiling_;
};

} // namespace cordage::dsp
