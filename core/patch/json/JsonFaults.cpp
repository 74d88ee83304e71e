#include "core/patch/json/JsonFaults.h"

#include "core/patch/TextFile.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>

namespace cordage {
namespace {

constexpr std::string_view spaces = " \t\n";
constexpr std::string_view wordEnds = " \t\n,:[]{}\"";
constexpr std::size_t none = std::string_view::npos;

struct Rewording {
    std::string_view complaint;
    std::string_view cause;
};

/// For faults inside a string, where nothing that stands near them means anything.
constexpr std::array stringFaults{
    Rewording{"missing closing quote", "the file ends inside a string, so it may have been cut short"},
    Rewording{"U+000A", R"(a string has no closing quotation mark on its line; a line break in one is written \n)"},
    Rewording{"control character", R"(a string holds a tab or another control character; a tab is written \t)"},
    Rewording{"invalid string", R"(a backslash in a string must be doubled, as in "\\;" or "C:\\sounds")"},
};

constexpr std::array orderFaults{
    Rewording{"expected end of input", "more follows the brace that closes the patch"},
    Rewording{"; expected ':'", "a colon is missing after a key"},
    Rewording{"unexpected '}'; expected ']'", "a list that begins with [ is closed by }"},
    Rewording{"unexpected ']'; expected '}'", "an object that begins with { is closed by ]"},
    Rewording{"unexpected ':'", "a colon is out of place; a bracket or a brace may be missing before it"},
    Rewording{"; expected ']'", "a comma is missing between two values"},
    Rewording{"; expected '}'", "a comma is missing, or a quotation mark inside a string has no backslash before it"},
    Rewording{"unexpected number literal; expected string", "a number stands in place of a key; decimals take a point"},
    Rewording{"expected string literal", "a key in double quotation marks should stand here"},
    Rewording{"unexpected", "a value is missing"},
};

/// The run of characters that holds the one at `offset`, or ends just before it.
std::string_view wordAt(std::string_view text, std::size_t offset) {
    constexpr std::size_t longest = 40;
    const std::size_t before = offset > 0 ? text.find_last_of(wordEnds, offset - 1) : none;
    const std::size_t first = before == none ? 0 : before + 1;
    return text.substr(first, std::min(text.find_first_of(wordEnds, offset) - first, longest));
}

std::string explainWord(std::string_view word) {
    if (word.find("//") != none || word.find("/*") != none || word.starts_with('#'))
        return "it cannot have comments; use a box of the type \"comment\"";
    for (const std::string_view quote : {"'", "‘", "“", "”", "„"})
        if (word.starts_with(quote))
            return fmt::format("strings and keys take straight double quotation marks, not {}", quote);
    if (word.starts_with("\xC2\xA0"))
        return "a no-break space stands here, as text from a web page often has; use a plain one";
    if (word.starts_with("```"))
        return "it is wrapped in Markdown; delete the lines that begin with ```";
    if (word.find_first_of("+-.0123456789") == 0 || word == "NaN" || word == "Infinity")
        return fmt::format("{} is no number that it allows; write one as 0.5, -3 or 1e6", decodeText(word));
    return fmt::format("{} needs double quotation marks; only true, false and null go without", decodeText(word));
}

} // namespace

JsonFault explainJsonFault(std::string_view text, std::size_t offset, std::string_view complaint) {
    if (const std::size_t marker = text.starts_with("<<<<<<<") ? 0 : text.find("\n<<<<<<<"); marker != none)
        return {marker + 1, std::string(mergeConflict)};
    const auto invalid = [](std::size_t place, std::string_view cause) {
        return JsonFault{place, fmt::format("not valid JSON: {}", cause)};
    };
    complaint = complaint.substr(0, complaint.find("; last read"));
    const auto says = [&](std::string_view words) { return complaint.find(words) != none; };

    for (const Rewording& fault : stringFaults)
        if (says(fault.complaint))
            return invalid(offset, fault.cause);
    if (text.find_first_not_of(spaces) == none)
        return invalid(0, "the file is empty");
    if (offset >= text.size())
        return invalid(offset, "the file ends before its last bracket or brace, so it may have been cut short");
    const std::string_view word = wordAt(text, offset);
    if (word.starts_with("=======") || word.starts_with(">>>>>>>"))
        return {offset, std::string(mergeConflict)};
    if (text[offset] == '\0')
        return invalid(offset, "it has a zero byte, so it is damaged or is not text");
    const bool hasLeadingZero = says("unexpected number") && word.size() > 1 && word[0] == '0' && word[1] != '.';
    if (says("invalid literal") || says("invalid number") || says("number overflow") || hasLeadingZero)
        return invalid(offset, explainWord(word));
    const std::size_t previous = offset > 0 ? text.find_last_not_of(spaces, offset - 1) : none;
    if (previous != none && text[previous] == ',' && (text[offset] == ']' || text[offset] == '}'))
        return invalid(previous, fmt::format("a trailing comma stands before {}; delete it", text[offset]));
    for (const Rewording& fault : orderFaults)
        if (says(fault.complaint))
            return invalid(offset, fault.cause);
    return invalid(offset, decodeText(complaint));
}

} // namespace cordage
