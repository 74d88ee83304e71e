#include "objects/delays/DelayLine.h"

#include "core/dsp/Format.h"
#include "core/dsp/Vector.h"

#include <algorithm>

namespace cordage::objects {

DelayLine::DelayLine(int length, int blockSize)
    : size_(static_cast<std::size_t>((length + 3 + blockSize) / blockSize * blockSize)), end_(size_),
      samples_(size_ + guard) {}

void DelayLine::clear() {
    std::fill_n(samples_.data(), size_ + guard, 0.0F);
}

void DelayLine::write(std::span<const float> block) {
    const std::size_t first = end_ == size_ ? 0 : end_;
    dsp::copyFlushed({samples_.data() + first, block.size()}, block);
    if (first < guard)
        std::copy_n(samples_.data(), guard, samples_.data() + size_);
    end_ = first + block.size();
    prefetchFrom(end_);
}

void DelayLine::read(std::span<float> out, int age) const {
    const auto back = std::min(static_cast<std::size_t>(age), size_);
    std::size_t first = back <= end_ ? end_ - back : end_ + size_ - back;
    while (!out.empty()) {
        const std::size_t count = std::min(out.size(), size_ - first);
        std::copy_n(&samples()[first], count, out.data());
        out = out.subspan(count);
        first = first + count == size_ ? 0 : first + count;
    }
    prefetchFrom(first);
}

/// Many lines together outgrow the cache, and are more streams than the processor will follow by itself.
void DelayLine::prefetchFrom(std::size_t first) const {
    constexpr std::size_t samplesInCacheLine = 16;
    for (std::size_t ahead = 0; ahead <= dsp::tickSize; ahead += samplesInCacheLine)
        __builtin_prefetch(&samples()[std::min(first + ahead, size_)]);
}

} // namespace cordage::objects
