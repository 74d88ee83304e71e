#include "core/patch/UserFolders.h"

#include "core/patch/PatchFile.h"
#include "core/patch/SettingsText.h"

#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace cordage {
namespace {

namespace fs = std::filesystem;

std::string variable(const char* name, const char* fallback = "") {
    const char* value = std::getenv(name);
    return value != nullptr && value[0] != '\0' ? value : fallback;
}

/// Where QSettings looks, in its order.
std::vector<fs::path> settingsFiles() {
    std::vector<fs::path> folders{fs::path(variable("HOME", "/")) / variable("XDG_CONFIG_HOME", ".config")};
    std::istringstream shared(variable("XDG_CONFIG_DIRS", "/etc/xdg"));
    for (std::string folder; std::getline(shared, folder, ':');)
        if (folder.starts_with('/'))
            folders.emplace_back(folder);
    std::vector<fs::path> files;
    for (const fs::path& folder : folders)
        files.insert(files.end(), {folder / "cordage/cordage.conf", folder / "cordage.conf"});
    return files;
}

} // namespace

std::vector<std::string> savedSearchPaths() {
    for (const fs::path& file : settingsFiles()) {
        if (std::error_code error; !fs::exists(file, error))
            continue;
        std::ifstream stream(file, std::ios::binary);
        std::string text;
        for (char next = 0; stream.get(next);)
            text += next;
        if (!stream.eof())
            throw FileError(file.string() + ": the settings cannot be read: " + std::strerror(errno));
        if (auto folders = readSettingsList(text, "files/searchPaths"))
            return *folders;
    }
    return {};
}

std::string makePersonalFolder() {
    fs::path data = variable("XDG_DATA_HOME");
    if (!data.is_absolute())
        data = fs::path(variable("HOME")) / ".local/share";
    if (!data.is_absolute())
        return {};
    // An installation in ~/.local keeps its own files in the folder above.
    const fs::path folder = (data / "cordage/personal").lexically_normal();
    std::error_code readOnlyHome;
    fs::create_directories(folder, readOnlyHome);
    return folder.string();
}

std::vector<std::string> joinSearchPaths(std::vector<std::string> given, const std::vector<std::string>& saved,
                                         const std::string& personal) {
    given.insert(given.end(), saved.begin(), saved.end());
    given.push_back(personal);
    // An empty name would stand for the working folder.
    std::erase(given, std::string());
    return given;
}

} // namespace cordage
