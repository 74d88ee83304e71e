#include "core/drivers/JackPorts.h"

#include "core/io/audio/DeviceName.h"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>

namespace cordage::drivers {
namespace {

/// With no name, it is the hardware, and never another program.
std::optional<audio::JackDevice> chooseDevice(jack_client_t* client, const std::string& name, bool isInput) {
    const std::vector<audio::JackDevice> devices = audio::findJackDevices(client, isInput);
    if (audio::JackDevice::prefix.starts_with(name))
        return !devices.empty() && devices.front().isPhysical ? devices.front() : audio::JackDevice{"JACK"};
    std::vector<std::string> names(devices.size());
    std::ranges::transform(devices, names.begin(), &audio::JackDevice::name);
    const std::optional<std::size_t> index = audio::findDeviceName(names, name);
    return index ? std::optional(devices[*index]) : std::nullopt;
}

} // namespace

JackPorts::JackPorts(jack_client_t* client, const AudioSettings& settings)
    : client_(client), inputs_(add(settings.inputChannels, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput)),
      outputs_(add(settings.outputChannels, "out", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput)),
      midiInputs_(add(settings.midiPorts, "midi_in", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput)),
      midiOutputs_(add(settings.midiPorts, "midi_out", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput)),
      inputBuffers_(inputs_.size()), outputBuffers_(outputs_.size()), midiInputBuffers_(midiInputs_.size()),
      midiOutputBuffers_(midiOutputs_.size()), assemblers_(midiOutputs_.size()) {
    arrivals_.reserve(MidiQueues::capacity);
    addPortAudioAliases(inputs_, "in");
    addPortAudioAliases(outputs_, "out");
}

JackPorts::Ports JackPorts::add(int count, const std::string& stem, const char* type, unsigned long flags) const {
    Ports ports;
    for (int number = 1; number <= count; ++number) {
        const std::string name = fmt::format("{}_{}", stem, number);
        ports.push_back(jack_.port_register(client_, name.c_str(), type, flags, 0));
        if (ports.back() == nullptr)
            throw std::runtime_error("the JACK server has no room for the port " + name);
    }
    return ports;
}

/// A second client is `Cordage-01`, as it would be `PortAudio-01`.
void JackPorts::addPortAudioAliases(const Ports& ports, const std::string& stem) const {
    const std::string_view client = jack_.get_client_name(client_);
    const std::string_view suffix = client.substr(std::min(client.find('-'), client.size()));
    for (std::size_t index = 0; index < ports.size(); ++index)
        jack_.port_set_alias(ports[index], fmt::format("PortAudio{}:{}_{}", suffix, stem, index).c_str());
}

std::string JackPorts::connect(const AudioSettings& settings) {
    const auto output = chooseDevice(client_, settings.outputDevice, false);
    if (!output)
        throw std::runtime_error(fmt::format("JACK has no output device called \"{}\"", settings.outputDevice));
    deviceName_ = output->name;
    std::string missing = connectSide(outputs_, *output, false);
    if (inputs_.empty())
        return missing;
    const auto input = chooseDevice(client_, settings.inputDevice, true);
    const std::string missingInput = input
                                         ? connectSide(inputs_, *input, true)
                                         : fmt::format("JACK has no input device called \"{}\"", settings.inputDevice);
    return missing + (missing.empty() || missingInput.empty() ? "" : "; ") + missingInput;
}

std::string JackPorts::connectSide(const Ports& ports, const audio::JackDevice& device, bool isInput) const {
    for (std::size_t index = 0; index < std::min(ports.size(), device.ports.size()); ++index) {
        const char* ours = jack_.port_name(ports[index]);
        const char* theirs = device.ports[index].c_str();
        const int error = isInput ? jack_.connect(client_, theirs, ours) : jack_.connect(client_, ours, theirs);
        if (error != 0 && error != EEXIST)
            return fmt::format("JACK would not connect {} and {}", ours, theirs);
    }
    // Few patches listen, and many machines have one microphone or none.
    if (device.ports.size() >= ports.size() || (isInput && ports.size() <= 2))
        return {};
    return fmt::format("only {} of the {} {} are connected, since the device has no more", device.ports.size(),
                       ports.size(), isInput ? "inputs" : "outputs");
}

jack_latency_range_t JackPorts::latencyOf(const Ports& ports, jack_latency_callback_mode_t mode) const {
    jack_latency_range_t whole{};
    for (jack_port_t* port : ports) {
        jack_latency_range_t range{};
        jack_.port_get_latency_range(port, mode, &range);
        // A port that is not connected has none.
        if (range.max > 0)
            whole = {whole.max > 0 ? std::min(whole.min, range.min) : range.min, std::max(whole.max, range.max)};
    }
    return whole;
}

void JackPorts::reportLatency(jack_latency_callback_mode_t mode, jack_nframes_t added) const {
    const bool isCapture = mode == JackCaptureLatency;
    jack_latency_range_t range = latencyOf(isCapture ? inputs_ : outputs_, mode);
    range = {range.min + added, range.max + added};
    for (const Ports* ports : {isCapture ? &outputs_ : &inputs_, isCapture ? &midiOutputs_ : &midiInputs_})
        for (jack_port_t* port : *ports)
            jack_.port_set_latency_range(port, mode, &range);
}

jack_nframes_t JackPorts::playbackLatency() const {
    return latencyOf(outputs_, JackPlaybackLatency).max;
}

Period JackPorts::beginPeriod(jack_nframes_t frames) {
    frames_ = frames;
    const auto fetch = [&]<class Buffer>(const Ports& ports, std::vector<Buffer>& buffers) {
        for (std::size_t index = 0; index < ports.size(); ++index)
            buffers[index] = static_cast<Buffer>(jack_.port_get_buffer(ports[index], frames));
    };
    // The inputs first, since they may be connected to our own outputs.
    fetch(inputs_, inputBuffers_);
    fetch(midiInputs_, midiInputBuffers_);
    fetch(outputs_, outputBuffers_);
    fetch(midiOutputs_, midiOutputBuffers_);
    std::ranges::for_each(midiOutputBuffers_, jack_.midi_clear_buffer);
    return {inputBuffers_, outputBuffers_, frames};
}

void JackPorts::readMidi(MidiQueues& queues, std::int64_t firstFrame) {
    arrivals_.clear();
    for (std::size_t port = 0; port < midiInputBuffers_.size(); ++port) {
        void* buffer = midiInputBuffers_[port];
        const std::uint32_t count = jack_.midi_get_event_count(buffer);
        jack_midi_event_t event{};
        for (std::uint32_t index = 0; index < count && jack_.midi_event_get(&event, buffer, index) == 0; ++index) {
            const std::int64_t frame = firstFrame + event.time;
            forEachMidiPiece({event.buffer, event.size}, [&](const MidiBytes& piece) {
                if (arrivals_.size() == arrivals_.capacity())
                    queues.hasOverflowed = true;
                else
                    arrivals_.insert(std::ranges::upper_bound(arrivals_, frame, {}, &MidiEvent::frame),
                                     {frame, static_cast<int>(port), piece});
            });
        }
    }
    for (const MidiEvent& event : arrivals_)
        if (!queues.received.try_enqueue(event))
            queues.hasOverflowed = true;
}

void JackPorts::writeMidi(MidiQueues& queues, std::int64_t firstFrame) {
    for (const MidiEvent* event = nullptr;
         (event = queues.toSend.peek()) != nullptr && event->frame < firstFrame + frames_; queues.toSend.pop()) {
        const auto port = static_cast<std::size_t>(event->port);
        if (port >= midiOutputBuffers_.size())
            continue;
        const auto offset = static_cast<jack_nframes_t>(std::max<std::int64_t>(event->frame - firstFrame, 0));
        for (const std::uint8_t byte : event->bytes.span())
            if (const auto message = assemblers_[port].feed(byte);
                !message.empty() &&
                jack_.midi_event_write(midiOutputBuffers_[port], offset, message.data(), message.size()) != 0)
                queues.hasOverflowed = true;
    }
}

} // namespace cordage::drivers
