#include "core/engine/Engine.h"
#include "objects/time/Tempo.h"
#include "objects/time/Time.h"

#include <chrono>
#include <ctime>

namespace cordage::objects {
namespace {

class LogicalTimer : public Object {
public:
    explicit LogicalTimer(const Setup& setup)
        : Object(setup), tempo_(Tempo::fromArguments(*this, setup.number(0), setup.symbol(1))) {
        restartFrom(0);
    }

    static Class declare() {
        return Declare<LogicalTimer>("timer", "Measures logical time, the exact time that [delay] and [metro] keep.")
            .argument("tempo", Arg::Number, "How many of the next argument make one unit of time.")
            .argument("unit", Arg::Symbol, "msec, sec, min or samp, with or without 'per' in front.")
            .inlet("reset", "Starts the measurement.")
            .on("bang", "Counts from 0 again.", [](LogicalTimer& self) { self.restartFrom(0); })
            .on<&LogicalTimer::setTempo>("tempo amount unit", "Sets the unit in which time is counted from now on.")
            .inlet("read", "Asks for the time.")
            .on("bang", "Sends the time, and goes on counting.",
                [](LogicalTimer& self) { self.outlet().send(self.elapsed()); })
            .outlet("time", "The time since the reset, in milliseconds unless a tempo is given.");
    }

private:
    double elapsed() const { return counted_ + tempo_.unitsIn(engine().scheduler().now() - start_); }
    void restartFrom(double counted) {
        counted_ = counted;
        start_ = engine().scheduler().now();
    }
    void setTempo(double amount, Symbol unit) {
        restartFrom(elapsed());
        tempo_ = {*this, amount, unit};
    }

    Tempo tempo_;
    Time start_ = 0;
    double counted_ = 0;
};

class SystemTimer : public Object {
public:
    /// Reads a clock of the operating system, in milliseconds.
    using Reading = double (*)();

    SystemTimer(const Setup& setup, Reading now) : Object(setup), now_(now), start_(now()) {}

    static Class declare(std::string_view name, std::string_view description, Reading now) {
        return Declare<SystemTimer>(name, description, now)
            .inlet("reset", "Starts the measurement.")
            .on("bang", "Counts from 0 again.", [](SystemTimer& self) { self.start_ = self.now_(); })
            .inlet("read", "Asks for the time.")
            .on("bang", "Sends the time, and goes on counting.",
                [](SystemTimer& self) { self.outlet().send(self.now_() - self.start_); })
            .outlet("time", "Milliseconds since the reset.");
    }

private:
    Reading now_;
    double start_;
};

} // namespace

void addStopwatches(Registry& registry) {
    registry.add(LogicalTimer::declare());
    registry.add(SystemTimer::declare("realtime", "Measures the time that passes outside the computer.", [] {
        return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now().time_since_epoch()).count();
    }));
    registry.add(SystemTimer::declare("cputime", "Measures the processor time that the program uses, on all threads.",
                                      [] { return static_cast<double>(std::clock()) * 1000 / CLOCKS_PER_SEC; }));
}

} // namespace cordage::objects
