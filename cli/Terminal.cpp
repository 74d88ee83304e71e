#include "cli/Terminal.h"

#include "core/engine/Canvas.h"
#include "core/engine/Object.h"

namespace cordage::cli {
namespace {

constexpr unsigned repeatsShown = 10;

void writeLine(std::FILE* stream, std::string_view line) {
    std::fwrite(line.data(), 1, line.size(), stream);
    std::fputc('\n', stream);
}

} // namespace

void Terminal::print(std::string_view line) {
    writeLine(printStream_, line);
}

void Terminal::report(const Problem& problem) {
    ++problems_;
    hasErrors_ = hasErrors_ || problem.isError;
    std::string line = (problem.isError ? "error: " : "warning: ") + problem.describe();
    if (line != lastProblem_) {
        endRepeats();
        lastProblem_ = std::move(line);
    }
    if (++repeats_ > repeatsShown)
        return;
    std::fflush(stdout);
    writeLine(stderr, lastProblem_);
}

void Terminal::endRepeats() {
    if (repeats_ > repeatsShown)
        writeLine(stderr, fmt::format("(and {} times more)", repeats_ - repeatsShown));
    repeats_ = 0;
}

void Terminal::request(Object& from, const Message& message) {
    if (message.selector == "menuclose" && from.canvas().owner() == nullptr)
        from.engine().close(from.canvas());
    if (hasQuit_ || (message.selector != "quit" && message.selector != "verifyquit"))
        return;
    hasQuit_ = true;
    quitStatus_ = static_cast<ExitStatus>(toInt(atomAt(message.arguments, 0).number()));
}

} // namespace cordage::cli
