#include "core/engine/Engine.h"
#include "objects/time/Time.h"

#include <utility>

namespace cordage::objects {
namespace {

class ControlLine : public Object {
public:
    explicit ControlLine(const Setup& setup) : Object(setup), grain_(setup.number(1)) { hold(setup.number(0)); }

    static Class declare() {
        return Declare<ControlLine>("line", "Sends a series of numbers that move steadily to a target.")
            .argument("start", Arg::Number, "The first value.")
            .argument("grain", Arg::Number, "Milliseconds between numbers. The default is 20.")
            .inlet("target", "Where to go. A list gives the target, the time and the grain.")
            .on<&ControlLine::moveTo>("float", "Starts a ramp from the present value, or jumps if no time was given.")
            .on<&ControlLine::stop>("stop", "Stays at the value reached.")
            .on<&ControlLine::hold>("set value", "Stops and takes this value, without sending it.")
            .inlet("time", "The milliseconds that the next ramp takes.")
            .on("float", "Is used once.", [](ControlLine& self, double time) { self.nextDuration_ = time; })
            .numberInlet<&ControlLine::grain_>("grain", "Milliseconds between numbers. 0 means 20.")
            .outlet("value", "The value, from the start of the ramp to its exact target.");
    }

private:
    static constexpr double defaultGrain = 20;
    /// A ramp that is this near its end has only rounding left to cover.
    static constexpr Time negligible = 1e-9 * timePerMillisecond;

    Time now() const { return clock_.scheduler().now(); }
    bool arrived() const { return !(end_ - now() >= negligible); }
    double value() const { return arrived() ? to_ : from_ + (to_ - from_) * ((now() - start_) / (end_ - start_)); }

    void hold(double value) {
        from_ = to_ = value;
        start_ = end_ = now();
        ++ramps_;
        clock_.unset();
    }

    void stop() { hold(engine().compatibility() < 0.48 ? from_ : value()); }

    void moveTo(double target) {
        const double duration = std::exchange(nextDuration_, 0);
        hold(duration > 0 ? value() : target);
        if (duration > 0) {
            to_ = target;
            end_ += duration * timePerMillisecond;
        }
        step();
    }

    void step() {
        const unsigned ramp = ramps_;
        outlet().send(value());
        if (ramp == ramps_ && !arrived())
            clock_.setAt(std::min(end_, now() + (grain_ > 0 ? grain_ : defaultGrain) * timePerMillisecond));
    }

    double from_ = 0;
    double to_ = 0;
    Time start_ = 0;
    Time end_ = 0;
    double nextDuration_ = 0;
    double grain_;
    /// Shows whether a number that was sent has come back to stop or replace the ramp.
    unsigned ramps_ = 0;
    Clock clock_{*this, [this] { step(); }};
};

} // namespace

void addControlLine(Registry& registry) {
    registry.add(ControlLine::declare());
}

} // namespace cordage::objects
