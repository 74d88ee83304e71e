#include "core/engine/canvas/Abstractions.h"

#include "core/engine/Interleaver.h"
#include "core/engine/canvas/Scope.h"
#include "core/engine/compiled/CompiledObjects.h"
#include "core/engine/object/Setup.h"
#include "core/message/Text.h"
#include "core/patch/PatchFile.h"
#include "core/patch/SearchPath.h"

#include <fmt/format.h>

namespace cordage {
namespace {

constexpr int maxNesting = 256;

SearchPath abstractionPath(const Scope& scope, bool includeStandard) {
    SearchPath path = scope.searchPath();
    // These are made to fit the room that patches from Pd leave for them.
    if (includeStandard && scope.pdDialect)
        path.folders.push_back(dataFolder() / "abstractions" / "parts" / "pd");
    if (includeStandard)
        path.folders.push_back(dataFolder() / "abstractions");
    return path;
}

std::optional<Abstraction> readAbstraction(const Scope& scope, Symbol name, bool includeStandard) {
    std::optional<std::filesystem::path> file;
    LoadedPatch loaded;
    scope.engine.interleaver().readInBackground([&, path = abstractionPath(scope, includeStandard)] {
        if ((file = path.findAbstraction(name.text())))
            loaded = loadPatch(*file);
    });
    if (!file)
        return std::nullopt;
    for (std::string& warning : loaded.warnings)
        scope.engine.host().report({.isError = false, .text = std::move(warning)});
    return Abstraction{std::filesystem::absolute(*file).lexically_normal().string(),
                       std::make_shared<const Patch>(std::move(loaded.patch))};
}

/// Equal for searches that must have the same result.
std::string searchKey(const Scope& scope, Symbol name) {
    std::string key = name.string() + '\0' + scope.file;
    for (const Scope* outer = &scope; outer != nullptr; outer = outer->parent)
        for (const std::string& path : outer->declaredPaths)
            key += '\0' + path;
    return key;
}

void declareFromBoxes(Scope& scope, const Patch& patch) {
    for (const Box& box : patch.boxes) {
        if (box.type == box_type::object && box.text.starts_with("declare "))
            scope.declare(after(parseAtoms(box.text), 1));
        else if (box.patch)
            declareFromBoxes(scope, *box.patch);
    }
}

} // namespace

void applyDeclarations(Scope& scope, const Patch& patch) {
    for (const Property& flags : patch.properties["declare"].list())
        scope.declare(parseAtoms(flags.text()));
    declareFromBoxes(scope, patch);
}

Abstractions::Loading::Loading(Engine& engine) : abstractions_(engine.service<Abstractions>()) {
    if (abstractions_.depth_ > maxNesting)
        throw BadArguments(fmt::format("subpatches and abstractions can be nested only {} deep", maxNesting));
    ++abstractions_.depth_;
}

Abstractions::Loading::~Loading() {
    if (--abstractions_.depth_ == 0) {
        abstractions_.known_.clear();
        abstractions_.knownCompiled_.clear();
    }
}

std::optional<Abstraction> Abstractions::find(const Scope& scope, Symbol name, bool includeStandard) {
    std::string key = searchKey(scope, name) + (includeStandard ? '\1' : '\0');
    const auto known = known_.find(key);
    std::optional<Abstraction> found =
        known != known_.end() ? known->second : readAbstraction(scope, name, includeStandard);
    if (depth_ > 0)
        known_.emplace(std::move(key), found);

    for (const Scope* outer = &scope; found && outer != nullptr; outer = outer->parent)
        if (outer->file == found->file)
            throw BadArguments(fmt::format("the abstraction '{}' would contain itself", name.text()));
    return found;
}

const Class* Abstractions::findNative(const Scope& scope, Symbol name) {
    std::string key = searchKey(scope, name);
    if (const auto known = knownCompiled_.find(key); known != knownCompiled_.end())
        return known->second;
    const Class* found = findCompiledObject(scope, name);
    if (depth_ > 0)
        knownCompiled_.emplace(std::move(key), found);
    return found;
}

std::string Abstractions::describeMissing(const Scope& scope, Symbol name) {
    const SearchPath path = abstractionPath(scope, true);
    for (const char* extension : {".pd_linux", ".l_amd64", ".so", ".pd_darwin", ".dll"})
        for (const std::string& stem : {name.string(), name.string() + '/' + name.string()})
            if (const auto external = path.findFile(stem + extension))
                return fmt::format("'{}' is a binary external ({}), which Cordage cannot load", name.text(),
                                   external->string());
    std::string folders;
    for (const std::filesystem::path& folder : path.folders)
        folders += (folders.empty() ? "" : ", ") + folder.string();
    return fmt::format("there is no object or abstraction named '{}'; looked in {}", name.text(), folders);
}

} // namespace cordage
