#pragma once

#include <QTextEdit>

namespace cordage {
struct Theme;
}

namespace cordage::canvas {

struct Metrics;

/// The text cursor and the characters of a box that is being typed in. The canvas draws the box around it.
class TextField : public QTextEdit {
public:
    struct Listener {
        /// Sees each key first, and returns whether it has used it.
        std::function<bool(QKeyEvent&)> key;
        std::function<void()> focusLost;
        /// The click that began the typing has turned out to be half of a double click.
        std::function<void()> doubleClicked;
    };
    TextField(QWidget* parent, Listener listener);

    /// Shows the field with all of its text selected.
    void open(const QString& text);
    /// Puts the characters where the canvas would draw them, in a box that covers `box` of the parent.
    void fit(const QRectF& box, const Metrics& metrics, double zoom, int columns, const Theme& theme);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void scrollContentsBy(int dx, int dy) override;

private:
    Listener listener_;
    bool wasPressed_ = false;
    /// A line end has just been added after a semicolon, so the user's own is not needed.
    bool hasBrokenLine_ = false;
    double lineHeight_ = 0;
};

} // namespace cordage::canvas
