#include "gui/window/FileMenu.h"

#include "core/patch/PatchFile.h"
#include "gui/canvas/CanvasView.h"
#include "gui/canvas/Picture.h"
#include "gui/export/PictureFile.h"
#include "gui/export/SoundExportDialog.h"
#include "gui/library/Shelves.h"
#include "gui/model/Catalogue.h"
#include "gui/model/ConsoleLog.h"
#include "gui/model/Document.h"
#include "gui/model/ServerLink.h"
#include "gui/model/StateFetcher.h"
#include "gui/model/Workspace.h"
#include "gui/style/Appearance.h"
#include "gui/style/Controls.h"
#include "gui/tabs/EditorArea.h"
#include "gui/tabs/Page.h"
#include "gui/window/Files.h"
#include "gui/window/Menus.h"

#include <QFileDialog>
#include <QMenu>

namespace cordage {
namespace {

void addExamples(QMenu& menu, Files& files) {
    QMenu* shelf = nullptr;
    for (const LibraryItem& example : shelvedExamples()) {
        if (shelf == nullptr || shelf->title() != asCaption(example.shelf))
            shelf = menu.addMenu(asCaption(example.shelf));
        shelf->addAction(asCaption(example.title), &files, [&files, file = example.file] { files.openCopy(file); });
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
    Picture::prepare(model, &files, [&files, &window, file](const Picture& picture) {
        try {
            savePicture(picture, file, currentTheme(), 2);
            Q_EMIT files.notice("Exported " + QFileInfo(file).fileName());
        } catch (const FileError& error) {
            showFailure(&window, "The picture could not be saved.", error.what());
        }
    });
}

void collect(Files& files, EditorArea& area, QWidget& window) {
    if (area.currentPage() == nullptr)
        return;
    area.currentView()->finishTyping();
    Workspace& workspace = area.workspace();
    const auto top = workspace.documentHolding({area.currentPage()->address().patch});
    const QString folder = QFileDialog::getSaveFileName(&window, "Collect into a New Folder", files.suggestedName({}));
    if (folder.isEmpty())
        return;
    const auto tell = [&workspace, &files, folder](const report::Collected& collection) {
        for (const std::string& warning : collection.warnings)
            workspace.console().add({true, "while collecting: " + warning});
        Q_EMIT files.notice(QString("Collected the patch and %1 into %2")
                                .arg(collection.files == 1 ? "1 file" : QString("%1 files").arg(collection.files),
                                     QFileInfo(folder).fileName()));
    };
    const auto fail = [&window](const QString& cause) {
        showFailure(&window, "The patch could not be collected.", cause);
    };
    workspace.states().withState(*top, &files, [&workspace, &files, top, folder, tell, fail](Patch patch) {
        workspace.link().ask(request::Collect{std::move(patch), top->runsAs().toStdString(), folder.toStdString(),
                                              workspace.catalogue().userFolders()},
                             &files, tell, fail);
    });
}

} // namespace

void addFileCommands(Menus& menus, Files& files, EditorArea& area, QWidget& window) {
    const auto withDocument = [&files, &area](void (Files::*command)(Document&, Files::Then)) {
        return [&files, &area, command] {
            if (Document* document = area.currentDocument())
                (files.*command)(*document, {});
        };
    };
    menus.add("File", "New", "Ctrl+N", [&files] { files.create(); });
    menus.add("File", "Open…", "Ctrl+O", [&files] { files.askToOpen(); });
    addRecent(*menus["File"].addMenu("Open Recent"), files);
    menus.addSeparator("File");
    menus.add("File", "Save", "Ctrl+S", withDocument(&Files::save));
    menus.add("File", "Save As…", "Ctrl+Shift+S", withDocument(&Files::saveAs));
    menus.add("File", "Save Panel as Default", "Ctrl+Alt+Shift+S", withDocument(&Files::savePanel));
    menus.addSeparator("File");
    menus.add("File", "Export Sound…", "Ctrl+Shift+E", [&] { exportSound(files, area, window); });
    menus.add("File", "Export Picture…", "Ctrl+P", [&] { exportPicture(files, area, window); });
    menus.add("File", "Collect…", "Ctrl+Alt+E", [&] { collect(files, area, window); });
    menus.addSeparator("File");
    menus.add("File", "Close", "Ctrl+W", [&files, &area] {
        if (Page* page = area.currentPage())
            files.close(*page);
    });
    menus.add("File", "Quit", "Ctrl+Q", [&window] { window.close(); });
    addExamples(menus["Examples"], files);
}

} // namespace cordage
