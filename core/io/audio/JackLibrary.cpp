#include "core/io/audio/JackLibrary.h"

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <stdexcept>

#include "core/platform/SharedLibrary.h"

namespace cordage::audio {
namespace {

template <class Function> void bind(const SharedLibrary& library, const char* name, Function& function) {
    function = reinterpret_cast<Function>(library.find(name));
    if (function == nullptr)
        throw std::runtime_error(std::string("the JACK library has no ") + name);
}

SharedLibrary openLibrary() try { return SharedLibrary("libjack.so.0"); } catch (const std::runtime_error&) {
    throw std::runtime_error("JACK is not installed");
}

JackLibrary load() {
    const SharedLibrary library = openLibrary();
    JackLibrary jack;
#define CORDAGE_JACK_BIND(name) bind(library, "jack_" #name, jack.name);
    CORDAGE_JACK_FUNCTIONS(CORDAGE_JACK_BIND)
#undef CORDAGE_JACK_BIND
    if (std::getenv("CORDAGE_AUDIO_VERBOSE") == nullptr) {
        jack.set_error_function([](const char*) {});
        jack.set_info_function([](const char*) {});
    }
    return jack;
}

} // namespace

const JackLibrary& JackLibrary::get() {
    static const JackLibrary library = load();
    return library;
}

std::vector<JackDevice> findJackDevices(jack_client_t* client, bool isInput) {
    const JackLibrary& jack = JackLibrary::get();
    // JACK would take a client's name for a regular expression, so all the ports are sorted out here.
    const std::unique_ptr<const char*, void (*)(void*)> names(
        jack.get_ports(client, nullptr, JACK_DEFAULT_AUDIO_TYPE, isInput ? JackPortIsOutput : JackPortIsInput),
        jack.free);
    std::vector<JackDevice> devices;
    for (const char** name = names.get(); name != nullptr && *name != nullptr; ++name) {
        const std::string port = *name;
        const std::string owner = port.substr(0, port.find(':'));
        const jack_port_t* found = jack.port_by_name(client, *name);
        if (found == nullptr || owner == jack.get_client_name(client))
            continue;
        const std::string deviceName = std::string(JackDevice::prefix) + owner;
        auto device = std::ranges::find(devices, deviceName, &JackDevice::name);
        if (device == devices.end())
            device = devices.insert(device, {deviceName});
        // A card's monitor ports are no inputs of its own.
        const bool isPhysical = (jack.port_flags(found) & JackPortIsPhysical) != 0;
        if (isPhysical && !device->isPhysical)
            *device = {deviceName, {}, true};
        if (isPhysical == device->isPhysical)
            device->ports.push_back(port);
    }
    std::ranges::stable_partition(devices, &JackDevice::isPhysical);
    return devices;
}

} // namespace cordage::audio
