#pragma once

#include "gui/model/Catalogue.h"

#include <QWidget>

class QLineEdit;

namespace cordage {

class EditorArea;
class HelpView;
class ResultList;

/// Every object and every abstraction on the path, by family, to read about and to put in the patch.
class ObjectBrowser : public QWidget {
public:
    explicit ObjectBrowser(EditorArea& area);

protected:
    void showEvent(QShowEvent* event) override;

private:
    using Entry = Catalogue::Entry;

    void gather();
    void filter();

    EditorArea& area_;
    ResultList* list_;
    QLineEdit* field_;
    HelpView* page_;
    std::vector<Entry> entries_;
};

} // namespace cordage
