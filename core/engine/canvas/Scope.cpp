#include "core/engine/canvas/Scope.h"

#include "core/engine/Engine.h"
#include "core/message/Text.h"
#include "core/patch/SearchPath.h"

#include <algorithm>
#include <cstdlib>

namespace cordage {

namespace fs = std::filesystem;

std::string Scope::folder() const {
    return fs::path(file).parent_path().string();
}

void Scope::declare(AtomSpan flags) {
    const auto addIfPresent = [this](const fs::path& candidate) {
        std::error_code ignored;
        const std::string path = candidate.lexically_normal().string();
        if (!fs::is_directory(path, ignored))
            return false;
        if (std::ranges::find(declaredPaths, path) == declaredPaths.end())
            declaredPaths.push_back(path);
        return true;
    };
    for (std::size_t index = 0; index + 1 < flags.size(); index += 2) {
        const std::string name = plainText(dollars().expand(flags[index + 1]));
        const bool isPath = flags[index].is("-path");
        if (!isPath && !flags[index].is("-stdpath"))
            continue;
        if (isPath && addIfPresent(resolve(name)))
            continue;
        // A library that is not beside the patch may be installed in one of the user's folders.
        for (const std::string& userFolder : engine.settings().searchPaths)
            if (addIfPresent(fs::absolute(fs::path(userFolder) / name)))
                break;
    }
}

SearchPath Scope::searchPath() const {
    SearchPath path;
    for (const Scope* scope = this; scope != nullptr; scope = scope->parent)
        path.folders.insert(path.folders.end(), scope->declaredPaths.begin(), scope->declaredPaths.end());
    path.folders.emplace_back(folder());
    const std::vector<std::string>& userFolders = engine.settings().searchPaths;
    path.folders.insert(path.folders.end(), userFolders.begin(), userFolders.end());
    return path;
}

std::optional<std::string> Scope::findFile(std::string_view name) const {
    if (const auto found = searchPath().findFile(name))
        return found->string();
    return std::nullopt;
}

std::string Scope::resolve(std::string_view name) const {
    const char* home = std::getenv("HOME");
    if (home != nullptr && (name == "~" || name.starts_with("~/")))
        return home + std::string(name.substr(1));
    return (fs::path(folder()) / name).string();
}

} // namespace cordage
