#pragma once

#include "cli/Terminal.h"
#include "core/engine/hosts/LogThrottle.h"
#include "core/io/Queue.h"

#include <variant>

namespace cordage::cli {

/// Passes the engine's lines to the main thread, so that a slow terminal cannot stall the sound.
class TerminalRelay : public Host {
public:
    explicit TerminalRelay(Terminal& terminal) : terminal_(terminal) {}

    void print(std::string_view line) override;
    void report(const Problem& problem) override;
    void request(Object& from, const Message& message) override { terminal_.request(from, message); }

    /// On the main thread.
    void flush();

private:
    using Entry = std::variant<std::string, Problem>;

    Terminal& terminal_;
    moodycamel::ReaderWriterQueue<Entry> entries_{65536};
    std::atomic<unsigned> dropped_ = 0;
    LogThrottle pass_;
};

} // namespace cordage::cli
