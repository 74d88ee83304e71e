#pragma once

#include <QString>
#include <string_view>

class QAction;
class QBoxLayout;
class QLabel;
class QToolButton;
class QWidget;

// Small pieces that the window and the panels are made of. A `role` is one that resources/themes/editor.qss knows.
namespace cordage {

inline QString toQString(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

inline constexpr auto patchFileFilter = "Patches (*.json *.pd)";
inline constexpr auto soundFileFilter = "Sounds (*.wav *.aiff *.aif *.caf *.flac *.ogg *.opus *.mp3)";

/// It never reads its text as markup.
QLabel* plainLabel(const QString& text, const char* role = nullptr);
/// The same, over as many lines as it takes.
QLabel* paragraph(const QString& text, const char* role = "quiet");
void setRole(QWidget& widget, const char* role);

/// Its tooltip names the action's key.
QToolButton* actionButton(QAction* action);
QToolButton* iconButton(const QString& iconName, const QString& toolTip);

/// A widget that the style sheet can paint, by this name.
QWidget* namedBar(const char* name);
QBoxLayout* row(QWidget* parent = nullptr, int margin = 0, int spacing = 6);
QBoxLayout* column(QWidget* parent = nullptr, int margin = 0, int spacing = 0);

/// Users' text, made safe for a tooltip, which would read it as markup.
QString asToolTip(const QString& text);
/// Users' text, made safe for a menu, a tab or a button, where `&` marks a key.
QString asCaption(QString text);

/// A message box whose text is never read as markup.
void showFailure(QWidget* parent, const QString& headline, const QString& cause);

} // namespace cordage
