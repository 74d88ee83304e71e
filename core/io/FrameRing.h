#pragma once

#include <algorithm>
#include <atomic>
#include <span>
#include <vector>

namespace cordage {

/// Carries interleaved frames from one thread to one other, with no lock and no copy.
class FrameRing {
public:
    FrameRing(std::size_t frames, std::size_t channels)
        : samples_(frames * channels), capacity_(frames), channels_(channels) {}

    std::size_t channels() const { return channels_; }
    std::size_t capacity() const { return capacity_; }
    std::size_t filled() const { return written_ - read_; }
    std::size_t room() const { return capacity_ - filled(); }

    // Each span stops where the ring wraps round, so there may be more once it has been used up.
    std::span<float> toWrite() { return stretch(written_, room()); }
    void wrote(std::size_t frames) { written_ += frames; }
    std::span<const float> toRead() { return stretch(read_, filled()); }
    void read(std::size_t frames) { read_ += frames; }

private:
    std::span<float> stretch(std::size_t position, std::size_t frames) {
        position %= capacity_;
        return std::span(samples_).subspan(position * channels_, std::min(frames, capacity_ - position) * channels_);
    }

    std::vector<float> samples_;
    std::size_t capacity_;
    std::size_t channels_;
    std::atomic<std::size_t> written_ = 0;
    std::atomic<std::size_t> read_ = 0;
};

} // namespace cordage
