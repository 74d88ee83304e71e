#include "core/drivers/PortAudioDriver.h"

#include <stdexcept>
#include <utility>

namespace cordage::drivers {
namespace {

using namespace std::chrono_literals;
using Event = audio::AudioLink::Event;

double awaitSampleRate(const audio::AudioLink& link, const std::function<bool()>& isWanted) {
    const auto deadline = WallClock::now() + 10s;
    Event event = Event::None;
    while (event == Event::None && WallClock::now() < deadline && isWanted())
        event = link.wait(20ms);
    if (event != Event::Ready)
        throw std::runtime_error(event == Event::Ended ? "the audio driver crashed"
                                                       : "the audio driver does not answer");
    if (!link.shared()->fault.view().empty())
        throw std::runtime_error(std::string(link.shared()->fault.view()));
    return link.shared()->sampleRate;
}

} // namespace

PortAudioDriver::PortAudioDriver(const AudioSettings& settings, const std::function<bool()>& isWanted)
    : latency_(settings.ringLatency()), link_(audio::SharedAudio::Task::Stream, settings),
      format_{awaitSampleRate(link_, isWanted), settings.inputChannels, settings.outputChannels},
      feeder_(link_.shared(), format_, latency_) {}

DeviceStatus PortAudioDriver::status() const {
    const audio::SharedAudio& shared = *link_.shared();
    return {.device = std::string(shared.outputDevice.view()),
            .warning = std::string(shared.warning.view()),
            .sampleRate = format_.sampleRate,
            .latency = 1000 * (static_cast<double>(feeder_.marginFrames()) / format_.sampleRate + shared.deviceLatency),
            .underruns = shared.underruns,
            .hasRealTimePriority = feeder_.hasRealTimePriority()};
}

bool PortAudioDriver::takeSignOfLife() {
    const unsigned latest = link_.shared()->callbacks;
    return std::exchange(callbacks_, latest) != latest;
}

bool PortAudioDriver::isLost(std::chrono::milliseconds silence) const {
    return silence > patienceFor(latency_) + 1s || link_.wait(0ms) == Event::Ended;
}

} // namespace cordage::drivers
