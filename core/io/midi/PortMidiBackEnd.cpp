#include "core/io/midi/MidiBackEnd.h"

#include <fmt/format.h>
#include <portmidi.h>

#include <mutex>
#include <utility>

namespace cordage {
namespace {

constexpr int driverBuffer = 4096;

/// For a host error, PortMidi's own text says only that there was one.
std::string describeFailure(PmError error) {
    std::array<char, PM_HOST_ERROR_MSG_LEN> text{};
    if (error == pmHostError)
        Pm_GetHostErrorText(text.data(), PM_HOST_ERROR_MSG_LEN);
    return text.front() != '\0' ? text.data() : Pm_GetErrorText(error);
}

struct DeviceList {
    explicit DeviceList(bool isInput) {
        for (PmDeviceID device = 0; device < Pm_CountDevices(); ++device) {
            if (const PmDeviceInfo& info = *Pm_GetDeviceInfo(device); (isInput ? info.input : info.output) != 0) {
                ids.push_back(device);
                names.emplace_back(info.name);
            }
        }
    }

    std::vector<PmDeviceID> ids;
    std::vector<std::string> names;
};

class PortMidiBackEnd;

/// PortMidi has one state for the whole process and is not safe between threads, so every call holds this lock. It
/// finds devices only as it starts, so looking again means closing everyone's ports, which they then open again.
struct PortMidiLibrary {
    std::mutex mutex;
    std::vector<PortMidiBackEnd*> users;
    bool isStarted = false;

    static PortMidiLibrary& instance() {
        static PortMidiLibrary library;
        return library;
    }
    void restart();
};

class PortMidiBackEnd : public MidiBackEnd {
public:
    explicit PortMidiBackEnd(Listener& listener) : listener_(listener) {
        const std::scoped_lock lock(library_.mutex);
        library_.users.push_back(this);
    }
    ~PortMidiBackEnd() override {
        const std::scoped_lock lock(library_.mutex);
        close();
        std::erase(library_.users, this);
    }

    void choose(const MidiSettings& settings) override {
        const std::scoped_lock lock(library_.mutex);
        settings_ = settings;
        library_.restart();
        for (const bool isInput : {true, false})
            for (const std::string& name : isInput ? settings_.inputs : settings_.outputs)
                reportIfMissing(listener_, DeviceList(isInput).names, name, isInput);
        for (std::string& fault : refusals_)
            listener_.report(std::move(fault));
    }
    bool isInUse() const override {
        const std::scoped_lock lock(library_.mutex);
        return !inputs_.empty() || !outputs_.empty();
    }
    void poll() override {
        const std::scoped_lock lock(library_.mutex);
        for (Stream& input : inputs_)
            read(input);
    }
    void write(int port, std::span<const std::uint8_t> message) override {
        const std::scoped_lock lock(library_.mutex);
        std::vector<std::uint8_t> bytes(message.begin(), message.end());
        bytes.resize(std::max<std::size_t>(bytes.size(), 3));
        for (Stream& output : outputs_) {
            if (output.port != port)
                continue;
            const PmError result =
                bytes[0] == midi_status::sysex
                    ? Pm_WriteSysEx(output.handle.get(), 0, bytes.data())
                    : Pm_WriteShort(output.handle.get(), 0, Pm_Message(bytes[0], bytes[1], bytes[2]));
            if (result < 0)
                fail(output, "written", result);
        }
    }

    // With the library's lock.
    void open() {
        refusals_.clear();
        openEach(settings_.inputs, true);
        openEach(settings_.outputs, false);
    }
    void close() {
        inputs_.clear();
        outputs_.clear();
    }

private:
    struct Stream {
        std::unique_ptr<PortMidiStream, PmError (*)(PortMidiStream*)> handle;
        int port;
        std::string name;
        bool hasFailed = false;
        MidiWordReader reader{};
    };

    void openEach(const std::vector<std::string>& names, bool isInput) {
        const DeviceList devices(isInput);
        for (std::size_t port = 0; port < names.size(); ++port)
            for (const std::size_t index : matchMidiDevices(devices.names, names[port], isInput))
                openOne(devices.ids[index], static_cast<int>(port), isInput);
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
            refusals_.push_back(fmt::format("{}: {}", Pm_GetDeviceInfo(device)->name, describeFailure(result)));
    }
    void read(Stream& input) {
        PmEvent event{};
        for (int count = 0; count < driverBuffer; ++count) {
            const int result = Pm_Read(input.handle.get(), &event, 1);
            if (result == pmBufferOverflow)
                input.reader = {};
            if (result < 0)
                fail(input, "read", static_cast<PmError>(result));
            if (result != 1)
                return;
            listener_.receive(input.port, input.reader.read(static_cast<std::uint32_t>(event.message)));
        }
    }
    /// Once for each opening, since a device that has been unplugged fails every time.
    void fail(Stream& stream, std::string_view how, PmError error) {
        const std::string cause = describeFailure(error); // which also clears a host error
        if (!std::exchange(stream.hasFailed, true))
            listener_.report(fmt::format("the MIDI device \"{}\" could not be {}: {}", stream.name, how, cause));
    }

    PortMidiLibrary& library_ = PortMidiLibrary::instance();
    Listener& listener_;
    MidiSettings settings_;
    std::vector<Stream> inputs_;
    std::vector<Stream> outputs_;
    std::vector<std::string> refusals_;
};

void PortMidiLibrary::restart() {
    for (PortMidiBackEnd* user : users)
        user->close();
    if (isStarted)
        Pm_Terminate();
    silenceAlsa();
    isStarted = Pm_Initialize() == pmNoError;
    for (PortMidiBackEnd* user : users)
        user->open();
}

} // namespace

std::unique_ptr<MidiBackEnd> openPortMidi(MidiBackEnd::Listener& listener) {
    return std::make_unique<PortMidiBackEnd>(listener);
}

MidiDevices listPortMidiDevices() {
    PortMidiLibrary& library = PortMidiLibrary::instance();
    const std::scoped_lock lock(library.mutex);
    library.restart();
    return {DeviceList(true).names, DeviceList(false).names};
}

} // namespace cordage
