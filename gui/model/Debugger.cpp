#include "gui/model/Debugger.h"

#include "core/protocol/Addresses.h"
#include "gui/model/ServerLink.h"

namespace cordage {

Debugger::Debugger(ServerLink& link) : link_(link) {
    link_.listen<report::Paused>(this, [this](const report::Paused& news) {
        chain_ = news.chain;
        Q_EMIT changed();
        if (isPaused())
            Q_EMIT paused();
    });
}

bool Debugger::hasBreakpoint(const CordAddress& cord) const {
    return std::ranges::find(breakpoints_, cord) != breakpoints_.end();
}

void Debugger::setBreakpoint(const CordAddress& cord, bool on) {
    if (on == hasBreakpoint(cord))
        return;
    if (on)
        breakpoints_.push_back(cord);
    else
        std::erase(breakpoints_, CordAddress(cord));
    sendBreakpoints();
}

void Debugger::clearWithin(const Address& canvas) {
    if (std::erase_if(breakpoints_, [&](const CordAddress& cord) { return isWithin(cord.canvas, canvas); }) > 0)
        sendBreakpoints();
    if (isPaused() && isWithin(chain_.back().cord.canvas, canvas))
        resume();
}

void Debugger::step() {
    link_.send(request::Resume{.step = true});
}

void Debugger::resume() {
    link_.send(request::Resume());
}

void Debugger::sendBreakpoints() {
    link_.send(request::SetBreakpoints{breakpoints_});
    Q_EMIT changed();
}

} // namespace cordage
