#include "core/io/sound/UnfinishedSound.h"

#include <algorithm>
#include <array>
#include <ios>
#include <string>

namespace cordage {
namespace {

constexpr int mostChunks = 100;

struct ChunkHead {
    static constexpr std::int64_t bytes = 8;
    std::string tag;
    std::int64_t size = 0;
};

/// The tag is empty past the end of the file.
ChunkHead chunkHeadAt(std::streambuf& file, std::int64_t position, bool bigEndian) {
    std::array<char, ChunkHead::bytes> bytes{};
    if (file.pubseekpos(position) < 0 || file.sgetn(bytes.data(), ChunkHead::bytes) != ChunkHead::bytes)
        return {};
    ChunkHead head{{bytes.data(), 4}};
    for (std::size_t index = 0; index < 4; ++index)
        head.size = head.size << 8 | static_cast<unsigned char>(bytes[bigEndian ? 4 + index : 7 - index]);
    return head;
}

bool isChunkAt(std::streambuf& file, std::int64_t position, std::int64_t length, bool bigEndian) {
    const ChunkHead head = chunkHeadAt(file, position, bigEndian);
    return !head.tag.empty() && std::ranges::all_of(head.tag, [](char c) { return c >= ' ' && c <= '~'; }) &&
           position + ChunkHead::bytes + head.size <= length;
}

} // namespace

std::optional<UnfinishedSound> UnfinishedSound::findIn(std::streambuf& file, std::int64_t length) try {
    const ChunkHead form = chunkHeadAt(file, 0, false);
    if (form.tag == "caff")
        return findInCaf(file, length);
    const bool isAiff = form.tag == "FORM";
    if (!isAiff && form.tag != "RIFF")
        return std::nullopt;
    // In AIFF, an offset and a block size come before the samples.
    const std::int64_t emptySize = isAiff ? 8 : 0;
    std::int64_t position = 12;
    for (int chunks = 0; chunks < mostChunks && position < length; ++chunks) {
        const ChunkHead head = chunkHeadAt(file, position, isAiff);
        if (head.tag == (isAiff ? "SSND" : "data")) {
            const std::int64_t samplesAt = position + ChunkHead::bytes + emptySize;
            if (head.size > emptySize || samplesAt >= length || isChunkAt(file, samplesAt, length, isAiff))
                break;
            return UnfinishedSound(position + 4, {isAiff ? '\x7F' : '\xFF', '\xFF', '\xFF', '\xFF'});
        }
        position += ChunkHead::bytes + head.size + head.size % 2;
    }
    return std::nullopt;
} catch (const std::ios::failure&) {
    return std::nullopt; // reading the file in earnest will meet the fault again, and report it
}

std::optional<UnfinishedSound> UnfinishedSound::findInCaf(std::streambuf& file, std::int64_t length) {
    constexpr std::int64_t headBytes = 12;
    std::int64_t position = 8;
    for (int chunks = 0; chunks < mostChunks && position + headBytes <= length; ++chunks) {
        // A size has 64 bits, so it is read in halves.
        const ChunkHead head = chunkHeadAt(file, position, true);
        const auto size = static_cast<std::uint64_t>(head.size) << 32 |
                          static_cast<std::uint64_t>(chunkHeadAt(file, position + 4, true).size);
        const auto room = static_cast<std::uint64_t>(length - position - headBytes);
        if (size <= room) {
            position += headBytes + static_cast<std::int64_t>(size);
            continue;
        }
        if (head.tag != "data")
            break;
        std::string trueSize;
        for (int shift = 56; shift >= 0; shift -= 8)
            trueSize += static_cast<char>(room >> shift);
        return UnfinishedSound(position + 4, trueSize);
    }
    return std::nullopt;
}

void UnfinishedSound::mend(std::int64_t position, std::span<char> bytes) const {
    for (std::int64_t offset = sizeAt_ - position; const char byte : size_) {
        if (offset >= 0 && offset < std::ssize(bytes))
            bytes[static_cast<std::size_t>(offset)] = byte;
        ++offset;
    }
}

} // namespace cordage
