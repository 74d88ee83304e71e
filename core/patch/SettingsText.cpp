#include "core/patch/SettingsText.h"

#include <algorithm>
#include <charconv>

namespace cordage {
namespace {

constexpr std::string_view blanks = " \t";

std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

/// Takes one entry or heading, without its comment. Quotes and backslashes carry it past the end of a line.
std::string_view takeLine(std::string_view& text) {
    std::size_t end = 0;
    for (bool isQuoted = false; end < text.size(); ++end) {
        if (text[end] == '\\')
            end += text.substr(end + 1).starts_with("\r\n") ? 2U : 1U;
        else if (text[end] == '"')
            isQuoted = !isQuoted;
        else if (!isQuoted && (text[end] == ';' || text[end] == '\n' || text[end] == '\r'))
            break;
    }
    const std::string_view line = text.substr(0, end);
    text.remove_prefix(std::min(text.find_first_of("\r\n", end), text.size() - 1) + 1);
    return trimmed(line);
}

void appendUtf8(std::string& text, unsigned code) {
    const unsigned following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    const unsigned lead = following == 0 ? 0 : 0xFF80U >> following;
    text += static_cast<char>(lead | code >> (6 * following));
    for (unsigned left = following; left-- > 0;)
        text += static_cast<char>(0x80U | (code >> (6 * left) & 0x3FU));
}

unsigned takeNumber(std::string_view& text, int base) {
    unsigned number = 0;
    const char* end = std::from_chars(text.data(), text.data() + text.size(), number, base).ptr;
    text.remove_prefix(static_cast<std::size_t>(end - text.data()));
    return number & 0xFFFFU;
}

/// Takes what follows a backslash. Numbers are units of UTF-16.
void takeEscape(std::string_view& text, std::string& item) {
    constexpr std::string_view letters = "abfnrtv\"?'\\";
    constexpr std::string_view meanings = "\a\b\f\n\r\t\v\"?'\\";
    if (text.empty())
        return;
    const char first = text.front();
    if (first >= '0' && first <= '7')
        return appendUtf8(item, takeNumber(text, 8));
    text.remove_prefix(text.starts_with("\r\n") ? 2 : 1);
    if (const std::size_t letter = letters.find(first); letter != std::string_view::npos)
        item += meanings[letter];
    if (first != 'x')
        return;
    unsigned code = takeNumber(text, 16);
    if ((code & 0xFC00U) == 0xD800U && text.starts_with("\\x")) {
        text.remove_prefix(2);
        code = 0x10000U + ((code & 0x3FFU) << 10U) + (takeNumber(text, 16) & 0x3FFU);
    }
    appendUtf8(item, code);
}

/// Takes the text up to a comma. Blanks at its ends count only if they are quoted.
std::string takeItem(std::string_view& text) {
    std::string item;
    std::size_t length = 0;
    for (bool isQuoted = false, skipsBlanks = true; !text.empty() && (isQuoted || text.front() != ',');) {
        const char next = text.front();
        text.remove_prefix(1);
        const bool isLooseBlank = !isQuoted && blanks.find(next) != std::string_view::npos;
        if (isLooseBlank && skipsBlanks)
            continue;
        if (next == '"')
            isQuoted = !isQuoted;
        else if (next == '\\')
            takeEscape(text, item);
        else
            item += next;
        skipsBlanks = next == '"';
        length = isLooseBlank ? length : item.size();
    }
    return item.substr(0, length);
}

std::vector<std::string> parseList(std::string_view text) {
    // An empty list is written so, and a string's own first @ is doubled.
    if (text == "@Invalid()")
        return {};
    std::vector<std::string> items;
    for (;; text.remove_prefix(1)) {
        const std::string item = takeItem(text);
        items.push_back(item.substr(item.starts_with("@@") ? 1 : 0));
        if (text.empty())
            return items;
    }
}

} // namespace

std::optional<std::vector<std::string>> readSettingsList(std::string_view text, std::string_view key) {
    if (constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF"; text.starts_with(byteOrderMark))
        text.remove_prefix(byteOrderMark.size());
    std::optional<std::vector<std::string>> list;
    std::string section;
    while (!text.empty()) {
        const std::string_view line = takeLine(text);
        if (line.starts_with('[')) {
            section = trimmed(line.substr(1, line.find(']') - 1));
        } else if (const std::size_t equals = line.find('='); equals != std::string_view::npos) {
            if (section + '/' + std::string(trimmed(line.substr(0, equals))) == key)
                list = parseList(trimmed(line.substr(equals + 1)));
        }
    }
    return list;
}

} // namespace cordage
