#include "objects/time/Tempo.h"
#include "objects/time/Time.h"

namespace cordage::objects {
namespace {

constexpr std::string_view tempoAmountText = "How many of the next argument make one unit of time.";
constexpr std::string_view tempoUnitText =
    "msec, sec, min or samp; with 'per' in front it is a rate, as in 120 permin.";
constexpr std::string_view tempoText = "Sets the unit of time, as in 'tempo 120 permin'. A wait in progress follows.";

class DelayedBang : public Object {
public:
    explicit DelayedBang(const Setup& setup)
        : Object(setup), delay_(setup.number(0)),
          tempo_(Tempo::fromArguments(*this, setup.number(1), setup.symbol(2))) {}

    static Class declare() {
        return Declare<DelayedBang>("delay", "Bangs after a time.")
            .alias("del")
            .argument("time", Arg::Number, "How long to wait, in milliseconds unless a tempo is given.")
            .argument("tempo", Arg::Number, tempoAmountText)
            .argument("unit", Arg::Symbol, tempoUnitText)
            .inlet("start", "Starts the wait, forgetting one in progress.")
            .on("bang", "Starts the wait.", [](DelayedBang& self) { self.start(self.delay_); })
            .on<&DelayedBang::start>("float", "Sets the time and starts the wait.")
            .on("stop", "Cancels the wait.", [](DelayedBang& self) { self.clock_.unset(); })
            .on("tempo amount unit", tempoText,
                [](DelayedBang& self, double amount, Symbol unit) {
                    self.tempo_.change({self, amount, unit}, self.clock_);
                })
            .inlet("time", "The length of the next wait.")
            .on("float", "Leaves a wait in progress alone.",
                [](DelayedBang& self, double delay) { self.delay_ = delay; })
            .outlet("out", "A bang when the wait is over.");
    }

private:
    void start(double delay) { tempo_.schedule(clock_, delay_ = delay); }

    double delay_;
    Tempo tempo_;
    Clock clock_{*this, [this] { outlet().bang(); }};
};

class Metro : public Object {
public:
    explicit Metro(const Setup& setup)
        : Object(setup), period_(setup.number(0)),
          tempo_(Tempo::fromArguments(*this, setup.number(1), setup.symbol(2))) {}

    static Class declare() {
        return Declare<Metro>("metro", "Bangs at a steady pace.")
            .argument("period", Arg::Number, "The time between bangs, in milliseconds unless a tempo is given.")
            .argument("tempo", Arg::Number, tempoAmountText)
            .argument("unit", Arg::Symbol, tempoUnitText)
            .inlet("run", "Starts and stops. The first bang comes at once.")
            .on<&Metro::run>("float", "0 stops, and any other number starts.")
            .on("bang", "Starts.", [](Metro& self) { self.run(1); })
            .on("stop", "Stops.", [](Metro& self) { self.run(0); })
            .on("tempo amount unit", tempoText,
                [](Metro& self, double amount, Symbol unit) {
                    self.tempo_.change({self, amount, unit}, self.clock_);
                })
            .inlet("period", "The time between bangs. 0 counts as 1.")
            .on("float", "Applies from the next bang on.", [](Metro& self, double period) { self.period_ = period; })
            .outlet("out", "The bangs.");
    }

private:
    void run(double on) {
        if (on != 0)
            beat();
        else
            clock_.unset();
        overruled_ = true;
    }

    void beat() {
        overruled_ = false;
        outlet().bang();
        if (!overruled_)
            tempo_.schedule(clock_, period_ > 0 ? period_ : 1);
    }

    double period_;
    Tempo tempo_;
    /// Whether the bang that is being sent has come back to stop or restart the box.
    bool overruled_ = false;
    Clock clock_{*this, [this] { beat(); }};
};

} // namespace

void addTimers(Registry& registry) {
    registry.add(DelayedBang::declare());
    registry.add(Metro::declare());
}

} // namespace cordage::objects
