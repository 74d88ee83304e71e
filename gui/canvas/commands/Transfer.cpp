#include "gui/canvas/commands/Transfer.h"

#include "core/message/Text.h"
#include "core/patch/PatchFile.h"
#include "gui/canvas/Workbench.h"
#include "gui/canvas/commands/Put.h"
#include "gui/canvas/patching/Boxes.h"
#include "gui/canvas/patching/Connect.h"
#include "gui/canvas/patching/Subpatches.h"
#include "gui/canvas/typing/Typing.h"
#include "gui/model/StateFetcher.h"
#include "gui/model/Workspace.h"

#include <QClipboard>
#include <QFileDialog>
#include <QGuiApplication>

namespace cordage::canvas {

namespace {

/// Later gives the canvas and its selection as they are now, with the selected boxes as a save would write them.
void withPresentState(Workbench& bench, QObject* context, std::function<void(patching::Situation)> then) {
    CanvasModel& model = bench.model();
    const patching::Selection selection = bench.selection();
    if (model.document() != nullptr)
        model.workspace().states().withState(*model.document(), model.path(),
                                             {selection.boxes.begin(), selection.boxes.end()}, context,
                                             [selection, then](const Patch& patch) {
                                                 then({patch, selection, {}});
                                             });
}

/// A copy or a duplicate that is still waiting for its data comes first.
void inTurn(Workbench& bench, void (*command)(Workbench&)) {
    bench.model().workspace().states().pending().after(&bench.view(), [&bench, command] { command(bench); });
}

std::optional<Patch> readClipboard(Workbench& bench) {
    std::string text = QGuiApplication::clipboard()->text().trimmed().toStdString();
    const bool isPd = text.starts_with("#N ") || text.starts_with("#X ");
    if (!isPd && !text.starts_with('{')) {
        Q_EMIT bench.view().notice("The clipboard holds no patch.");
        return std::nullopt;
    }
    // Part of a file lacks the record that opens its canvas, and then closes as many canvases as it opens.
    if (const QString records = toQString(text); isPd && records.count("#N canvas") <= records.count("#X restore"))
        text.insert(0, "#N canvas 0 0 450 300 12; ");
    try {
        return parsePatch(text, isPd ? PatchFormat::Pd : PatchFormat::Json, "the clipboard").patch;
    } catch (const FileError& error) {
        Q_EMIT bench.view().notice(error.what());
        return std::nullopt;
    }
}

/// What to type to get this file: its name if it is on the path, and otherwise all of its path.
std::string nameOnPath(const CanvasModel& model, const QFileInfo& file) {
    QString name = file.absoluteDir().filePath(file.completeBaseName());
    std::vector<std::string> folders = model.canvasInfo().searchFolders;
    // The engine may not have heard yet that the patch has just been saved somewhere new.
    if (const QString& own = model.document()->file(); !own.isEmpty())
        folders.push_back(QFileInfo(own).absolutePath().toStdString());
    for (const std::string& folder : folders) {
        const QString relative =
            QDir(toQString(folder)).relativeFilePath(file.absoluteDir().filePath(file.completeBaseName()));
        if (!relative.startsWith("..") && relative.size() < name.size())
            name = relative;
    }
    return formatAtom(Symbol(name.toStdString()));
}

void pasteNow(Workbench& bench) {
    const std::optional<Patch> copied = readClipboard(bench);
    if (!copied)
        return;
    bench.view().setMode(CanvasMode::Edit);
    // Boxes keep their places, unless none of them would be in sight.
    Point distance;
    const auto isInSight = [&](const Box& box) { return bench.visibleArea().contains(box.at.x, box.at.y); };
    if (!copied->boxes.empty() && std::ranges::none_of(copied->boxes, isInSight)) {
        const QPointF spot = freeSpot(bench);
        distance = {spot.x() - std::ranges::min(copied->boxes, {}, [](const Box& box) { return box.at.x; }).at.x,
                    spot.y() - std::ranges::min(copied->boxes, {}, [](const Box& box) { return box.at.y; }).at.y};
    }
    bench.perform(patching::paste(bench.situation(), *copied, distance), "Paste");
}

void duplicateNow(Workbench& bench) {
    if (!bench.selection().boxes.empty())
        withPresentState(bench, &bench.view(), [&bench](const patching::Situation& then) {
            bench.perform(patching::paste(bench.situation(), patching::copySelection(then)), "Duplicate");
        });
    else if (!bench.selection().cords.empty())
        bench.perform(patching::repeatCord(bench.situation(), *bench.selection().cords.begin()), "Connect");
}

void extractAbstraction(Workbench& bench, const patching::Situation& now, const QString& file) {
    patching::Extraction made = patching::toAbstraction(now, nameOnPath(bench.model(), QFileInfo(file)));
    for (const std::string_view key : {"dialect", "fontSize"})
        made.abstraction.properties.set(key, bench.model().document()->patch().properties[key]);
    if (formatOf(file.toStdString()) == PatchFormat::Pd)
        made.change.moves.clear(); // the file will not keep their ids
    try {
        if (made.change.refusal.empty())
            savePatch(made.abstraction, file.toStdString());
        bench.perform(std::move(made.change), "Make Abstraction");
    } catch (const FileError& error) {
        Q_EMIT bench.view().notice(error.what());
    }
}

} // namespace

void copyToClipboard(Workbench& bench) {
    withPresentState(bench, &bench.model().workspace(), [](const patching::Situation& then) {
        QGuiApplication::clipboard()->setText(toQString(formatPatch(patching::copySelection(then), PatchFormat::Json)));
    });
}

void pasteFromClipboard(Workbench& bench) {
    inTurn(bench, pasteNow);
}

void pasteReplacing(Workbench& bench) {
    inTurn(bench, [](Workbench& same) {
        if (const std::optional<Patch> copied = readClipboard(same))
            same.perform(patching::pasteReplace(same.situation(), *copied), "Paste Replace");
    });
}

void duplicate(Workbench& bench) {
    inTurn(bench, duplicateNow);
}

void removeSelection(Workbench& bench, const QString& label) {
    bench.perform(patching::removeSelection(bench.situation()), label);
}

void moveToSubpatch(Workbench& bench) {
    if (bench.perform(patching::toSubpatch(bench.situation(), "part"), "Make Subpatch"))
        bench.typing().beginLastWord(*bench.selection().boxes.begin());
}

void moveToAbstraction(Workbench& bench, const QString& file) {
    const Document* document = bench.model().document();
    const auto extract = [&bench, file, document, changes = document->userChanges()](patching::Situation then) {
        if (bench.model().document() != document || document->userChanges() != changes) {
            Q_EMIT bench.view().notice("No abstraction was made, because the patch was edited meanwhile.");
            return;
        }
        then.shapeOf = bench.situationOf(then.patch).shapeOf;
        extractAbstraction(bench, then, file);
    };
    withPresentState(bench, &bench.view(), extract);
}

void askForAbstraction(Workbench& bench) {
    const QFileInfo place(bench.model().document()->runsAs());
    const bool isExample = bench.model().document()->file().isEmpty() && place.exists();
    auto* dialog = new QFileDialog(&bench.view(), "Save Selection as Abstraction", isExample ? QString() : place.path(),
                                   "Cordage patches (*.json);;Pure Data patches (*.pd)");
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix("json");
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(dialog, &QFileDialog::fileSelected, &bench.view(), [&bench](const QString& file) {
        if (const Document* document = bench.model().document(); document == nullptr || document->file() == file)
            Q_EMIT bench.view().notice("An abstraction needs a file of its own.");
        else
            moveToAbstraction(bench, file);
    });
    dialog->open();
}

void unpackSelected(Workbench& bench) {
    const patching::Situation now = bench.situation();
    const Item* item = bench.soleItem();
    const Box* box = item != nullptr ? now.patch.find(item->box.id) : nullptr;
    if (box == nullptr)
        return;
    try {
        const Patch contents = box->patch ? *box->patch : loadPatch(item->info.value_or(BoxInfo()).file).patch;
        bench.perform(patching::unpack(now, *box, contents), "Unpack");
    } catch (const FileError& error) {
        Q_EMIT bench.view().notice(error.what());
    }
}

} // namespace cordage::canvas
