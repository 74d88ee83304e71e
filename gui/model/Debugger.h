#pragma once

#include "core/protocol/Breakpoint.h"

#include <QObject>

namespace cordage {

class ServerLink;

/// The breakpoints of every patch, and the message that is paused at one.
class Debugger : public QObject {
    Q_OBJECT

public:
    explicit Debugger(ServerLink& link);

    const std::vector<CordAddress>& breakpoints() const { return breakpoints_; }
    bool hasBreakpoint(const CordAddress& cord) const;
    void setBreakpoint(const CordAddress& cord, bool on);
    /// Clears the breakpoints at or below an address.
    void clearWithin(const Address& canvas);

    bool isPaused() const { return !chain_.empty(); }
    const Chain& chain() const { return chain_; }
    /// Delivers the paused message, and pauses at the next one that it causes or that follows from the same cause.
    void step();
    void resume();

Q_SIGNALS:
    void changed();
    void paused();

private:
    void sendBreakpoints();

    ServerLink& link_;
    std::vector<CordAddress> breakpoints_;
    Chain chain_;
};

} // namespace cordage
