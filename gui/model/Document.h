#pragma once

#include "core/patch/model/Edit.h"
#include "core/protocol/Addresses.h"
#include "gui/model/KnownState.h"
#include "gui/model/Lease.h"

#include <QObject>

class QUndoStack;

namespace cordage {

/// Whether an Edit is a step of its own in the history, or continues the latest one, as the frames of a drag do.
enum class Merge { No, WithPrevious };
/// Whether a change is one that a save would write.
enum class Saved { No, Yes };

/// The data that goes with one edit. The server keeps it for as long as the history holds its lease.
struct EditData {
    /// What was taken when the edit that this one undoes was made. It may be null.
    std::shared_ptr<const Lease> restored;
    /// For the data of the boxes that this one removes or replaces. Whoever sends the edit fills it in.
    std::shared_ptr<Lease> taken;
};

/// The editor's copy of one patch file, with its history. It is a top-level patch or one live copy of an abstraction.
class Document : public QObject, public std::enable_shared_from_this<Document> {
    Q_OBJECT

public:
    /// With no `file` it has never been saved.
    Document(Patch patch, QString file, QString runsAs, Address root);
    ~Document() override;

    const Patch& patch() const { return patch_; }
    /// Moves with every change to the patch.
    unsigned revision() const { return revision_; }
    const QString& file() const { return file_; }
    /// The path that gives it its name and its folder: its file's, or else one that need not exist.
    const QString& runsAs() const { return runsAs_; }
    QString name() const;
    /// Where its top canvas is in the engine.
    const Address& root() const { return root_; }
    bool isAbstraction() const { return !root_.path.empty(); }
    bool isModified() const;
    QUndoStack& history() const { return *history_; }

    /// Makes a change that can be undone. `label` names it in the Edit menu, as in "Move". Returns false, with the
    /// patch as it was, if the change does not fit.
    bool edit(const Edit& change, const QString& label, Merge merge = Merge::No);

    /// Adds a change to the history that the engine alone has made. `flip` undoes it, and called again redoes it.
    void record(std::function<void()> flip, const QString& label, Saved saved, Merge merge = Merge::No);

    /// Follows a change that the running patch has made to itself. Returns false if it does not fit.
    bool follow(const Edit& change);
    /// Takes the engine's copy in place of this one.
    void replace(Patch patch);
    void markSaved(const QString& file);
    void markModified(bool modified);

    /// Moves with each of the user's changes to what a save would write.
    unsigned edition() const { return edition_; }
    /// Moves whenever the user edits, draws, undoes or redoes.
    unsigned userChanges() const { return userChanges_; }
    /// The user has chosen not to save it as it now stands.
    void abandon() { abandonedEdition_ = edition_; }
    bool isAbandoned() const { return abandonedEdition_ == edition_; }

    /// Never null.
    const std::shared_ptr<const KnownState>& knownState() const { return knownState_; }
    void learnState(KnownState state);

    /// Tells one version of the file from another. It is that of the version last read or written.
    const QString& fileStamp() const { return fileStamp_; }
    void setFileStamp(QString stamp) { fileStamp_ = std::move(stamp); }
    bool hasChangedOnDisk() const;
    void acceptFileOnDisk();

Q_SIGNALS:
    /// After every change, whoever made it.
    void changed(const cordage::Edit& change);
    void replaced();
    /// Before changed(), for the changes that the engine has yet to hear of: edits, undo and redo.
    void edited(const cordage::Edit& change, const cordage::EditData& data);
    /// The user has changed something that is saved, but that only the engine has: in this box or, for root(),
    /// anywhere.
    void stateTouched(const cordage::Address& box);
    /// The name or the modified flag.
    void titleChanged();
    void refused(const QString& cause);

private:
    class Command;
    /// An Edit with the data that its boxes are to get back.
    struct Inverse {
        Edit change;
        std::shared_ptr<const Lease> data;
    };
    std::optional<Inverse> perform(const Edit& change, std::shared_ptr<const Lease> restored);
    void noteHistory();

    Patch patch_;
    unsigned revision_ = 0;
    QString file_;
    QString runsAs_;
    QString fileStamp_;
    unsigned edition_ = 0;
    unsigned userChanges_ = 0;
    std::optional<unsigned> abandonedEdition_;
    bool wasModified_ = false;
    std::shared_ptr<const KnownState> knownState_ = std::make_shared<KnownState>();
    Address root_;
    QUndoStack* history_;
};

} // namespace cordage
