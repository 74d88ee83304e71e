#include "gui/window/Files.h"

#include "core/patch/PatchFile.h"
#include "core/patch/pd/PdLosses.h"
#include "core/protocol/Addresses.h"
#include "gui/canvas/CanvasView.h"
#include "gui/help/BoxHelp.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Opener.h"
#include "gui/model/StateFetcher.h"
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
    connect(&workspace_.opener(), &Opener::delayed, this,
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
    closeExamples(workspace_, isWelcome);
    // Until it is saved, it finds the abstractions in the folder where it most likely will be.
    workspace_.opener().create({}, lastFolder().absolutePath());
}

void Files::askToOpen() {
    const QString folder = QFileInfo(suggestedName({})).path();
    for (const QString& file :
         QFileDialog::getOpenFileNames(&window_, "Open", folder, QString(patchFileFilter) + ";;All files (*)"))
        open(file);
}

void Files::open(const QString& file) {
    try {
        workspace_.opener().open(file, [this](const std::shared_ptr<Document>& document) {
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
    if (workspace_.opener().isOpening(QFileInfo(file).absoluteFilePath()))
        return;
    try {
        if (patch)
            workspace_.opener().resume(std::move(*patch), file, {});
        else
            workspace_.opener().openCopy(file);
    } catch (const FileError& error) {
        showFailure(&window_, "The patch could not be opened.", error.what());
    }
}

void Files::save(Document& document, Then then) {
    // A save that is under way may yet give it another file.
    workspace_.states().pending().after(this, [this, held = document.shared_from_this(), then = std::move(then)] {
        held->file().isEmpty() ? saveAs(*held, then) : saveTo(*held, held->file(), then);
    });
}

void Files::saveAs(Document& document, Then then) {
    // The patch keeps running behind a dialog, and may close itself meanwhile.
    const auto held = document.shared_from_this();
    const bool isPd = formatOf(document.name().toStdString()) == PatchFormat::Pd;
    const QStringList filters{"Cordage patch (*.json)", "Pure Data patch (*.pd)"};
    QFileDialog dialog(&window_, "Save As", nameBeside(&document, isPd ? ".pd" : ".json"));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters(filters);
    dialog.selectNameFilter(filters[isPd ? 1 : 0]);
    dialog.setDefaultSuffix(isPd ? "pd" : "json");
    connect(&dialog, &QFileDialog::filterSelected, this,
            [&](const QString& filter) { dialog.setDefaultSuffix(filter == filters[1] ? "pd" : "json"); });
    if (dialog.exec() == QDialog::Accepted)
        saveTo(document, dialog.selectedFiles().front(), std::move(then));
}

void Files::savePanel(Document& document, Then then) {
    if (document.isAbstraction())
        return saveTo(document, document.file(), std::move(then), Saver::Panel::BecomesDefault);
    Q_EMIT notice("Open the copy of an abstraction whose panel is to be the default.");
}

void Files::saveTo(Document& document, const QString& file, Then then, Saver::Panel panel) {
    const auto held = document.shared_from_this();
    finishTyping();
    if (!acceptsOverwriting(document, file) || !acceptsLosses(document, file))
        return;
    workspace_.saver().save(held, file, panel, [this, alive = QPointer(this), file, then](const QString& failure) {
        if (!alive)
            return;
        if (!failure.isEmpty())
            return showFailure(&window_, "The patch could not be saved.", failure);
        rememberFile(QFileInfo(file).absoluteFilePath());
        Q_EMIT notice("Saved " + QFileInfo(file).fileName());
        if (then)
            then();
    });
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

void Files::close(Page& page) {
    finishTyping();
    const bool isLast = std::ranges::count(area_.pages(), page.address(), &Page::address) == 1;
    if (isLast && page.model().document() != nullptr && page.model().path().empty())
        return close(*page.model().document());
    area_.remove(page);
}

void Files::close(Document& document) {
    const auto held = document.shared_from_this();
    const auto finish = [this, held] {
        if (!held->isAbstraction())
            return workspace_.close(*held);
        if (held->isModified())
            workspace_.revert(*held);
        for (Page* page : area_.pages())
            if (isWithin(page->address(), held->root()))
                area_.remove(*page);
    };
    workspace_.states().pending().after(this,
                                        [this, held, finish] { offerToSave(withTheirAbstractions({held}), finish); });
}

bool Files::prepareToQuit() {
    if (std::exchange(mayQuit_, false))
        return true;
    finishTyping();
    const auto finish = [this] {
        mayQuit_ = true;
        if (!isAskingToQuit_)
            window_.close();
    };
    isAskingToQuit_ = true;
    workspace_.states().pending().after(
        this, [this, finish] { offerToSave(withTheirAbstractions(workspace_.documents()), finish); });
    isAskingToQuit_ = false;
    return std::exchange(mayQuit_, false);
}

Files::Documents Files::withTheirAbstractions(const Documents& documents) const {
    Documents all;
    for (const auto& document : documents) {
        std::ranges::remove_copy(workspace_.modifiedAbstractions(document->root()), std::back_inserter(all), document);
        all.push_back(document);
    }
    return all;
}

void Files::offerToSave(Documents documents, const Then& then) {
    for (; !documents.empty(); documents.erase(documents.begin())) {
        const auto document = documents.front();
        if (!document->isModified() || !workspace_.documentHolding(document->root()))
            continue;
        area_.open(document->root());
        const int answer = ask(window_, "Save the changes to " + document->name() + "?",
                               QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, "&Don't Save");
        // It stays on the list, in case it is edited while it is being saved.
        if (answer == QMessageBox::Save)
            save(*document, [this, documents, then] { offerToSave(documents, then); });
        if (answer != QMessageBox::Discard)
            return;
        document->abandon();
    }
    then();
}

QStringList Files::recent() {
    return QSettings().value(recentKey).toStringList();
}

QString Files::suggestedName(const QString& suffix) const {
    return nameBeside(area_.currentDocument(), suffix);
}

void Files::finishTyping() {
    for (const Page* page : area_.pages())
        page->view().finishTyping();
}

} // namespace cordage
