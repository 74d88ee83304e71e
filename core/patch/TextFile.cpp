#include "core/patch/TextFile.h"

#include "core/platform/ReplaceFile.h"

#include <array>
#include <cerrno>
#include <cstdio>
#include <fmt/format.h>

namespace cordage {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t largestText = std::uintmax_t{512} << 20;

struct StreamCloser {
    void operator()(std::FILE* stream) const { std::fclose(stream); }
};
using Stream = std::unique_ptr<std::FILE, StreamCloser>;

std::error_code lastSystemError() {
    return {errno, std::generic_category()};
}

[[noreturn]] void failOnFile(const fs::path& file, std::string_view action, std::error_code cause) {
    throw FileError(fmt::format("{}: cannot be {}: {}", file.string(), action, cause.message()));
}

bool writeAll(const Stream& stream, std::string_view text) {
    return stream && (text.empty() || std::fwrite(text.data(), text.size(), 1, stream.get()) == 1) &&
           std::fflush(stream.get()) == 0;
}

} // namespace

std::string readTextFile(const fs::path& file) {
    if (std::error_code error; fs::is_character_file(file, error) || fs::is_block_file(file, error))
        throw FileError(fmt::format("{}: cannot be read: it is a device", file.string()));
    const Stream stream(std::fopen(file.c_str(), "rb"));
    if (!stream)
        failOnFile(file, "read", lastSystemError());
    std::string bytes;
    const auto checkSize = [&](std::uintmax_t size) {
        if (size > largestText)
            throw FileError(
                fmt::format("{}: a patch or a text may have {} MB at most", file.string(), largestText >> 20));
    };
    std::error_code unknownSize;
    if (const std::uintmax_t size = fs::file_size(file, unknownSize); !unknownSize) {
        checkSize(size);
        bytes.reserve(size);
    }
    std::array<char, 16384> chunk{};
    while (std::feof(stream.get()) == 0) {
        bytes.append(chunk.data(), std::fread(chunk.data(), 1, chunk.size(), stream.get()));
        if (std::ferror(stream.get()) != 0)
            failOnFile(file, "read", lastSystemError());
        checkSize(bytes.size()); // a pipe has no size beforehand
    }
    return decodeText(bytes);
}

void writeTextFile(const fs::path& file, std::string_view text) {
    std::error_code absent;
    const fs::file_status old = fs::status(file, absent);
    if (fs::exists(old) && !fs::is_regular_file(old)) {
        // A pipe or a terminal is written to, never replaced.
        const Stream stream(std::fopen(file.c_str(), "wb"));
        if (!writeAll(stream, text))
            failOnFile(file, "written", lastSystemError());
    } else {
        replaceFile(file, text);
    }
}

} // namespace cordage
