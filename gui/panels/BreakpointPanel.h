#pragma once

#include "core/protocol/Breakpoint.h"

#include <QWidget>

namespace cordage {

class EditorArea;
class ResultList;

/// The paused message with the chain that led to it, and the list of breakpoints.
class BreakpointPanel : public QWidget {
public:
    explicit BreakpointPanel(EditorArea& area);

private:
    void refresh();
    QString describe(const CordAddress& cord) const;

    EditorArea& area_;
    ResultList* list_;
    /// The cord of each row.
    std::vector<CordAddress> cords_;
};

} // namespace cordage
