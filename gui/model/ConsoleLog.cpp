#include "gui/model/ConsoleLog.h"

#include <algorithm>

namespace cordage {
namespace {

constexpr std::size_t longestLine = 2000;
/// Problems often come round in a cycle of a few.
constexpr std::size_t problemsCompared = 8;

/// Counts the line into an entry near the end that it repeats. What [print] says keeps its order.
template <class Entries> bool countRepeat(Entries& entries, const ConsoleLine& line) {
    std::size_t compared = 0;
    for (auto entry = entries.rbegin(); entry != entries.rend() && compared < problemsCompared; ++entry, ++compared) {
        if (entry->line == line) {
            ++entry->count;
            return true;
        }
        if (line.kind == ConsoleLine::Kind::Print || entry->line.kind == ConsoleLine::Kind::Print)
            break;
    }
    return false;
}

} // namespace

void ConsoleLog::add(const Problem& problem) {
    append({ConsoleLine::of(problem)});
}

void ConsoleLog::append(const std::vector<ConsoleLine>& lines) {
    std::deque<Entry> fresh;
    bool recounted = false;
    for (ConsoleLine line : lines) {
        if (line.text.size() > longestLine)
            line.text = line.text.substr(0, longestLine) + " …";
        if (fresh.empty() && countRepeat(entries_, line))
            recounted = true;
        else if (!countRepeat(fresh, line))
            fresh.push_back({std::move(line)});
        if (fresh.size() > capacity)
            fresh.pop_front();
    }
    if (recounted)
        Q_EMIT dataChanged(index(std::max(0, rowCount() - static_cast<int>(problemsCompared))), index(rowCount() - 1));

    if (const auto excess = static_cast<int>(entries_.size() + fresh.size()) - static_cast<int>(capacity); excess > 0) {
        beginRemoveRows({}, 0, excess - 1);
        entries_.erase(entries_.begin(), entries_.begin() + excess);
        endRemoveRows();
    }
    if (!fresh.empty()) {
        beginInsertRows({}, rowCount(), rowCount() + static_cast<int>(fresh.size()) - 1);
        std::ranges::move(fresh, std::back_inserter(entries_));
        endInsertRows();
    }
    const auto isProblem = [](const ConsoleLine& line) {
        return line.kind == ConsoleLine::Kind::Error ||
               (line.kind == ConsoleLine::Kind::Warning && !line.box.path.empty());
    };
    if (const auto problems = std::ranges::count_if(lines, isProblem); problems > 0)
        Q_EMIT problemsArrived(static_cast<int>(problems));
}

void ConsoleLog::clear() {
    beginResetModel();
    entries_.clear();
    endResetModel();
}

int ConsoleLog::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(entries_.size());
}

QVariant ConsoleLog::data(const QModelIndex& index, int role) const {
    if (role != Qt::DisplayRole || !index.isValid())
        return {};
    const ConsoleLine& line = entries_[static_cast<std::size_t>(index.row())].line;
    return QString::fromStdString(line.place.empty() ? line.text : line.place + ": " + line.text);
}

} // namespace cordage
