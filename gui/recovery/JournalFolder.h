#pragma once

#include "core/platform/Descriptor.h"

#include <filesystem>
#include <vector>

namespace cordage {

/// One editor's folder of unsaved patches. It is locked for as long as the editor lives, and the system unlocks it
/// however that ends, so any number of editors can tell the folders of the living from those of the dead.
class JournalFolder {
public:
    static std::filesystem::path usualRoot();

    /// Makes a folder inside `root`. Throws FileError.
    explicit JournalFolder(const std::filesystem::path& root);
    JournalFolder(const JournalFolder&) = delete;
    JournalFolder& operator=(const JournalFolder&) = delete;
    /// Removes the folder if nothing is left in it.
    ~JournalFolder();

    /// A name here that no editor has used.
    std::filesystem::path freshFile() const;
    /// Moves here what the editors that have ended left behind, and lists it, oldest first.
    std::vector<std::filesystem::path> inherit() const;

private:
    std::filesystem::path path_;
    Descriptor lock_;
};

} // namespace cordage
