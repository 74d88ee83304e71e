#include "core/engine/files/NamedFiles.h"

#include "core/engine/canvas/Abstractions.h"
#include "core/engine/canvas/Scope.h"
#include "core/engine/compiled/CompiledObjectFile.h"
#include "core/engine/object/Registry.h"
#include "core/message/Text.h"
#include "core/patch/PatchFile.h"
#include "core/patch/SearchPath.h"
#include "core/platform/FileStatus.h"

#include <fmt/format.h>

#include <algorithm>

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

class Finder {
public:
    Finder(const Scope& top, AbsoluteNames absolute) : top_(top), home_(top.folder()), absolute_(absolute) {}

    NamedFiles find(Patch patch, const fs::path& place) {
        found_.files.emplace(place, NamedFiles::File{top_.file});
        if (collectCanvas(patch, {top_, {}}))
            found_.rewritten = std::move(patch);
        found_.files.erase(place);
        std::ranges::sort(warnings());
        warnings().erase(std::ranges::unique(warnings()).begin(), warnings().end());
        return std::move(found_);
    }

private:
    std::vector<std::string>& warnings() { return found_.warnings; }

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
            box.type == box_type::object ? top_.engine.registry().match(words) : Registry::Match();
        Atoms renamed = words;
        for (std::size_t index = type != nullptr && !type->isAddition ? nameLength : 0; index < words.size(); ++index) {
            if (words[index].isNumber() || words[index].isSeparator())
                continue;
            const std::string word = plainText(words[index]);
            const bool namesBox = index == 0 && box.type == box_type::object;
            if (const auto name = collectWord(word, user); name && *name != word)
                renamed[index] = Symbol(*name);
            else if (!name && namesBox && type == nullptr && !standard_.findAbstraction(word))
                warnings().push_back(
                    fmt::format("{}: there is no object or abstraction named '{}'", user.scope.file, word));
        }
        if (renamed != words)
            box.text = formatAtoms(renamed, Digits::All);
        return renamed != words;
    }

    /// If the word names a file, returns what it must say among the copies.
    std::optional<std::string> collectWord(const std::string& word, const User& user) {
        if (absolute_ == AbsoluteNames::Skip && (word.starts_with('/') || word.starts_with("~/")))
            return word;
        const SearchPath path = user.scope.searchPath();
        if (const std::string pattern = asPattern(word); pattern != word) {
            collectMatches(pattern, user);
            return word;
        }
        if (const auto file = fs::path(word).has_extension() ? path.findFile(word) : std::nullopt)
            return take(*file, word, user) ? word : file->filename().string();
        auto file = path.findAbstraction(word);
        std::string suffix = file ? file->extension().string() : std::string(compiledObjectSuffix);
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
                    entry->is_regular_file(error) && matchesPattern(pattern.filename(), name))
                    take(entry->path(), pattern.parent_path() / name, user);
        }
    }

    /// Places the file where `name` will find it. If that is outside the folder, it goes beside its user instead,
    /// and the result is false.
    bool take(const fs::path& found, const fs::path& name, const User& user) {
        const fs::path file = fs::absolute(found).lexically_normal();
        const bool keepsName = !name.native().starts_with("~/") && staysInside(user.place / name);
        fs::path place = (user.place / (keepsName ? name : name.filename())).lexically_normal();
        if (keepsName && isInDeclaredFolder(file, user.scope))
            place = file.lexically_relative(home_);

        const auto [entry, isNew] = found_.files.emplace(place, NamedFiles::File{file});
        if (entry->second.origin != file) {
            found_.hasClash = true;
            warnings().push_back(fmt::format("{} was left out, because {} has the same name", file.string(),
                                             entry->second.origin.string()));
        } else if (std::optional<Patch> patch = isNew ? readIfPatch(file) : std::nullopt) {
            Scope scope{.engine = top_.engine, .parent = &user.scope, .file = file.string(), .permissions = nullptr};
            applyDeclarations(scope, *patch);
            if (collectCanvas(*patch, {scope, place.parent_path()}))
                entry->second.rewritten = std::move(patch);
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
        warnings().push_back(fmt::format("{}; the files that it names were left out", error.what()));
        return std::nullopt;
    }

    const Scope& top_;
    fs::path home_;
    AbsoluteNames absolute_;
    SearchPath standard_{{dataFolder() / "abstractions"}};
    NamedFiles found_;
};

} // namespace

NamedFiles findNamedFiles(const Patch& patch, const Scope& scope, const fs::path& place, AbsoluteNames absolute) {
    return Finder(scope, absolute).find(patch, place);
}

} // namespace cordage
