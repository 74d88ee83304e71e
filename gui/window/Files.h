#pragma once

#include "gui/model/Saver.h"
#include "gui/model/Workspace.h"

#include <QObject>

namespace cordage {

class Document;
class EditorArea;
class Page;
struct BoxHelp;

/// Opens, saves and closes patches, with the questions and the errors that go with that.
class Files : public QObject {
    Q_OBJECT

public:
    Files(EditorArea& area, QWidget& window);

    void create();
    void askToOpen();
    void open(const QString& file);
    /// As a patch with no file, so that the original cannot be saved over.
    void openCopy(const QString& file);
    void openHelp(BoxHelp help);

    /// It is called once the file has been written, and so not if that is cancelled or fails.
    using Then = std::function<void()>;
    void save(Document& document, Then then = {});
    void saveAs(Document& document, Then then = {});
    /// For a copy of an abstraction: saves it with what is set on its panel.
    void savePanel(Document& document, Then then = {});
    void saveTo(Document& document, const QString& file, Then then = {},
                Saver::Panel panel = Saver::Panel::StaysWithCopy);
    /// The last tab of a top-level patch takes the patch with it.
    void close(Page& page);
    void close(Document& document);
    /// Offers to save whatever has been changed, and returns whether the window may close now. If it has to wait for
    /// a save, it is closed afterwards.
    bool prepareToQuit();

    /// Newest first.
    static QStringList recent();
    /// A name for a file that is made from the current patch, beside it or in the folder last used.
    QString suggestedName(const QString& suffix) const;

Q_SIGNALS:
    void notice(const QString& text);

private:
    void openUnsaved(const QString& file, std::optional<Patch> patch);
    void showOpened(const Document& document);
    using Documents = std::vector<std::shared_ptr<Document>>;
    /// Each after the edited copies of abstractions in it.
    Documents withTheirAbstractions(const Documents& documents) const;
    /// One by one. `then` is called if each has been saved or given up.
    void offerToSave(Documents documents, const Then& then);
    bool acceptsOverwriting(const Document& document, const QString& file);
    bool acceptsLosses(const Document& document, const QString& file);
    void finishTyping();

    EditorArea& area_;
    Workspace& workspace_;
    QWidget& window_;
    bool isAskingToQuit_ = false;
    bool mayQuit_ = false;
};

} // namespace cordage
