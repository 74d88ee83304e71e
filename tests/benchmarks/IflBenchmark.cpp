// Times the four example programs of ifl~ beside the same filters in C++. Run it from the project's root.

#include "core/dsp/run/Denormals.h"
#include "core/formula/ifl/Player.h"
#include "tests/support/DirectFilters.h"

#include <fmt/core.h>

#include <chrono>
#include <fstream>

namespace {

using namespace cordage;
namespace direct = test::direct;
namespace ifl = formula::ifl;

constexpr std::size_t blockSize = 64;
/// About two seconds, as in the paper.
constexpr std::size_t length = 690 * blockSize;
constexpr int rounds = 200;
constexpr double allowedRatio = 1.5;

/// reverb.ifl gets the paper's transfer function from one delay line, so the C++ that it races does too.
template <std::size_t D> struct LoopComb {
    double operator()(double x, double g1, double g2) {
        const double echo = line.oldest();
        dull = echo + g1 * dull;
        line.shift(x + g2 * dull);
        return echo;
    }
    direct::Line<D> line;
    double dull = 0;
};

template <class Filter> struct DirectPlayer {
    [[gnu::noinline, gnu::flatten]] void play(std::span<const float> input, std::span<float> output) {
        for (std::size_t frame = 0; frame < output.size(); ++frame)
            output[frame] = static_cast<float>(filter(t++, input[frame]));
    }
    Filter filter{};
    int t = 0;
};

struct Runner {
    /// Keeps the best time, which is the one that other work on the machine has disturbed least.
    template <class Player> void time(Player player) {
        const std::array<float, blockSize> silence{};
        const auto start = std::chrono::steady_clock::now();
        for (std::size_t frame = 0; frame < length; frame += blockSize)
            player.play(silence, std::span(output).subspan(frame, blockSize));
        const std::chrono::duration<double, std::nano> taken = std::chrono::steady_clock::now() - start;
        perSample = std::min(perSample, taken.count() / length);
    }
    std::vector<float> output = std::vector<float>(length);
    double perSample = INFINITY;
};

template <class Filter> bool race(const std::string& name, dsp::jit::CodeMaker& maker) {
    std::ifstream file("patches/help/" + name + ".ifl");
    const std::string source(std::istreambuf_iterator<char>(file), {});
    const ifl::Executable plain(ifl::parseProgram(source, direct::rate));
    ifl::Executable fast(plain.program);
    ifl::compile(fast, maker);

    const dsp::DenormalsFlushed flushed;
    Runner byHand;
    Runner compiled;
    Runner interpreted;
    for (int round = 0; round < rounds; ++round) {
        byHand.time(DirectPlayer<Filter>{});
        compiled.time(ifl::Player(fast));
        if (round % 10 == 0)
            interpreted.time(ifl::Player(plain));
    }
    const bool agrees =
        std::ranges::equal(byHand.output, compiled.output, [](float a, float b) { return std::abs(a - b) <= 1e-6F; });
    const double ratio = compiled.perSample / byHand.perSample;
    fmt::print("| {} | {:.1f} | {:.1f} | {:.2f} | {:.0f} |{}\n", name, byHand.perSample, compiled.perSample, ratio,
               interpreted.perSample, agrees ? "" : " The outputs differ.");
    return agrees && ratio <= allowedRatio;
}

} // namespace

int main() {
    dsp::jit::CodeMaker maker;
    fmt::print("| Program | C++, ns a sample | Compiled | Ratio | Interpreted |\n|---|---|---|---|---|\n");
    const std::array passed{race<direct::Pluck>("pluck", maker), race<direct::Vibrato>("vibrato", maker),
                            race<direct::Brass>("brass", maker), race<direct::Reverb<LoopComb>>("reverb", maker)};
    return std::ranges::count(passed, false) == 0 ? 0 : 1;
}
