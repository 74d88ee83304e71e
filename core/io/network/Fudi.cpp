#include "core/io/network/Fudi.h"

#include "core/message/Text.h"

#include <algorithm>
#include <cmath>

namespace cordage {

std::string formatFudi(AtomSpan message) {
    std::string text;
    for (const Atom& atom : message) {
        if (&atom != message.data())
            text += ' ';
        text += formatAtom(atom, std::trunc(atom.number()) == atom.number() ? Digits::All : Digits::Six);
    }
    return text;
}

std::size_t finishedFudiLength(std::string_view stream) {
    std::size_t length = 0;
    for (std::size_t index = 0; index < stream.size(); ++index) {
        if (stream[index] == '\\')
            ++index;
        else if (stream[index] == ';')
            length = index + 1;
    }
    return length;
}

FudiMessages parseFudi(std::string_view text) {
    FudiMessages result;
    const Atoms atoms = parseAtoms(text);
    for (auto first = atoms.begin(); first != atoms.end();) {
        const auto end = std::find_if(first, atoms.end(), [](const Atom& atom) { return atom.isSeparator(); });
        if (!std::all_of(first, end, [](const Atom& atom) { return atom.isNumber() || atom.isSymbol(); }))
            result.hadDollar = true;
        else if (first != end)
            result.messages.emplace_back(first, end);
        first = end == atoms.end() ? end : end + 1;
    }
    return result;
}

} // namespace cordage
