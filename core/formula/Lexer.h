#pragma once

#include <span>
#include <string_view>

namespace cordage::formula {

struct Token {
    enum class Kind { End, Integer, Real, Name, Text, Port, Punctuation };

    Kind kind = Kind::End;
    /// As written, but without the quotes of a text.
    std::string_view text{};
    std::size_t offset = 0;
    double number = 0;
    bool startsLine = false;

    bool is(std::string_view punctuation) const { return kind == Kind::Punctuation && text == punctuation; }
};

/// Cuts source text into the tokens of C, and ports such as `$f1`. Throws SyntaxError.
class Lexer {
public:
    /// A program also has comments, continued lines, and the marks of statements and directives.
    enum class Syntax { Formula, Program };

    explicit Lexer(std::string_view source, Syntax syntax = Syntax::Formula) : source_(source), syntax_(syntax) {
        take();
        next_.startsLine = true;
    }
    /// Goes through a program that has been cut up before. The last token must be the end.
    explicit Lexer(std::span<const Token> tokens) : ready_(tokens), syntax_(Syntax::Program) { take(); }

    const Token& peek() const { return next_; }
    Token take();
    /// Takes the next token if it is this one.
    bool accept(std::string_view punctuation);
    void expect(std::string_view punctuation);
    /// Throws an error that says what should have come instead of the next token.
    [[noreturn]] void expected(std::string_view what) const;
    /// What errors call the text.
    std::string_view subject() const;

private:
    /// Returns whether it passed the end of a line.
    bool skipSpace();
    Token scan();
    Token scanNumber();
    Token cut(Token::Kind kind, std::size_t length);

    std::string_view source_;
    std::span<const Token> ready_;
    Syntax syntax_;
    std::size_t position_ = 0;
    Token next_;
};

} // namespace cordage::formula
