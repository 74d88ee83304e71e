#pragma once

#include "gui/recovery/Journal.h"

namespace cordage {

class NoticeBar;

/// Runs the journal for a window, and offers back what it holds.
class Recovery : public QObject {
public:
    Recovery(Workspace& workspace, NoticeBar& notices, const std::filesystem::path& root = JournalFolder::usualRoot());

private:
    void offer(const Journal::Entry& entry);
    void restore(const Journal::Entry& entry);
    void warn(const QString& cause);

    NoticeBar& notices_;
    std::optional<Journal> journal_;
};

} // namespace cordage
