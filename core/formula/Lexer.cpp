#include "core/formula/Lexer.h"

#include "core/formula/Formula.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

namespace cordage::formula {
namespace {

constexpr std::array<std::string_view, 8> twoCharacterMarks{"<<", ">>", "<=", ">=", "==", "!=", "&&", "||"};
constexpr std::string_view oneCharacterMarks = "+-*/%<>=!~&|^()[],;";
constexpr std::array<std::string_view, 17> programMarks{
    "<<=", ">>=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "++", "--", "{", "}", "?", ":", "#"};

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
    if (!ready_.empty())
        return std::exchange(next_, ready_[std::min(position_++, ready_.size() - 1)]);
    const bool startsLine = skipSpace();
    Token token = scan();
    token.startsLine = startsLine;
    return std::exchange(next_, token);
}

bool Lexer::skipSpace() {
    const bool isProgram = syntax_ == Syntax::Program;
    bool endedLine = false;
    while (position_ < source_.size()) {
        const std::string_view rest = source_.substr(position_);
        if (std::string_view(" \t\r\n").find(rest[0]) != std::string_view::npos) {
            endedLine = endedLine || rest[0] == '\n';
            ++position_;
        } else if (isProgram && rest.starts_with("\\\n")) {
            position_ += 2;
        } else if (isProgram && rest.starts_with("//")) {
            position_ += std::min(rest.find('\n'), rest.size());
        } else if (isProgram && rest.starts_with("/*")) {
            const std::size_t close = rest.find("*/", 2);
            if (close == std::string_view::npos)
                throw SyntaxError(position_, "this comment is never closed");
            position_ += close + 2;
        } else {
            break;
        }
    }
    return endedLine;
}

std::string_view Lexer::subject() const {
    return syntax_ == Syntax::Program ? "program" : "formula";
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
                                        ? fmt::format("expected {}, but the {} ends", what, subject())
                                        : fmt::format("expected {}, but found '{}'", what, next_.text));
}

Token Lexer::cut(Token::Kind kind, std::size_t length) {
    const Token token{.kind = kind, .text = source_.substr(position_, length), .offset = position_};
    position_ += length;
    return token;
}

Token Lexer::scan() {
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
    if (syntax_ == Syntax::Program)
        for (const std::string_view mark : programMarks)
            if (rest.starts_with(mark))
                return cut(Token::Kind::Punctuation, mark.size());
    if (std::ranges::count(twoCharacterMarks, rest.substr(0, 2)) != 0)
        return cut(Token::Kind::Punctuation, 2);
    if (oneCharacterMarks.find(rest[0]) == std::string_view::npos)
        throw SyntaxError(position_, fmt::format("'{}' has no meaning in a {}", rest[0], subject()));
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
