#include "objects/text/AtomFile.h"

#include "core/engine/Trust.h"
#include "core/engine/canvas/Canvas.h"
#include "core/message/Text.h"
#include "core/patch/TextFile.h"

#include <algorithm>

namespace cordage::objects {

std::optional<Atoms> readAtomFile(const Object& user, Symbol name, bool rowsAreLines) {
    const auto file = user.canvas().scope().findFile(name.text());
    if (!file) {
        user.error("cannot find the file '{}'", name.text());
        return std::nullopt;
    }
    try {
        std::string text = readTextFile(*file);
        if (rowsAreLines)
            std::ranges::replace(text, '\n', ';');
        return parseAtoms(text);
    } catch (const FileError& failure) {
        user.error("{}", failure.what());
        return std::nullopt;
    }
}

void writeFileFor(const Object& user, Symbol name, std::string_view text) {
    if (name.empty())
        return user.error("'write' needs the name of a file");
    const std::string file = user.canvas().scope().resolve(name.text());
    try {
        if (mayAccess(user, file))
            writeTextFile(file, text);
    } catch (const FileError& failure) {
        user.error("{}", failure.what());
    }
}

} // namespace cordage::objects
