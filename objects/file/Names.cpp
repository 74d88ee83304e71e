#include "core/message/AtomBuffer.h"
#include "core/message/Text.h"
#include "objects/file/FileFamily.h"
#include "objects/file/FileObject.h"
#include "objects/patching/EnclosingScope.h"

#include <algorithm>

namespace cordage::objects {
namespace {

/// The functions of [file] that work on the text of a path, and never look at the disk.
class PathEditor : public FileObject {
public:
    using FileObject::FileObject;

    template <auto Edit>
    static Class declare(std::string_view name, std::string_view description, std::string_view left,
                         std::string_view right) {
        return begin(Declare<PathEditor>(name, description), "path", "The path. It need not exist.")
            .template on<Edit>("symbol", "The result is sent at once.")
            .outlet("result", left)
            .outlet("other", right);
    }

    static Class declareJoin() {
        return begin(Declare<PathEditor>("file join", "Makes a path from its components."), "components",
                     "Folders and a name, as symbols or numbers.")
            .on<&PathEditor::join>("list", "Is joined, with one slash between elements.")
            .outlet("path", "The path.")
            .outlet("unused", "Sends nothing.");
    }

    static Class declarePatchPath() {
        return begin(Declare<PathEditor>("file patchpath", "Makes a path start from the patch's folder."), "path",
                     "A relative path. Level 0 is this file, 1 the file that uses it, and so on.")
            .on<&PathEditor::fromPatch>("list path level", "Either may be left out; with no path, gives the folder.")
            .outlet("path", "An absolute path.")
            .outlet("unused", "Sends nothing.");
    }

    void split(Symbol name) {
        const std::string_view path = name.text();
        const Symbol slash("/");
        AtomBuffer parts;
        if (path.starts_with('/'))
            parts.append(slash);
        for (std::size_t start = 0; (start = path.find_first_not_of('/', start)) != std::string_view::npos;) {
            const std::size_t end = std::min(path.find('/', start), path.size());
            parts.append(Symbol(path.substr(start, end - start)));
            start = end;
        }
        if (path.empty() || path.ends_with('/'))
            outlet(1).send(slash);
        else
            outlet(1).bang();
        outlet(0).sendList(parts);
    }

    void splitName(Symbol name) {
        const std::size_t slash = name.text().rfind('/');
        if (slash == 0 || slash == std::string_view::npos)
            outlet(1).send(name);
        else if (slash + 1 == name.text().size())
            outlet(0).send(Symbol(name.text().substr(0, slash)));
        else
            sendHalves(name, slash);
    }

    void splitExtension(Symbol name) {
        const std::size_t dot = name.text().find_last_of("./");
        if (dot == std::string_view::npos || name.text()[dot] == '/' || dot + 1 == name.text().size())
            outlet(1).send(name);
        else
            sendHalves(name, dot);
    }

    void normalize(Symbol name) {
        const std::string path = std::filesystem::path(expand(name)).lexically_normal().generic_string();
        outlet().send(Symbol(path.empty() ? "." : path));
    }

    void tellIfAbsolute(Symbol name) { outlet().send(std::filesystem::path(expand(name)).is_absolute() ? 1.0 : 0.0); }

private:
    void sendHalves(Symbol name, std::size_t separator) {
        sendPair(Symbol(name.text().substr(0, separator)), Symbol(name.text().substr(separator + 1)));
    }

    void join(AtomSpan parts) {
        std::string path;
        for (const Atom& part : parts)
            path += (path.empty() ? "" : "/") + plainText(part);
        const auto repeats = std::ranges::unique(path, [](char a, char b) { return a == '/' && b == '/'; });
        path.erase(repeats.begin(), repeats.end());
        outlet().send(Symbol(path));
    }

    void fromPatch(AtomSpan arguments) {
        const Symbol name = atomAt(arguments, 0).symbol();
        const Scope& scope = enclosingScope(*this, arguments.empty() ? 0 : toInt(arguments.back().number()));
        outlet().send(Symbol(name.empty() ? scope.folder() : scope.resolve(name.text())));
    }
};

} // namespace

void addFileNames(Registry& registry) {
    registry.add(
        PathEditor::declare<&PathEditor::split>("file split", "Cuts a path at every slash.",
                                                "The components, as symbols. The first is / if the path is absolute.",
                                                "The symbol / if the path ends with one, or else a bang."));
    registry.add(PathEditor::declareJoin());
    registry.add(PathEditor::declare<&PathEditor::splitName>("file splitname", "Cuts a path at its last slash.",
                                                             "The folder and the name.", "A path with no folder."));
    registry.add(PathEditor::declare<&PathEditor::splitExtension>("file splitext", "Cuts the extension off a path.",
                                                                  "The rest of the path, and the extension.",
                                                                  "A path with no extension."));
    registry.add(PathEditor::declare<&PathEditor::normalize>(
        "file normalize", "Tidies a path: expands ~, and removes repeated slashes, . and ..", "The tidy path.",
        "Sends nothing."));
    registry.add(PathEditor::declare<&PathEditor::tellIfAbsolute>(
        "file isabsolute", "Tells whether a path starts from the root or from ~.", "1 or 0.", "Sends nothing."));
    registry.add(PathEditor::declarePatchPath());
}

} // namespace cordage::objects
