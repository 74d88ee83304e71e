#pragma once

#include <QWidget>

class QLineEdit;

namespace cordage {

class EditorArea;

/// What the patches print and what goes wrong, with a field for sending a message to a name.
class ConsolePanel : public QWidget {
public:
    explicit ConsolePanel(EditorArea& area);

    QWidget& messageField() const;

private:
    QLineEdit* messageField_;
};

} // namespace cordage
