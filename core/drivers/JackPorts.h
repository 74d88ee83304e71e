#pragma once

#include "core/drivers/MidiQueues.h"
#include "core/drivers/TickAdapter.h"
#include "core/io/AudioSettings.h"
#include "core/io/audio/JackLibrary.h"

namespace cordage::drivers {

/// A JACK client's ports for audio and MIDI. They last as long as the client.
class JackPorts {
public:
    /// Throws std::runtime_error if the server has no room for them.
    JackPorts(jack_client_t* client, const AudioSettings& settings);

    /// Connects the audio ports to the devices that the settings name, or to the hardware. Returns what is missing, in
    /// words. Throws std::runtime_error if that is the output.
    std::string connect(const AudioSettings& settings);
    const std::string& deviceName() const { return deviceName_; }

    /// For the latency callback: tells the server that what passes through comes out this many frames later.
    void reportLatency(jack_latency_callback_mode_t mode, jack_nframes_t added) const;
    /// From the outputs to the speakers, in frames.
    jack_nframes_t playbackLatency() const;

    // For the process callback, which has to begin with the first.
    Period beginPeriod(jack_nframes_t frames);
    /// Both are told what the queues call the period's first frame.
    void readMidi(MidiQueues& queues, std::int64_t firstFrame);
    void writeMidi(MidiQueues& queues, std::int64_t firstFrame);

private:
    using Ports = std::vector<jack_port_t*>;

    Ports add(int count, const std::string& stem, const char* type, unsigned long flags) const;
    void addPortAudioAliases(const Ports& ports, const std::string& stem) const;
    std::string connectSide(const Ports& ports, const audio::JackDevice& device, bool isInput) const;
    jack_latency_range_t latencyOf(const Ports& ports, jack_latency_callback_mode_t mode) const;

    const audio::JackLibrary& jack_ = audio::JackLibrary::get();
    jack_client_t* client_;
    Ports inputs_;
    Ports outputs_;
    Ports midiInputs_;
    Ports midiOutputs_;
    std::string deviceName_ = "JACK";

    jack_nframes_t frames_ = 0;
    std::vector<const float*> inputBuffers_;
    std::vector<float*> outputBuffers_;
    std::vector<void*> midiInputBuffers_;
    std::vector<void*> midiOutputBuffers_;
    std::vector<MidiEvent> arrivals_;
    std::vector<MidiAssembler> assemblers_;
};

} // namespace cordage::drivers
