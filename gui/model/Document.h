#pragma once

#include "core/engine/Host.h"
#include "core/patch/Edit.h"

#include <QObject>

class QUndoStack;

namespace cordage {

/// Whether an Edit is a step of its own in the history, or continues the latest one, as the frames of a drag do.
enum class Merge { No, WithPrevious };

/// The editor's copy of one patch file, with its history. It is a top-level patch or one live copy of an abstraction.
class Document : public QObject {
    Q_OBJECT

public:
    /// With no `file` it has never been saved, and goes by `name`.
    Document(Patch patch, QString file, QString name, Address root);
    ~Document() override;

    const Patch& patch() const { return patch_; }
    /// Moves with every change to the patch.
    unsigned revision() const { return revision_; }
    const QString& file() const { return file_; }
    const QString& name() const { return name_; }
    /// Where its top canvas is in the engine.
    const Address& root() const { return root_; }
    bool isAbstraction() const { return !root_.path.empty(); }
    bool isModified() const;
    QUndoStack& history() const { return *history_; }

    /// Makes a change that can be undone. `label` names it in the Edit menu, as in "Move". Returns false, with the
    /// patch as it was, if the change does not fit.
    bool edit(const Edit& change, const QString& label, Merge merge = Merge::No);

    /// Follows a change that the running patch has made to itself. Returns false if it does not fit.
    bool follow(const Edit& change);
    /// Takes the engine's copy in place of this one.
    void replace(Patch patch);
    void markSaved(const QString& file);
    void markModified(bool modified);

Q_SIGNALS:
    /// After every change, whoever made it.
    void changed(const cordage::Edit& change);
    void replaced();
    /// Before changed(), for the changes that the engine has yet to hear of: edits, undo and redo.
    void edited(const cordage::Edit& change);
    /// The name or the modified flag.
    void titleChanged();
    void refused(const QString& cause);

private:
    class Command;
    std::optional<Edit> perform(const Edit& change);

    Patch patch_;
    unsigned revision_ = 0;
    QString file_;
    QString name_;
    Address root_;
    QUndoStack* history_;
};

} // namespace cordage
