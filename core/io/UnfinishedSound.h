#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <streambuf>

namespace cordage {

/// A recorder that dies leaves a WAVE or AIFF header which says that there are no samples, and libsndfile believes it.
/// It does cut a size that is too large down to what the file holds, so that is what it is shown.
class UnfinishedSound {
public:
    /// Nothing for any other file. It moves the stream's position.
    static std::optional<UnfinishedSound> findIn(std::streambuf& file, std::int64_t length);

    /// For bytes that have been read from `position`.
    void mend(std::int64_t position, std::span<char> bytes) const;

private:
    UnfinishedSound(std::int64_t sizeAt, std::array<char, 4> size) : sizeAt_(sizeAt), size_(size) {}

    std::int64_t sizeAt_;
    std::array<char, 4> size_;
};

} // namespace cordage
