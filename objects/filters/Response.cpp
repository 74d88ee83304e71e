#include "objects/filters/Response.h"

#include "core/dsp/Fourier.h"
#include "core/dsp/Runner.h"
#include "core/engine/object/Class.h"
#include "core/engine/object/KernelObject.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {
namespace {

/// Plays one buffer into a graph, or records the graph into another.
struct BufferEnd : dsp::Processor {
    std::span<const float> unplayed;
    std::span<float> unrecorded;

    void process(const dsp::Block& block) override {
        const auto frames = static_cast<std::size_t>(block.frames);
        if (!unplayed.empty()) {
            std::copy_n(unplayed.data(), frames, block.out(0).data());
            unplayed = unplayed.subspan(frames);
        } else {
            std::copy_n(block.in(0).data(), frames, unrecorded.data());
            unrecorded = unrecorded.subspan(frames);
        }
    }
};

void runKernelAlone(const dsp::Kernel& kernel, dsp::NodeState voice, double sampleRate, std::span<const float> in,
                    std::span<float> out) {
    BufferEnd player;
    BufferEnd recorder;
    player.unplayed = in;
    recorder.unrecorded = out;
    dsp::Graph graph{{.sampleRate = sampleRate}};
    std::vector<dsp::Wire> inputs(static_cast<std::size_t>(kernel.inputs));
    inputs.front() = {graph.add({.kind = dsp::Node::Kind::Processor, .outputs = 1, .processor = &player})};
    const dsp::Wire filtered{graph.addKernel(kernel, voice, std::move(inputs), nullptr)};
    graph.add({.kind = dsp::Node::Kind::Processor, .inputs = {filtered}, .processor = &recorder});
    dsp::Runner runner({.jit = dsp::Options::Jit::Off});
    runner.load(std::move(graph));
    for (std::size_t done = 0; done < out.size(); done += dsp::tickSize)
        runner.run();
}

/// A box shows its kernel and its slots to any graph that it is asked to join.
FilterCopy copyOfKernel(KernelObject& box) {
    dsp::Graph graph{box.format()};
    Wiring wiring(box, graph, std::vector<dsp::Signal>(box.inlets().size()), box.outlets().size());
    box.connect(wiring);
    const dsp::Node& node = graph.nodes.front();
    return [kernel = node.kernel, voice = *node.states.front(), rate = graph.format.sampleRate](
               std::span<const float> in, std::span<float> out) { runKernelAlone(kernel, voice, rate, in, out); };
}

double energyOf(std::span<const float> samples) {
    double sum = 0;
    for (const double sample : samples)
        sum += sample * sample;
    return sum;
}

/// Empty unless a louder, later impulse gives the same answer.
std::vector<float> impulseResponse(const FilterCopy& filter, std::size_t length) {
    constexpr std::size_t delay = 37;
    constexpr float size = -8;
    const auto answer = [&](std::size_t time, float height) {
        std::vector<float> in(length + dsp::tickSize);
        std::vector<float> out(in.size());
        in[time] = height;
        filter(in, out);
        return out;
    };
    // The copy may still be ringing with what the box was playing.
    const std::vector<float> ringing = answer(0, 0);
    std::vector<float> response = answer(0, 1);
    std::vector<float> difference = answer(delay, size);
    response.resize(length);
    for (std::size_t time = 0; time < length; ++time) {
        response[time] -= ringing[time];
        difference[time] = (difference[time + delay] - ringing[time + delay]) / size - response[time];
    }
    difference.resize(length);
    return energyOf(difference) <= 1e-4 * energyOf(response) ? response : std::vector<float>();
}

std::vector<double> gainsIn(std::span<const float> response, std::span<const double> frequencies) {
    std::vector<float> real(response.size() / 2 + 1);
    std::vector<float> imaginary(real.size());
    dsp::Fourier(response.size()).analyse(response, real, imaginary);
    const auto gainAt = [&](std::size_t bin) { return std::hypot<double>(real[bin], imaginary[bin]); };
    std::vector<double> gains;
    for (const double frequency : frequencies) {
        const double place = std::clamp(frequency, 0.0, 0.5) * static_cast<double>(response.size());
        const std::size_t bin = std::min(static_cast<std::size_t>(place), real.size() - 2);
        gains.push_back(std::lerp(gainAt(bin), gainAt(bin + 1), place - static_cast<double>(bin)));
    }
    return gains;
}

} // namespace

FilterCopy copyOfFilter(Object& box) {
    if (auto* copyable = dynamic_cast<CopyableFilter*>(&box))
        return copyable->copyFilter();
    auto* kernel = dynamic_cast<KernelObject*>(&box);
    return kernel != nullptr && box.declaration().family == "filters" ? copyOfKernel(*kernel) : FilterCopy();
}

std::optional<std::vector<double>> measureGains(const FilterCopy& filter, std::span<const double> frequencies) {
    for (const std::size_t length : {1U << 15U, 1U << 18U}) {
        const std::vector<float> response = impulseResponse(filter, length);
        const double energy = energyOf(response);
        if (response.empty() || !std::isfinite(energy))
            break;
        if (energyOf(std::span(response).last(length / 8)) <= 1e-7 * energy)
            return gainsIn(response, frequencies);
    }
    return std::nullopt;
}

} // namespace cordage::objects
