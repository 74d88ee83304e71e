#include "gui/style/Controls.h"

#include "gui/style/Icons.h"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QMessageBox>
#include <QStyle>
#include <QToolButton>

namespace cordage {
namespace {

QBoxLayout* boxLayout(QBoxLayout::Direction direction, QWidget* parent, int margin, int spacing) {
    auto* layout = new QBoxLayout(direction, parent);
    layout->setContentsMargins(margin, margin, margin, margin);
    layout->setSpacing(spacing);
    return layout;
}

} // namespace

QLabel* plainLabel(const QString& text, const char* role) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    label->setProperty("role", role);
    return label;
}

QLabel* paragraph(const QString& text, const char* role) {
    QLabel* label = plainLabel(text, role);
    label->setWordWrap(true);
    // A long path must not widen the panel.
    label->setMinimumWidth(1);
    return label;
}

void setRole(QWidget& widget, const char* role) {
    if (widget.property("role").toString() == role)
        return;
    widget.setProperty("role", role);
    widget.style()->unpolish(&widget);
    widget.style()->polish(&widget);
    widget.update();
}

QToolButton* actionButton(QAction* action) {
    const QString key = action->shortcut().toString(QKeySequence::NativeText);
    action->setToolTip(key.isEmpty() ? action->text() : action->text() + "  (" + key + ")");
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setIconSize({16, 16});
    button->setAutoRaise(true);
    button->setFocusPolicy(Qt::NoFocus);
    return button;
}

QToolButton* iconButton(const QString& iconName, const QString& toolTip) {
    auto* button = new QToolButton;
    button->setIcon(icon(iconName));
    button->setIconSize({16, 16});
    button->setAutoRaise(true);
    button->setToolTip(toolTip);
    button->setAccessibleName(toolTip);
    button->setFocusPolicy(Qt::TabFocus);
    return button;
}

QWidget* namedBar(const char* name) {
    auto* bar = new QWidget;
    bar->setObjectName(name);
    bar->setAttribute(Qt::WA_StyledBackground);
    return bar;
}

QBoxLayout* row(QWidget* parent, int margin, int spacing) {
    return boxLayout(QBoxLayout::LeftToRight, parent, margin, spacing);
}

QBoxLayout* column(QWidget* parent, int margin, int spacing) {
    return boxLayout(QBoxLayout::TopToBottom, parent, margin, spacing);
}

QString asToolTip(const QString& text) {
    return text.isEmpty() ? text : "<p style='white-space:pre-wrap'>" + text.toHtmlEscaped() + "</p>";
}

QString asCaption(QString text) {
    return text.replace('&', "&&");
}

void showFailure(QWidget* parent, const QString& headline, const QString& cause) {
    auto* box = new QMessageBox(QMessageBox::NoIcon, "Cordage", headline + "\n\n" + cause, QMessageBox::Ok, parent);
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
}

} // namespace cordage
