#include "core/engine/Collect.h"

#include "core/engine/Abstractions.h"
#include "core/engine/Registry.h"
#include "core/engine/Scope.h"
#include "core/engine/SilentHost.h"
#include "core/engine/plugins/PlugInFile.h"
#include "core/message/Text.h"
#include "core/patch/PatchFile.h"
#include "core/patch/SearchPath.h"

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>
#include <map>

namespace cordage {
namespace {

namespace fs = std::filesystem;

bool staysInside(const fs::path& relative) {
    return relative.is_relative() && !relative.empty() && *relative.lexically_normal().begin() != "..";
}

bool isPatchFile(const fs::path& file) {
    return formatOf(file) == PatchFormat::Pd || file.extension() == ".json";
}

/// `kick$1.wav` and `kick%d.wav` are finished while the patch runs, so they stand for `kick*.wav`.
std::string asPattern(std::string_view name) {
    std::string pattern;
    for (std::size_t at = 0; at < name.size(); ++at) {
        if (name[at] == '$')
            at = std::min(name.find_first_not_of("0123456789", at + 1), name.size()) - 1;
        else if (name[at] == '%')
            at = std::min(name.find_first_of("dis", at), name.size() - 1);
        else {
            pattern += name[at];
            continue;
        }
        pattern += '*';
    }
    return pattern;
}

class Collector {
public:
    Collector(Engine& engine, const fs::path& file, fs::path folder)
        : engine_(engine), home_(file.parent_path()), folder_(std::move(folder)) {}

    /// `place` is relative to the new folder. A file that needs no change is copied as it is.
    void writePatch(Patch patch, const fs::path& file, const fs::path& place, const Scope* parent) {
        origins_.emplace(place, file);
        Scope scope{.engine = engine_, .parent = parent, .file = file.string(), .permissions = nullptr};
        applyDeclarations(scope, patch);
        fs::create_directories((folder_ / place).parent_path());
        if (collectCanvas(patch, {scope, place.parent_path()}) || parent == nullptr)
            savePatch(patch, folder_ / place);
        else
            fs::copy_file(file, folder_ / place);
    }

    std::size_t copies() const { return origins_.size() - 1; }
    std::vector<std::string> warnings;

private:
    /// The file that names others, and its folder among the copies.
    struct User {
        const Scope& scope;
        fs::path place;
    };

    /// Returns whether some name had to be changed.
    bool collectCanvas(Patch& patch, const User& user) {
        bool isChanged = false;
        for (Box& box : patch.boxes) {
            if (box.patch) {
                Patch inner = *box.patch;
                isChanged |= collectCanvas(inner, user);
                box.patch = std::make_shared<const Patch>(std::move(inner));
            } else if (box.type == box_type::object || box.type == box_type::message) {
                isChanged |= collectBox(box, user);
            }
        }
        return isChanged;
    }

    bool collectBox(Box& box, const User& user) {
        const Atoms words = parseAtoms(box.text);
        const auto [type, nameLength] =
            box.type == box_type::object ? engine_.registry().match(words) : Registry::Match();
        Atoms renamed = words;
        for (std::size_t index = type != nullptr && !type->isAddition ? nameLength : 0; index < words.size(); ++index) {
            if (words[index].isNumber() || words[index].isSeparator())
                continue;
            const std::string word = plainText(words[index]);
            const bool namesBox = index == 0 && box.type == box_type::object;
            if (const auto name = collectWord(word, user); name && *name != word)
                renamed[index] = Symbol(*name);
            else if (!name && namesBox && type == nullptr && !standard_.findAbstraction(word))
                warnings.push_back(
                    fmt::format("{}: there is no object or abstraction named '{}'", user.scope.file, word));
        }
        if (renamed != words)
            box.text = formatAtoms(renamed, Digits::All);
        return renamed != words;
    }

    /// If the word names a file, returns what it must say among the copies.
    std::optional<std::string> collectWord(const std::string& word, const User& user) {
        const SearchPath path = user.scope.searchPath();
        if (const std::string pattern = asPattern(word); pattern != word) {
            collectMatches(pattern, user);
            return word;
        }
        if (const auto file = fs::path(word).has_extension() ? path.findFile(word) : std::nullopt)
            return take(*file, word, user) ? word : file->filename().string();
        auto file = path.findAbstraction(word);
        std::string suffix = file ? file->extension().string() : std::string(plugInSuffix);
        if (!file && !(file = path.findFile(word + suffix)))
            return std::nullopt;
        return take(*file, word + suffix, user) ? word : fs::path(word).filename().string();
    }

    void collectMatches(const fs::path& pattern, const User& user) {
        if (!pattern.has_extension() || pattern.extension().native().find('*') != std::string::npos ||
            !staysInside(user.place / pattern))
            return;
        for (const fs::path& folder : user.scope.searchPath().folders) {
            std::error_code error;
            for (fs::directory_iterator entry(folder / pattern.parent_path(), error), end; entry != end;
                 entry.increment(error))
                if (const fs::path name = entry->path().filename();
                    entry->is_regular_file(error) && fnmatch(pattern.filename().c_str(), name.c_str(), FNM_PERIOD) == 0)
                    take(entry->path(), pattern.parent_path() / name, user);
        }
    }

    /// Copies the file to where `name` will find it. If that is outside the folder, it goes beside its user instead,
    /// and the result is false.
    bool take(const fs::path& found, const fs::path& name, const User& user) {
        const fs::path file = fs::absolute(found).lexically_normal();
        const bool keepsName = !name.native().starts_with("~/") && staysInside(user.place / name);
        fs::path place = (user.place / (keepsName ? name : name.filename())).lexically_normal();
        if (keepsName && isInDeclaredFolder(file, user.scope))
            place = file.lexically_relative(home_);

        if (const auto known = origins_.find(place); known != origins_.end()) {
            if (known->second != file)
                warnings.push_back(fmt::format("{} was left out, because {} has the same name", file.string(),
                                               known->second.string()));
        } else if (std::optional<Patch> patch = readIfPatch(file)) {
            writePatch(std::move(*patch), file, place, &user.scope);
        } else {
            origins_.emplace(place, file);
            fs::create_directories((folder_ / place).parent_path());
            fs::copy_file(file, folder_ / place);
        }
        return keepsName;
    }

    /// Folders inside the patch's own keep their layout, since abstractions further down search them too.
    bool isInDeclaredFolder(const fs::path& file, const Scope& scope) const {
        const auto holds = [&](const fs::path& folder) {
            return staysInside(folder.lexically_relative(home_)) && staysInside(file.lexically_relative(folder));
        };
        return std::ranges::any_of(scope.declaredPaths, holds) ||
               (scope.parent != nullptr && isInDeclaredFolder(file, *scope.parent));
    }

    std::optional<Patch> readIfPatch(const fs::path& file) try {
        return isPatchFile(file) ? std::optional(loadPatch(file).patch) : std::nullopt;
    } catch (const FileError& error) {
        warnings.push_back(fmt::format("{}; the files that it names were left out", error.what()));
        return std::nullopt;
    }

    Engine& engine_;
    fs::path home_;
    fs::path folder_;
    SearchPath standard_{{dataFolder() / "abstractions"}};
    std::map<fs::path, fs::path> origins_;
};

} // namespace

Collection collectPatch(const Patch& patch, const fs::path& file, const fs::path& folder, const Registry& registry,
                        std::vector<std::string> searchPaths) try {
    if (fs::exists(folder) && !fs::is_empty(folder))
        throw FileError(fmt::format("{}: a patch can be collected only into a new or empty folder", folder.string()));
    SilentHost host; // the engine only lends its rules for searching
    Engine engine(registry, host, {.searchPaths = std::move(searchPaths)});
    const fs::path source = fs::absolute(file).lexically_normal();
    const fs::path name = source.filename().string() + (source.has_extension() ? "" : ".json");
    Collector collector(engine, source, folder);
    collector.writePatch(patch, source, name, nullptr);
    std::ranges::sort(collector.warnings);
    collector.warnings.erase(std::ranges::unique(collector.warnings).begin(), collector.warnings.end());
    return {folder / name, collector.copies(), std::move(collector.warnings)};
} catch (const fs::filesystem_error& error) {
    const fs::path& culprit = error.path2().empty() ? error.path1() : error.path2();
    throw FileError(fmt::format("{}: {}", culprit.string(), error.code().message()));
}

} // namespace cordage
