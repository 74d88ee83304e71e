#include "core/platform/FileDraft.h"

#include <cerrno>
#include <fcntl.h>
#include <fmt/format.h>
#include <random>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/xattr.h>

namespace cordage {
namespace {

namespace fs = std::filesystem;

void require(bool hasWorked) {
    if (!hasWorked)
        throw std::system_error(errno, std::generic_category());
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

fs::path folderOf(const fs::path& file) {
    return file.parent_path() / ".";
}

void awaitDisk(const Descriptor& file) {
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

} // namespace

FileDraft::FileDraft(const fs::path& file)
    : target_(followLinks(file)),
      hiddenName_(target_.parent_path() / fmt::format(".cordage-{:08x}.tmp", std::random_device()())) {
    struct stat old {};
    const bool exists = stat(target_.c_str(), &old) == 0;
    require(exists || errno == ENOENT);
    // Renaming needs only the folder's permission, so the file's own must be asked for.
    require(!exists || access(target_.c_str(), W_OK) == 0);
    const mode_t permissions = exists ? S_IRUSR | S_IWUSR : DEFFILEMODE;
    // Where the system allows, the draft has no name until it is complete, so a kill leaves nothing behind.
    file_ = Descriptor(open(folderOf(target_).c_str(), O_RDWR | O_TMPFILE | O_CLOEXEC, permissions));
    path_ = fmt::format("/proc/self/fd/{}", file_.get());
    if (access(path_.c_str(), F_OK) != 0) {
        path_ = hiddenName_;
        const int named = open(path_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, permissions);
        if (named < 0 && errno == EACCES)
            throw std::system_error(EACCES, std::generic_category(), "its folder is read-only");
        require(named >= 0);
        file_ = Descriptor(named);
    }
    if (exists)
        copyAttributes(target_, old, file_);
    hasOtherNames_ = old.st_nlink > 1;
}

FileDraft::~FileDraft() {
    if (!isKept_)
        unlink(hiddenName_.c_str());
}

bool FileDraft::suits(const fs::path& file) {
    std::error_code error;
    if (!fs::exists(file, error))
        return true;
    const fs::path target = followLinks(file);
    return fs::is_regular_file(target, error) && access(folderOf(target).c_str(), W_OK) == 0;
}

void FileDraft::writeDurably(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = write(file_.get(), bytes.data(), bytes.size());
        require(written >= 0 || errno == EINTR);
        bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
    }
    awaitDisk(file_);
    isDurable_ = true;
}

void FileDraft::commit() {
    require(path_ == hiddenName_ ||
            linkat(AT_FDCWD, path_.c_str(), AT_FDCWD, hiddenName_.c_str(), AT_SYMLINK_FOLLOW) == 0);
    // A rename would part a file from its other names. It is refused for one that is mounted by itself, and for
    // another user's in a folder such as /tmp.
    if (hasOtherNames_ || rename(hiddenName_.c_str(), target_.c_str()) != 0) {
        require(hasOtherNames_ || errno == EBUSY || errno == EPERM);
        return copyOverTarget();
    }
    isKept_ = true;
    // The new name outlasts a power cut only once the folder is on the disk too.
    if (isDurable_)
        fsync(Descriptor(open(folderOf(target_).c_str(), O_RDONLY | O_CLOEXEC)).get());
}

void FileDraft::copyOverTarget() {
    const Descriptor old(open(target_.c_str(), O_WRONLY | O_CLOEXEC));
    require(old.isOpen());
    const off_t size = lseek(file_.get(), 0, SEEK_END);
    require(size == 0 || fallocate(old.get(), FALLOC_FL_KEEP_SIZE, 0, size) == 0 || errno == EOPNOTSUPP);
    try {
        require(ftruncate(old.get(), size) == 0);
        for (off_t copied = 0; copied < size;)
            require(sendfile(old.get(), file_.get(), &copied, static_cast<std::size_t>(size - copied)) > 0);
        if (isDurable_)
            awaitDisk(old);
    } catch (const std::system_error& error) {
        isKept_ = true;
        throw std::system_error(error.code(), fmt::format("the new contents are in {}", hiddenName_.string()));
    }
}

} // namespace cordage
