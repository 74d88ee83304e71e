#include "gui/recovery/JournalFolder.h"

#include "core/patch/PatchFile.h"
#include "core/platform/FileStatus.h"
#include "core/platform/Installation.h"

#include <QDir>
#include <QUuid>
#include <cstdio>

namespace cordage {
namespace {

namespace fs = std::filesystem;

std::string uniqueName() {
    return QUuid::createUuid().toString(QUuid::Id128).toStdString();
}

QFileInfoList oldestFirst(const fs::path& folder, QDir::Filters kind) {
    return QDir(folder).entryInfoList(kind | QDir::NoDotAndDotDot, QDir::Time | QDir::Reversed);
}

} // namespace

fs::path JournalFolder::usualRoot() {
    return stateFolder() / "recovery";
}

JournalFolder::JournalFolder(const fs::path& root) : path_(root / uniqueName()) {
    // Until it is locked it is hidden, or another editor would take it for a dead one's.
    const fs::path hidden = root / ("." + path_.filename().string());
    std::error_code error;
    fs::create_directories(root, error);
    if (!error && makePrivateFolder(hidden))
        lock_ = lockFolder(hidden);
    if (!error && (!lock_.isOpen() || std::rename(hidden.c_str(), path_.c_str()) != 0))
        error = {errno, std::generic_category()};
    if (error)
        throw FileError(root.string() + ": cannot be written: " + error.message());
}

JournalFolder::~JournalFolder() {
    std::remove(path_.c_str());
}

fs::path JournalFolder::freshFile() const {
    return path_ / (uniqueName() + ".json");
}

std::vector<fs::path> JournalFolder::inherit() const {
    std::vector<fs::path> inherited;
    for (const QFileInfo& other : oldestFirst(path_.parent_path(), QDir::Dirs)) {
        const fs::path folder = other.filesystemFilePath();
        const Descriptor lock = lockFolder(folder);
        if (!lock.isOpen())
            continue;
        for (const QFileInfo& left : oldestFirst(folder, QDir::Files | QDir::Hidden)) {
            const fs::path from = left.filesystemFilePath();
            // A hidden file is a write that was cut short.
            if (left.isHidden())
                std::remove(from.c_str());
            else if (const fs::path to = path_ / from.filename(); std::rename(from.c_str(), to.c_str()) == 0)
                inherited.push_back(to);
        }
        std::remove(folder.c_str());
    }
    return inherited;
}

} // namespace cordage
