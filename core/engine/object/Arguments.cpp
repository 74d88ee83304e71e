#include "core/engine/object/Arguments.h"

#include "core/engine/object/Class.h"
#include "core/message/Text.h"

#include <algorithm>
#include <fmt/format.h>

namespace cordage {
namespace {

/// How many atoms the flag at the front takes up, itself included; 0 if there is no declared flag there.
std::size_t flagLength(const Class& declaration, AtomSpan atoms) {
    for (const FlagSpec& flag : declaration.flags)
        if (atomAt(atoms, 0).is(flag.usage.substr(0, flag.usage.find(' '))))
            return std::min(atoms.size(), static_cast<std::size_t>(std::ranges::count(flag.usage, ' ')) + 1);
    return 0;
}

} // namespace

std::optional<AtomSpan> Setup::flag(std::string_view flagName) const {
    for (AtomSpan rest = flags; const std::size_t length = flagLength(declaration, rest); rest = rest.subspan(length))
        if (rest[0].is(flagName))
            return rest.subspan(1, length - 1);
    return std::nullopt;
}

void takeArguments(Setup& setup, AtomSpan words) {
    std::size_t flagWords = 0;
    while (const std::size_t length = flagLength(setup.declaration, words.subspan(flagWords)))
        flagWords += length;
    setup.flags = words.first(flagWords);
    setup.arguments = words.subspan(flagWords);

    const std::vector<ArgumentSpec>& declared = setup.declaration.arguments;
    for (std::size_t index = 0; index < declared.size() && setup.has(index); ++index) {
        const ArgumentSpec& spec = declared[index];
        const Atom& atom = setup.arguments[index];
        if (spec.type == Arg::Rest)
            break;
        // A `$1` that was not supplied is 0, so 0 has to pass for the empty symbol.
        const bool fits = spec.type == Arg::Number   ? atom.isNumber()
                          : spec.type == Arg::Symbol ? atom.isSymbol() || atom == Atom(0)
                                                     : true;
        if (!fits)
            throw BadArguments(fmt::format("argument {} ({}) must be a {}, not '{}'", index + 1, spec.name,
                                           spec.type == Arg::Number ? "number" : "symbol", formatAtom(atom)));
    }
}

Atoms parseArguments(std::string_view text) {
    Atoms words = parseAtoms(text);
    for (Atom& word : words)
        word = word.isNumber() ? word : Symbol(plainText(word));
    return words;
}

} // namespace cordage
