#include "core/platform/FileStatus.h"

#include <fcntl.h>
#include <fnmatch.h>
#include <sys/file.h>
#include <sys/stat.h>

namespace cordage {
namespace {

namespace fs = std::filesystem;

fs::file_type typeOf(mode_t mode) {
    switch (mode & S_IFMT) {
    case S_IFREG: return fs::file_type::regular;
    case S_IFDIR: return fs::file_type::directory;
    case S_IFBLK: return fs::file_type::block;
    case S_IFCHR: return fs::file_type::character;
    case S_IFIFO: return fs::file_type::fifo;
    case S_IFSOCK: return fs::file_type::socket;
    default: return fs::file_type::unknown;
    }
}

} // namespace

std::optional<FileStatus> statusOf(const fs::path& path) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0)
        return std::nullopt;
    return FileStatus{.type = typeOf(status.st_mode),
                      .permissions = static_cast<fs::perms>(status.st_mode) & fs::perms::all,
                      .size = static_cast<std::uintmax_t>(status.st_size),
                      .user = status.st_uid,
                      .group = status.st_gid,
                      .isOwned = status.st_uid == geteuid(),
                      .accessed = status.st_atime,
                      .modified = status.st_mtime};
}

bool hasRight(const fs::path& path, FileRight right) {
    return access(path.c_str(), right == FileRight::Read ? R_OK : right == FileRight::Write ? W_OK : X_OK) == 0;
}

bool matchesPattern(const std::string& pattern, const std::string& name) {
    return fnmatch(pattern.c_str(), name.c_str(), FNM_PERIOD) == 0;
}

bool makePrivateFolder(const fs::path& folder) {
    return mkdir(folder.c_str(), S_IRWXU) == 0;
}

Descriptor lockFolder(const fs::path& folder) {
    Descriptor lock(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
    return flock(lock.get(), LOCK_EX | LOCK_NB) == 0 ? std::move(lock) : Descriptor();
}

} // namespace cordage
