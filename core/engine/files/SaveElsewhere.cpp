#include "core/engine/files/SaveElsewhere.h"

#include "core/engine/Trust.h"
#include "core/engine/canvas/Abstractions.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/canvas/Reload.h"
#include "core/engine/compiled/CompiledObjectFile.h"
#include "core/engine/files/NamedFiles.h"
#include "core/engine/hosts/SilentHost.h"
#include "core/message/Text.h"

#include <algorithm>
#include <fmt/format.h>
#include <fstream>

namespace cordage {
namespace {

namespace fs = std::filesystem;

/// More than this would take long and fill the disk, for what is probably a library of sounds.
constexpr std::uintmax_t mostMegabytesCopied = 100;

bool haveSameContents(const fs::path& one, const fs::path& other) {
    std::error_code error;
    if (fs::file_size(one, error) != fs::file_size(other, error))
        return false;
    std::ifstream first(one, std::ios::binary);
    std::ifstream second(other, std::ios::binary);
    return first && second && std::equal(std::istreambuf_iterator(first), {}, std::istreambuf_iterator(second));
}

/// A stranger's patch must not use a save to plant settings or code among the user's files.
bool isSafeToCopy(const fs::path& place) {
    return !place.native().ends_with(compiledObjectSuffix) &&
           std::ranges::none_of(place, [](const fs::path& part) { return part.native().starts_with('.'); });
}

/// Empty if there is none.
std::string obstacleToCopying(const NamedFiles& named, const fs::path& folder) {
    if (named.hasClash)
        return "two of them have the same name";
    if (named.rewritten ||
        std::ranges::any_of(named.files, [](const auto& each) { return each.second.rewritten.has_value(); }))
        return "some are outside the patch's folder";
    std::error_code ignored;
    std::uintmax_t bytes = 0;
    for (const auto& [place, file] : named.files) {
        if (!isSafeToCopy(place))
            return fmt::format("{} is a compiled object or a hidden file", place.string());
        if (bytes += fs::file_size(file.origin, ignored); bytes > mostMegabytesCopied << 20)
            return fmt::format("they take more than {} MB", mostMegabytesCopied);
        if (fs::exists(fs::symlink_status(folder / place, ignored)) && !haveSameContents(file.origin, folder / place))
            return fmt::format("the new folder has another {}", place.string());
    }
    return {};
}

/// All or none. Returns why not.
std::string copyFiles(const NamedFiles& named, const fs::path& folder) {
    std::vector<fs::path> made;
    std::error_code error;
    for (const auto& [place, file] : named.files) {
        const fs::path copy = folder / place;
        if (fs::exists(copy, error))
            continue;
        fs::create_directories(copy.parent_path(), error);
        made.push_back(copy);
        if (!error && fs::copy_file(file.origin, copy, error))
            fs::permissions(copy, fs::perms::owner_write, fs::perm_options::add, error);
        if (error) {
            const std::string cause = fmt::format("{} could not be written: {}", copy.string(), error.message());
            for (const fs::path& each : made)
                fs::remove(each, error);
            return cause;
        }
    }
    return {};
}

Box declarationOf(const Scope& scope, const Patch& patch) {
    constexpr double margin = 20;
    constexpr double roomForLastBox = 160;
    Box box{.id = patch.unusedId(), .text = "declare", .at = {margin, margin}};
    for (const Box& other : patch.boxes)
        box.at.y = std::max(box.at.y, other.at.y + roomForLastBox);
    std::vector<std::string> folders = scope.declaredPaths;
    folders.push_back(scope.folder());
    for (const std::string& folder : folders)
        box.text += " -path " + formatAtom(Symbol(folder));
    return box;
}

} // namespace

std::string Relocation::describe() const {
    constexpr std::size_t mostNamed = 8;
    std::string names;
    for (std::size_t index = 0; index < std::min(files.size(), mostNamed); ++index)
        names += (index > 0 ? ", " : "") + files[index].string();
    if (files.size() > mostNamed)
        names += fmt::format(" and {} more", files.size() - mostNamed);
    if (declaration)
        return fmt::format("the files that it uses stay where they are, because {}. A declare box at the bottom finds "
                           "them: {}",
                           obstacle, names);
    return files.empty() ? "" : "the files that it uses have been copied along: " + names;
}

Relocation relocateFiles(const Patch& patch, const fs::path& from, const fs::path& to, const Registry& registry) {
    if (std::error_code ignored; fs::equivalent(from.parent_path(), to.parent_path(), ignored))
        return {};
    // This engine has none of the user's folders, since what is in those is found from anywhere.
    SilentHost host;
    Engine engine(registry, host);
    Scope before{.engine = engine, .file = from.string(), .permissions = nullptr};
    Scope after{.engine = engine, .file = to.string(), .permissions = nullptr};
    applyDeclarations(before, patch);
    applyDeclarations(after, patch);
    std::erase_if(before.declaredPaths,
                  [&](const std::string& path) { return std::ranges::count(after.declaredPaths, path) > 0; });

    const NamedFiles named = findNamedFiles(patch, before, to.filename(), AbsoluteNames::Skip);
    Relocation relocation;
    for (const auto& [place, file] : named.files)
        relocation.files.push_back(place);
    relocation.obstacle = obstacleToCopying(named, to.parent_path());
    if (relocation.obstacle.empty())
        relocation.obstacle = copyFiles(named, to.parent_path());
    if (!relocation.obstacle.empty())
        relocation.declaration = declarationOf(before, patch);
    else
        for (const auto& [place, file] : named.files)
            relocation.origins.push_back(file.origin);
    return relocation;
}

void moveLivePatch(Canvas& patch, const std::string& file, const Relocation& relocation) {
    Scope& scope = patch.scope();
    scope.file = file;
    scope.permissions->folder = Permissions::forFile(file, false)->folder;
    scope.declaredPaths.clear();
    applyDeclarations(scope, patch.document(false));
    reloadAll(patch.engine(), [&, root = scope.instanceNumber](const Object& box) {
        const bool isCopied = !box.canvases().empty() && box.canvases()[0]->isFile() &&
                              std::ranges::count(relocation.origins, fs::path(box.canvases()[0]->scope().file)) > 0;
        return (isCopied || !faultOf(box).empty()) && addressOf(box).patch == root;
    });
}

} // namespace cordage
