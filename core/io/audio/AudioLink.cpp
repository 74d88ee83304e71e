#include "core/io/audio/AudioLink.h"

#include <cstdlib>
#include <stdexcept>

namespace cordage::audio {

AudioLink::AudioLink(SharedAudio::Task task, const AudioSettings& settings) {
    // The device may choose a higher rate.
    const double fastestRate = std::max(settings.sampleRate, 192000.0);
    const std::size_t frames =
        task == SharedAudio::Task::Stream ? SharedAudio::framesFor(settings.ringLatency(), fastestRate) : 0;
    const std::size_t bytes = SharedAudio::bytesFor(frames, settings.inputChannels + settings.outputChannels);
    const SharedMemory memory("cordage-audio", bytes);
    shared_ = {memory.address, new (memory.address.get()) SharedAudio};

    shared_->task = task;
    shared_->outputDevice.assign(settings.outputDevice);
    shared_->inputDevice.assign(settings.inputDevice);
    shared_->sampleRate = settings.sampleRate;
    shared_->inputChannels = settings.inputChannels;
    shared_->outputChannels = settings.outputChannels;
    // A device may take its whole buffer at once, so that is kept well under the water mark.
    shared_->deviceLatency = std::min(settings.ringLatency() / 2000, 0.05);
    shared_->ringFrames = frames;
    process_.emplace("cordage-audio", memory.descriptor, HelperProcess::Numbers{lifelineDescriptor, memoryDescriptor},
                     std::getenv("CORDAGE_AUDIO_VERBOSE") != nullptr);
}

} // namespace cordage::audio

namespace cordage {

std::vector<AudioDeviceInfo> listAudioDevices() {
    std::vector<AudioDeviceInfo> devices;
    try {
        const audio::AudioLink link(audio::SharedAudio::Task::List, {});
        if (link.wait(std::chrono::seconds(5)) == audio::AudioLink::Event::Ready)
            for (const audio::DeviceEntry& entry : std::span(link.shared()->devices).first(link.shared()->deviceCount))
                devices.push_back({std::string(entry.name.view()), entry.inputChannels, entry.outputChannels,
                                   entry.sampleRate, entry.isDefaultInput, entry.isDefaultOutput});
    } catch (const std::runtime_error&) {
        // Without the helper no device can be used. Opening one says why.
    }
    return devices;
}

} // namespace cordage
