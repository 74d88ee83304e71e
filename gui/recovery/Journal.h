#pragma once

#include "gui/model/Background.h"
#include "gui/recovery/JournalFolder.h"

#include <QObject>
#include <QTimer>

namespace cordage {

class Document;
class Workspace;

/// Keeps a copy of every document that has unsaved edits, until they are saved, undone or given up. Another thread
/// formats and writes the copies.
class Journal : public QObject {
    Q_OBJECT

public:
    using Entry = std::filesystem::path;

    /// Throws FileError.
    Journal(Workspace& workspace, const std::filesystem::path& root);
    /// Brings the copies up to date. Those that are still needed stay for the next editor.
    ~Journal() override;

    /// The entries that earlier editors left, which are now this one's.
    std::vector<Entry> inherit() const { return folder_.inherit(); }
    /// Opens the patch of an entry, with its edits still unsaved. Throws FileError.
    void restore(const Entry& entry);
    void discard(const Entry& entry);

Q_SIGNALS:
    /// A document has gone without the user being asked, as an abstraction does when its box is deleted.
    void orphaned(const cordage::Journal::Entry& entry);
    /// Once for each spell of failures.
    void failed(const QString& cause);

private:
    struct Record {
        std::shared_ptr<Document> document;
        Entry entry;
        std::optional<unsigned> writtenEdition{};
        bool isBeingWritten = false;
    };

    void update();
    void enrol();
    void follow(const std::vector<std::shared_ptr<Document>>& live);
    void write(Record& record);
    void noteWritten(const Entry& entry, const QString& fault);

    Workspace& workspace_;
    JournalFolder folder_;
    std::vector<Record> records_;
    bool isFailing_ = false;
    QTimer timer_;
    Background writer_;
};

} // namespace cordage
