#include "core/engine/compiled/CompiledObjects.h"

#include "core/engine/Trust.h"
#include "core/engine/canvas/Scope.h"
#include "core/engine/compiled/CompiledObjectFile.h"
#include "core/engine/object/Registry.h"
#include "core/engine/object/Setup.h"
#include "core/patch/PatchFile.h"
#include "core/patch/SearchPath.h"

#include <fmt/format.h>

#include <map>

namespace cordage {
namespace {

namespace fs = std::filesystem;

/// For native code that came with a patch, and not from the user's own folders.
void requireTrust(const Scope& scope, const fs::path& compiled) {
    if (!scope.permissions->isTrusted)
        throw BadArguments(fmt::format("{} is native code that came with the patch, and is not loaded{}",
                                       compiled.string(), askForTrust(scope)));
}

/// By the object's name. Of two with one name, that in the earlier folder counts.
std::map<std::string, fs::path> compiledObjectFilesIn(const std::vector<std::string>& folders) {
    std::map<std::string, fs::path> files;
    for (const std::string& folder : folders) {
        std::error_code error;
        for (fs::directory_iterator entry(folder, error), end; entry != end; entry.increment(error))
            if (entry->path().native().ends_with(compiledObjectSuffix))
                files.try_emplace(entry->path().stem().stem().string(), entry->path());
    }
    return files;
}

} // namespace

std::vector<std::string> userFolders(Engine& engine) {
    std::vector<std::string> folders = engine.settings().searchPaths;
    const std::set<std::string>& added = engine.service<FoldersFromPatches>().folders;
    std::erase_if(folders, [&](const std::string& folder) { return added.contains(folder); });
    return folders;
}

const Class* findCompiledObject(const Scope& scope, Symbol name) {
    const std::string fileName = name.string().append(compiledObjectSuffix);
    const std::optional<fs::path> nearest = scope.searchPath().findFile(fileName);
    if (!nearest)
        return nullptr;
    // A name with a folder in it can lead out of the user's folders.
    if (fileName.find('/') == std::string::npos) {
        const std::vector<std::string> own = userFolders(scope.engine);
        if (const auto file = SearchPath{{own.begin(), own.end()}}.findFile(fileName))
            return &loadCompiledObject(*file);
    }
    requireTrust(scope, *nearest);
    return &loadCompiledObject(*nearest);
}

ObjectListing listObjects(const Registry& builtins, const std::vector<std::string>& folders) {
    ObjectListing list;
    for (const auto& builtin : builtins.classes())
        if (!builtin->isHidden)
            list.classes.push_back(builtin.get());
    for (const auto& [name, file] : compiledObjectFilesIn(folders)) {
        if (const Class* builtin = builtins.find(name); builtin != nullptr && !builtin->isAddition) {
            list.refusals.push_back(
                fmt::format("the compiled object '{}' ({}) has the name of one of Pd's objects", name, file.string()));
            continue;
        }
        try {
            const Class& compiled = loadCompiledObject(file);
            std::erase_if(list.classes, [&](const Class* shadowed) { return shadowed->name == compiled.name; });
            list.classes.push_back(&compiled);
        } catch (const FileError& refusal) {
            list.refusals.emplace_back(refusal.what());
        }
    }
    return list;
}

} // namespace cordage
