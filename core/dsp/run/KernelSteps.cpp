#include "core/dsp/run/KernelSteps.h"

#include "core/dsp/run/LaneState.h"

#include <algorithm>
#include <utility>

namespace cordage::dsp {
namespace {

std::size_t tileCount(const Routine& routine) {
    return at(routine.inputs + routine.outputs + routine.temporaries);
}

/// As many frames at a time as keep all of a bank's tiles in the first-level cache.
std::size_t tileFrames(const Job& job, int frames) {
    constexpr std::size_t cacheSamples = 6144;
    const std::size_t samplesInFrame = tileCount(*job.routine) * simd::wholeGroups(job.members.size());
    std::size_t tile = simd::groupSize;
    while (tile < maxCodeFrames && at(frames) % (2 * tile) == 0 && 2 * tile * samplesInFrame <= cacheSamples)
        tile *= 2;
    return tile;
}

/// What both ways of running a routine share: machine code if it has come, and otherwise a call for each instruction.
class RoutineStep : public Step, public Processor {
public:
    RoutineStep(const Graph& graph, const Job& job)
        : laneState(graph, job), frames(at(graph.format.blockSize)),
          machineCode_(job.routine->machineCode[static_cast<std::size_t>(job.shape)]) {}

    Task task() override { return {this, {}}; }
    void install() override { laneState.adoptStates(); }
    void charge(Costs& costs, double seconds) override { laneState.charge(costs, seconds); }

protected:
    MachineCode machineCode() const { return machineCode_.load(std::memory_order_acquire); }

    void bindCalls(const Job& job, std::span<float* const> temporaries, std::size_t tile) {
        const Routine& routine = *job.routine;
        calls_.reserve(routine.code.size() - routine.varyingBegin);
        for (std::size_t index = routine.varyingBegin; index < routine.code.size(); ++index) {
            const bool inLoop = index >= routine.loopBegin && index < routine.loopEnd;
            const bool alongTime = job.shape == Shape::Time && !inLoop && shapeOf(routine.code[index].op).states == 0;
            const std::size_t width = job.isInLanes() ? laneState.width() : alongTime ? simd::groupSize : 1;
            calls_.push_back({laneState.bind(index, ports, temporaries, width),
                              alongTime ? simd::wholeGroups(tile) / simd::groupSize : tile, width});
        }
        loopBegin_ = routine.loopBegin - routine.varyingBegin;
        loopEnd_ = routine.loopEnd - routine.varyingBegin;
    }

    void interpret() const {
        const std::span calls(calls_);
        for (const BoundCall& bound : calls.first(loopBegin_))
            bound.call.run(bound.call, 0, bound.frames, bound.width);
        if (const auto loop = calls.subspan(loopBegin_, loopEnd_ - loopBegin_); !loop.empty())
            for (std::size_t frame = 0; frame < loop[0].frames; ++frame)
                for (const BoundCall& bound : loop)
                    bound.call.run(bound.call, frame, 1, bound.width);
        for (const BoundCall& bound : calls.subspan(loopEnd_))
            bound.call.run(bound.call, 0, bound.frames, bound.width);
    }

    LaneState laneState;
    std::size_t frames;
    std::vector<float*> ports;

private:
    struct BoundCall {
        simd::Call call;
        std::size_t frames;
        std::size_t width;
    };

    const std::atomic<MachineCode>& machineCode_;
    std::vector<BoundCall> calls_;
    std::size_t loopBegin_ = 0;
    std::size_t loopEnd_ = 0;
};

/// One voice, working straight on the program's buffers.
class SoloStep : public RoutineStep {
public:
    SoloStep(const Graph& graph, const Job& job, const StepMemory& memory) : RoutineStep(graph, job) {
        float* spare = memory.scratch;
        const auto takeSpare = [&] { return std::exchange(spare, spare + memory.bufferLength); };
        for (const int signal : job.members[0].inputs)
            ports.push_back(memory.of(signal));
        for (const int signal : job.members[0].outputs)
            ports.push_back(signal >= 0 ? memory.of(signal) : takeSpare());
        std::vector<float*> temporaries(at(job.routine->temporaries));
        std::ranges::generate(temporaries, takeSpare);
        bindCalls(job, temporaries, frames);
    }

    void process(const Block& /*block*/) override {
        laneState.beginBlock();
        if (const MachineCode code = machineCode())
            for (std::size_t first = 0; first < frames; first += maxCodeFrames)
                code(laneState.rows(), ports.data(), first, std::min(maxCodeFrames, frames - first), laneState.width());
        else
            interpret();
        laneState.endBlock();
    }
};

/// Up to 64 voices side by side. Samples are turned into lane order on the way in, and back on the way out.
class BankStep : public RoutineStep {
public:
    BankStep(const Graph& graph, const Job& job, const StepMemory& memory)
        : RoutineStep(graph, job), moves_(simd::moves()), voices_(job.members.size()),
          tileFrames_(tileFrames(job, graph.format.blockSize)) {
        const Routine& routine = *job.routine;
        float* const bin = memory.scratch; // takes the lanes that nothing reads
        std::vector<float*> tiles;
        for (std::size_t tile = 0; tile < tileCount(routine); ++tile)
            tiles.push_back(bin + memory.bufferLength + tile * tileFrames_ * laneState.width());
        ports.assign(tiles.begin(), tiles.begin() + routine.inputs + routine.outputs);
        bindCalls(job, std::span(tiles).subspan(ports.size()), tileFrames_);

        for (std::size_t input = 0; input < at(routine.inputs); ++input) {
            Transfer transfer{tileAt(input), {}};
            for (const Member& member : job.members)
                transfer.buffers.push_back(memory.of(member.inputs[input]));
            float* const first = transfer.buffers[0];
            const bool shared = at(static_cast<int>(std::ranges::count(transfer.buffers, first))) == voices_;
            transfer.buffers.resize(shared ? 1 : laneState.width(), first);
            (shared ? broadcasts_ : gathers_).push_back(std::move(transfer));
        }
        for (std::size_t output = 0; output < at(routine.outputs); ++output) {
            Transfer transfer{tileAt(at(routine.inputs) + output), std::vector(laneState.width(), bin)};
            for (std::size_t lane = 0; lane < voices_; ++lane)
                if (const int signal = job.members[lane].outputs[output]; signal >= 0)
                    transfer.buffers[lane] = memory.of(signal);
            if (std::ranges::any_of(transfer.buffers, [bin](const float* buffer) { return buffer != bin; }))
                scatters_.push_back(std::move(transfer));
        }
        for (const Job::Mix& mix : job.mixes)
            mixes_.push_back({tileAt(at(routine.inputs + mix.output)), {memory.of(mix.signal)}});
    }

    void process(const Block& /*block*/) override {
        laneState.beginBlock();
        const MachineCode code = machineCode();
        for (std::size_t first = 0; first < frames; first += tileFrames_) {
            for (const Transfer& each : broadcasts_)
                moves_.broadcast(each.tile, each.buffers[0] + first);
            for (const Transfer& each : gathers_)
                moves_.gather(each.tile, each.buffers.data(), first);
            if (code != nullptr)
                code(laneState.rows(), ports.data(), 0, tileFrames_, laneState.width());
            else
                interpret();
            for (const Transfer& each : scatters_)
                moves_.scatter(each.tile, each.buffers.data(), first);
            for (const Transfer& each : mixes_)
                moves_.mix(each.tile, voices_, each.buffers[0] + first);
        }
        laneState.endBlock();
    }

private:
    struct Transfer {
        simd::Tile tile;
        std::vector<float*> buffers;
    };

    simd::Tile tileAt(std::size_t port) const { return {ports[port], tileFrames_, laneState.width()}; }

    const simd::Moves& moves_;
    std::size_t voices_;
    std::size_t tileFrames_;
    std::vector<Transfer> broadcasts_;
    std::vector<Transfer> gathers_;
    std::vector<Transfer> scatters_;
    std::vector<Transfer> mixes_;
};

} // namespace

std::size_t kernelScratch(const Job& job, int frames) {
    const std::size_t buffer = bufferLengthFor(frames);
    if (!job.isInLanes())
        return at(job.routine->outputs + job.routine->temporaries) * buffer;
    return buffer + tileCount(*job.routine) * tileFrames(job, frames) * simd::wholeGroups(job.members.size());
}

std::unique_ptr<Step> makeKernelStep(const Graph& graph, const Job& job, const StepMemory& memory) {
    if (job.isInLanes())
        return std::make_unique<BankStep>(graph, job, memory);
    return std::make_unique<SoloStep>(graph, job, memory);
}

} // namespace cordage::dsp
