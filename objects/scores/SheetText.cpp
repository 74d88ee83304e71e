#include "objects/scores/SheetText.h"

#include "core/message/Text.h"
#include "core/patch/TextFile.h"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace cordage::objects {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view noBreakSpace = "\xC2\xA0";
constexpr std::string_view narrowSpace = "\xE2\x80\xAF";

/// Nothing if the bytes are not in that encoding.
std::optional<std::string> toUtf8(std::string bytes, const std::string& encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        throw std::runtime_error(
            fmt::format("'{}' is no known encoding; try one such as CP1250 or SHIFT_JIS", encoding));
    const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
    std::string text(4 * bytes.size(), '\0');
    char* in = bytes.data();
    char* out = text.data();
    std::size_t inLeft = bytes.size();
    std::size_t outLeft = text.size();
    if (iconv(converter, &in, &inLeft, &out, &outLeft) == static_cast<std::size_t>(-1))
        return std::nullopt;
    text.resize(text.size() - outLeft);
    return text;
}

std::string_view trimmedCell(std::string_view cell) {
    for (std::size_t before = 0; before != cell.size();) {
        before = cell.size();
        for (const std::string_view space :
             {" "sv, "\t"sv, "\n"sv, noBreakSpace, "\xE2\x80\x8B"sv, "\xEF\xBB\xBF"sv, "\x1A"sv}) {
            cell.remove_prefix(cell.starts_with(space) ? space.size() : 0);
            cell.remove_suffix(cell.ends_with(space) ? space.size() : 0);
        }
    }
    return cell;
}

/// Reads from after an opening quote to after the closing one. Returns false if there is none.
bool takeQuoted(std::string_view& text, std::string& cell) {
    for (std::size_t quote = 0; (quote = text.find('"')) != std::string_view::npos;) {
        cell += text.substr(0, quote);
        text.remove_prefix(quote + 1);
        if (!text.starts_with('"'))
            return true;
        cell += '"';
        text.remove_prefix(1);
    }
    return false;
}

bool dropFirst(std::string_view& text, std::initializer_list<std::string_view> choices) {
    const auto* found = std::ranges::find_if(choices, [&](std::string_view each) { return text.starts_with(each); });
    text.remove_prefix(found != choices.end() ? found->size() : 0);
    return found != choices.end();
}

bool dropLast(std::string_view& text, std::initializer_list<std::string_view> choices) {
    const auto* found = std::ranges::find_if(choices, [&](std::string_view each) { return text.ends_with(each); });
    text.remove_suffix(found != choices.end() ? found->size() : 0);
    return found != choices.end();
}

std::string_view takeDigits(std::string_view& text) {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(digits.size());
    return digits;
}

} // namespace

std::string decodeSheet(std::string_view bytes, const std::string& encoding, std::vector<std::string>& warnings) {
    if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0"))
        throw std::runtime_error("this is a workbook or an archive; save the sheet as CSV");
    const bool isWide = bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") ||
                        bytes.substr(0, 4).find('\0') != std::string_view::npos;
    std::optional<std::string> converted;
    if (!encoding.empty()) {
        if (converted = toUtf8(std::string(bytes), encoding); !converted)
            throw std::runtime_error(fmt::format("the text is not in {}", encoding));
    } else if (!isWide && !toUtf8(std::string(bytes), "UTF-8")) {
        if (converted = toUtf8(std::string(bytes), "CP1252"); !converted)
            throw std::runtime_error(
                "the text is in neither UTF-8 nor Windows-1252; name its code page with -encoding");
        warnings.emplace_back("the text is not UTF-8, and was read as Windows-1252; -encoding names another code page");
    }
    std::string text = decodeText(converted ? *converted : bytes);
    if (text.find('\0') != std::string::npos)
        throw std::runtime_error("this is not text, or is in an encoding that -encoding must name");
    return text;
}

SheetRows splitSheet(std::string_view text, char separator, std::size_t mostRows) {
    const std::string ends = separator == ' ' ? " \t\n" : std::string{separator, '\n'};
    const auto skipSpaces = [&] {
        text.remove_prefix(std::min(text.size(), text.find_first_not_of(separator == '\t' ? " " : " \t")));
    };
    SheetRows result;
    for (int line = 1; !text.empty() && result.rows.size() < mostRows; ++line) {
        SheetRow row{line};
        if (text.starts_with("# "))
            text.remove_prefix(std::min(text.size(), text.find('\n')));
        for (bool hasMore = true; hasMore;) {
            std::string cell;
            skipSpaces();
            if (dropFirst(text, {"\"", "=\""}) && !takeQuoted(text, cell)) {
                result.openQuoteLine = line;
                return result;
            }
            line += static_cast<int>(std::ranges::count(cell, '\n'));
            const std::size_t end = std::min(text.size(), text.find_first_of(ends));
            cell += text.substr(0, end);
            row.cells.emplace_back(trimmedCell(cell));
            hasMore = end < text.size() && text[end] != '\n';
            text.remove_prefix(std::min(text.size(), end + 1));
        }
        row.written = row.cells.size();
        while (!row.cells.empty() && row.cells.back().empty())
            row.cells.pop_back();
        if (!row.cells.empty())
            result.rows.push_back(std::move(row));
    }
    return result;
}

std::optional<double> cellNumber(std::string_view cell, char decimalMark) {
    const std::initializer_list<std::string_view> currencies{"$", "€", "£", "¥"};
    const std::initializer_list<std::string_view> minuses{"-", "−", "–"};
    dropFirst(cell, {"'"}); // how a spreadsheet is told to leave a cell as typed
    const bool isBracketed = cell.starts_with('(') && dropLast(cell, {")"}) && dropFirst(cell, {"("});
    bool isNegative = isBracketed || dropFirst(cell, minuses);
    const bool isPercent = dropLast(cell, {"%"});
    if (!dropFirst(cell, currencies))
        dropLast(cell, currencies);
    cell = trimmedCell(cell);
    dropLast(cell, {narrowSpace});
    isNegative = isNegative || (!dropFirst(cell, {"+"}) && (dropFirst(cell, minuses) || dropLast(cell, {"-"})));

    std::string plain(takeDigits(cell));
    const bool mayGroup = !plain.empty() && plain.size() <= 3 && plain[0] != '0';
    while (mayGroup && dropFirst(cell, {decimalMark == '.' ? "," : ".", " ", "'", "’", noBreakSpace, narrowSpace})) {
        const std::string_view group = takeDigits(cell);
        if (group.size() != 3)
            return std::nullopt;
        plain += group;
    }
    if (dropFirst(cell, {std::string_view(&decimalMark, 1)}))
        plain.append(".").append(takeDigits(cell));
    if (!cell.empty() && cell[0] != 'e' && cell[0] != 'E')
        return std::nullopt;
    const auto number = parseNumber(plain.append(cell));
    if (!number || !std::isfinite(*number))
        return std::nullopt;
    return (isNegative ? -*number : *number) / (isPercent ? 100 : 1);
}

bool isMissingCell(std::string_view cell) {
    constexpr std::array words{""sv,    "-"sv,    "–"sv,   "—"sv,   "."sv,    ".."sv,   "?"sv,    "NA"sv,     "N/A"sv,
                               "n/a"sv, "#N/A"sv, "NaN"sv, "nan"sv, "null"sv, "NULL"sv, "None"sv, "#DIV/0!"sv};
    return std::ranges::find(words, cell) != words.end();
}

} // namespace cordage::objects
