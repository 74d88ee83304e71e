#pragma once

#include "gui/canvas/typing/Completer.h"

#include <QWidget>

namespace cordage {
struct Theme;
}

namespace cordage::canvas {

/// Shows Advice below the box that is being typed in. It never takes the keyboard.
class AdviceList : public QWidget {
public:
    AdviceList(QWidget* parent, std::function<void(const QString&)> chosen);

    void offer(Advice advice, const Theme& theme);
    /// Goes below the box, or above it if there is no room. Its words line up with the box's, which begin at
    /// `textLeft`.
    void standBy(const QRect& box, int textLeft);
    const Advice& advice() const { return advice_; }

    bool hasSuggestions() const { return isVisible() && !advice_.suggestions.empty(); }
    /// The user has moved through the list, so Return takes the row and not the typed text.
    bool isSteered() const { return row_ >= 0; }
    void steer(int direction);
    void choose();

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    int rowCount() const;
    int firstRow() const;
    void paintSuggestions(QPainter& painter, QRect line) const;
    void paintUsage(QPainter& painter, QRect line) const;

    std::function<void(const QString&)> chosen_;
    const Theme* theme_ = nullptr;
    Advice advice_;
    int row_ = -1;
};

} // namespace cordage::canvas
