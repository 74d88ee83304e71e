#pragma once

#include <QPointer>
#include <QTimer>
#include <map>

namespace cordage {

class Document;
class NoticeBar;
class Workspace;

/// Notices that the file of an open patch has changed or gone, and asks what to do. It looks at the files each second,
/// which also works on network drives, and for programs that save by renaming.
class DiskWatch : public QObject {
public:
    DiskWatch(Workspace& workspace, NoticeBar& notices);

private:
    void look();
    QWidget* ask(const std::shared_ptr<Document>& document, bool exists);
    void reload(Document& document);

    Workspace& workspace_;
    NoticeBar& notices_;
    struct Question {
        QPointer<QWidget> strip;
        bool fileExists = false;
    };
    /// One for each file, however many copies of an abstraction share it.
    std::map<QString, Question> questions_;
    QTimer timer_;
};

} // namespace cordage
