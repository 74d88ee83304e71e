#pragma once

#include <string_view>

namespace cordage::formula {

struct Token {
    enum class Kind { End, Integer, Real, Name, Text, Port, Punctuation };

    Kind kind = Kind::End;
    /// As written, but without the quotes of a text.
    std::string_view text{};
    std::size_t offset = 0;
    double number = 0;

    bool is(std::string_view punctuation) const { return kind == Kind::Punctuation && text == punctuation; }
};

/// Cuts source text into the tokens of C, and ports such as `$f1`. Throws SyntaxError.
class Lexer {
public:
    explicit Lexer(std::string_view source) : source_(source) { take(); }

    const Token& peek() const { return next_; }
    Token take();
    /// Takes the next token if it is this one.
    bool accept(std::string_view punctuation);
    void expect(std::string_view punctuation);
    /// Throws an error that says what should have come instead of the next token.
    [[noreturn]] void expected(std::string_view what) const;

private:
    Token scan();
    Token scanNumber();
    Token cut(Token::Kind kind, std::size_t length);

    std::string_view source_;
    std::size_t position_ = 0;
    Token next_;
};

} // namespace cordage::formula
