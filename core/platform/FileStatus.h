#pragma once

#include "core/platform/Descriptor.h"

#include <ctime>
#include <filesystem>
#include <optional>

// What std::filesystem does not tell or do.
namespace cordage {

struct FileStatus {
    std::filesystem::file_type type;
    std::filesystem::perms permissions;
    std::uintmax_t size;
    unsigned user;
    unsigned group;
    /// By the user that this process runs as.
    bool isOwned;
    std::time_t accessed;
    std::time_t modified;
};

/// Follows symbolic links. If there is no answer, errno says why.
std::optional<FileStatus> statusOf(const std::filesystem::path& path);

enum class FileRight { Read, Write, Execute };
bool hasRight(const std::filesystem::path& path, FileRight right);

/// As a shell matches: `*` and `?` do not stand for a leading dot.
bool matchesPattern(const std::string& pattern, const std::string& name);

/// Makes a folder that only its owner can enter. If it fails, errno says why.
bool makePrivateFolder(const std::filesystem::path& folder);
/// Holds the lock while it is open. It is not open if another holds it.
Descriptor lockFolder(const std::filesystem::path& folder);

} // namespace cordage
