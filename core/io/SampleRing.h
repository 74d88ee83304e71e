#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <span>

namespace cordage {

/// Carries samples from one writer to one reader without a lock. It owns nothing, so that its counters and samples can
/// lie in memory that two processes share.
class SampleRing {
public:
    struct Counters {
        alignas(64) std::atomic<std::uint64_t> written = 0;
        alignas(64) std::atomic<std::uint64_t> read = 0;
    };
    static_assert(std::atomic<std::uint64_t>::is_always_lock_free);

    SampleRing(Counters& counters, std::span<float> storage) : counters_(&counters), storage_(storage) {}

    std::size_t size() const {
        const std::uint64_t read = counters_->read.load(std::memory_order_acquire);
        return std::min<std::size_t>(counters_->written.load(std::memory_order_acquire) - read, storage_.size());
    }

    /// Writes all of the samples or, if they do not fit, none.
    bool write(std::span<const float> samples) {
        if (samples.empty() || samples.size() > storage_.size() - size())
            return samples.empty();
        const std::uint64_t written = counters_->written.load(std::memory_order_relaxed);
        const std::span<float> toEnd = storage_.subspan(written % storage_.size());
        const std::size_t first = std::min(samples.size(), toEnd.size());
        std::copy_n(samples.data(), first, toEnd.data());
        std::copy_n(samples.data() + first, samples.size() - first, storage_.data());
        counters_->written.store(written + samples.size(), std::memory_order_release);
        return true;
    }

    /// Returns how many samples there were to read.
    std::size_t read(std::span<float> samples) {
        const std::size_t count = std::min(samples.size(), size());
        if (count == 0)
            return 0;
        const std::span<float> toEnd = storage_.subspan(counters_->read.load() % storage_.size());
        const std::size_t first = std::min(count, toEnd.size());
        std::copy_n(toEnd.data(), first, samples.data());
        std::copy_n(storage_.data(), count - first, samples.data() + first);
        skip(count);
        return count;
    }

    /// For the reader. `count` must not be more than size().
    void skip(std::size_t count) { counters_->read.fetch_add(count, std::memory_order_release); }

private:
    Counters* counters_;
    std::span<float> storage_;
};

} // namespace cordage
