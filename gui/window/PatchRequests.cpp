#include "gui/window/PatchRequests.h"

#include "core/message/Text.h"
#include "gui/canvas/CanvasView.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/ConsoleLog.h"
#include "gui/model/PatchTrust.h"
#include "gui/model/ServerLink.h"
#include "gui/model/StateFetcher.h"
#include "gui/model/Workspace.h"
#include "gui/panels/ArrayWindow.h"
#include "gui/panels/TextEditor.h"
#include "gui/style/Controls.h"
#include "gui/tabs/EditorArea.h"
#include "gui/tabs/Page.h"
#include "gui/window/Files.h"
#include "gui/window/NoticeBar.h"

#include <QApplication>
#include <QDesktopServices>
#include <QFileDialog>
#include <QUrl>

namespace cordage {

PatchRequests::PatchRequests(EditorArea& area, Files& files, NoticeBar& notices, QWidget& window)
    : area_(area), files_(files), notices_(notices), window_(window) {
    // A patch may save itself and then close or quit, which must wait for the file.
    connect(&area_.workspace(), &Workspace::requested, this, [this](const Address& from, const Atoms& words) {
        area_.workspace().states().pending().after(this, [this, from, words] { answer(from, words); });
    });
}

void PatchRequests::answer(const Address& from, const Atoms& words) {
    const Message message = Message::from(words);
    const Symbol what = message.selector;
    const Atom first = atomAt(message.arguments, 0);
    if (what == "quit") {
        QApplication::exit(toInt(first.number()));
    } else if (what == "verifyquit") {
        window_.close();
    } else if (!area_.workspace().documentHolding({from.patch}) || answerCanvas(from, message)) {
        return;
    } else if (what == "openpanel" || what == "savepanel") {
        askForPaths(from, message);
    } else if (what == "trust") {
        offerTrust(from);
    } else if (what == "browse") {
        browse(from, toQString(plainText(first)));
    } else if (what == "edit-text") {
        openWindow<TextEditor>(from);
    } else if (what == "edit-array") {
        openWindow<ArrayWindow>(from);
    } else if (BoxWindow* window = what == "close-text" ? windowOf(from) : nullptr) {
        window->close();
    }
}

bool PatchRequests::answerCanvas(const Address& canvas, const Message& message) {
    const Symbol what = message.selector;
    const bool on = atomAt(message.arguments, 0).number() != 0;
    if (what == "vis" && on) {
        area_.open(canvas);
    } else if (what == "vis" || what == "editmode" || (what == "menuclose" && !canvas.path.empty())) {
        // A top-level patch keeps its tab, which is the only way to it.
        for (Page* page : area_.pages()) {
            if (page->address() == canvas && what == "editmode")
                page->view().setMode(on ? CanvasMode::Edit : CanvasMode::Run);
            else if (page->address() == canvas && !canvas.path.empty())
                area_.remove(*page);
        }
    } else if (what == "dirty" || what == "menusave" || what == "menusaveas" || what == "menuclose") {
        const auto document = area_.workspace().documentHolding(canvas);
        if (document && what == "dirty")
            document->markModified(on);
        else if (document && what == "menuclose" && on)
            area_.workspace().close(*document);
        else if (document && QApplication::activeModalWidget() == nullptr)
            what == "menusave"     ? files_.save(*document)
            : what == "menusaveas" ? files_.saveAs(*document)
                                   : files_.close(*document);
    } else {
        return false;
    }
    return true;
}

void PatchRequests::askForPaths(const Address& box, const Message& message) {
    if (fileDialog_ && fileDialog_->isVisible())
        return;
    const bool saves = message.selector == "savepanel";
    const int mode = toInt(atomAt(message.arguments, 0).number());
    const QDir beside = QFileInfo(files_.suggestedName({})).dir();
    const QString start = toQString(atomAt(message.arguments, saves ? 0 : 1).symbol().text());
    auto* dialog = new QFileDialog(&window_, saves ? "Save" : "Open", beside.filePath(start));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    if (saves)
        dialog->setAcceptMode(QFileDialog::AcceptSave);
    else
        dialog->setFileMode(mode == 1   ? QFileDialog::Directory
                            : mode == 2 ? QFileDialog::ExistingFiles
                                        : QFileDialog::ExistingFile);
    connect(dialog, &QFileDialog::filesSelected, this, [this, box](const QStringList& paths) {
        Atoms answer{Symbol("callback")};
        for (const QString& path : paths)
            answer.emplace_back(Symbol(path.toStdString()));
        area_.workspace().gesture(box, std::move(answer));
    });
    fileDialog_ = dialog;
    dialog->open();
}

void PatchRequests::browse(const Address& box, const QString& target) {
    const QString folder = QFileInfo(files_.suggestedName({})).path();
    const QUrl url = QUrl::fromUserInput(target, folder, QUrl::AssumeLocalFile);
    // The desktop would run a program or a launcher, so a patch may open only pages and documents.
    const QStringList documents{"html", "htm", "pdf", "txt", "md", "png", "jpg", "svg"};
    const bool isSafe = url.isLocalFile() ? documents.contains(QFileInfo(url.toLocalFile()).suffix().toLower())
                                          : url.scheme() == "http" || url.scheme() == "https";
    ConsoleLog& console = area_.workspace().console();
    if (!isSafe)
        return console.add({true, "only web pages and documents can be browsed, not " + target.toStdString(), box});
    area_.workspace().link().ask(
        request::IsTrusted{box}, this, [this, &console, box, target, url](report::Verdict trusted) {
            if (!trusted.isSo) {
                console.add({true, "may not open " + target.toStdString() + " until you trust the patch", box});
                if (area_.workspace().documentHolding({box.patch}))
                    offerTrust({box.patch});
            } else if (!QDesktopServices::openUrl(url)) {
                console.add({true, "no program could open " + target.toStdString(), box});
            }
        });
}

void PatchRequests::offerTrust(const Address& patch) {
    Offer& offer = trustOffers_[patch.patch];
    if (offer.strip || !offer.quietUntil.hasExpired())
        return;
    Document* document = area_.workspace().documentHolding(patch).get();
    const auto accept = [this, document] { trust(area_.workspace(), *document); };
    const auto decline = [&offer] { offer.quietUntil.setRemainingTime(std::chrono::minutes(1)); };
    offer.strip = notices_.post(
        {document->name() +
             " was refused something, which the console names. If you trust it, it "
             "may write and delete any of your files, reach other machines and run its own compiled objects.",
         {{"Trust", accept}, {"Not Now", decline}}},
        document);
}

template <class Window> void PatchRequests::openWindow(const Address& box) {
    BoxWindow* window = windowOf(box);
    if (window == nullptr) {
        std::erase(boxWindows_, nullptr);
        window = boxWindows_.emplace_back(new Window(area_.workspace(), box, &window_));
    }
    window->show();
    window->raise();
}

BoxWindow* PatchRequests::windowOf(const Address& box) const {
    const auto found = std::ranges::find_if(
        boxWindows_, [&](const auto& window) { return window && window->isVisible() && window->box() == box; });
    return found != boxWindows_.end() ? found->data() : nullptr;
}

} // namespace cordage
