#include "objects/formula/Formulas.h"

#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/message/Text.h"
#include "objects/Families.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <map>

namespace cordage::objects {
namespace {

struct ParsedFormulas : Service {
    std::map<std::pair<formula::Dialect, std::string>, formula::Formula> bySource;
};

/// A number that stands alone has lost its spelling, so it is an integer if Pd would print it as one: `2.0` is, and
/// `1000000` is not. Unlike in Pd, it keeps all its digits.
std::string spellingOf(double number) {
    const auto looksWhole = [](const std::string& text) { return text.find_first_of(".e") == std::string::npos; };
    std::string text = formatNumber(number, Digits::All);
    return looksWhole(text) && !looksWhole(formatNumber(number)) ? text + '.' : text;
}

std::string sourceOf(AtomSpan atoms) {
    std::string source;
    for (const Atom& atom : atoms) {
        if (!source.empty() && !atom.isSeparator())
            source += ' ';
        source += atom.isNumber() ? spellingOf(atom.number()) : plainText(atom);
    }
    return source;
}

} // namespace

TextPosition positionIn(std::string_view text, std::size_t offset) {
    TextPosition position;
    for (const char byte : text.substr(0, offset)) {
        if (byte == '\n')
            position = {position.line + 1, 1};
        else if ((static_cast<unsigned char>(byte) & 0xC0U) != 0x80U)
            ++position.column;
    }
    return position;
}

const formula::Formula& formulaOf(const Setup& setup, formula::Dialect dialect) {
    auto& known = setup.canvas.engine().service<ParsedFormulas>().bySource;
    const std::pair key{dialect, sourceOf(setup.arguments)};
    if (const auto found = known.find(key); found != known.end())
        return found->second;
    try {
        return known.emplace(key, formula::parse(key.second, dialect)).first->second;
    } catch (const formula::SyntaxError& fault) {
        const std::string before = setup.name.string() + ' ' + key.second.substr(0, fault.offset());
        throw BadArguments(fmt::format("column {}: {}", positionIn(before, before.size()).column, fault.what()));
    }
}

std::vector<std::size_t> inletLayoutOf(const formula::Formula& formula) {
    using enum formula::Input::Kind;
    std::vector<std::size_t> layout;
    for (const formula::Input& input : formula.inputs)
        layout.push_back(input.kind == Signal ? SignalInlet : input.kind == Text ? SymbolInlet : NumberInlet);
    layout.front() = FirstInlet;
    return layout;
}

double inletValue(const formula::Input& input, double number) {
    return input.kind == formula::Input::Kind::Integer ? std::trunc(number) + 0.0 : number;
}

void addFormulas(Registry& registry) {
    registry.beginFamily("formula");
    addExpr(registry);
    addSignalExprs(registry);
    addFilterProgram(registry);
}

} // namespace cordage::objects
