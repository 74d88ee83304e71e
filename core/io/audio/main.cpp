// cordage-audio: the only code that calls PortAudio. SharedAudio.h says why it is a program of its own.
#include "core/io/audio/DeviceName.h"
#include "core/io/audio/JackLibrary.h"
#include "core/io/audio/SharedAudio.h"
#include "core/platform/RealTime.h"

#include <poll.h>
#include <portaudio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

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

/// Returns whether a server is running. PortAudio's own list lacks the clients with brackets in their names.
bool listJackDevices(SharedAudio& shared) try {
    const JackLibrary& jack = JackLibrary::get();
    jack_client_t* client = jack.client_open("cordage-audio", JackNoStartServer, nullptr);
    if (client == nullptr)
        return false;
    for (const bool isInput : {false, true}) {
        bool isFirst = true;
        for (const JackDevice& device : findJackDevices(client, isInput)) {
            if (shared.deviceCount == shared.devices.size())
                break;
            // It may be the very editor that is asking.
            if (device.name.substr(JackDevice::prefix.size()).starts_with("Cordage"))
                continue;
            DeviceEntry& entry = shared.devices[shared.deviceCount++];
            entry.name.assign(device.name);
            entry.sampleRate = jack.get_sample_rate(client);
            (isInput ? entry.inputChannels : entry.outputChannels) = static_cast<int>(device.ports.size());
            (isInput ? entry.isDefaultInput : entry.isDefaultOutput) = isFirst && device.isPhysical;
            isFirst = false;
        }
    }
    jack.client_close(client);
    return true;
} catch (const std::runtime_error&) {
    return false;
}

void listDevices(SharedAudio& shared, bool hasDefaults) {
    for (PaDeviceIndex device = 0; device < Pa_GetDeviceCount() && shared.deviceCount < shared.devices.size();
         ++device) {
        if (nameOf(device).starts_with(JackDevice::prefix))
            continue;
        DeviceEntry& entry = shared.devices[shared.deviceCount++];
        entry.name.assign(nameOf(device));
        entry.inputChannels = channelsOf(device, true);
        entry.outputChannels = channelsOf(device, false);
        entry.sampleRate = Pa_GetDeviceInfo(device)->defaultSampleRate;
        entry.isDefaultInput = hasDefaults && device == Pa_GetDefaultInputDevice();
        entry.isDefaultOutput = hasDefaults && device == Pa_GetDefaultOutputDevice();
    }
}

PaDeviceIndex findDevice(const std::string& name, bool isInput) {
    std::vector<PaDeviceIndex> devices;
    std::vector<std::string> names;
    for (PaDeviceIndex device = 0; device < Pa_GetDeviceCount(); ++device) {
        if (channelsOf(device, isInput) > 0) {
            devices.push_back(device);
            names.push_back(nameOf(device));
        }
    }
    if (const std::optional<std::size_t> index = findDeviceName(names, name))
        return devices[*index];
    // PortAudio leaves out a card that it cannot open.
    throw std::runtime_error(std::string("there is no ") + (isInput ? "input" : "output") + " device called \"" + name +
                             "\", or another program is using it");
}

int copySamples(const void* input, void* output, unsigned long frames, const PaStreamCallbackTimeInfo* /*time*/,
                PaStreamCallbackFlags flags, void* shared) {
    static_cast<SharedAudio*>(shared)->exchange(static_cast<const float*>(input), static_cast<float*>(output), frames,
                                                (flags & paOutputUnderflow) != 0);
    return paContinue;
}

PaStreamParameters parametersFor(PaDeviceIndex device, bool isInput, int channels, double latency) {
    const PaDeviceInfo& info = *Pa_GetDeviceInfo(device);
    return {device, std::min(channels, channelsOf(device, isInput)), paFloat32,
            std::max(latency, isInput ? info.defaultLowInputLatency : info.defaultLowOutputLatency), nullptr};
}

/// Tries the rate that was asked for, then the device's own.
PaError openAtAnyRate(PaStream*& stream, const PaStreamParameters* input, const PaStreamParameters& output,
                      SharedAudio& shared) {
    const auto openAt = [&](double rate) {
        const PaError result =
            Pa_OpenStream(&stream, input, &output, rate, paFramesPerBufferUnspecified, paNoFlag, copySamples, &shared);
        if (result == paNoError)
            shared.sampleRate = rate;
        return result;
    };
    const PaError result = openAt(shared.sampleRate);
    return result == paInvalidSampleRate ? openAt(Pa_GetDeviceInfo(output.device)->defaultSampleRate) : result;
}

/// Returns the number of inputs. With none, the stream has not been opened.
int openWithInput(PaStream*& stream, const PaStreamParameters& output, SharedAudio& shared) {
    const std::string name(shared.inputDevice.view());
    try {
        const PaDeviceIndex source =
            name.empty() ? Pa_GetHostApiInfo(Pa_GetDeviceInfo(output.device)->hostApi)->defaultInputDevice
                         : findDevice(name, true);
        // The default input of PortAudio's JACK is any client at all, if there is no capture port.
        if (source == paNoDevice ||
            (name.empty() && nameOf(source).starts_with(JackDevice::prefix) && source != output.device))
            return 0;
        const PaStreamParameters input = parametersFor(source, true, shared.inputChannels, shared.deviceLatency);
        require(openAtAnyRate(stream, &input, output, shared), nameOf(source) + " with " + nameOf(output.device));
        return input.channelCount;
    } catch (const std::runtime_error& error) {
        // A microphone that is busy or missing is no reason for silence.
        if (!name.empty())
            shared.warning.assign(std::string(error.what()) + "; the output runs alone");
        return 0;
    }
}

PaStream* startStream(SharedAudio& shared) {
    // The threads that PortAudio and the drivers start inherit the priority.
    requestRealTime(RealTimeRole::Device);
    const std::string outputName(shared.outputDevice.view());
    const PaDeviceIndex device = outputName.empty() ? Pa_GetDefaultOutputDevice() : findDevice(outputName, false);
    if (device == paNoDevice)
        throw std::runtime_error("no audio device was found");
    const PaStreamParameters output = parametersFor(device, false, shared.outputChannels, shared.deviceLatency);
    if (output.channelCount < shared.outputChannels)
        shared.warning.assign("only " + std::to_string(output.channelCount) + " of the " +
                              std::to_string(shared.outputChannels) +
                              " outputs are heard, since the device has no more");

    PaStream* stream = nullptr;
    const int inputChannels = shared.inputChannels > 0 ? openWithInput(stream, output, shared) : 0;
    if (inputChannels == 0)
        require(openAtAnyRate(stream, nullptr, output, shared), nameOf(device));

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

    PaStream* stream = nullptr;
    try {
        const bool isListing = shared.task == SharedAudio::Task::List;
        const bool hasJack = isListing && listJackDevices(shared);
        require(Pa_Initialize(), "PortAudio");
        if (isListing)
            listDevices(shared, !hasJack);
        else
            stream = startStream(shared);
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
