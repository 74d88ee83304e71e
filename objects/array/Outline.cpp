#include "objects/array/Outline.h"

#include "core/protocol/views/ArrayView.h"

#include <algorithm>
#include <array>

namespace cordage::objects {
namespace {

constexpr std::size_t outlineColumns = ArrayView::mostValues / 2;
constexpr std::size_t pointsPerUpdate = std::size_t{1} << 19;
constexpr std::size_t pointsPerEstimate = 16;

/// Keeps several running results, which the compiler can hold in one vector.
std::pair<float, float> extremesOf(std::span<const float> points) {
    constexpr std::size_t lanes = 4;
    std::array<float, lanes> low{};
    low.fill(points.back());
    std::array<float, lanes> high = low;
    for (; points.size() >= lanes; points = points.subspan(lanes))
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const float point = points[lane];
            low[lane] = point < low[lane] ? point : low[lane];
            high[lane] = point > high[lane] ? point : high[lane];
        }
    std::pair extremes{std::ranges::min(low), std::ranges::max(high)};
    for (const float point : points)
        extremes = {std::min(extremes.first, point), std::max(extremes.second, point)};
    return extremes;
}

} // namespace

void Outline::measure(std::span<const float> samples, std::size_t column, bool roughly) {
    const std::size_t begin = samples.size() * column / outlineColumns;
    const std::size_t count = samples.size() * (column + 1) / outlineColumns - begin;
    std::tie(extremes_[2 * column], extremes_[2 * column + 1]) =
        extremesOf(samples.subspan(begin, roughly ? std::min(count, pointsPerEstimate) : count));
}

Property::Samples Outline::update(const Array& array) {
    const auto samples = array.samples();
    if (samples.size() <= ArrayView::mostValues)
        return std::make_shared<const std::vector<float>>(samples.begin(), samples.end());

    if (size_ != samples.size()) {
        size_ = samples.size();
        extremes_.resize(2 * outlineColumns);
        for (std::size_t column = 0; column < outlineColumns; ++column)
            measure(samples, column, true);
    }
    if (std::exchange(arrayVersion_, array.version()) != array.version())
        staleColumns_ = outlineColumns;
    const std::size_t affordable = std::max<std::size_t>(1, pointsPerUpdate / (size_ / outlineColumns));
    for (std::size_t done = 0; done < affordable && staleColumns_ > 0; ++done, --staleColumns_) {
        measure(samples, nextColumn_, false);
        nextColumn_ = (nextColumn_ + 1) % outlineColumns;
    }
    if (staleColumns_ > 0)
        ++version_;
    return std::make_shared<const std::vector<float>>(extremes_);
}

} // namespace cordage::objects
