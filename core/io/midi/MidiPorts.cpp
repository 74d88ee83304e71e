#include "core/io/midi/MidiPorts.h"

#include "core/io/Queue.h"

#include <alsa/asoundlib.h>
#include <fmt/format.h>
#include <portmidi.h>

#include <cmath>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

namespace cordage {
namespace {

constexpr std::size_t queuedPackets = 16384;
constexpr int driverBuffer = 4096;
constexpr std::size_t longestSysex = std::size_t{1} << 20;

void ignoreAlsaError(const char* /*file*/, int /*line*/, const char* /*function*/, int /*error*/,
                     const char* /*format*/, ...) {}

double steadyMilliseconds() {
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// For a host error, PortMidi's own text says only that there was one.
std::string describeFailure(PmError error) {
    std::array<char, PM_HOST_ERROR_MSG_LEN> text{};
    if (error == pmHostError)
        Pm_GetHostErrorText(text.data(), PM_HOST_ERROR_MSG_LEN);
    return text.front() != '\0' ? text.data() : Pm_GetErrorText(error);
}

/// PortMidi has one state for the whole process and is not safe between threads, so every call holds this lock. It
/// finds devices only as it starts, so looking again means closing and opening everyone's ports.
struct PortMidiLibrary {
    std::mutex mutex;
    std::vector<MidiPorts::Devices*> users;
    bool isStarted = false;

    static PortMidiLibrary& instance() {
        static PortMidiLibrary library;
        return library;
    }
    void restart();
};

/// The device of that very name, or else the first whose name contains it.
std::vector<PmDeviceID> matchingDevices(std::string_view name, bool isInput) {
    std::vector<PmDeviceID> found;
    const bool takesAll = isInput && name == MidiSettings::everyDevice;
    for (PmDeviceID device = 0; device < Pm_CountDevices(); ++device) {
        const PmDeviceInfo& info = *Pm_GetDeviceInfo(device);
        if ((isInput ? info.input : info.output) == 0)
            continue;
        if (info.name == name)
            return {device};
        if (takesAll || (found.empty() && std::string_view(info.name).find(name) != std::string_view::npos))
            found.push_back(device);
    }
    return found;
}

} // namespace

class MidiPorts::Devices {
public:
    Devices() : thread_([this] { run(); }) {
        const std::scoped_lock lock(library_.mutex);
        library_.users.push_back(this);
    }
    ~Devices() {
        {
            const std::scoped_lock lock(library_.mutex);
            writeDue(HUGE_VAL); // the last note-offs
            close();
            std::erase(library_.users, this);
            isStopping_ = true;
        }
        wake_.notify_one();
        thread_.join();
    }

    std::vector<std::string> choose(const MidiSettings& settings) {
        const std::scoped_lock lock(library_.mutex);
        settings_ = settings.enabled ? settings : MidiSettings{};
        if (settings_.inputs.empty() && settings_.outputs.empty()) {
            close();
            return {};
        }
        library_.restart();
        return faults_;
    }
    void open() {
        faults_.clear();
        openEach(settings_.inputs, true);
        openEach(settings_.outputs, false);
        hasOutputs = !outputs_.empty();
        wake_.notify_one();
    }
    void close() {
        inputs_.clear();
        outputs_.clear();
        hasOutputs = false;
    }

    moodycamel::ReaderWriterQueue<MidiPacket> received{queuedPackets};
    moodycamel::ReaderWriterQueue<MidiPacket> toSend{queuedPackets};
    moodycamel::ReaderWriterQueue<std::string> lateFaults;
    std::atomic<bool> hasOutputs = false;

private:
    struct Stream {
        std::unique_ptr<PortMidiStream, PmError (*)(PortMidiStream*)> handle;
        int port;
        std::string name;
        bool hasFailed = false;
        MidiWordReader reader{};
        MidiParser parser{};
        std::vector<std::uint8_t> sysex{};
    };

    void openEach(const std::vector<std::string>& names, bool isInput) {
        for (std::size_t port = 0; port < names.size(); ++port) {
            if (names[port].empty())
                continue;
            const std::vector<PmDeviceID> devices = matchingDevices(names[port], isInput);
            if (devices.empty() && !(isInput && names[port] == MidiSettings::everyDevice))
                faults_.push_back(
                    fmt::format("there is no MIDI {} called \"{}\"", isInput ? "input" : "output", names[port]));
            for (const PmDeviceID device : devices)
                openOne(device, static_cast<int>(port), isInput);
        }
    }
    void openOne(PmDeviceID device, int port, bool isInput) {
        // With a clock of ours, PortMidi starts no timer thread. Its stamps go unused.
        const auto noClock = [](void* /*context*/) -> PmTimestamp { return 0; };
        PortMidiStream* handle = nullptr;
        const PmError result = isInput ? Pm_OpenInput(&handle, device, nullptr, driverBuffer, noClock, nullptr)
                                       : Pm_OpenOutput(&handle, device, nullptr, driverBuffer, noClock, nullptr, 0);
        if (result == pmNoError)
            (isInput ? inputs_ : outputs_).push_back({{handle, Pm_Close}, port, Pm_GetDeviceInfo(device)->name});
        else
            faults_.push_back(fmt::format("{}: {}", Pm_GetDeviceInfo(device)->name, describeFailure(result)));
    }

    void run() {
        std::unique_lock lock(library_.mutex);
        while (!isStopping_) {
            const double now = steadyMilliseconds();
            for (Stream& input : inputs_)
                read(input, now);
            writeDue(now);
            // PortMidi has nothing to wait on.
            if (inputs_.empty() && outputs_.empty())
                wake_.wait(lock);
            else
                wake_.wait_for(lock, std::chrono::milliseconds(1));
        }
    }
    void read(Stream& input, double now) {
        PmEvent event{};
        for (int count = 0; count < driverBuffer; ++count) {
            const int result = Pm_Read(input.handle.get(), &event, 1);
            if (result == pmBufferOverflow)
                input.reader = {};
            if (result < 0)
                fail(input, "read", static_cast<PmError>(result));
            if (result != 1)
                return;
            received.try_enqueue({now, input.port, input.reader.read(static_cast<std::uint32_t>(event.message))});
        }
    }
    void writeDue(double now) {
        for (const MidiPacket* packet = toSend.peek(); packet != nullptr && packet->time <= now;
             packet = toSend.peek()) {
            for (Stream& output : outputs_)
                if (output.port == packet->port)
                    for (const std::uint8_t byte : packet->bytes.span())
                        write(output, byte);
            toSend.pop();
        }
    }
    void write(Stream& output, std::uint8_t byte) {
        PmError result = pmNoError;
        if (byte == midi_status::sysex)
            output.sysex.clear();
        if (output.parser.continuesSysex(byte) && output.sysex.size() < longestSysex) {
            output.sysex.push_back(byte);
            if (byte == midi_status::endOfSysex)
                result = Pm_WriteSysEx(output.handle.get(), 0, output.sysex.data());
        }
        if (const std::optional<MidiBytes> message = output.parser.feed(byte))
            result =
                Pm_WriteShort(output.handle.get(), 0, Pm_Message(message->data[0], message->data[1], message->data[2]));
        if (result < 0)
            fail(output, "written", result);
    }
    /// Once for each opening, since a device that has been unplugged fails every time.
    void fail(Stream& stream, std::string_view how, PmError error) {
        const std::string cause = describeFailure(error); // which also clears a host error
        if (!std::exchange(stream.hasFailed, true))
            lateFaults.enqueue(fmt::format("the MIDI device \"{}\" could not be {}: {}", stream.name, how, cause));
    }

    PortMidiLibrary& library_ = PortMidiLibrary::instance();
    MidiSettings settings_;
    std::vector<Stream> inputs_;
    std::vector<Stream> outputs_;
    std::vector<std::string> faults_;
    bool isStopping_ = false;
    std::condition_variable wake_;
    std::thread thread_;
};

void PortMidiLibrary::restart() {
    for (MidiPorts::Devices* user : users)
        user->close();
    if (isStarted)
        Pm_Terminate();
    snd_lib_error_set_handler(ignoreAlsaError);
    isStarted = Pm_Initialize() == pmNoError;
    for (MidiPorts::Devices* user : users)
        user->open();
}

MidiPorts::MidiPorts() : devices_(std::make_unique<Devices>()) {}

MidiPorts::~MidiPorts() = default;

std::vector<std::string> MidiPorts::open(const MidiSettings& settings) {
    return devices_->choose(settings);
}

double MidiPorts::now() const {
    return steadyMilliseconds();
}

bool MidiPorts::receive(MidiPacket& packet) {
    return devices_->received.try_dequeue(packet);
}

bool MidiPorts::send(const MidiPacket& packet) {
    return !devices_->hasOutputs || devices_->toSend.try_enqueue(packet);
}

bool MidiPorts::takeFault(std::string& fault) {
    return devices_->lateFaults.try_dequeue(fault);
}

MidiDevices listMidiDevices() {
    PortMidiLibrary& library = PortMidiLibrary::instance();
    const std::scoped_lock lock(library.mutex);
    library.restart();
    MidiDevices devices;
    for (PmDeviceID device = 0; device < Pm_CountDevices(); ++device) {
        const PmDeviceInfo& info = *Pm_GetDeviceInfo(device);
        (info.input != 0 ? devices.inputs : devices.outputs).emplace_back(info.name);
    }
    return devices;
}

} // namespace cordage
