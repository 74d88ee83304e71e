#include "core/message/Dollars.h"

#include "core/message/Text.h"

#include <charconv>
#include <optional>

namespace cordage {
namespace {

std::optional<Atom> lookUp(const Dollars& dollars, std::size_t index, bool* missing) {
    if (index == 0)
        return dollars.zero;
    if (index <= dollars.arguments.size())
        return dollars.arguments[index - 1];
    if (missing != nullptr)
        *missing = true;
    return std::nullopt;
}

} // namespace

Atom Dollars::expand(const Atom& atom, bool* missing) const {
    if (atom.kind() == Atom::Kind::Dollar)
        return lookUp(*this, static_cast<std::size_t>(atom.dollarIndex()), missing).value_or(Atom());
    if (atom.kind() == Atom::Kind::DollarSymbol)
        return expandName(atom.dollarPattern().text(), missing);
    return atom;
}

Atoms Dollars::expand(AtomSpan atoms) const {
    Atoms expanded;
    expanded.reserve(atoms.size());
    for (const Atom& atom : atoms)
        expanded.push_back(expand(atom));
    return expanded;
}

Symbol Dollars::expandName(std::string_view pattern, bool* missing) const {
    thread_local std::string name; // keeps its capacity, so that a name seen before costs no allocation
    name.clear();
    const char* const end = pattern.data() + pattern.size();
    for (const char* at = pattern.data(); at != end;) {
        std::size_t index = 0;
        const auto [next, error] = std::from_chars(at + 1, end, index);
        const auto value = *at == '$' && error == std::errc() ? lookUp(*this, index, missing) : std::nullopt;
        if (!value)
            name += *at++;
        else if (at = next; value->isSymbol())
            name += value->symbol().text();
        else
            name += plainText(*value);
    }
    return Symbol(name);
}

} // namespace cordage
