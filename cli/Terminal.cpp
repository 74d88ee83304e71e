#include "cli/Terminal.h"

#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Object.h"

#include <fmt/format.h>
#include <unistd.h>
#include <utility>

namespace cordage::cli {
namespace {

constexpr unsigned repeatsShown = 10;

void writeLine(std::FILE* stream, std::string_view line) {
    std::fwrite(line.data(), 1, line.size(), stream);
    std::fputc('\n', stream);
}

} // namespace

Terminal::~Terminal() {
    wipeProgress();
    endRepeats();
}

void Terminal::print(std::string_view line) {
    wipeProgress();
    writeLine(printStream_, line);
}

void Terminal::report(const Problem& problem) {
    wipeProgress();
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

void Terminal::showProgress(double fraction) {
    if (fraction >= 1)
        return wipeProgress();
    const Clock::time_point now = Clock::now();
    if (now < nextProgress_)
        return;
    nextProgress_ = now + std::chrono::milliseconds(200);
    if (isatty(STDERR_FILENO) == 0)
        return;
    const int left = toInt(std::chrono::duration<double>(now - start_).count() * (1 - fraction) / fraction + 1);
    fmt::print(stderr, "\r{:3}%, {}:{:02} left\x1b[K", toInt(100 * fraction), left / 60, left % 60);
    showsProgress_ = true;
}

void Terminal::wipeProgress() {
    if (std::exchange(showsProgress_, false))
        std::fputs("\r\x1b[K", stderr);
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
