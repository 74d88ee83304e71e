#include "tests/support/FormulaChecks.h"

#include "core/engine/object/Array.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <limits>
#include <random>

namespace cordage::test {

Samples tabulate(int frames, const Formula& formula) {
    Samples samples;
    for (int t = 0; t < frames; ++t)
        samples.push_back(static_cast<float>(formula(t)));
    return samples;
}

Formula padded(Samples samples) {
    return [samples = std::move(samples)](int t) {
        return t >= 0 && t < std::ssize(samples) ? samples[static_cast<std::size_t>(t)] : 0.0;
    };
}

Samples randomSamples(int frames, unsigned seed, double low, double high) {
    std::mt19937 generator(seed);
    return tabulate(frames, [&](int) { return low + (high - low) * 0x1p-32 * static_cast<double>(generator()); });
}

Samples impulse(int frames) {
    return tabulate(frames, [](int t) { return t == 0; });
}

double worstError(const Samples& actual, const Formula& expected) {
    constexpr double hopeless = std::numeric_limits<double>::infinity();
    double worst = actual.empty() ? hopeless : 0;
    for (int t = 0; const float sample : actual) {
        const double wanted = expected(t++);
        const double error = std::abs(sample - wanted) / std::max(1.0, std::abs(wanted));
        worst = std::isnan(error) ? hopeless : std::max(worst, error);
    }
    return worst;
}

std::string mismatch(const Samples& actual, const Formula& expected, double tolerance) {
    const double error = worstError(actual, expected);
    return error <= tolerance ? "" : fmt::format("off by {:g} over {} samples", error, actual.size());
}

double energy(std::span<const float> samples) {
    double sum = 0;
    for (const double sample : samples)
        sum += sample * sample;
    return sum;
}

std::complex<double> spectrumAt(const Samples& samples, double frequency) {
    std::complex<double> sum;
    for (int t = 0; const double sample : samples)
        sum += sample * std::polar(1.0, -twoPi * frequency * t++);
    return sum;
}

Samples respond(std::string_view text, const std::vector<Samples>& inputs, int outlet) {
    Rig rig;
    const int box = rig.add(text);
    for (int inlet = 0; const Samples& input : inputs)
        rig.feed(box, inlet++, input);
    return rig.record(box, outlet, inputs.front().size());
}

void addTable(Rig& rig, const std::string& name, const Samples& points) {
    rig.add("table " + name + ' ' + std::to_string(points.size()));
    std::ranges::copy(points, rig.engine().name(Symbol(name)).find<Array>()->edit().begin());
}

Samples tableContents(Rig& rig, std::string_view name) {
    const std::span<const float> points = rig.engine().name(Symbol(name)).find<Array>()->samples();
    return {points.begin(), points.end()};
}

std::string channelsAt(Rig& rig, int box, int outlet) {
    const int snapshot = rig.chain({"snapshot~", "print -n"});
    rig.connect(box, outlet, snapshot);
    rig.render(1);
    rig.heard();
    return rig.send(snapshot, 0, "bang");
}

} // namespace cordage::test
