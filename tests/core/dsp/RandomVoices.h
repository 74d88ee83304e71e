#pragma once

#include "tests/support/PatchText.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <random>

namespace cordage::test {

/// Makes patches of several groups of like voices, which between them take every path through the compiler.
class RandomVoices {
public:
    explicit RandomVoices(unsigned seed) : chance_(seed) {}

    PatchText make() {
        PatchText patch;
        const int source = patch.box("lop~ 3000", {patch.box("noise~")});
        const int out = patch.box("dac~ 1");
        patch.connect(patch.box("catch~ bus"), 0, out, 0);
        int previous = source;
        for (int group = below(3); group >= 0; --group) {
            const auto shape = static_cast<unsigned>(chance_());
            const int count = std::array{1, 2, 5, 7, 16, 17, 33, 70, 130}[static_cast<std::size_t>(below(9))];
            const int sum = patch.box(fmt::format("*~ {}", 0.5 / count));
            const bool cascades = below(2) == 0;
            for (int copy = 0; copy < count; ++copy)
                patch.connect(patch.subpatch(voice(shape), {cascades ? previous : source}), 0, sum, 0);
            if (below(4) == 0)
                patch.connect(source, 0, sum, 0);
            patch.connect(sum, 0, out, 0);
            previous = sum;
        }
        return patch;
    }

    int below(int limit) { return static_cast<int>(chance_() % static_cast<unsigned>(limit)); }

    /// The same `shape` gives the same boxes and cords, with other numbers in them.
    PatchText voice(unsigned shape) {
        static const std::vector<std::string> kinds{"osc~ {}",
                                                    "phasor~ {}",
                                                    "lop~ {}",
                                                    "hip~ {}",
                                                    "bp~ {} 3",
                                                    "*~ 0.{}",
                                                    "-~ 0.{}",
                                                    "cos~",
                                                    "abs~",
                                                    "wrap~",
                                                    "clip~ -0.5 0.{}",
                                                    "biquad~ 0.{} -0.5 0.6 0.1 -0.3",
                                                    "rzero~ 0.{}",
                                                    "noise~ {}",
                                                    "sqrt~",
                                                    "rsqrt~",
                                                    "expr~ tanh($v1 * 0.{})",
                                                    "fexpr~ 0.1 * $x1[-1] + 0.5 * $y1[-1] - 0.25 * $y1[-2]",
                                                    "+~",
                                                    "*~",
                                                    "max~",
                                                    "samphold~",
                                                    "vcf~ 2",
                                                    "slop~ {} 0.1 50 0.1 50"};
        constexpr std::size_t firstWithTwoInlets = 18;
        std::mt19937 structure(shape);
        PatchText inside;
        std::vector<int> signals{inside.box("inlet~")};
        const auto anySignal = [&] {
            return signals[signals.size() - 1 - structure() % std::min<std::size_t>(3, signals.size())];
        };
        const std::string name = "memory" + std::to_string(++names_);
        const auto memory = structure() % 6;
        if (memory == 0) {
            inside.box("block~ 1");
            inside.box("table " + name + " 1");
            signals.push_back(inside.box("+~", {signals[0], inside.box("tabreceive~ " + name)}));
        } else if (memory == 1) {
            signals.push_back(inside.box("+~", {signals[0], inside.box("delread~ " + name + " 3")}));
        } else if (memory == 2) {
            inside.box(std::array{"block~ 16", "block~ 256 2", "block~ 64 1 2"}[structure() % 3]);
        }
        for (auto boxes = 2 + structure() % 7; boxes > 0; --boxes) {
            const std::size_t kind = structure() % kinds.size();
            const int first = kinds[kind].starts_with("noise~") ? -1 : anySignal();
            const int second = kind >= firstWithTwoInlets ? anySignal() : -1;
            const std::string text =
                kinds[kind].starts_with("noise~") ? "noise~" : fmt::format(fmt::runtime(kinds[kind]), 100 + below(800));
            signals.push_back(inside.box(text, {first, second}));
        }
        const int result = inside.box("clip~ -1 1", {inside.box("+~", {signals.back(), signals[0]})});
        if (memory < 2)
            inside.box((memory == 0 ? "tabsend~ " + name : "delwrite~ " + name + " 5"),
                       {inside.box("*~ 0.4", {result})});
        else if (memory == 3)
            inside.box("throw~ bus", {inside.box("*~ 0.01", {result})});
        inside.box("outlet~", {result});
        return inside;
    }

private:
    std::mt19937 chance_;
    int names_ = 0;
};

} // namespace cordage::test
