#pragma once

#include <QStringList>
#include <algorithm>

namespace cordage {

/// How well an entry of a list answers what was typed: 0 not at all, and more for better. Each word of the query must
/// occur in the name or the description.
inline int relevance(const QString& name, const QString& description, const QString& query) {
    if (query.isEmpty())
        return 1;
    if (name.startsWith(query, Qt::CaseInsensitive))
        return name.size() <= query.size() + 1 ? 4 : 3;
    if (name.contains(query, Qt::CaseInsensitive))
        return 2;
    const auto occurs = [&](const QString& word) {
        return name.contains(word, Qt::CaseInsensitive) || description.contains(word, Qt::CaseInsensitive);
    };
    return std::ranges::all_of(query.split(' '), occurs) ? 1 : 0;
}

} // namespace cordage
