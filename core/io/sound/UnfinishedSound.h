#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <streambuf>
#include <string>

namespace cordage {

/// A recorder that dies leaves a WAVE or AIFF header which says that there are no samples, and libsndfile believes it.
/// It does cut a size that is too large down to what the file holds, so that is what it is shown. In a CAF file
/// it refuses such a size, and is shown the true one.
class UnfinishedSound {
public:
    /// Nothing for any other file. It moves the stream's position.
    static std::optional<UnfinishedSound> findIn(std::streambuf& file, std::int64_t length);

    /// For bytes that have been read from `position`.
    void mend(std::int64_t position, std::span<char> bytes) const;

private:
    UnfinishedSound(std::int64_t sizeAt, std::string size) : sizeAt_(sizeAt), size_(std::move(size)) {}
    static std::optional<UnfinishedSound> findInCaf(std::streambuf& file, std::int64_t length);

    std::int64_t sizeAt_;
    std::string size_;
};

} // namespace cordage
