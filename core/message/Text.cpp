#include "core/message/Text.h"

#include <array>
#include <charconv>
#include <limits>

namespace cordage {
namespace {

bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

bool isSpace(char c) {
    return c == ' ' || c == '\t' || c == '\n' || c == '\r';
}

bool endsWord(char c) {
    return isSpace(c) || c == ';' || c == ',';
}

bool startsVariable(std::string_view text, std::size_t at) {
    return text[at] == '$' && at + 1 < text.size() && isDigit(text[at + 1]);
}

Atom readWord(std::string_view text, std::size_t& at) {
    std::string word;
    bool escaped = false;
    bool hasVariable = false;
    for (; at < text.size() && !endsWord(text[at]); ++at) {
        if (text[at] == '\\') {
            escaped = true;
            if (++at == text.size())
                break;
        } else if (startsVariable(text, at)) {
            hasVariable = true;
        }
        word += text[at];
    }
    if (hasVariable) {
        int index = 0;
        const char* end = word.data() + word.size();
        const auto parsed = std::from_chars(word.data() + 1, end, index);
        const bool alone = startsVariable(word, 0) && parsed.ptr == end && parsed.ec == std::errc();
        return alone ? Atom::dollar(index) : Atom::dollarSymbol(Symbol(word));
    }
    if (const auto number = escaped ? std::nullopt : parseNumber(word))
        return *number;
    return Symbol(word);
}

std::string escape(std::string_view word, bool variablesAreLive) {
    std::string text;
    for (std::size_t at = 0; at < word.size(); ++at) {
        if (endsWord(word[at]) || word[at] == '\\' || (!variablesAreLive && startsVariable(word, at)))
            text += '\\';
        text += word[at];
    }
    return text;
}

} // namespace

std::optional<double> parseNumber(std::string_view word) {
    const bool negative = word.starts_with('-');
    const std::string_view magnitude = word.substr(negative ? 1 : 0);
    if (magnitude.empty() || !(isDigit(magnitude[0]) || magnitude[0] == '.'))
        return std::nullopt;
    double value = 0;
    const auto [end, error] = std::from_chars(magnitude.data(), magnitude.data() + magnitude.size(), value);
    if (error == std::errc::invalid_argument || end != magnitude.data() + magnitude.size())
        return std::nullopt;
    if (error == std::errc::result_out_of_range)
        value = magnitude.find('-') == std::string_view::npos ? std::numeric_limits<double>::infinity() : 0;
    return negative ? -value : value;
}

Atoms parseAtoms(std::string_view text) {
    Atoms atoms;
    for (std::size_t at = 0; at < text.size();) {
        if (!endsWord(text[at]))
            atoms.push_back(readWord(text, at));
        else if (const char c = text[at++]; !isSpace(c))
            atoms.push_back(c == ';' ? Atom::semicolon() : Atom::comma());
    }
    return atoms;
}

std::string formatNumber(double number, Digits digits) {
    std::array<char, 32> text{};
    char* const end = text.data() + text.size();
    const bool whole = number > -1e15 && number < 1e15 && number == static_cast<double>(static_cast<long long>(number));
    const auto written = digits == Digits::Six ? std::to_chars(text.data(), end, number, std::chars_format::general, 6)
                         : whole               ? std::to_chars(text.data(), end, number, std::chars_format::fixed)
                                               : std::to_chars(text.data(), end, number, std::chars_format::general);
    return {text.data(), written.ptr};
}

std::string formatAtom(const Atom& atom, Digits digits) {
    switch (atom.kind()) {
    case Atom::Kind::Number: return formatNumber(atom.number(), digits);
    case Atom::Kind::Symbol: {
        // Text that is meant to be read back must keep the symbol 12 apart from the number.
        const bool looksNumeric = digits == Digits::All && parseNumber(atom.symbol().text());
        return (looksNumeric ? "\\" : "") + escape(atom.symbol().text(), false);
    }
    case Atom::Kind::DollarSymbol: return escape(atom.dollarPattern().text(), true);
    default: return plainText(atom);
    }
}

std::string formatAtoms(AtomSpan atoms, Digits digits) {
    std::string text;
    for (const Atom& atom : atoms) {
        if (&atom != atoms.data() && !atom.isSeparator())
            text += ' ';
        text += formatAtom(atom, digits);
    }
    return text;
}

std::string plainText(const Atom& atom) {
    switch (atom.kind()) {
    case Atom::Kind::Number: return formatNumber(atom.number());
    case Atom::Kind::Symbol: return atom.symbol().string();
    case Atom::Kind::Pointer: return "(pointer)";
    case Atom::Kind::Semicolon: return ";";
    case Atom::Kind::Comma: return ",";
    case Atom::Kind::Dollar: return '$' + std::to_string(atom.dollarIndex());
    case Atom::Kind::DollarSymbol: return atom.dollarPattern().string();
    }
    return {};
}

std::string formatMessage(const Message& message) {
    const Message shown = message.selector == selectors::list ? Message::simplest(message.arguments) : message;
    const Atom first = atomAt(shown.arguments, 0);
    if (shown.selector == selectors::bang)
        return "bang";
    if (shown.selector == selectors::number || shown.selector == selectors::pointer)
        return formatAtom(first);
    if (shown.selector == selectors::symbol)
        return "symbol " + formatAtom(first.symbol());
    std::string text = shown.selector == selectors::list && first.isNumber() ? "" : shown.selector.string();
    for (const Atom& atom : shown.arguments)
        text += (text.empty() && &atom == shown.arguments.data() ? "" : " ") + formatAtom(atom);
    return text;
}

} // namespace cordage
