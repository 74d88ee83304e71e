#include "core/formula/Lexer.h"

#include "core/formula/Formula.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

namespace cordage::formula {
namespace {

constexpr std::array<std::string_view, 8> twoCharacterMarks{"<<", ">>", "<=", ">=", "==", "!=", "&&", "||"};
constexpr std::string_view oneCharacterMarks = "+-*/%<>=!~&|^()[],;";

bool isDigit(char character) {
    return character >= '0' && character <= '9';
}

/// Every byte of a character beyond ASCII counts as a letter.
bool isLetter(char character) {
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') || character == '_' ||
           static_cast<unsigned char>(character) > 127;
}

std::size_t wordLength(std::string_view text) {
    const auto* end = std::ranges::find_if(text, [](char each) { return !isLetter(each) && !isDigit(each); });
    return static_cast<std::size_t>(end - text.begin());
}

} // namespace

Token Lexer::take() {
    return std::exchange(next_, scan());
}

bool Lexer::accept(std::string_view punctuation) {
    if (!next_.is(punctuation))
        return false;
    take();
    return true;
}

void Lexer::expect(std::string_view punctuation) {
    if (!accept(punctuation))
        expected(fmt::format("'{}'", punctuation));
}

void Lexer::expected(std::string_view what) const {
    throw SyntaxError(next_.offset, next_.kind == Token::Kind::End
                                        ? fmt::format("expected {}, but the formula ends", what)
                                        : fmt::format("expected {}, but found '{}'", what, next_.text));
}

Token Lexer::cut(Token::Kind kind, std::size_t length) {
    const Token token{.kind = kind, .text = source_.substr(position_, length), .offset = position_};
    position_ += length;
    return token;
}

Token Lexer::scan() {
    position_ = std::min(source_.find_first_not_of(" \t\r\n", position_), source_.size());
    const std::string_view rest = source_.substr(position_);
    if (rest.empty())
        return cut(Token::Kind::End, 0);
    if (isDigit(rest[0]) || (rest[0] == '.' && rest.size() > 1 && isDigit(rest[1])))
        return scanNumber();
    if (isLetter(rest[0]))
        return cut(Token::Kind::Name, wordLength(rest));
    if (rest[0] == '$')
        return cut(Token::Kind::Port, 1 + wordLength(rest.substr(1)));
    if (rest[0] == '"') {
        const std::size_t close = rest.find('"', 1);
        if (close == std::string_view::npos)
            throw SyntaxError(position_, "this quotation mark is never closed");
        Token token = cut(Token::Kind::Text, close + 1);
        token.text = rest.substr(1, close - 1);
        return token;
    }
    if (std::ranges::count(twoCharacterMarks, rest.substr(0, 2)) != 0)
        return cut(Token::Kind::Punctuation, 2);
    if (oneCharacterMarks.find(rest[0]) == std::string_view::npos)
        throw SyntaxError(position_, fmt::format("'{}' has no meaning in a formula", rest[0]));
    return cut(Token::Kind::Punctuation, 1);
}

Token Lexer::scanNumber() {
    const std::string_view rest = source_.substr(position_);
    const bool isHexadecimal = rest.size() > 2 && (rest.starts_with("0x") || rest.starts_with("0X"));
    double number = 0;
    const char* end = rest.data() + rest.size();
    const auto result = isHexadecimal ? std::from_chars(rest.data() + 2, end, number, std::chars_format::hex)
                                      : std::from_chars(rest.data(), end, number);
    if (result.ec != std::errc())
        throw SyntaxError(position_, "this number cannot be represented");

    Token token = cut(Token::Kind::Integer, static_cast<std::size_t>(result.ptr - rest.data()));
    token.number = number;
    if (token.text.find_first_of(isHexadecimal ? ".pP" : ".eE") != std::string_view::npos)
        token.kind = Token::Kind::Real;
    return token;
}

} // namespace cordage::formula
