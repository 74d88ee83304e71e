#include "gui/model/Catalogue.h"

#include "core/patch/PatchFile.h"
#include "core/patch/SearchPath.h"
#include "gui/model/ServerLink.h"
#include "gui/style/Controls.h"

#include <QDir>
#include <QFileInfo>
#include <set>

namespace cordage {
namespace {

std::vector<Catalogue::Description> shareEach(report::Objects listed) {
    std::vector<Catalogue::Description> shared;
    for (ObjectInfo& object : listed.objects)
        shared.push_back(std::make_shared<const ObjectInfo>(std::move(object)));
    return shared;
}

} // namespace

Catalogue::Catalogue(ServerLink& link) : link_(link) {
    link_.ask(request::ListBuiltins(), this, [this](report::Objects all) { builtins_ = shareEach(std::move(all)); });
}

void Catalogue::setUserFolders(std::vector<std::string> folders) {
    userFolders_ = std::move(folders);
    askForPlugIns();
}

void Catalogue::askForPlugIns() {
    link_.ask(request::ListPlugIns{userFolders_}, this,
              [this](report::Objects found) { plugIns_ = shareEach(std::move(found)); });
}

std::vector<std::string> Catalogue::libraryFolders() const {
    std::vector<std::string> folders = userFolders_;
    folders.push_back((dataFolder() / "abstractions").string());
    return folders;
}

std::vector<Catalogue::Entry> Catalogue::objects() {
    askForPlugIns();
    std::vector<Description> typable = builtins_;
    std::erase_if(typable, [&](const Description& builtin) {
        return builtin->isHidden || std::ranges::count(plugIns_, builtin->name, &ObjectInfo::name) > 0;
    });
    typable.insert(typable.end(), plugIns_.begin(), plugIns_.end());
    std::vector<Entry> entries;
    QStringList families;
    for (const Description& object : typable) {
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
                if (!(entry.declaration = describe(entry.file)))
                    continue;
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

Catalogue::Description Catalogue::describe(const QString& file) {
    const QFileInfo info(file);
    Known& known = known_[file];
    if (const QDateTime modified = info.lastModified(); modified != std::exchange(known.modified, modified)) {
        try {
            known.description = std::make_shared<const ObjectInfo>(
                describeAbstraction(info.completeBaseName().toStdString(), loadPatch(file.toStdString()).patch));
        } catch (const FileError&) {
            known.description = nullptr;
        }
    }
    return known.description;
}

} // namespace cordage
