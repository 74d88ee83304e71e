#include "core/drivers/RingFeeder.h"

namespace cordage::drivers {

static_assert(tickFrames == audio::AudioPump::tickFrames);

RingFeeder::RingFeeder(std::shared_ptr<audio::SharedAudio> rings, const AudioFormat& format, double latency,
                       MidiQueues* midi)
    : pump_(std::move(rings), latency), format_(format), midi_(midi), input_(format.inputSamples()),
      output_(format.outputSamples()) {}

void RingFeeder::start(DriverClient& client) {
    thread_.emplace(static_cast<Pacer&>(*this), client, format_, true);
}

void RingFeeder::stop() {
    thread_.reset();
    pump_.suspend();
}

bool RingFeeder::tick(DriverClient& client) {
    pump_.readInput(input_);
    if (!client.tick({format_, input_, output_, midi_, pump_.framesWritten()})) {
        pump_.suspend();
        return false;
    }
    pump_.writeOutput(output_);
    return true;
}

} // namespace cordage::drivers
