#pragma once

#include <QObject>
#include <functional>

namespace cordage {

class Document;
class Workspace;

/// Saves documents with their data, one after the other.
class Saver : public QObject {
public:
    explicit Saver(Workspace& workspace) : workspace_(workspace) {}

    /// In a copy of an abstraction, what is set on the panel stays with the copy, unless it is asked for as the
    /// default.
    enum class Panel { StaysWithCopy, BecomesDefault };
    /// It gets the cause of a failure, which is empty if the file has been written.
    using WhenOver = std::function<void(const QString& failure)>;

    /// Writes the file, in the format of its extension, and reloads every other live copy of it. In a new folder, the
    /// files that it uses stay within its reach, and the console says how. What is edited meanwhile stays unsaved.
    void save(std::shared_ptr<Document> document, const QString& file, Panel panel, WhenOver then);

private:
    struct Job;
    void gather(const std::shared_ptr<Job>& job);
    void relocate(const std::shared_ptr<Job>& job);
    void write(Job& job);
    void updateDocument(Job& job);
    void end(const Job& job, const QString& failure);

    Workspace& workspace_;
};

} // namespace cordage
