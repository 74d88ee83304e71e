#include "core/engine/files/Collect.h"

#include "core/engine/canvas/Abstractions.h"
#include "core/engine/canvas/Scope.h"
#include "core/engine/files/NamedFiles.h"
#include "core/engine/hosts/SilentHost.h"
#include "core/patch/PatchFile.h"

#include <fmt/format.h>

namespace cordage {

namespace fs = std::filesystem;

Collection collectPatch(const Patch& patch, const fs::path& file, const fs::path& folder, const Registry& registry,
                        std::vector<std::string> searchPaths) try {
    if (fs::exists(folder) && !fs::is_empty(folder))
        throw FileError(fmt::format("{}: a patch can be collected only into a new or empty folder", folder.string()));
    SilentHost host; // the engine only lends its rules for searching
    Engine engine(registry, host, {.searchPaths = std::move(searchPaths)});
    const fs::path source = fs::absolute(file).lexically_normal();
    const fs::path name = source.filename().string() + (source.has_extension() ? "" : ".json");
    Scope scope{.engine = engine, .file = source.string(), .permissions = nullptr};
    applyDeclarations(scope, patch);
    NamedFiles named = findNamedFiles(patch, scope, name, AbsoluteNames::Include);

    fs::create_directories(folder);
    savePatch(named.rewritten ? *named.rewritten : patch, folder / name);
    for (const auto& [place, each] : named.files) {
        fs::create_directories((folder / place).parent_path());
        if (each.rewritten)
            savePatch(*each.rewritten, folder / place);
        else
            fs::copy_file(each.origin, folder / place);
    }
    return {folder / name, named.files.size(), std::move(named.warnings)};
} catch (const fs::filesystem_error& error) {
    const fs::path& culprit = error.path2().empty() ? error.path1() : error.path2();
    throw FileError(fmt::format("{}: {}", culprit.string(), error.code().message()));
}

} // namespace cordage
