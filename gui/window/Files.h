#pragma once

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

    /// Each returns whether it went through, and was not cancelled.
    bool save(Document& document);
    bool saveAs(Document& document);
    /// For a copy of an abstraction: saves it with what is set on its panel.
    bool savePanel(Document& document);
    bool saveTo(Document& document, const QString& file, Workspace::Panel panel = Workspace::Panel::StaysWithCopy);
    /// The last tab of a top-level patch takes the patch with it.
    bool close(Page& page);
    bool close(Document& document);
    /// Offers to save whatever has been changed.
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
    bool offerToSave(Document& document);
    bool offerToSaveAll(Document& document);
    bool acceptsOverwriting(const Document& document, const QString& file);
    bool acceptsLosses(const Document& document, const QString& file);
    std::shared_ptr<Document> hold(const Document& document) const;
    void finishTyping();

    EditorArea& area_;
    Workspace& workspace_;
    QWidget& window_;
};

} // namespace cordage
