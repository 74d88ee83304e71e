#include "cli/Profile.h"

#include "core/dsp/jit/Status.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Object.h"

#include <algorithm>
#include <fmt/format.h>

namespace cordage::cli {
namespace {

constexpr std::size_t rankedLines = 20;

std::string profileLabel(const Object& object) {
    std::string path;
    for (const std::string& id : addressOf(object).path)
        path += (path.empty() ? "" : "/") + id;
    return fmt::format("[{}]  {}", object.box().text, path);
}

void printMachineCode(const SignalEngine& signals) {
    using Jit = dsp::Options::Jit;
    const Jit mode = signals.options().jit;
    if (mode == Jit::Off) {
        fmt::print("Machine code is not in use, because of --jit off.\n");
        return;
    }
    const dsp::Statistics statistics = signals.statistics();
    fmt::print("{}\n", dsp::jit::describeMachineCode());
    fmt::print("{} of {} loops ended as machine code.", statistics.compiled, statistics.routines);
    if (statistics.compiled < statistics.routines && dsp::jit::machineCodeStatus().works)
        fmt::print(" The rest have one operation or thousands{}.",
                   mode == Jit::Wait ? "" : ", or the render was over first: try --jit wait");
    fmt::print("\n");
}

} // namespace

void Profile::add(const std::vector<BoxCost>& costs) {
    for (const auto& [object, seconds] : costs) {
        total_ += seconds;
        if (object == nullptr)
            continue;
        boxes_[profileLabel(*object)] += seconds;
        classes_[std::string(object->declaration().name)] += seconds;
        for (const Object* owner = object->canvas().owner(); owner != nullptr; owner = owner->canvas().owner())
            subpatches_[profileLabel(*owner)] += seconds;
    }
}

void Profile::print(const SignalEngine& signals) const {
    fmt::print("Signals took {:.1f} ms, timed on one thread.\n", total_ * 1000);
    printMachineCode(signals);
    printRanking("Subpatches, with all that they hold", subpatches_);
    printRanking("Kinds of box", classes_);
    printRanking("Boxes", boxes_);
}

void Profile::printRanking(std::string_view title, const Seconds& seconds) const {
    if (seconds.empty() || total_ == 0)
        return;
    std::vector<std::pair<std::string_view, double>> ranking(seconds.begin(), seconds.end());
    std::ranges::stable_sort(ranking, [](const auto& a, const auto& b) { return a.second > b.second; });
    fmt::print("\n{}\n", title);
    for (const auto& [label, cost] : std::span(ranking).first(std::min(rankedLines, ranking.size())))
        fmt::print("{:6.1f}% {:9.2f} ms  {}\n", 100 * cost / total_, cost * 1000, label);
    if (ranking.size() > rankedLines)
        fmt::print("  and {} more\n", ranking.size() - rankedLines);
}

} // namespace cordage::cli
