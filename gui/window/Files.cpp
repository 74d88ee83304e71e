#include "gui/window/Files.h"

#include "core/patch/PatchFile.h"
#include "core/patch/PdLosses.h"
#include "gui/canvas/CanvasView.h"
#include "gui/help/BoxHelp.h"
#include "gui/link/Addresses.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Workspace.h"
#include "gui/style/Controls.h"
#include "gui/tabs/EditorArea.h"
#include "gui/tabs/Page.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>
#include <QSettings>

namespace cordage {
namespace {

constexpr auto recentKey = "files/recent";
constexpr qsizetype mostRecent = 12;

void rememberFile(const QString& file) {
    QStringList files = Files::recent();
    files.removeAll(file);
    files.prepend(file);
    QSettings().setValue(recentKey, files.mid(0, mostRecent));
}

QDir lastFolder() {
    const QStringList files = Files::recent();
    return files.isEmpty() ? QDir::current() : QFileInfo(files.front()).dir();
}

QString nameBeside(const Document* document, const QString& suffix) {
    if (document == nullptr)
        return lastFolder().filePath("Untitled" + suffix);
    const QDir folder = document->file().isEmpty() ? lastFolder() : QFileInfo(document->file()).dir();
    return folder.filePath(QFileInfo(document->name()).completeBaseName() + suffix);
}

bool isUntouchedCopy(const Document& document) {
    return document.file().isEmpty() && !document.isModified() && !QFileInfo(document.name()).suffix().isEmpty();
}

/// Examples play as soon as they are open, so one that has not been edited makes way for what the user turns to.
void closeExamples(Workspace& workspace, const std::function<bool(const QString& name)>& isInTheWay) {
    const auto documents = workspace.documents();
    for (const auto& document : documents)
        if (isUntouchedCopy(*document) && isInTheWay(document->name()))
            workspace.close(*document);
}

bool isWelcome(const QString& name) {
    return name == "welcome.json";
}

int ask(QWidget& window, const QString& question, QMessageBox::StandardButtons buttons, const QString& discard = {}) {
    QMessageBox box(QMessageBox::NoIcon, "Cordage", question, buttons, &window);
    box.setTextFormat(Qt::PlainText);
    box.setDefaultButton(QMessageBox::Save);
    if (QAbstractButton* button = box.button(QMessageBox::Discard))
        button->setText(discard);
    return box.exec();
}

} // namespace

Files::Files(EditorArea& area, QWidget& window) : area_(area), workspace_(area.workspace()), window_(window) {
    connect(&workspace_, &Workspace::opened, this, &Files::showOpened);
    connect(&workspace_, &Workspace::openingDelayed, this,
            [this](const QString& name) { Q_EMIT notice("Waiting to open " + name); });
    connect(&area_, &EditorArea::newRequested, this, &Files::create);
    connect(&area_, &EditorArea::closeRequested, this, qOverload<Page&>(&Files::close));
}

void Files::showOpened(const Document& document) {
    area_.open(document.root());
    for (const Box& box : document.patch().boxes)
        if (box.patch && box.patch->properties["open"].flag())
            area_.open(childOf(document.root(), box.id));
    area_.open(document.root());
}

void Files::create() {
    try {
        closeExamples(workspace_, isWelcome);
        // Until it is saved, it finds the abstractions in the folder where it most likely will be.
        workspace_.create({}, lastFolder().absolutePath(), Workspace::whenever);
    } catch (const FileError& error) {
        showFailure(&window_, "A new patch could not be made.", error.what());
    }
}

void Files::askToOpen() {
    const QString folder = QFileInfo(suggestedName({})).path();
    for (const QString& file :
         QFileDialog::getOpenFileNames(&window_, "Open", folder, QString(patchFileFilter) + ";;All files (*)"))
        open(file);
}

void Files::open(const QString& file) {
    try {
        workspace_.open(file, Workspace::Loadbang::Send, [this](const std::shared_ptr<Document>& document) {
            closeExamples(workspace_, isWelcome);
            area_.open(document->root());
            rememberFile(document->file());
        });
    } catch (const FileError& error) {
        showFailure(&window_, "The patch could not be opened.", error.what());
    }
}

void Files::openCopy(const QString& file) {
    closeExamples(workspace_, [name = QFileInfo(file).fileName()](const QString& other) { return other != name; });
    openUnsaved(file, std::nullopt);
}

void Files::openHelp(BoxHelp help) {
    openUnsaved(help.file, std::move(help.generated));
}

void Files::openUnsaved(const QString& file, std::optional<Patch> patch) {
    const QString name = QFileInfo(file).fileName();
    for (const auto& document : workspace_.documents()) {
        if (isUntouchedCopy(*document) && document->name() == name) {
            area_.open(document->root());
            return;
        }
    }
    try {
        if (patch)
            workspace_.resume(std::move(*patch), file, {}, Workspace::whenever);
        else
            workspace_.openCopy(file, Workspace::whenever);
    } catch (const FileError& error) {
        showFailure(&window_, "The patch could not be opened.", error.what());
    }
}

bool Files::save(Document& document) {
    return document.file().isEmpty() ? saveAs(document) : saveTo(document, document.file());
}

bool Files::saveAs(Document& document) {
    const auto held = hold(document);
    const bool isPd = formatOf(document.name().toStdString()) == PatchFormat::Pd;
    const QStringList filters{"Cordage patch (*.json)", "Pure Data patch (*.pd)"};
    QFileDialog dialog(&window_, "Save As", nameBeside(&document, isPd ? ".pd" : ".json"));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters(filters);
    dialog.selectNameFilter(filters[isPd ? 1 : 0]);
    dialog.setDefaultSuffix(isPd ? "pd" : "json");
    connect(&dialog, &QFileDialog::filterSelected, this,
            [&](const QString& filter) { dialog.setDefaultSuffix(filter == filters[1] ? "pd" : "json"); });
    return dialog.exec() == QDialog::Accepted && saveTo(document, dialog.selectedFiles().front());
}

bool Files::savePanel(Document& document) {
    if (document.isAbstraction())
        return saveTo(document, document.file(), Workspace::Panel::BecomesDefault);
    Q_EMIT notice("Open the copy of an abstraction whose panel is to be the default.");
    return false;
}

bool Files::saveTo(Document& document, const QString& file, Workspace::Panel panel) {
    const auto held = hold(document);
    finishTyping();
    if (!acceptsOverwriting(document, file) || !acceptsLosses(document, file))
        return false;
    try {
        workspace_.save(document, file, panel);
    } catch (const FileError& error) {
        showFailure(&window_, "The patch could not be saved.", error.what());
        return false;
    }
    rememberFile(QFileInfo(file).absoluteFilePath());
    Q_EMIT notice("Saved " + QFileInfo(file).fileName());
    return true;
}

bool Files::acceptsOverwriting(const Document& document, const QString& file) {
    return file != document.file() || !document.hasChangedOnDisk() || !QFileInfo::exists(file) ||
           ask(window_, document.name() + " has changed on the disk since it was opened. Save over those changes?",
               QMessageBox::Save | QMessageBox::Cancel) == QMessageBox::Save;
}

bool Files::acceptsLosses(const Document& document, const QString& file) {
    if (formatOf(file.toStdString()) != PatchFormat::Pd)
        return true;
    QString losses;
    for (const std::string& loss : lostInPd(document.patch()))
        losses += "• " + toQString(loss) + "\n";
    return losses.isEmpty() ||
           ask(window_,
               "A .pd file cannot hold all of this patch.\n\n" + losses + "\nA .json file would keep everything.",
               QMessageBox::Save | QMessageBox::Cancel) == QMessageBox::Save;
}

bool Files::close(Page& page) {
    finishTyping();
    const bool isLast = std::ranges::count(area_.pages(), page.address(), &Page::address) == 1;
    if (isLast && page.model().document() != nullptr && page.model().path().empty())
        return close(*page.model().document());
    area_.remove(page);
    return true;
}

bool Files::close(Document& document) {
    const auto held = hold(document);
    if (!offerToSaveAll(document))
        return false;
    if (!document.isAbstraction()) {
        workspace_.close(document);
        return true;
    }
    if (document.isModified())
        workspace_.revert(document);
    for (Page* page : area_.pages())
        if (isWithin(page->address(), document.root()))
            area_.remove(*page);
    return true;
}

bool Files::prepareToQuit() {
    finishTyping();
    const auto documents = workspace_.documents();
    return std::ranges::all_of(documents, [this](const auto& document) { return offerToSaveAll(*document); });
}

bool Files::offerToSaveAll(Document& document) {
    const auto isSettled = [&](const auto& inner) { return inner.get() == &document || offerToSave(*inner); };
    return std::ranges::all_of(workspace_.modifiedAbstractions(document.root()), isSettled) && offerToSave(document);
}

bool Files::offerToSave(Document& document) {
    if (!document.isModified())
        return true;
    area_.open(document.root());
    const int answer = ask(window_, "Save the changes to " + document.name() + "?",
                           QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, "&Don't Save");
    if (answer == QMessageBox::Discard)
        document.abandon();
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save(document));
}

QStringList Files::recent() {
    return QSettings().value(recentKey).toStringList();
}

QString Files::suggestedName(const QString& suffix) const {
    return nameBeside(area_.currentDocument(), suffix);
}

// The patch keeps running behind a dialog, and may close itself meanwhile.
std::shared_ptr<Document> Files::hold(const Document& document) const {
    return workspace_.documentHolding(document.root());
}

void Files::finishTyping() {
    for (const Page* page : area_.pages())
        page->view().finishTyping();
}

} // namespace cordage
