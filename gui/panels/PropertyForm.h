#pragma once

#include "core/patch/model/Widgets.h"

#include <QWidget>
#include <functional>

class QFormLayout;

namespace cordage {

/// Labelled controls, each of which reads and writes one value. A change takes effect at once.
class PropertyForm : public QWidget {
public:
    struct Field {
        WidgetProperty declared;
        std::function<Property()> read;
        std::function<void(Property)> write;
        /// For a number whose fallback stands for none: the words to show in its place.
        QString placeholder{};
    };

    PropertyForm();

    /// Its label is the declared name, written out as words.
    void addField(Field field);
    void addHeading(const QString& title);
    void addRow(const QString& label, QWidget* control);
    void addWide(QWidget* control);
    /// Reads every value again.
    void refresh();

private:
    QWidget* lineFor(const Field& field);
    QWidget* colourFor(const Field& field);

    QFormLayout* layout_;
    std::vector<std::function<void()>> refreshers_;
};

} // namespace cordage
