#pragma once

#include <QWidget>

class QLineEdit;

namespace cordage {

class EditorArea;
class HelpView;
class ResultList;
struct Class;

/// Every object and every abstraction on the path, by family, to read about and to put in the patch.
class ObjectBrowser : public QWidget {
public:
    explicit ObjectBrowser(EditorArea& area);

protected:
    void showEvent(QShowEvent* event) override;

private:
    struct Entry {
        QString name;
        QString description;
        QString family;
        const Class* declaration = nullptr;
    };

    void gather();
    void filter();

    EditorArea& area_;
    QLineEdit* field_;
    ResultList* list_;
    HelpView* page_;
    std::vector<Entry> entries_;
};

} // namespace cordage
