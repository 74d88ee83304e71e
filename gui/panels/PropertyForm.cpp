#include "gui/panels/PropertyForm.h"

#include "core/message/Text.h"
#include "gui/style/Appearance.h"
#include "gui/style/Controls.h"
#include "gui/theme/Theme.h"

#include <QCheckBox>
#include <QColorDialog>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPainter>

namespace cordage {
namespace {

using Kind = WidgetProperty::Kind;

/// `labelX` becomes "Label x".
QString inWords(std::string_view name) {
    if (name == "min" || name == "max")
        return name == "min" ? "Minimum" : "Maximum";
    if (name == "log")
        return "Logarithmic";
    QString words;
    for (const QChar letter : toQString(name))
        words += words.isEmpty()    ? QString(letter.toUpper())
                 : letter.isUpper() ? QString(" ") + letter.toLower()
                                    : letter;
    return words.replace("olor", "olour");
}

QIcon swatch(const QColor& colour) {
    QPixmap pixmap(64, 64);
    pixmap.fill(Qt::transparent);
    QPainter painter(&pixmap);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(currentTheme().outline, 4));
    painter.setBrush(colour.isValid() ? QBrush(colour) : Qt::NoBrush);
    painter.drawRoundedRect(2, 2, 60, 60, 14, 14);
    if (!colour.isValid())
        painter.drawLine(10, 54, 54, 10);
    return pixmap;
}

} // namespace

PropertyForm::PropertyForm() : layout_(new QFormLayout(this)) {
    setObjectName("form");
    layout_->setContentsMargins(12, 8, 12, 12);
    layout_->setHorizontalSpacing(12);
    layout_->setVerticalSpacing(5);
    layout_->setLabelAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    layout_->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
}

void PropertyForm::addField(Field field) {
    QWidget* control = nullptr;
    if (field.declared.kind == Kind::Flag) {
        auto* box = new QCheckBox;
        box->setMinimumHeight(22);
        connect(box, &QCheckBox::clicked, this, [field](bool on) { field.write(on); });
        refreshers_.emplace_back([box, field] { box->setChecked(field.read().flag(field.declared.fallback.flag())); });
        control = box;
    } else if (field.declared.kind == Kind::Choice) {
        auto* box = new QComboBox;
        for (const std::string_view choice : field.declared.choices)
            box->addItem(toQString(choice));
        connect(box, &QComboBox::textActivated, this,
                [field](const QString& text) { field.write(text.toStdString()); });
        refreshers_.emplace_back(
            [box, field] { box->setCurrentText(toQString(field.read().text(field.declared.fallback.text()))); });
        control = box;
    } else {
        control = field.declared.kind == Kind::Colour ? colourFor(field) : lineFor(field);
    }
    control->setObjectName(toQString(field.declared.name));
    control->setToolTip(asToolTip(toQString(field.declared.description)));
    addRow(inWords(field.declared.name), control);
    refreshers_.back()();
}

QWidget* PropertyForm::lineFor(const Field& field) {
    auto* line = new QLineEdit;
    const bool isNumber = field.declared.kind == Kind::Number || field.declared.kind == Kind::Integer;
    line->setPlaceholderText(field.placeholder);
    const auto refresh = refreshers_.emplace_back([line, field, isNumber] {
        // What is being typed is left alone.
        if (line->isModified())
            return;
        const Property value = field.read();
        const double number = value.number(field.declared.fallback.number());
        const bool isNone = !field.placeholder.isEmpty() && number == field.declared.fallback.number();
        const QString text =
            isNone ? QString() : toQString(isNumber ? formatNumber(number, Digits::All) : value.text());
        if (text != line->text())
            line->setText(text);
    });
    connect(line, &QLineEdit::editingFinished, this, [line, field, isNumber, refresh] {
        if (!line->isModified())
            return;
        line->setModified(false);
        const std::string text = line->text().trimmed().toStdString();
        const auto number = parseNumber(text);
        if (!isNumber)
            field.write(text);
        else if (text.empty() && !field.placeholder.isEmpty())
            field.write(field.declared.fallback);
        else if (number && field.declared.kind == Kind::Integer)
            field.write(std::clamp(toInt(*number), field.declared.least, field.declared.most));
        else if (number && std::isfinite(*number))
            field.write(*number);
        refresh();
    });
    return line;
}

QWidget* PropertyForm::colourFor(const Field& field) {
    auto* line = static_cast<QLineEdit*>(lineFor(field));
    line->setPlaceholderText("The theme's");
    QAction* choose = line->addAction(swatch({}), QLineEdit::TrailingPosition);
    connect(line, &QLineEdit::textChanged, choose,
            [choose](const QString& text) { choose->setIcon(swatch(QColor(text))); });
    connect(choose, &QAction::triggered, this, [this, line, field] {
        auto* dialog = new QColorDialog(QColor(line->text()), this);
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        connect(dialog, &QColorDialog::colorSelected, this,
                [field](const QColor& colour) { field.write(colour.name().toStdString()); });
        dialog->open();
    });
    return line;
}

void PropertyForm::addHeading(const QString& title) {
    QLabel* heading = paragraph(title, "heading");
    heading->setIndent(0);
    layout_->addRow(heading);
}

void PropertyForm::addRow(const QString& label, QWidget* control) {
    QLabel* caption = plainLabel(label);
    caption->setToolTip(control->toolTip());
    caption->setMinimumSize(92, 22);
    control->setAccessibleName(label);
    control->setSizePolicy(QSizePolicy::Ignored, control->sizePolicy().verticalPolicy());
    control->setMinimumWidth(40);
    layout_->addRow(caption, control);
}

void PropertyForm::addWide(QWidget* control) {
    layout_->addRow(control);
}

void PropertyForm::refresh() {
    for (const auto& refresher : refreshers_)
        refresher();
}

} // namespace cordage
