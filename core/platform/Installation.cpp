#include "core/platform/Installation.h"

#include <cstdlib>
#include <dlfcn.h>

namespace cordage {

namespace fs = std::filesystem;

const fs::path& engineLibrary() {
    static const fs::path file = [] {
        static constexpr char landmark = 0;
        Dl_info holder{};
        std::error_code error;
        return dladdr(&landmark, &holder) != 0 ? fs::weakly_canonical(holder.dli_fname, error) : fs::path();
    }();
    return file;
}

const fs::path& installationPrefix() {
    static const fs::path prefix = [] {
        // The library is in lib/cordage, or a level deeper, as in lib/x86_64-linux-gnu/cordage.
        const fs::path usual = engineLibrary().parent_path().parent_path().parent_path();
        for (const fs::path& folder : {usual, usual.parent_path()})
            if (std::error_code error; fs::is_directory(folder / "share" / "cordage", error))
                return folder;
        return usual;
    }();
    return prefix;
}

std::filesystem::path stateFolder() {
    if (const char* state = std::getenv("XDG_STATE_HOME"); state != nullptr && state[0] == '/')
        return std::filesystem::path(state) / "cordage";
    const char* home = std::getenv("HOME");
    return std::filesystem::path(home != nullptr ? home : "/") / ".local/state/cordage";
}

} // namespace cordage
