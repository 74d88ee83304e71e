#pragma once

#include "core/protocol/Values.h"

#include <QWidget>

class QLineEdit;

namespace cordage {

class EditorArea;
class ResultList;

/// Finds boxes in the current patch, through its subpatches and abstractions.
class SearchPanel : public QWidget {
public:
    explicit SearchPanel(EditorArea& area);

    /// Goes to the next box that was found.
    void findNext();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void search();
    void goToCurrent();

    EditorArea& area_;
    QLineEdit* field_;
    ResultList* list_;
    std::vector<FoundBox> found_;
};

} // namespace cordage
