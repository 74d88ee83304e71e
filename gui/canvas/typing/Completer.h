#pragma once

#include "gui/model/Catalogue.h"

#include <QStringList>

#include <vector>

namespace cordage {
class CanvasModel;
} // namespace cordage

namespace cordage::canvas {

struct Suggestion {
    QString name;
    QString description;
};

/// What to show below an object box: names that may be meant, or else the arguments of the one that was typed.
struct Advice {
    std::vector<Suggestion> suggestions{};
    /// The name, then each argument.
    QStringList usage{};
    /// Which of those is being typed.
    qsizetype current = 0;
    QString explanation{};

    bool empty() const { return suggestions.empty() && usage.empty(); }
};

/// Knows every name that can be typed on one canvas.
class Completer {
public:
    explicit Completer(const CanvasModel& model);

    /// `text` is what stands before the cursor.
    Advice advise(const QString& text) const;

private:
    Advice explainArguments(const QString& text) const;
    const ObjectInfo* declarationNamed(const std::string& name) const;

    std::vector<Catalogue::Entry> entries_;
    std::vector<Suggestion> names_;
};

} // namespace cordage::canvas
