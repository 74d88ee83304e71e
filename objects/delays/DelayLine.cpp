#include "objects/delays/DelayLine.h"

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
}

void DelayLine::read(std::span<float> out, int age) const {
    const auto back = std::min(static_cast<std::size_t>(age), size_);
    std::size_t first = back <= end_ ? end_ - back : end_ + size_ - back;
    while (!out.empty()) {
        const std::size_t count = std::min(out.size(), size_ - first);
        std::copy_n(&samples()[first], count, out.data());
        out = out.subspan(count);
        first = 0;
    }
}

} // namespace cordage::objects
