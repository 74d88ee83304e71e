#include "core/patch/TextFile.h"

#include <algorithm>

namespace cordage {
namespace {

void appendUtf8(std::string& text, char32_t code) {
    const int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    const char32_t lead = following == 0 ? 0 : 0xFF80U >> following;
    text += static_cast<char>(lead | code >> (6 * following));
    for (int rest = following; rest-- > 0;)
        text += static_cast<char>(0x80 | (code >> (6 * rest) & 0x3F));
}

char32_t byteAt(std::string_view bytes, std::size_t at) {
    return at < bytes.size() ? static_cast<unsigned char>(bytes[at]) : 0;
}

bool isSurrogate(char32_t code) {
    return code >= 0xD800 && code < 0xE000;
}

std::string fromUtf16(std::string_view bytes, bool bigEndian) {
    const auto unit = [&](std::size_t at) -> char32_t {
        return byteAt(bytes, at + (bigEndian ? 0 : 1)) << 8 | byteAt(bytes, at + (bigEndian ? 1 : 0));
    };
    std::string text;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        char32_t code = unit(at);
        if ((code & 0xFC00) == 0xD800 && (unit(at + 2) & 0xFC00) == 0xDC00) {
            at += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at) & 0x3FF));
        }
        appendUtf8(text, isSurrogate(code) ? 0xFFFD : code);
    }
    return text;
}

std::string fromUtf32(std::string_view bytes, bool bigEndian) {
    std::string text;
    for (std::size_t at = 0; at + 3 < bytes.size(); at += 4) {
        char32_t code = 0;
        for (std::size_t index = 0; index < 4; ++index)
            code = code << 8 | byteAt(bytes, at + (bigEndian ? index : 3 - index));
        appendUtf8(text, isSurrogate(code) || code > 0x10FFFF ? 0xFFFD : code);
    }
    return text;
}

/// Where Latin-1 has control characters that nobody types, Windows-1252 has the euro, dashes and quotation marks.
char32_t fromLatin1(char32_t byte) {
    constexpr std::u32string_view windows = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
    static_assert(windows.size() == 0x20);
    return byte >= 0x80 && byte < 0xA0 ? windows[byte - 0x80] : byte;
}

/// The length of the well-formed sequence of several bytes that begins `bytes`, or 0.
std::size_t utf8Length(std::string_view bytes) {
    const char32_t lead = byteAt(bytes, 0);
    if (lead < 0xC2 || lead > 0xF4)
        return 0;
    const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    char32_t code = lead & 0x7FU >> length;
    for (std::size_t at = 1; at < length; ++at) {
        if ((byteAt(bytes, at) & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (byteAt(bytes, at) & 0x3F);
    }
    const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
    return overlong || isSurrogate(code) || code > 0x10FFFF ? 0 : length;
}

std::string fromUtf8OrLatin1(std::string_view bytes) {
    if (bytes.starts_with("\xEF\xBB\xBF"))
        bytes.remove_prefix(3);
    if (bytes.ends_with('\x1A')) // how DOS ends a text
        bytes.remove_suffix(1);
    std::string text;
    text.reserve(bytes.size());
    for (;;) {
        const auto special = std::ranges::find_if(bytes, [](char c) { return c == '\r' || (c & 0x80) != 0; });
        text.append(bytes.begin(), special);
        bytes = {special, bytes.end()};
        if (bytes.empty())
            return text;
        std::size_t length = utf8Length(bytes);
        if (length > 0) {
            text += bytes.substr(0, length);
        } else {
            appendUtf8(text, bytes[0] == '\r' ? U'\n' : fromLatin1(byteAt(bytes, 0)));
            length = bytes.starts_with("\r\n") ? 2 : 1;
        }
        bytes.remove_prefix(length);
    }
}

} // namespace

std::string decodeText(std::string_view bytes) {
    using namespace std::string_view_literals;
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv))
        return fromUtf8OrLatin1(fromUtf32(bytes, bytes[0] == 0));
    // Without a mark, UTF-16 shows by a zero in every second byte of the first characters.
    const auto zerosAt = [&](std::size_t first) {
        return bytes.size() >= 4 && bytes[first] == 0 && bytes[first + 2] == 0 && bytes[1 - first] != 0;
    };
    const bool bigEndian = bytes.starts_with("\xFE\xFF") || zerosAt(0);
    if (bigEndian || bytes.starts_with("\xFF\xFE") || zerosAt(1))
        return fromUtf8OrLatin1(fromUtf16(bytes, bigEndian));
    return fromUtf8OrLatin1(bytes);
}

} // namespace cordage
