#include "core/patch/pd/PdTokens.h"

#include "core/message/Text.h"

#include <algorithm>
#include <cmath>

namespace cordage::pd {
namespace {

bool isBlank(char c) {
    return c == ' ' || c == '\n' || c == '\t' || c == '\r';
}

bool isSeparator(char c) {
    return c == ';' || c == ',';
}

bool breaksWord(char c) {
    return c <= ';' && (isBlank(c) || isSeparator(c));
}

std::string unescape(std::string_view word) {
    std::string plain;
    for (std::size_t at = 0; at < word.size(); ++at)
        plain += word[at] == '\\' && at + 1 < word.size() ? word[++at] : word[at];
    return plain;
}

void appendEscapedWord(std::string& text, const std::string& word) {
    if (parseNumber(word))
        text += '\\';
    for (std::size_t at = 0; at < word.size(); ++at) {
        if (word[at] == '\\' && at + 1 < word.size())
            text += word[at++];
        else if (word[at] == '\\' || breaksWord(word[at]))
            text += '\\';
        text += word[at];
    }
}

void appendTokenFromWord(std::string& tokens, std::string_view word) {
    if (word.starts_with('\\') && parseNumber(word.substr(1))) {
        tokens += word;
        return;
    }
    for (std::size_t at = 0; at < word.size(); ++at) {
        if (word[at] == '\\') {
            if (++at == word.size())
                return;
            // Blanks are looked for only in the first decoding, and so are separators within a longer word.
            const bool once = isBlank(word[at]) || (isSeparator(word[at]) && word.size() > 2);
            tokens += once ? "\\" : "\\\\\\";
        } else if (word[at] == '$') {
            tokens += '\\';
        }
        tokens += word[at];
    }
}

} // namespace

char readMessage(std::string_view text, std::size_t& at, std::vector<std::string_view>& tokens) {
    tokens.clear();
    std::size_t next = at;
    char ending = 0;
    while (next < text.size() && ending == 0) {
        const std::size_t start = next;
        while (next < text.size() && !breaksWord(text[next]))
            next += text[next] == '\\' && next + 1 < text.size() ? 2U : 1U;
        if (next > start)
            tokens.emplace_back(text.data() + start, next - start);
        if (next < text.size() && isSeparator(text[next++]))
            ending = text[next - 1];
    }
    at = next;
    return ending;
}

std::string_view tokenAt(Tokens tokens, std::size_t index) {
    return index < tokens.size() ? tokens[index] : std::string_view();
}

Tokens tokensAfter(Tokens tokens, std::size_t count) {
    return tokens.subspan(std::min(count, tokens.size()));
}

double numberAt(Tokens tokens, std::size_t index) {
    // Nearly every number in a file is a short whole one, and those are read several times faster here.
    const std::string_view token = tokenAt(tokens, index);
    int whole = 0;
    for (const char c : token) {
        if (c < '0' || c > '9' || token.size() > 9)
            return parseNumber(token).value_or(0);
        whole = whole * 10 + (c - '0');
    }
    return whole;
}

std::string numberToken(double number) {
    if (std::isinf(number))
        return number > 0 ? "1e+999" : "-1e+999";
    return formatNumber(std::isnan(number) ? 0 : number, Digits::All);
}

std::string textFromTokens(Tokens tokens) {
    std::string text;
    for (const std::string_view token : tokens) {
        if (token == "\\;" || token == "\\,") {
            text += token[1];
            continue;
        }
        if (!text.empty())
            text += ' ';
        if (token.find('\\') == std::string_view::npos)
            text += token;
        else
            appendEscapedWord(text, unescape(token));
    }
    return text;
}

std::string tokensFromText(std::string_view text) {
    std::string tokens;
    std::vector<std::string_view> words;
    for (std::size_t at = 0; at < text.size();) {
        const char ending = readMessage(text, at, words);
        for (const std::string_view word : words) {
            appendTokenFromWord(tokens, word);
            tokens += ' ';
        }
        if (ending != 0)
            tokens += {'\\', ending, ' '};
    }
    if (!tokens.empty())
        tokens.pop_back();
    return tokens;
}

std::string nameFromToken(std::string_view token) {
    return unescape(unescape(token));
}

std::string tokenFromName(std::string_view name) {
    std::string token;
    for (const char c : name) {
        if (c == '\\' || (isSeparator(c) && name.size() == 1))
            token += "\\\\\\";
        else if (breaksWord(c) || c == '$')
            token += '\\';
        token += c;
    }
    return token;
}

std::string tokensFromAtoms(AtomSpan atoms) {
    std::string tokens;
    for (const Atom& atom : atoms) {
        const bool isWord = atom.isSymbol() || atom.isNumber();
        tokens += isWord ? formatAtom(atom, Digits::All) : tokensFromText(formatAtom(atom));
        tokens += ' ';
    }
    return tokens;
}

std::vector<std::string_view> splitTokens(std::string_view joined) {
    std::vector<std::string_view> tokens;
    std::size_t at = 0;
    readMessage(joined, at, tokens);
    return tokens;
}

} // namespace cordage::pd
