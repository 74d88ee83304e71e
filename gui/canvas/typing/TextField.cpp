#include "gui/canvas/typing/TextField.h"

#include "gui/boxes/Metrics.h"
#include "gui/theme/Theme.h"

#include <QKeyEvent>
#include <QScrollBar>
#include <QTextBlock>

namespace cordage::canvas {

TextField::TextField(QWidget* parent, Listener listener) : QTextEdit(parent), listener_(std::move(listener)) {
    setAccessibleName("Box text");
    setAcceptRichText(false);
    setFrameShape(QFrame::NoFrame);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setLineWrapMode(QTextEdit::FixedPixelWidth);
    document()->setDocumentMargin(0);
    hide();
}

void TextField::open(const QString& text) {
    wasPressed_ = false;
    hasBrokenLine_ = false;
    lineHeight_ = 0;
    setPlainText(text);
    selectAll();
    show();
    setFocus();
}

void TextField::fit(const QRectF& box, const Metrics& metrics, double zoom, int columns, const Theme& theme) {
    const QString sheet = QString("QTextEdit { background: transparent; border: none; padding: 0; color: %1;"
                                  " selection-color: %1; selection-background-color: %2; }")
                              .arg(theme.text.name(), mix(theme.accentWash, theme.accent, 0.2).name());
    if (styleSheet() != sheet)
        setStyleSheet(sheet);

    QFont face = metrics.font;
    face.setPixelSize(std::max(1, qRound(face.pixelSize() * zoom)));
    face.setLetterSpacing(QFont::AbsoluteSpacing, 0);
    face.setLetterSpacing(QFont::AbsoluteSpacing,
                          metrics.cellWidth * zoom - QFontMetricsF(face).horizontalAdvance(u'0'));
    if (document()->defaultFont() != face)
        document()->setDefaultFont(face);
    setLineWrapColumnOrWidth(qRound((columns + 0.5) * metrics.cellWidth * zoom));

    const double spare = metrics.lineHeight * zoom - std::ceil(QFontMetricsF(face).height());
    if (std::exchange(lineHeight_, metrics.lineHeight * zoom) != lineHeight_) {
        QTextBlockFormat format;
        format.setLineHeight(spare, QTextBlockFormat::LineDistanceHeight);
        QTextCursor all(document());
        all.select(QTextCursor::Document);
        const QSignalBlocker quiet(this);
        all.mergeBlockFormat(format);
        document()->clearUndoRedoStacks();
    }
    const QPointF corner = box.topLeft() + metrics.inset() * zoom + QPointF(0, spare / 2);
    setGeometry(QRectF(corner, box.bottomRight() + QPointF(2, 0)).toRect());
}

void TextField::keyPressEvent(QKeyEvent* event) {
    const bool isBreak = event->key() == Qt::Key_Return || event->key() == Qt::Key_Space;
    if (event->key() != Qt::Key_Shift && std::exchange(hasBrokenLine_, false) && isBreak)
        return;
    if (listener_.key(*event))
        return;
    const QTextCursor cursor = textCursor();
    if (event->text() == ";" && document()->characterAt(cursor.position() - 1) != u'\\') {
        hasBrokenLine_ =
            !document()->characterAt(cursor.selectionEnd()).isSpace() || cursor.atEnd() || cursor.hasSelection();
        insertPlainText(hasBrokenLine_ ? ";\n" : ";");
    } else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        insertPlainText("\n");
    } else {
        QTextEdit::keyPressEvent(event);
    }
}

void TextField::focusOutEvent(QFocusEvent* event) {
    QTextEdit::focusOutEvent(event);
    // A click on the canvas is for the canvas to judge: it may only be putting a new box down.
    const bool stays = event->reason() == Qt::PopupFocusReason || event->reason() == Qt::ActiveWindowFocusReason ||
                       event->reason() == Qt::MenuBarFocusReason || parentWidget()->hasFocus();
    if (!stays)
        listener_.focusLost();
}

void TextField::mousePressEvent(QMouseEvent* event) {
    wasPressed_ = true;
    QTextEdit::mousePressEvent(event);
}

void TextField::mouseDoubleClickEvent(QMouseEvent* event) {
    if (wasPressed_)
        QTextEdit::mouseDoubleClickEvent(event);
    else
        listener_.doubleClicked();
}

void TextField::wheelEvent(QWheelEvent* event) {
    event->ignore();
}

/// The field grows with its text, so it never scrolls.
void TextField::scrollContentsBy(int /*dx*/, int /*dy*/) {
    horizontalScrollBar()->setValue(0);
    verticalScrollBar()->setValue(0);
}

} // namespace cordage::canvas
