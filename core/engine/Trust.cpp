#include "core/engine/Trust.h"

#include "core/dsp/jit/CodeCache.h"
#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/compiled/CompiledObjectFile.h"
#include "core/engine/compiled/CompiledObjects.h"
#include "core/patch/SearchPath.h"
#include "core/platform/Installation.h"

#include <algorithm>
#include <fmt/format.h>

namespace cordage {
namespace {

namespace fs = std::filesystem;

/// Where the system would end up. Unlike weakly_canonical, it also follows a link to a file that is not there yet.
fs::path realPath(const fs::path& path, int& linksLeft) {
    std::error_code error;
    fs::path reached;
    for (const fs::path& part : fs::absolute(path, error)) {
        if (part == "..")
            reached = reached.parent_path();
        else if (part != "." && !part.empty())
            reached /= part;
        if (const fs::path target = fs::read_symlink(reached, error); !error && linksLeft-- > 0)
            reached = realPath(reached.parent_path() / target, linksLeft);
    }
    return reached;
}

fs::path realPath(const fs::path& path) {
    int linksLeft = 64; // more than the system follows
    return realPath(path, linksLeft);
}

bool isAtOrBelow(const fs::path& path, const fs::path& folder) {
    return !folder.empty() && std::ranges::mismatch(folder, path).in1 == folder.end();
}

bool isBelow(const fs::path& path, const fs::path& folder) {
    return path != folder && isAtOrBelow(path, folder);
}

/// A patch that lies in the home folder has no business with the settings there, many of which are programs.
bool isSettingBelow(const fs::path& path, const fs::path& folder) {
    const char* name = std::getenv("HOME");
    const fs::path home = name != nullptr ? realPath(name) : fs::path();
    return isAtOrBelow(home, folder) && isBelow(path, home) && path.lexically_relative(home).native().starts_with('.');
}

bool isCompiledObject(const fs::path& path) {
    return path.native().ends_with(compiledObjectSuffix);
}

/// What lies in these is run or believed without a question. Any of them may be in the temporary folder, or in a
/// patch's.
std::vector<fs::path> guardedFolders() {
    std::vector<fs::path> folders{dsp::jit::CodeCache().folder(), stateFolder(), engineLibrary().parent_path(),
                                  dataFolder() / "patches", dataFolder() / "abstractions"};
    for (const char* variable : {"XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"})
        if (const char* folder = std::getenv(variable); folder != nullptr && folder[0] == '/')
            folders.push_back(fs::path(folder) / "cordage");
    std::erase(folders, fs::path());
    return folders;
}

/// Whether the way to `folder` goes through `entry`, so that whoever replaces the one decides what is in the other.
bool leadsTo(const fs::path& entry, const fs::path& folder) {
    std::error_code error;
    fs::path reached;
    for (const fs::path& part : fs::absolute(folder, error)) {
        if (realPath(reached) / part == entry)
            return true;
        reached /= part;
    }
    return isAtOrBelow(realPath(folder), entry);
}

/// Deleting or moving a folder does the same to all that is in it.
bool takesCodeAlong(const fs::path& entry, Engine& engine) {
    const auto isBehindEntry = [&](const fs::path& folder) { return leadsTo(entry, folder); };
    if (std::ranges::any_of(guardedFolders(), isBehindEntry) || std::ranges::any_of(userFolders(engine), isBehindEntry))
        return true;
    std::error_code error;
    if (!fs::is_directory(fs::symlink_status(entry, error)))
        return false;
    for (fs::recursive_directory_iterator inside(entry, error), end; inside != end; inside.increment(error))
        if (isCompiledObject(inside->path()))
            return true;
    return static_cast<bool>(error);
}

bool allows(const Permissions& permissions, const fs::path& path) {
    const auto guards = [&](const fs::path& folder) { return isAtOrBelow(path, realPath(folder)); };
    if (isCompiledObject(path) || std::ranges::any_of(guardedFolders(), guards))
        return false;
    const auto holds = [&](const fs::path& folder) { return isBelow(path, folder) && !isSettingBelow(path, folder); };
    // Boxes add an extension to the name that was picked.
    const auto wasChosen = [&](const fs::path& choice) {
        return path == choice || path.parent_path() / path.stem() == choice || holds(choice);
    };
    std::error_code error;
    const fs::path temporary = fs::temp_directory_path(error);
    return holds(permissions.folder) || (!error && holds(realPath(temporary))) ||
           std::ranges::any_of(permissions.chosen, wasChosen);
}

const Scope& topOf(const Scope& scope) {
    return scope.parent != nullptr ? topOf(*scope.parent) : scope;
}

const Scope* anyUntrusted(const Engine& engine) {
    for (const auto& patch : engine.patches())
        if (patch && !patch->scope().permissions->isTrusted)
            return &patch->scope();
    return nullptr;
}

/// Canvases and arrays take orders by name, and so from every open patch.
const Scope* untrustedBehind(const Object& user) {
    const Scope& scope = user.canvas().scope();
    if (!scope.permissions->isTrusted)
        return &scope;
    const bool answersToName = &user == user.canvas().controller() || !user.declaration().byName.methods.empty();
    return answersToName ? anyUntrusted(user.engine()) : nullptr;
}

} // namespace

std::shared_ptr<Permissions> Permissions::forFile(const fs::path& file, bool isTrusted) {
    return std::make_shared<Permissions>(Permissions{isTrusted, realPath(file.parent_path() / ".")});
}

std::shared_ptr<Permissions> Permissions::forFileOpenedByMessage(const fs::path& file, const Engine& engine) {
    // With no patch open, the message may be the last of one that has just closed itself.
    const bool isTrusted = engine.settings().trustsPatches || (!engine.patches().empty() && !anyUntrusted(engine));
    auto permissions = forFile(file, isTrusted);
    const auto mayWriteThere = [&](const auto& patch) {
        const Permissions& sender = *patch->scope().permissions;
        return !sender.isTrusted && (sender.folder == permissions->folder || allows(sender, permissions->folder));
    };
    if (!isTrusted && std::ranges::none_of(engine.patches(), mayWriteThere))
        permissions->folder.clear();
    return permissions;
}

void Permissions::choose(const fs::path& path) {
    chosen.push_back(realPath(path));
}

bool mayAccess(const Object& user, const fs::path& path, FileAccess access) {
    const Scope* untrusted = untrustedBehind(user);
    if (untrusted == nullptr)
        return true;
    const bool namesEntry =
        access == FileAccess::Delete && path.has_filename() && path.filename() != "." && path.filename() != "..";
    const fs::path real = namesEntry ? realPath(path.parent_path()) / path.filename() : realPath(path);
    if (access == FileAccess::Write && real == "/dev/null")
        return true;
    if (!isCompiledObject(path) && allows(*user.canvas().scope().permissions, real) &&
        (access == FileAccess::Write || !takesCodeAlong(real, user.engine())))
        return true;
    user.error("may not {} '{}'{}", access == FileAccess::Write ? "write" : "remove", real.string(),
               askForTrust(*untrusted));
    return false;
}

std::string askForTrust(const Scope& scope) {
    const Scope& top = topOf(scope);
    top.engine.host().wantsTrust(top);
    return fmt::format(" until you trust {}: click Trust in the editor, or start Cordage with --trust",
                       fs::path(top.file).filename().string());
}

void noteEditByMessage(const Scope& scope) {
    if (anyUntrusted(scope.engine) != nullptr)
        scope.permissions->isTrusted = false;
}

} // namespace cordage
