#include "gui/canvas/typing/Fuzzy.h"

#include <QStringList>

namespace cordage {

namespace {

/// How many characters of `text` are passed over to find those of `query` in order.
std::optional<qsizetype> gapsIn(const QString& text, const QString& query) {
    qsizetype next = 0;
    for (const QChar letter : query) {
        next = text.indexOf(letter, next, Qt::CaseInsensitive) + 1;
        if (next == 0)
            return std::nullopt;
    }
    return next - query.size();
}

bool beginsWord(const QString& text, const QString& word) {
    for (qsizetype at = 0; (at = text.indexOf(word, at, Qt::CaseInsensitive)) >= 0; ++at)
        if (at == 0 || !text[at - 1].isLetter())
            return true;
    return false;
}

} // namespace

int fuzzyScore(const QString& query, const QString& name, const QString& description) {
    const auto within = [](int rank, qsizetype cost) {
        return rank * 100 - static_cast<int>(std::min<qsizetype>(cost, 99));
    };
    const qsizetype extra = name.size() - query.size();
    if (name.startsWith(query, Qt::CaseInsensitive))
        return within(5, extra);
    if (name.contains(query, Qt::CaseInsensitive))
        return within(4, extra);
    const auto gaps = gapsIn(name, query);
    if (gaps && *gaps <= query.size())
        return within(3, 4 * *gaps + extra);
    const QString both = name + u' ' + description;
    if (query.size() > 2 && std::ranges::all_of(query.split(u' ', Qt::SkipEmptyParts),
                                                [&](const QString& word) { return beginsWord(both, word); }))
        return within(2, both.indexOf(query.section(u' ', 0, 0), 0, Qt::CaseInsensitive));
    return gaps ? within(1, *gaps) : 0;
}

} // namespace cordage
