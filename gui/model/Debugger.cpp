#include "gui/model/Debugger.h"

#include "core/engine/Interleaver.h"
#include "gui/link/Addresses.h"
#include "gui/link/BreakpointWatcher.h"
#include "gui/link/EngineLink.h"

namespace cordage {

Debugger::Debugger(EngineLink& link) : link_(link) {
    watcher_ = std::make_shared<BreakpointWatcher>(link_.live(), whileAlive<Chain>(this, [this](Chain chain) {
                                                       chain_ = std::move(chain);
                                                       Q_EMIT changed();
                                                       if (isPaused())
                                                           Q_EMIT paused();
                                                   }));
    link_.watch(watcher_);
}

Debugger::~Debugger() {
    link_.unwatch(watcher_);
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
    link_.post([watcher = watcher_](Engine&, EditorHost&) { watcher->resume(true); });
}

void Debugger::resume() {
    link_.post([watcher = watcher_](Engine&, EditorHost&) { watcher->resume(false); });
}

void Debugger::sendBreakpoints() {
    link_.post([watcher = watcher_, cords = breakpoints_](Engine& engine, EditorHost& host) {
        // A breakpoint serves the editor's work, which must not overtake work that is paused.
        engine.interleaver().setEnabled(cords.empty());
        watcher->setBreakpoints(host, cords);
    });
    Q_EMIT changed();
}

} // namespace cordage
