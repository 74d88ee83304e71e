#include "gui/library/Shelves.h"

#include "core/patch/SearchPath.h"
#include "gui/model/Catalogue.h"
#include "gui/style/Controls.h"

#include <QDir>
#include <QJsonDocument>
#include <QJsonObject>

namespace cordage {
namespace {

QString capitalised(const QString& text) {
    return text.left(1).toUpper() + text.mid(1);
}

/// `06-ring-modulation` becomes "6. Ring modulation".
QString shelfOf(const QString& folder) {
    const QString name = folder.section('-', 1).replace('-', ' ');
    return QString("%1. %2").arg(folder.section('-', 0, 0).toInt()).arg(name == "ifl" ? "IFL" : capitalised(name));
}

void shelveFolder(const QDir& folder, const QString& shelf, std::vector<LibraryItem>& libraryItems) {
    const QDir pictures(toQString((dataFolder() / "resources" / "pictures").string()));
    for (const QFileInfo& info : folder.entryInfoList({"*.json"}, QDir::Files, QDir::Name)) {
        QFile file(info.filePath());
        if (!file.open(QIODevice::ReadOnly))
            continue;
        const QJsonObject about = QJsonDocument::fromJson(file.readAll())["about"].toObject();
        libraryItems.push_back(
            {LibraryItem::Kind::Example, shelf, about["title"].toString(info.completeBaseName()),
             about["summary"].toString().remove('`'), info.filePath(),
             pictures.filePath(folder.dirName().section('-', 0, 0) + '-' + info.completeBaseName() + ".png"),
             !about["liveInput"].toBool()});
    }
}

} // namespace

std::vector<LibraryItem> shelvedExamples() {
    const QDir top(toQString((dataFolder() / "patches").string()));
    const QStringList folders = top.entryList({"[0-9]*"}, QDir::Dirs, QDir::Name);
    std::vector<LibraryItem> libraryItems;
    shelveFolder(top, folders.isEmpty() ? "Examples" : shelfOf(folders.front()), libraryItems);
    for (const QString& folder : folders)
        shelveFolder(top.filePath(folder), shelfOf(folder), libraryItems);
    return libraryItems;
}

std::vector<LibraryItem> shelvedAbstractions(Catalogue& catalogue) {
    const QDir standard(toQString(catalogue.libraryFolders().back()));
    std::vector<LibraryItem> libraryItems;
    for (const Catalogue::Entry& entry : catalogue.abstractions(catalogue.libraryFolders())) {
        const bool isStandard = QFileInfo(entry.file).dir() == standard;
        libraryItems.push_back({LibraryItem::Kind::Abstraction,
                                isStandard ? capitalised(entry.family) : "Your folder " + entry.family, entry.name,
                                entry.description, entry.file});
    }
    const auto isUsers = [&](const LibraryItem& each) { return QFileInfo(each.file).dir() != standard; };
    std::ranges::stable_sort(std::ranges::stable_partition(libraryItems, isUsers), {}, &LibraryItem::shelf);
    return libraryItems;
}

} // namespace cordage
