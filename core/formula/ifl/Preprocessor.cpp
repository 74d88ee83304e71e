#include "core/formula/ifl/Preprocessor.h"

#include "core/formula/Parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace cordage::formula::ifl {
namespace {

/// How many tokens expansion may handle, which bounds its time as well as its result.
constexpr std::size_t mostTokens = 200'000;

struct Macro {
    bool takesArguments = false;
    std::unordered_map<std::string_view, std::size_t> parameters;
    std::vector<Token> body;
    bool isExpanding = false;
};

struct Piece {
    Token token{};
    /// A macro's name that was met inside that macro, and so stays a name for good.
    bool isSpent = false;
    /// Not a token, but the mark at which this macro's expansion is over.
    Macro* ends = nullptr;
};
using Pieces = std::vector<Piece>;

class Preprocessor {
public:
    explicit Preprocessor(std::string_view source) : lexer_(source, Lexer::Syntax::Program) {}

    std::vector<Token> run() {
        std::vector<Token> tokens;
        while (!atEnd()) {
            if (atDirective())
                directive();
            else
                for (const Piece& piece : expand(textUpToDirective(), 0))
                    tokens.push_back(piece.token);
        }
        tokens.push_back(lexer_.peek());
        return tokens;
    }

private:
    bool atEnd() const { return lexer_.peek().kind == Token::Kind::End; }
    bool atLineEnd() const { return atEnd() || lexer_.peek().startsLine; }
    bool atDirective() const { return lexer_.peek().is("#") && lexer_.peek().startsLine; }

    Pieces textUpToDirective() {
        Pieces text;
        for (bool inCommand = false; !atEnd() && !atDirective();) {
            const Token token = lexer_.take();
            text.push_back({token});
            inCommand = (inCommand && !token.is(";")) || token.text == "tap" || token.text == "param";
            if (inCommand && (atLineEnd() || lexer_.peek().is("}"))) {
                text.push_back({{Token::Kind::Punctuation, ";", token.offset + token.text.size()}});
                inCommand = false;
            }
        }
        return text;
    }

    Token nameAfter(const Token& before) {
        if (atLineEnd() || lexer_.peek().kind != Token::Kind::Name)
            throw SyntaxError(before.offset, fmt::format("a name must follow '{}'", before.text));
        return lexer_.take();
    }

    void directive() {
        const Token word = nameAfter(lexer_.take());
        if (word.text != "define")
            throw SyntaxError(word.offset, fmt::format("the only directive is #define, not #{}", word.text));
        const Token name = nameAfter(word);
        Macro macro;
        macro.takesArguments = lexer_.peek().is("(") && lexer_.peek().offset == name.offset + name.text.size();
        if (macro.takesArguments) {
            for (Token before = lexer_.take(); !before.is("(") || !lexer_.peek().is(")"); before = lexer_.take()) {
                const Token parameter = nameAfter(before);
                if (!macro.parameters.emplace(parameter.text, macro.parameters.size()).second)
                    throw SyntaxError(parameter.offset, fmt::format("'{}' is named twice", parameter.text));
                if (!lexer_.peek().is(","))
                    break;
            }
            lexer_.expect(")");
        }
        while (!atLineEnd())
            macro.body.push_back(lexer_.take());
        macros_[name.text] = std::move(macro);
    }

    void spend(std::size_t tokens, const Token& place) {
        spent_ += tokens;
        if (spent_ > mostTokens)
            throw SyntaxError(place.offset, "the program grows too long as its macros are expanded");
    }

    /// The next token of the input, which is kept back to front. Null at its end.
    static const Piece* peek(Pieces& input) {
        for (; !input.empty() && input.back().ends != nullptr; input.pop_back())
            input.back().ends->isExpanding = false;
        return input.empty() ? nullptr : &input.back();
    }

    Piece take(Pieces& input) {
        Piece piece = input.back();
        input.pop_back();
        spend(1, piece.token);
        if (const Macro* macro = macroOf(piece))
            piece.isSpent = macro->isExpanding;
        return piece;
    }

    Macro* macroOf(const Piece& piece) {
        if (piece.token.kind != Token::Kind::Name || piece.isSpent)
            return nullptr;
        const auto found = macros_.find(piece.token.text);
        return found != macros_.end() ? &found->second : nullptr;
    }

    Pieces expand(Pieces input, int depth) {
        std::ranges::reverse(input);
        Pieces output;
        while (peek(input) != nullptr) {
            const Piece piece = take(input);
            Macro* macro = macroOf(piece);
            if (macro == nullptr ||
                (macro->takesArguments && !(peek(input) != nullptr && input.back().token.is("(")))) {
                output.push_back(piece);
                continue;
            }
            if (depth >= maxNesting)
                throw SyntaxError(piece.token.offset, fmt::format("macros may nest only {} deep", maxNesting));
            std::vector<Pieces> arguments;
            if (macro->takesArguments)
                arguments = argumentsOf(piece.token, *macro, input);
            for (Pieces& argument : arguments)
                argument = expand(std::move(argument), depth + 1);
            substitute(piece.token, *macro, arguments, input);
        }
        return output;
    }

    std::vector<Pieces> argumentsOf(const Token& name, const Macro& macro, Pieces& input) {
        take(input);
        std::vector<Pieces> arguments(1);
        for (int open = 1;;) {
            if (peek(input) == nullptr)
                throw SyntaxError(name.offset, fmt::format("the bracket after '{}' is never closed", name.text));
            const Piece piece = take(input);
            open += piece.token.is("(") ? 1 : piece.token.is(")") ? -1 : 0;
            if (open == 0)
                break;
            if (open == 1 && piece.token.is(","))
                arguments.emplace_back();
            else
                arguments.back().push_back(piece);
        }
        const std::size_t wanted = macro.parameters.size();
        if (wanted == 0 && arguments.size() == 1 && arguments[0].empty())
            arguments.clear();
        if (arguments.size() != wanted)
            throw SyntaxError(name.offset, fmt::format("'{}' takes {} argument{}, not {}", name.text, wanted,
                                                       wanted == 1 ? "" : "s", arguments.size()));
        return arguments;
    }

    void substitute(const Token& use, Macro& macro, const std::vector<Pieces>& arguments, Pieces& input) {
        macro.isExpanding = true;
        input.push_back({.ends = &macro});
        spend(macro.body.size(), use);
        for (auto token = macro.body.rbegin(); token != macro.body.rend(); ++token) {
            if (const auto parameter = macro.parameters.find(token->text); parameter != macro.parameters.end()) {
                const Pieces& argument = arguments[parameter->second];
                spend(argument.size(), use);
                input.insert(input.end(), argument.rbegin(), argument.rend());
            } else {
                input.push_back({*token});
                input.back().token.offset = use.offset;
            }
        }
    }

    Lexer lexer_;
    std::unordered_map<std::string_view, Macro> macros_;
    std::size_t spent_ = 0;
};

} // namespace

std::vector<Token> preprocess(std::string_view source) {
    return Preprocessor(source).run();
}

} // namespace cordage::formula::ifl
