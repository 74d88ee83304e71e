// cordage-audio: the only code that calls PortAudio. SharedAudio.h says why it is a program of its own.
#include "core/io/RealTime.h"
#include "core/io/audio/SharedAudio.h"

#include <poll.h>
#include <portaudio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>

namespace cordage::audio {
namespace {

void require(PaError result, const std::string& subject) {
    if (result == paUnanticipatedHostError)
        throw std::runtime_error(subject + ": " + Pa_GetLastHostErrorInfo()->errorText);
    if (result < 0)
        throw std::runtime_error(subject + ": " + Pa_GetErrorText(result));
}

std::string nameOf(PaDeviceIndex device) {
    const PaDeviceInfo& info = *Pa_GetDeviceInfo(device);
    return std::string(Pa_GetHostApiInfo(info.hostApi)->name) + ": " + info.name;
}

int channelsOf(PaDeviceIndex device, bool isInput) {
    const PaDeviceInfo& info = *Pa_GetDeviceInfo(device);
    return isInput ? info.maxInputChannels : info.maxOutputChannels;
}

void listDevices(SharedAudio& shared) {
    for (PaDeviceIndex device = 0; device < Pa_GetDeviceCount() && shared.deviceCount < shared.devices.size();
         ++device) {
        DeviceEntry& entry = shared.devices[shared.deviceCount++];
        entry.name.assign(nameOf(device));
        entry.inputChannels = channelsOf(device, true);
        entry.outputChannels = channelsOf(device, false);
        entry.sampleRate = Pa_GetDeviceInfo(device)->defaultSampleRate;
        entry.isDefaultInput = device == Pa_GetDefaultInputDevice();
        entry.isDefaultOutput = device == Pa_GetDefaultOutputDevice();
    }
}

/// The device of that very name, or else the first whose name contains it.
PaDeviceIndex findDevice(std::string_view name, bool isInput) {
    PaDeviceIndex partial = paNoDevice;
    for (PaDeviceIndex device = Pa_GetDeviceCount() - 1; device >= 0; --device) {
        if (channelsOf(device, isInput) == 0)
            continue;
        if (nameOf(device) == name)
            return device;
        if (nameOf(device).find(name) != std::string::npos)
            partial = device;
    }
    if (partial == paNoDevice)
        throw std::runtime_error(std::string("there is no ") + (isInput ? "input" : "output") + " device called \"" +
                                 std::string(name) + "\"");
    return partial;
}

/// Sound servers call back in bursts, and the engine cannot refill the ring in the middle of one.
class BurstMeter {
public:
    /// The frames that have been asked for, with these, faster than they could be played.
    std::size_t add(std::size_t frames, double sampleRate) {
        constexpr double longestBurst = 0.15;
        const auto now = std::chrono::steady_clock::now();
        const double played = std::chrono::duration<double>(now - std::exchange(last_, now)).count() * sampleRate;
        // Draining faster than real time lets the meter settle, whatever the drift of the device's clock.
        backlog_ = std::clamp(backlog_ - 1.25 * played, 0.0, longestBurst * sampleRate) + static_cast<double>(frames);
        return static_cast<std::size_t>(backlog_);
    }

private:
    std::chrono::steady_clock::time_point last_;
    double backlog_ = 0;
};

struct CallbackState {
    SharedAudio& shared;
    BurstMeter bursts{};
};

int copySamples(const void* input, void* output, unsigned long frames, const PaStreamCallbackTimeInfo* /*time*/,
                PaStreamCallbackFlags flags, void* context) {
    auto& [shared, bursts] = *static_cast<CallbackState*>(context);
    // Input goes first, so that the engine never finds room for output without the input that belongs to it.
    if (input != nullptr)
        shared.inputRing().write(
            {static_cast<const float*>(input), frames * static_cast<std::size_t>(shared.inputChannels)});
    const std::span samples(static_cast<float*>(output), frames * static_cast<std::size_t>(shared.outputChannels));
    const bool isFed = shared.isFed;
    const std::span missing = samples.subspan(shared.outputRing().read(samples));
    std::fill(missing.begin(), missing.end(), 0.0F);
    if (isFed && (!missing.empty() || (flags & paOutputUnderflow) != 0))
        ++shared.underruns;
    shared.period = std::max<std::size_t>(shared.period, frames);
    shared.largestBurst = std::max(shared.largestBurst.load(), bursts.add(frames, shared.sampleRate));
    ++shared.callbacks;
    return paContinue;
}

PaStreamParameters parametersFor(PaDeviceIndex device, bool isInput, int channels, double latency) {
    const PaDeviceInfo& info = *Pa_GetDeviceInfo(device);
    return {device, std::min(channels, channelsOf(device, isInput)), paFloat32,
            std::max(latency, isInput ? info.defaultLowInputLatency : info.defaultLowOutputLatency), nullptr};
}

/// Tries the rate that was asked for, then the device's own.
PaError openAtAnyRate(PaStream*& stream, const PaStreamParameters* input, const PaStreamParameters& output,
                      CallbackState& state) {
    SharedAudio& shared = state.shared;
    const auto openAt = [&](double rate) {
        const PaError result =
            Pa_OpenStream(&stream, input, &output, rate, paFramesPerBufferUnspecified, paNoFlag, copySamples, &state);
        if (result == paNoError)
            shared.sampleRate = rate;
        return result;
    };
    const PaError result = openAt(shared.sampleRate);
    return result == paInvalidSampleRate ? openAt(Pa_GetDeviceInfo(output.device)->defaultSampleRate) : result;
}

PaStream* startStream(CallbackState& state) {
    // The threads that PortAudio and the drivers start inherit the priority.
    requestRealTime(RealTimeRole::Device);
    SharedAudio& shared = state.shared;
    const std::string_view outputName = shared.outputDevice.view();
    const std::string_view inputName = shared.inputDevice.view();
    const PaDeviceIndex device = outputName.empty() ? Pa_GetDefaultOutputDevice() : findDevice(outputName, false);
    if (device == paNoDevice)
        throw std::runtime_error("no audio device was found");
    const PaStreamParameters output = parametersFor(device, false, shared.outputChannels, shared.deviceLatency);

    PaDeviceIndex source = paNoDevice;
    if (shared.inputChannels > 0)
        source = inputName.empty() ? Pa_GetHostApiInfo(Pa_GetDeviceInfo(device)->hostApi)->defaultInputDevice
                                   : findDevice(inputName, true);
    PaStream* stream = nullptr;
    int inputChannels = 0;
    if (source != paNoDevice) {
        const PaStreamParameters input = parametersFor(source, true, shared.inputChannels, shared.deviceLatency);
        const PaError result = openAtAnyRate(stream, &input, output, state);
        // A default microphone that is busy or missing is no reason for silence.
        if (!inputName.empty())
            require(result, nameOf(source) + " with " + nameOf(device));
        if (result == paNoError)
            inputChannels = input.channelCount;
    }
    if (inputChannels == 0)
        require(openAtAnyRate(stream, nullptr, output, state), nameOf(device));

    shared.inputChannels = inputChannels;
    shared.outputChannels = output.channelCount;
    shared.outputDevice.assign(nameOf(device));
    shared.deviceLatency = Pa_GetStreamInfo(stream)->outputLatency;
    require(Pa_StartStream(stream), nameOf(device));
    return stream;
}

bool lifelineBreaksWithin(int milliseconds) {
    pollfd lifeline{lifelineDescriptor, POLLIN, 0};
    return poll(&lifeline, 1, milliseconds) > 0;
}

void serve(SharedAudio& shared) {
    // Whichever call a driver hangs in, this process does not outlive the engine.
    std::thread([] {
        while (!lifelineBreaksWithin(-1)) {
        }
        sleep(1);
        _exit(1);
    }).detach();

    CallbackState state{shared};
    PaStream* stream = nullptr;
    try {
        require(Pa_Initialize(), "PortAudio");
        if (shared.task == SharedAudio::Task::List)
            listDevices(shared);
        else
            stream = startStream(state);
    } catch (const std::runtime_error& error) {
        shared.fault.assign(error.what());
    }
    const char ready = 1;
    if (write(lifelineDescriptor, &ready, 1) == 1 && stream != nullptr)
        while (!lifelineBreaksWithin(200))
            if (Pa_IsStreamActive(stream) != 1)
                _exit(0); // closing a dead stream would block
    Pa_Terminate();
}

} // namespace
} // namespace cordage::audio

int main() {
    using namespace cordage::audio;
    struct stat status {};
    void* memory = MAP_FAILED;
    if (fstat(memoryDescriptor, &status) == 0 && static_cast<std::size_t>(status.st_size) >= sizeof(SharedAudio))
        memory = mmap(nullptr, static_cast<std::size_t>(status.st_size), PROT_READ | PROT_WRITE, MAP_SHARED,
                      memoryDescriptor, 0);
    if (memory == MAP_FAILED) {
        std::fputs("cordage-audio talks to the sound device for cordage, and is not for running by hand.\n", stderr);
        return 2;
    }
    serve(*static_cast<SharedAudio*>(memory));
    _exit(0); // the drivers' exit handlers can block too
}
