#include "gui/window/FileMenu.h"

#include "core/patch/PatchFile.h"
#include "core/patch/SearchPath.h"
#include "gui/canvas/CanvasView.h"
#include "gui/export/PictureFile.h"
#include "gui/export/SoundExportDialog.h"
#include "gui/model/Workspace.h"
#include "gui/style/Appearance.h"
#include "gui/style/Controls.h"
#include "gui/tabs/EditorArea.h"
#include "gui/tabs/Page.h"
#include "gui/window/Files.h"
#include "gui/window/Menus.h"

#include <QFileDialog>
#include <QMenu>
#include <QRegularExpression>

namespace cordage {
namespace {

/// `03-ring-modulation` becomes "Ring modulation".
QString exampleTitle(QString name) {
    static const QRegularExpression numbering("^[0-9]+[-_. ]+");
    name = name.remove(numbering).replace('-', ' ').replace('_', ' ');
    return asCaption(name.left(1).toUpper() + name.mid(1));
}

void addExamples(QMenu& menu, const QDir& folder, Files& files) {
    QFileInfoList patches = folder.entryInfoList({"*.json", "*.pd"}, QDir::Files, QDir::Name);
    std::ranges::stable_partition(patches, [](const QFileInfo& file) { return file.baseName() == "welcome"; });
    for (const QFileInfo& file : patches)
        menu.addAction(exampleTitle(file.completeBaseName()), &files,
                       [&files, file] { files.openCopy(file.filePath()); });
    menu.addSeparator();
    for (const QFileInfo& inner :
         folder.entryInfoList(QDir::Dirs | QDir::NoDotAndDotDot | QDir::NoSymLinks, QDir::Name)) {
        if (inner.fileName() == "help")
            continue;
        QMenu* submenu = menu.addMenu(exampleTitle(inner.fileName()));
        addExamples(*submenu, inner.filePath(), files);
        submenu->menuAction()->setVisible(!submenu->isEmpty());
    }
}

void addRecent(QMenu& menu, Files& files) {
    QObject::connect(&menu, &QMenu::aboutToShow, &files, [&menu, &files] {
        menu.clear();
        for (const QString& file : Files::recent())
            if (const QFileInfo info(file); info.exists())
                menu.addAction(asCaption(info.fileName() + "  —  " + info.dir().dirName()), &files,
                               [&files, file] { files.open(file); });
        if (menu.isEmpty())
            menu.addAction("Nothing yet")->setEnabled(false);
    });
}

void exportSound(Files& files, EditorArea& area, QWidget& window) {
    if (area.currentPage() == nullptr)
        return;
    area.currentView()->finishTyping();
    const auto top = area.workspace().documentHolding({area.currentPage()->address().patch});
    auto* dialog = new SoundExportDialog(area.workspace(), top, files.suggestedName(".wav"), &window);
    QObject::connect(dialog, &SoundExportDialog::exported, &files,
                     [&files](const QString& file) { Q_EMIT files.notice("Exported " + QFileInfo(file).fileName()); });
    dialog->show();
}

void exportPicture(Files& files, EditorArea& area, QWidget& window) {
    if (area.currentPage() == nullptr)
        return;
    area.currentView()->finishTyping();
    const auto model = area.workspace().canvas(area.currentPage()->address());
    const QString file =
        QFileDialog::getSaveFileName(&window, "Export Picture", files.suggestedName(".png"), "Pictures (*.png *.svg)");
    if (file.isEmpty())
        return;
    try {
        savePicture(model, file, currentTheme(), 2);
        Q_EMIT files.notice("Exported " + QFileInfo(file).fileName());
    } catch (const FileError& error) {
        showFailure(&window, "The picture could not be saved.", error.what());
    }
}

} // namespace

void addFileCommands(Menus& menus, Files& files, EditorArea& area, QWidget& window) {
    const auto withDocument = [&files, &area](bool (Files::*command)(Document&)) {
        return [&files, &area, command] {
            if (Document* document = area.currentDocument())
                (files.*command)(*document);
        };
    };
    menus.add("File", "New", "Ctrl+N", [&files] { files.create(); });
    menus.add("File", "Open…", "Ctrl+O", [&files] { files.askToOpen(); });
    addRecent(*menus["File"].addMenu("Open Recent"), files);
    menus.addSeparator("File");
    menus.add("File", "Save", "Ctrl+S", withDocument(&Files::save));
    menus.add("File", "Save As…", "Ctrl+Shift+S", withDocument(&Files::saveAs));
    menus.addSeparator("File");
    menus.add("File", "Export Sound…", "Ctrl+Shift+E", [&] { exportSound(files, area, window); });
    menus.add("File", "Export Picture…", "Ctrl+P", [&] { exportPicture(files, area, window); });
    menus.addSeparator("File");
    menus.add("File", "Close", "Ctrl+W", [&files, &area] {
        if (Page* page = area.currentPage())
            files.close(*page);
    });
    menus.add("File", "Quit", "Ctrl+Q", [&window] { window.close(); });
    addExamples(menus["Examples"], toQString((dataFolder() / "patches").string()), files);
}

} // namespace cordage
