#include "core/patch/SearchPath.h"

#include "core/platform/Installation.h"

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
    const std::vector<fs::path> names{plain + ".json", plain + ".pd",   nested + ".json",
                                      nested + ".pd",  plain + ".JSON", plain + ".PD"};
    return firstExisting(folders, names);
}

fs::path dataFolder() {
    // In a build folder this is a link to the sources.
    static const fs::path folder = [] {
        const fs::path installed = installationPrefix() / "share" / "cordage";
        std::error_code error;
        const fs::path resolved = fs::canonical(installed, error);
        return error ? installed : resolved;
    }();
    return folder;
}

} // namespace cordage
