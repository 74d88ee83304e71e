#pragma once

#include "cli/CommandLine.h"

#include <chrono>
#include <cstdio>

namespace cordage::cli {

/// A host with no window: [print] goes to one stream and problems to stderr, in the order they happened.
class Terminal : public Host {
public:
    explicit Terminal(bool printToStderr = false) : printStream_(printToStderr ? stderr : stdout) {}
    ~Terminal() override;

    void print(std::string_view line) override;
    void report(const Problem& problem) override;
    void request(Object& from, const Message& message) override;

    /// Keeps one line up to date on a terminal, once the work has taken a second. At 1 the line is wiped.
    void showProgress(double fraction);

    /// Whether the patch has sent `; pd quit`. It belongs to the engine's thread.
    const bool& hasQuit() const { return hasQuit_; }
    /// The number after `quit`, if the patch gave one.
    ExitStatus exitStatus(bool isStrict) const { return isStrict && hasErrors_ ? Failed : quitStatus_; }

private:
    using Clock = std::chrono::steady_clock;

    void endRepeats();
    void wipeProgress();

    std::FILE* printStream_;
    Clock::time_point start_ = Clock::now();
    Clock::time_point nextProgress_ = start_ + std::chrono::seconds(1);
    bool showsProgress_ = false;
    std::string lastProblem_;
    unsigned repeats_ = 0;
    bool hasErrors_ = false;
    bool hasQuit_ = false;
    ExitStatus quitStatus_ = Done;
};

} // namespace cordage::cli
