#include "gui/window/FileDrop.h"

#include "core/io/SoundFile.h"
#include "core/message/Text.h"
#include "gui/canvas/CanvasView.h"
#include "gui/library/Shelves.h"
#include "gui/model/CanvasModel.h"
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

/// A sound in or below the patch's folder is named from there, so that the two can be moved together.
std::string nameFrom(const Document& document, const QString& sound) {
    const QString relative = QFileInfo(document.file()).dir().relativeFilePath(sound);
    return (document.file().isEmpty() || relative.startsWith("..") ? sound : relative).toStdString();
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
    for (const QUrl& url : event->type() == QEvent::Drop ? urls : QList<QUrl>()) {
        if (SoundFormat::containerOf(url.toLocalFile().toStdString()))
            placeSound(url.toLocalFile(), std::exchange(position, position + QPoint(0, soundSpacing)));
        else
            files_.open(url.toLocalFile());
    }
    return true;
}

void FileDrop::placeSound(const QString& file, QPoint position) {
    int channels = 0;
    try {
        channels = SoundReader(file.toStdString()).info().channels;
    } catch (const SoundFileError& error) {
        return showFailure(&window_, "The sound could not be read.", error.what());
    }
    CanvasView* view = area_.viewForNewBox(position);
    if (view == nullptr)
        return;

    CanvasModel& model = view->model();
    const QPoint local = view->mapFrom(&window_, position);
    view->place({{},
                 std::string(box_type::message),
                 "open " + formatAtom(Symbol(nameFrom(*model.document(), file))) + ", start"},
                view->rect().contains(local) ? std::optional(local) : std::nullopt);
    const Box& opener = model.patch().boxes.back();
    const std::size_t lines = opener.text.size() / 60 + 1;
    const double below = 24 + 16 * static_cast<double>(lines);
    const Box player{model.patch().unusedId(),
                     std::string(box_type::object),
                     "readsf~ " + std::to_string(channels),
                     {opener.at.x, opener.at.y + below}};
    model.edit({edit::InsertBox{player}, edit::InsertCord{{{opener.id, 0}, {player.id, 0}}}}, {}, Merge::WithPrevious);
}

} // namespace cordage
