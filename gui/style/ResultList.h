#pragma once

#include "gui/style/DetailDelegate.h"

#include <QListWidget>

class QLineEdit;

namespace cordage {

/// Rows of a title and a detail, each of which stands for an index into its owner's own list.
class ResultList : public QListWidget {
public:
    explicit ResultList(DetailDelegate::Detail detail = DetailDelegate::Detail::Below);

    QListWidgetItem* add(const QString& title, const QString& detail, std::size_t index);
    /// The same with the title in the font of boxes.
    QListWidgetItem* addBox(const QString& text, const QString& detail, std::size_t index);
    void addHeading(const QString& title);
    /// What it says while it has no rows.
    void setPlaceholder(const QString& text);

    static std::size_t indexOf(const QListWidgetItem& item);
    /// Makes the next row current that is not a heading, going round at the ends.
    void advance(int direction);
    /// Lets the arrows and Return work the list while the user types in `field`.
    void steerFrom(QLineEdit& field);
    /// Such a field, for the caller to lay out.
    QLineEdit* makeSearchField(const QString& prompt);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    QString placeholder_;
    const QLineEdit* field_ = nullptr;
};

/// Quiet text in the upper part of an empty view.
void paintPlaceholder(QWidget& viewport, const QString& text);

} // namespace cordage
