#include "gui/model/Catalogue.h"

#include "core/engine/SelfDescription.h"
#include "core/engine/plugins/PlugIns.h"
#include "core/patch/PatchFile.h"
#include "core/patch/SearchPath.h"
#include "gui/style/Controls.h"

#include <QDir>
#include <QFileInfo>
#include <set>

namespace cordage {

std::vector<std::string> Catalogue::libraryFolders() const {
    std::vector<std::string> folders = userFolders_;
    folders.push_back((dataFolder() / "abstractions").string());
    return folders;
}

std::vector<Catalogue::Entry> Catalogue::objects() const {
    std::vector<Entry> entries;
    QStringList families;
    for (const Class* object : listObjects(registry_, userFolders_).classes) {
        entries.push_back(
            {toQString(object->name), toQString(object->description).remove('`'), toQString(object->family), object});
        if (!families.contains(entries.back().family))
            families << entries.back().family;
    }
    // Families keep the registry's order, which begins with the basics.
    std::ranges::stable_sort(entries, {}, [&](const Entry& entry) { return families.indexOf(entry.family); });
    return entries;
}

std::vector<Catalogue::Entry> Catalogue::abstractions(const std::vector<std::string>& folders) {
    // This is asked while the user types, and a folder may hold thousands of files of any size.
    constexpr qint64 bytesToRead = 2'000'000;
    std::vector<Entry> entries;
    std::set<QString> seen;
    for (const std::string& folder : folders) {
        const bool isStandard = folder == (dataFolder() / "abstractions").string();
        const QString folderName = QDir(toQString(folder)).dirName();
        qint64 bytes = 0;
        for (const std::filesystem::path& path : abstractionsIn(folder)) {
            const QFileInfo file(path);
            Entry entry{file.completeBaseName(), "An abstraction in the folder " + folderName + '.', folderName};
            entry.file = file.absoluteFilePath();
            if (!seen.insert(entry.name).second)
                continue;
            if ((bytes += file.size()) <= bytesToRead) {
                if (!(entry.self = describe(entry.file)))
                    continue;
                entry.declaration = &entry.self->declaration();
                if (!entry.declaration->description.empty())
                    entry.description = toQString(entry.declaration->description).remove('`').simplified();
                if (isStandard)
                    entry.family = toQString(entry.declaration->family);
            }
            entries.push_back(std::move(entry));
        }
    }
    return entries;
}

std::shared_ptr<const SelfDescription> Catalogue::describe(const QString& file) {
    const QFileInfo info(file);
    Known& known = known_[file];
    if (const QDateTime modified = info.lastModified(); modified != std::exchange(known.modified, modified)) {
        try {
            known.self = std::make_shared<SelfDescription>(info.completeBaseName().toStdString(),
                                                           loadPatch(file.toStdString()).patch);
        } catch (const FileError&) {
            known.self = nullptr;
        }
    }
    return known.self;
}

} // namespace cordage
