#pragma once

#include <QSyntaxHighlighter>

class QLabel;
class QPlainTextEdit;

namespace cordage {

class Properties;

/// Colours the program of an ifl~ box in its window, and points at its fault.
class ProgramMarks : public QSyntaxHighlighter {
public:
    /// The editor owns it.
    ProgramMarks(QPlainTextEdit& editor, QLabel& status);

    /// The box's view.
    void present(const Properties& view);

private:
    void highlightBlock(const QString& line) override;
    void markFault(int line, int column);

    QPlainTextEdit& editor_;
    QLabel& status_;
};

} // namespace cordage
