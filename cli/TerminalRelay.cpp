#include "cli/TerminalRelay.h"

#include <fmt/format.h>

namespace cordage::cli {

void TerminalRelay::print(std::string_view line) {
    if (!entries_.try_enqueue(std::string(line)))
        ++dropped_;
}

void TerminalRelay::report(const Problem& problem) {
    if (entries_.size_approx() == 0)
        pass_.reset();
    if (!entries_.try_enqueue(problem) && !(pass_.admits(problem.place) && entries_.enqueue(problem)))
        ++dropped_;
}

void TerminalRelay::flush() {
    Entry entry;
    for (std::size_t left = entries_.size_approx(); left > 0 && entries_.try_dequeue(entry); --left) {
        if (const auto* line = std::get_if<std::string>(&entry))
            terminal_.print(*line);
        else
            terminal_.report(std::get<Problem>(entry));
    }
    if (const unsigned dropped = dropped_.exchange(0))
        terminal_.report({false, fmt::format("{} lines came too fast to be shown", dropped)});
    std::fflush(stdout);
}

} // namespace cordage::cli
