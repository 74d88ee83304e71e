#include "gui/window/FileDrop.h"

#include "core/message/Text.h"
#include "gui/canvas/CanvasView.h"
#include "gui/canvas/Workbench.h"
#include "gui/library/Shelves.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"
#include "gui/style/Controls.h"
#include "gui/tabs/EditorArea.h"
#include "gui/window/Files.h"

#include <QDir>
#include <QDropEvent>
#include <QMimeData>
#include <QUrl>

namespace cordage {
namespace {

constexpr int soundSpacing = 90;
/// About ten minutes of stereo, or 256 MB.
constexpr std::int64_t mostSamplesHeld = 1 << 26;

/// A sound in or below the patch's folder is named from there, so that the two can be moved together.
std::string nameFrom(const Document& document, const QString& sound) {
    const QString relative = QFileInfo(document.file()).dir().relativeFilePath(sound);
    if (document.file().isEmpty() || relative.startsWith(".."))
        return formatAtom(Symbol(sound.toStdString()));
    // A dash would make it a flag.
    return formatAtom(Symbol((relative.startsWith('-') ? "./" + relative : relative).toStdString()));
}

struct Player {
    std::string start;
    std::string object;
};

/// Only [sound~] resamples, but it holds the whole sound in memory.
Player playerFor(const std::string& name, const report::Sound& sound, double sampleRate) {
    if (sound.sampleRate == sampleRate && sound.frames > mostSamplesHeld / sound.channels)
        return {"open " + name + ", start", "readsf~ -m " + std::to_string(sound.channels)};
    return {"bang", "sound~ " + name};
}

} // namespace

FileDrop::FileDrop(EditorArea& area, Files& files, QWidget& window) : area_(area), files_(files), window_(window) {
    window_.setAcceptDrops(true);
    window_.installEventFilter(this);
}

bool FileDrop::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() != QEvent::DragEnter && event->type() != QEvent::Drop)
        return false;
    auto* drop = static_cast<QDropEvent*>(event);
    const QList<QUrl> urls = drop->mimeData()->urls();
    const QString boxText = QString::fromUtf8(drop->mimeData()->data(boxTextType));
    if (boxText.isEmpty() && (urls.isEmpty() || !std::ranges::all_of(urls, &QUrl::isLocalFile)))
        return false;
    drop->setDropAction(Qt::CopyAction);
    drop->accept();
    QPoint position = drop->position().toPoint();
    if (event->type() == QEvent::Drop && !boxText.isEmpty())
        area_.put(boxText, position);
    for (const QUrl& url : event->type() == QEvent::Drop ? urls : QList<QUrl>())
        take(url.toLocalFile(), std::exchange(position, position + QPoint(0, soundSpacing)));
    return true;
}

void FileDrop::take(const QString& file, QPoint position) {
    area_.workspace().link().ask(
        request::InspectSound{file.toStdString()}, this,
        [this, file, position](const report::Sound& sound) {
            if (!sound.isSound)
                return files_.open(file);
            area_.withViewForNewBox(position, [=, this](CanvasView& view) { placeSound(view, file, sound, position); });
        },
        [this](const QString& cause) { showFailure(&window_, "The sound could not be read.", cause); });
}

void FileDrop::placeSound(CanvasView& view, const QString& file, const report::Sound& sound, QPoint position) {
    CanvasModel& model = view.model();
    const QPoint local = view.mapFrom(&window_, position);
    const Player player =
        playerFor(nameFrom(*model.document(), file), sound, model.workspace().link().status().sampleRate);
    view.place({{}, std::string(box_type::message), player.start},
               view.rect().contains(local) ? std::optional(local) : std::nullopt);
    const Box start = model.patch().boxes.back();
    const auto add = [&](std::string_view type, std::string text, Point from) {
        const Box box{
            model.patch().unusedId(), std::string(type), std::move(text), {start.at.x + from.x, start.at.y + from.y}};
        model.edit({edit::InsertBox{box}}, {}, Merge::WithPrevious);
        return box.id;
    };
    const QSizeF size = view.workbench().scene().find(start.id)->bounds.size();
    const BoxId stop = add(box_type::message, "stop", {size.width() + 12, 0});
    const BoxId object = add(box_type::object, player.object, {0, size.height() + 19});
    model.edit({edit::InsertCord{{{start.id, 0}, {object, 0}}}, edit::InsertCord{{{stop, 0}, {object, 0}}}}, {},
               Merge::WithPrevious);
    view.select({object});
    view.setFocus();
}

} // namespace cordage
