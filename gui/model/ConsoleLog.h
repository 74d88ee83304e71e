#pragma once

#include "core/protocol/Values.h"

#include <QAbstractListModel>
#include <deque>

namespace cordage {

/// The console's latest lines. One that repeats is kept once, with a count.
class ConsoleLog : public QAbstractListModel {
    Q_OBJECT

public:
    static constexpr std::size_t capacity = 1000;

    struct Entry {
        ConsoleLine line;
        std::size_t count = 1;
    };

    const std::deque<Entry>& entries() const { return entries_; }
    void add(const Problem& problem);
    void append(const std::vector<ConsoleLine>& lines);
    void clear();

    int rowCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;

Q_SIGNALS:
    /// Errors, and warnings about a box.
    void problemsArrived(int count);

private:
    std::deque<Entry> entries_;
};

} // namespace cordage
