#include "core/patch/SearchPath.h"

#include <cstdlib>
#include <span>
#include <string>

namespace cordage {
namespace {

namespace fs = std::filesystem;

fs::path expandHome(std::string_view name) {
    const char* home = name.starts_with("~/") ? std::getenv("HOME") : nullptr;
    return home != nullptr ? fs::path(home + std::string(name.substr(1))) : fs::path(name);
}

std::optional<fs::path> firstExisting(const std::vector<fs::path>& folders, std::span<const fs::path> names) {
    const std::vector<fs::path> nowhere(1);
    for (const fs::path& folder : names.front().is_absolute() ? nowhere : folders)
        for (const fs::path& name : names)
            if (std::error_code error; fs::is_regular_file(folder / name, error))
                return folder / name;
    return std::nullopt;
}

} // namespace

std::optional<fs::path> SearchPath::findFile(std::string_view name) const {
    const fs::path file = expandHome(name);
    return firstExisting(folders, {&file, 1});
}

std::optional<fs::path> SearchPath::findAbstraction(std::string_view name) const {
    const fs::path stem = expandHome(name);
    const std::string plain = stem.string();
    const std::string nested = (stem / stem.filename()).string();
    const std::vector<fs::path> names{plain + ".json", plain + ".pd", nested + ".json", nested + ".pd"};
    return firstExisting(folders, names);
}

fs::path dataFolder() {
    std::error_code error;
    const fs::path prefix = fs::read_symlink("/proc/self/exe", error).parent_path().parent_path();
    const fs::path installed = prefix / "share" / "cordage";
    if (fs::is_directory(installed, error))
        return installed;
    // A program that has not been installed is in a build folder, somewhere below the sources.
    for (fs::path folder = prefix; folder.has_relative_path(); folder = folder.parent_path())
        if (fs::exists(folder / "core" / "patch", error) || fs::is_directory(folder / "abstractions", error))
            return folder;
    return installed;
}

} // namespace cordage
