#pragma once

#include "core/platform/Descriptor.h"

#include <filesystem>
#include <string_view>

namespace cordage {

/// A regular file's new contents, written beside it. The file is untouched until commit(), and then keeps its owner,
/// permissions, extended attributes and links of both kinds. Every member throws std::system_error.
class FileDraft {
public:
    explicit FileDraft(const std::filesystem::path& file);
    FileDraft(const FileDraft&) = delete;
    FileDraft& operator=(const FileDraft&) = delete;
    ~FileDraft();

    /// False for what can only be written in place: a device, a file with no name, or one in a read-only folder.
    static bool suits(const std::filesystem::path& file);

    /// For those who write the draft by their own means.
    const std::filesystem::path& path() const { return path_; }
    /// Also waits for the disk, and makes commit() do so, so that the file outlasts a power cut.
    void writeDurably(std::string_view bytes);
    void commit();

private:
    void copyOverTarget();

    std::filesystem::path target_;
    std::filesystem::path hiddenName_;
    std::filesystem::path path_;
    Descriptor file_;
    bool hasOtherNames_ = false;
    bool isDurable_ = false;
    bool isKept_ = false;
};

} // namespace cordage
