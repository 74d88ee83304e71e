#include "core/patch/ReplaceFile.h"

#include "core/patch/Descriptor.h"
#include "core/patch/PatchFile.h"

#include <cerrno>
#include <fcntl.h>
#include <fmt/core.h>
#include <random>
#include <sys/stat.h>
#include <sys/xattr.h>

namespace cordage {
namespace {

namespace fs = std::filesystem;

void require(bool hasWorked, const char* context = "") {
    if (!hasWorked)
        throw std::runtime_error(context + std::generic_category().message(errno));
}

/// Unlike fs::canonical, this also follows a link to a file that does not exist yet.
fs::path followLinks(fs::path file) {
    constexpr int mostLinks = 40;
    std::error_code error;
    for (int links = 0; fs::is_symlink(file, error); ++links) {
        errno = ELOOP;
        require(links < mostLinks);
        file = file.parent_path() / fs::read_symlink(file, error);
    }
    return file;
}

void writeToDisk(const Descriptor& file, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = write(file.get(), bytes.data(), bytes.size());
        require(written >= 0 || errno == EINTR);
        bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
    }
    require(fsync(file.get()) == 0 || errno == EINVAL);
}

/// As far as the file system and the user's rights allow. Access control lists are among the extended attributes.
void copyAttributes(const fs::path& from, const struct stat& status, const Descriptor& to) {
    if (fchown(to.get(), status.st_uid, status.st_gid) != 0)
        std::ignore = fchown(to.get(), static_cast<uid_t>(-1), status.st_gid);
    fchmod(to.get(), status.st_mode & ALLPERMS);
    constexpr std::size_t longest = 65536;
    std::string names(longest, '\0');
    std::string value(longest, '\0');
    const ssize_t length = listxattr(from.c_str(), names.data(), names.size());
    for (const char* name = names.data(); name - names.data() < length; name += std::string_view(name).size() + 1)
        if (const ssize_t size = getxattr(from.c_str(), name, value.data(), value.size()); size >= 0)
            fsetxattr(to.get(), name, value.data(), static_cast<std::size_t>(size), 0);
}

/// The new contents, under a hidden name beside their file. They go with this object unless they are kept.
class Draft {
public:
    Draft(const fs::path& folder, mode_t permissions)
        : path_(folder / fmt::format(".cordage-{:08x}.tmp", std::random_device()())),
          file_(open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, permissions)) {
        require(file_.isOpen(), errno == EACCES ? "its folder is read-only: " : "");
    }
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;
    ~Draft() {
        if (!isKept_)
            unlink(path_.c_str());
    }

    const Descriptor& file() const { return file_; }

    void moveTo(const fs::path& target) {
        require(rename(path_.c_str(), target.c_str()) == 0);
        isKept_ = true;
        // The new name outlasts a power cut only once the folder is on the disk too.
        fsync(Descriptor(open((target.parent_path() / ".").c_str(), O_RDONLY | O_CLOEXEC)).get());
    }

    /// A rename would part a file from its other names, so it is written over, with the draft standing by.
    void copyOver(const fs::path& target, std::string_view bytes) {
        const Descriptor old(open(target.c_str(), O_WRONLY | O_CLOEXEC));
        const auto size = static_cast<off_t>(bytes.size());
        require(old.isOpen());
        require(size == 0 || fallocate(old.get(), FALLOC_FL_KEEP_SIZE, 0, size) == 0 || errno == EOPNOTSUPP);
        try {
            require(ftruncate(old.get(), size) == 0);
            writeToDisk(old, bytes);
        } catch (const std::runtime_error& error) {
            isKept_ = true;
            throw std::runtime_error(fmt::format("{}; the new contents are in {}", error.what(), path_.string()));
        }
    }

private:
    fs::path path_;
    Descriptor file_;
    bool isKept_ = false;
};

} // namespace

void replaceFile(const fs::path& file, std::string_view bytes) {
    try {
        const fs::path target = followLinks(file);
        struct stat old {};
        const bool exists = stat(target.c_str(), &old) == 0;
        // Renaming needs only the folder's permission, so the file's own must be asked for.
        require(!exists || access(target.c_str(), W_OK) == 0);
        Draft draft(target.parent_path(), exists ? S_IRUSR | S_IWUSR : DEFFILEMODE);
        if (exists)
            copyAttributes(target, old, draft.file());
        writeToDisk(draft.file(), bytes);
        if (old.st_nlink > 1)
            draft.copyOver(target, bytes);
        else
            draft.moveTo(target);
    } catch (const std::runtime_error& error) {
        throw FileError(fmt::format("{}: cannot be written: {}", file.string(), error.what()));
    }
}

} // namespace cordage
