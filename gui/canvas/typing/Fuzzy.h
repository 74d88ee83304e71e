#pragma once

#include <QString>

namespace cordage {

/// How well a name and its description answer to what was typed: higher is better, and 0 is not at all. The whole name
/// comes first, then its beginning, a part of it, its letters in order, and last the words of the description.
int fuzzyScore(const QString& query, const QString& name, const QString& description = {});

} // namespace cordage
