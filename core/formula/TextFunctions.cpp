#include "core/formula/TextFunctions.h"

#include "core/message/Atom.h"

#include <algorithm>
#include <array>
#include <fmt/core.h>

namespace cordage::formula {
namespace {

using Operands = TextFunction::Operands;

/// A count that is missing, or negative, sets no limit.
std::size_t limitOf(double count) {
    return count >= 0 ? std::min(static_cast<std::size_t>(toInt(count)), maxTextLength) : maxTextLength;
}

std::size_t widthOf(double width) {
    return width >= 1 ? limitOf(width) : 1;
}

void appendText(std::string& out, std::string_view text) {
    out.append(text.substr(0, maxTextLength - out.size()));
}

template <class... Values>
double appendFormatted(std::string& out, fmt::format_string<Values...> form, Values... values) {
    std::array<char, maxTextLength> room; // NOLINT(cppcoreguidelines-pro-type-member-init): about to be written
    const char* end = fmt::vformat_to_n(room.data(), room.size(), form, fmt::make_format_args(values...)).out;
    appendText(out, {room.data(), end});
    return 0;
}

double symbolOfText(const Operands& in, std::string& out) {
    const std::string_view text = in.first.substr(0, limitOf(in.x));
    out.append(in.y >= 1 ? limitOf(in.y) - std::min(limitOf(in.y), text.size()) : 0, ' ');
    appendText(out, text);
    return 0;
}

double symbolOfInteger(const Operands& in, std::string& out) {
    appendFormatted(out, "{:0{}.0f}", in.x + 0.0, widthOf(in.y) + (in.x < 0 ? 1 : 0));
    out.insert(0, widthOf(in.z) - std::min(widthOf(in.z), out.size()), ' ');
    return 0;
}

double symbolOfReal(const Operands& in, std::string& out) {
    constexpr std::size_t mostDecimals = 40;
    return in.y >= 0 ? appendFormatted(out, "{:{}.{}f}", in.x, widthOf(in.z), std::min(limitOf(in.y), mostDecimals))
                     : appendFormatted(out, "{:{}g}", in.x, widthOf(in.z));
}

char lowerCase(char letter) {
    return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

char upperCase(char letter) {
    return letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
}

char sameCase(char letter) {
    return letter;
}

template <char (*Convert)(char)> double changeCase(const Operands& in, std::string& out) {
    appendText(out, in.first);
    for (char& letter : std::span(out).first(std::min(limitOf(in.x), out.size())))
        letter = Convert(letter);
    return 0;
}

/// As in C: the difference between the first bytes that differ.
template <char (*Convert)(char)> double compareTexts(const Operands& in, std::string& /*out*/) {
    const auto byte = [](std::string_view text, std::size_t index) {
        return index < text.size() ? static_cast<unsigned char>(Convert(text[index])) : 0;
    };
    const std::size_t length = std::min(limitOf(in.x), std::max(in.first.size(), in.second.size()));
    for (std::size_t index = 0; index < length; ++index)
        if (const int difference = byte(in.first, index) - byte(in.second, index); difference != 0)
            return difference;
    return 0;
}

double joinTexts(const Operands& in, std::string& out) {
    appendText(out, in.first);
    appendText(out, in.second.substr(0, limitOf(in.x)));
    return 0;
}

double textLength(const Operands& in, std::string& /*out*/) {
    return static_cast<double>(in.first.size());
}

double lengthWithin(const Operands& in, std::string& /*out*/) {
    return static_cast<double>(std::min(in.first.find_first_not_of(in.second), in.first.size()));
}

double lengthWithout(const Operands& in, std::string& /*out*/) {
    return static_cast<double>(std::min(in.first.find_first_of(in.second), in.first.size()));
}

double restFromAny(const Operands& in, std::string& out) {
    appendText(out, in.first.substr(static_cast<std::size_t>(lengthWithout(in, out))));
    return 0;
}

constexpr std::array textFunctionTable{
    TextFunction{"symbol", "t|nn", Type::Text, symbolOfText},
    TextFunction{"symbol", "i|nn", Type::Text, symbolOfInteger},
    TextFunction{"symbol", "n|nn", Type::Text, symbolOfReal},
    TextFunction{"tolower", "t", Type::Text, changeCase<lowerCase>},
    TextFunction{"tonlower", "tn", Type::Text, changeCase<lowerCase>},
    TextFunction{"toupper", "t", Type::Text, changeCase<upperCase>},
    TextFunction{"tonupper", "tn", Type::Text, changeCase<upperCase>},
    TextFunction{"strlen", "t", Type::Integer, textLength},
    TextFunction{"strcat", "t|t", Type::Text, joinTexts, true},
    TextFunction{"strncat", "ttn", Type::Text, joinTexts},
    TextFunction{"strcmp", "tt", Type::Integer, compareTexts<sameCase>},
    TextFunction{"strncmp", "ttn", Type::Integer, compareTexts<sameCase>},
    TextFunction{"strcasecmp", "tt", Type::Integer, compareTexts<lowerCase>},
    TextFunction{"strncasecmp", "ttn", Type::Integer, compareTexts<lowerCase>},
    TextFunction{"strpbrk", "tt", Type::Text, restFromAny},
    TextFunction{"strspn", "tt", Type::Integer, lengthWithin},
    TextFunction{"strcspn", "tt", Type::Integer, lengthWithout},
};

} // namespace

const TextFunction* findTextFunction(std::string_view name, Type first) {
    const std::string_view suitable = first == Type::Text ? "t" : first == Type::Integer ? "in" : "n";
    const TextFunction* found = nullptr;
    for (const TextFunction& function : textFunctionTable) {
        if (function.name != (name == "sym" ? "symbol" : name))
            continue;
        found = &function;
        if (suitable.find(function.parameters[0]) != std::string_view::npos)
            break;
    }
    return found;
}

} // namespace cordage::formula
