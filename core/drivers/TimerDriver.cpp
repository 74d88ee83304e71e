#include "core/drivers/TimerDriver.h"

#include <algorithm>

namespace cordage::drivers {

TimerDriver::TimerDriver(const AudioFormat& format, bool keepsTime)
    : format_(format), keepsTime_(keepsTime), input_(format.inputSamples()), output_(format.outputSamples()) {}

void TimerDriver::start(DriverClient& client) {
    start_ = WallClock::now();
    secondsPlayed_ = 0;
    // With nothing to be heard, there is no reason to hold up the rest of the machine.
    thread_.emplace(static_cast<Pacer&>(*this), client, format_, false);
}

bool TimerDriver::isDue(WallClock::time_point now) {
    // A timer that has fallen further behind than this gives the time up, and does not race to make it good.
    constexpr double longestBacklog = 0.25;
    const double elapsed = std::chrono::duration<double>(now - start_).count();
    secondsPlayed_ = std::max(secondsPlayed_, elapsed - longestBacklog);
    return keepsTime_ && secondsPlayed_ <= elapsed;
}

bool TimerDriver::tick(DriverClient& client) {
    if (!client.tick({format_, input_, output_}))
        return false;
    secondsPlayed_ += tickFrames / format_.sampleRate;
    return true;
}

} // namespace cordage::drivers
