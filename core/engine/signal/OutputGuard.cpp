#include "core/engine/signal/OutputGuard.h"

#include "core/engine/Engine.h"
#include "core/engine/object/Object.h"
#include "core/engine/signal/SignalEngine.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <fmt/format.h>
#include <utility>

namespace cordage {
namespace {

constexpr Time longestSearch = 5000 * timePerMillisecond;
constexpr Time gapBetweenFaults = 1000 * timePerMillisecond;
/// Watched boxes are slow. With more than these, a search that lasted would make the engine miss its blocks.
constexpr std::size_t mostWatchesKept = 2000;

bool isBad(float sample) {
    return !std::isfinite(sample);
}

/// With a fixed length and no early exit, the compiler vectorises it.
bool hasBadSample(std::span<const float, dsp::tickSize> samples) {
    constexpr std::uint32_t exponent = 0x7F800000;
    std::uint32_t found = 0;
    for (const float sample : samples)
        found |= (std::bit_cast<std::uint32_t>(sample) & exponent) == exponent ? 1 : 0;
    return found != 0;
}

} // namespace

bool OutputGuard::clean(std::span<float> output) {
    int badChannel = 0;
    for (std::size_t channel = output.size() / dsp::tickSize; channel > 0; --channel) {
        if (const auto samples = output.subspan((channel - 1) * dsp::tickSize).first<dsp::tickSize>();
            hasBadSample(samples)) {
            std::ranges::replace_if(samples, isBad, 0.0F);
            badChannel = static_cast<int>(channel);
        }
    }
    const Time now = engine_.scheduler().now();
    const bool isNew = badChannel > 0 && std::exchange(quietUntil_, now + gapBetweenFaults) < now;
    if (isSearching_)
        return !continueSearch();
    if (!watches_.empty() && engine_.signals().runningBuild() > watchedBuild_)
        watches_.clear();
    if (!isNew)
        return false;
    engine_.host().report({.text = fmt::format("NaN or infinity reached output {}, and was silenced", badChannel)});
    isSearching_ = true;
    watchedBuild_ = 0;
    searchEnd_ = now + longestSearch;
    return true;
}

bool OutputGuard::continueSearch() {
    if (engine_.signals().runningBuild() != watchedBuild_)
        return true;
    const auto first = watches_.begin() + static_cast<std::ptrdiff_t>(firstWatch_);
    const auto guilty = std::ranges::find_if(first, watches_.end(), &Watch::isGuilty);
    if (guilty != watches_.end())
        guilty->box->error("NaN or infinity begins here");
    isSearching_ = guilty == watches_.end() && engine_.scheduler().now() < searchEnd_ &&
                   watches_.size() - firstWatch_ <= mostWatchesKept;
    return isSearching_;
}

void OutputGuard::watch(const Object& box, std::span<const dsp::Signal> inputs, std::span<const dsp::Signal> outputs,
                        dsp::Graph& graph) {
    if (const unsigned build = engine_.signals().builds(); std::exchange(watchedBuild_, build) != build)
        firstWatch_ = watches_.size();
    Watch& watch = watches_.emplace_back();
    watch.box = &box;
    std::vector<dsp::Wire> wires;
    for (const dsp::Signal& signal : inputs)
        wires.insert(wires.end(), signal.begin(), signal.end());
    watch.inputs = static_cast<int>(wires.size());
    for (const dsp::Signal& signal : outputs)
        wires.insert(wires.end(), signal.begin(), signal.end());
    const auto channels = static_cast<int>(wires.size());
    graph.add({.kind = dsp::Node::Kind::Processor,
               .inputs = std::move(wires),
               .processor = &watch,
               .inputChannels = channels});
}

void OutputGuard::Watch::process(const dsp::Block& block) {
    for (int channel = 0; channel < block.inputChannels; ++channel) {
        if (std::ranges::any_of(block.in(0, channel), isBad)) {
            isGuilty = isGuilty || channel >= inputs;
            return;
        }
    }
}

} // namespace cordage
