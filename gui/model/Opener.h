#pragma once

#include "core/patch/model/Patch.h"
#include "core/protocol/Addresses.h"
#include "gui/model/PendingWork.h"

#include <set>

namespace cordage {

class Document;
class Workspace;

/// Opens patches, and passes on what the engine says of them in an order that makes sense: never before their
/// documents are there.
class Opener : public QObject {
    Q_OBJECT

public:
    explicit Opener(Workspace& workspace);

    enum class Loadbang { Send, Skip };
    /// Given to one of the next four, it is called when the patch is open.
    using WhenOpen = std::function<void(const std::shared_ptr<Document>&)>;
    /// Reads a file and starts it, unless it is open already. Throws FileError.
    void open(const QString& file, WhenOpen then = {}, Loadbang loadbang = Loadbang::Send);
    /// The same, but the document has no file, so saving it cannot change the original.
    void openCopy(const QString& file, WhenOpen then = {});
    /// A patch that has never been saved, and is trusted. It finds files in `folder`, or else in the current one.
    void create(Patch patch = {}, const QString& folder = {}, WhenOpen then = {});
    /// A patch that was not read from its `file`, which may be empty. See Document::runsAs.
    void resume(Patch patch, const QString& runsAs, const QString& file, WhenOpen then = {});
    /// Drops the edits, and reads the file again for every live copy of it. Throws FileError, with nothing changed.
    void reload(Document& document);

    /// Whether a patch that runs as this file is on its way.
    bool isOpening(const QString& runsAs) const;
    PendingWork& pending() { return pending_; }

Q_SIGNALS:
    /// The patch of this name will be opened once the engine gets to it.
    void delayed(const QString& name);

private:
    struct Opening {
        Patch patch;
        QString runsAs;
        QString file;
        WhenOpen then;
        Loadbang loadbang = Loadbang::Send;
        bool isNew = false;
    };

    Patch read(const QString& file);
    void start(Opening opening);
    void finish(Opening opening, const Address& root);
    void adopt(const Address& root, const QString& file);

    Workspace& workspace_;
    std::vector<std::shared_ptr<Opening>> openings_;
    PendingWork pending_;
    /// The patches that the editor has opened, until the engine's announcement of them has been passed over.
    std::set<int> started_;
    int untitledCount_ = 0;
};

} // namespace cordage
