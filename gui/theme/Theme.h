#pragma once

#include <QColor>

class QFont;
class QPalette;

namespace cordage {

/// Every colour of the editor. Blue means messages and selection, and amber means sound.
struct Theme {
    bool isDark = false;

    // The window around the canvas.
    QColor window;  ///< bars and side panels
    QColor surface; ///< lists, fields and pop-ups
    QColor hover;   ///< a row or button under the pointer
    QColor divider;
    QColor text;
    QColor quietText;
    QColor accent;
    QColor accentWash; ///< behind selected text or a selected row
    QColor onAccent;   ///< text on top of `accent`
    QColor good;
    QColor warning;
    QColor error;

    // The canvas.
    QColor canvas;
    QColor grid;
    QColor box;
    QColor messageBox;
    QColor outline;
    QColor comment;
    QColor controlCord;
    QColor signalCord;
    QColor guide;

    static const Theme& light();
    static const Theme& dark();

    /// For Qt's own widgets.
    QPalette palette() const;
};

/// The fixed-width face of boxes and of the console.
QFont patchFont(int pixelSize);

/// `from` at 0 and `to` at 1.
QColor mix(const QColor& from, const QColor& to, double amount);
QColor withAlpha(QColor colour, double alpha);

/// The contrast ratio of WCAG 2, from 1 to 21.
double contrast(const QColor& a, const QColor& b);
/// `ink`, made just as much lighter or darker as it takes to reach the ratio against `paper`.
QColor readable(const QColor& ink, const QColor& paper, double ratio = 4.5);

} // namespace cordage
