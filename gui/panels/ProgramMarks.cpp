#include "gui/panels/ProgramMarks.h"

#include "core/patch/model/Property.h"
#include "gui/style/Appearance.h"
#include "gui/style/Controls.h"
#include "gui/theme/Theme.h"

#include <QLabel>
#include <QPlainTextEdit>
#include <QRegularExpression>

namespace cordage {

ProgramMarks::ProgramMarks(QPlainTextEdit& editor, QLabel& status)
    : QSyntaxHighlighter(editor.document()), editor_(editor), status_(status) {
    editor.setLineWrapMode(QPlainTextEdit::NoWrap);
    editor.setTabStopDistance(4 * editor.fontMetrics().horizontalAdvance(' '));
    status.setWordWrap(true);
    editor.window()->resize(760, 520);
}

void ProgramMarks::highlightBlock(const QString& line) {
    static const QRegularExpression pattern(
        R"(((?://.*)|/\*.*?(?:\*/|($))))"
        R"(|(#\s*\w+|\b(?:if|else|for|while|break|continue|int|double|static|param)\b))"
        R"(|\b(tap|y|t|sr|S\d+)\b)"
        R"(|(?<!\w)(0[xX][\da-fA-F]+|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|M_[A-Z\d]+))");
    enum Group : std::uint8_t { Comment = 1, OpenEnd, Keyword, Signal };
    constexpr int inComment = 1;

    const Theme& theme = currentTheme();
    // A comment that runs on from the line above is read as if it began here.
    const QString opening = previousBlockState() == inComment ? "/* " : "";
    setCurrentBlockState(0);
    for (const QRegularExpressionMatch& match : pattern.globalMatch(opening + line)) {
        const QColor ink = match.hasCaptured(Comment)   ? theme.quietText
                           : match.hasCaptured(Keyword) ? theme.accent
                           : match.hasCaptured(Signal)  ? theme.signalCord
                                                        : theme.good;
        const auto start = static_cast<int>(std::max<qsizetype>(match.capturedStart() - opening.size(), 0));
        setFormat(start, static_cast<int>(match.capturedEnd() - opening.size()) - start, readable(ink, theme.surface));
        if (match.hasCaptured(OpenEnd))
            setCurrentBlockState(inComment);
    }
}

void ProgramMarks::present(const Properties& view) {
    const QString fault = toQString(view["fault"].text());
    const auto line = static_cast<int>(view["line"].number());
    const auto column = static_cast<int>(view["column"].number());
    setRole(status_, fault.isEmpty() ? "quiet" : "error");
    status_.setText(fault.isEmpty() ? "Applying starts the program again at t = 0."
                                    : QString("Line %1, column %2: %3").arg(line).arg(column).arg(fault));
    editor_.setExtraSelections({});
    if (!fault.isEmpty() && !editor_.document()->isModified())
        markFault(line, column);
}

void ProgramMarks::markFault(int line, int column) {
    const QTextBlock block = editor_.document()->findBlockByNumber(line - 1);
    if (!block.isValid())
        return;
    QTextEdit::ExtraSelection row{QTextCursor(block), {}};
    row.format.setBackground(withAlpha(currentTheme().error, 0.12));
    row.format.setProperty(QTextFormat::FullWidthSelection, true);

    QTextEdit::ExtraSelection place{QTextCursor(block), {}};
    place.cursor.movePosition(QTextCursor::NextCharacter, QTextCursor::MoveAnchor, column - 1);
    editor_.setTextCursor(place.cursor);
    place.cursor.movePosition(place.cursor.atBlockEnd() ? QTextCursor::PreviousCharacter : QTextCursor::NextCharacter,
                              QTextCursor::KeepAnchor);
    place.format.setBackground(withAlpha(currentTheme().error, 0.45));
    editor_.setExtraSelections({row, place});
}

} // namespace cordage
