#include "core/io/midi/MidiBackEnd.h"

#include <alsa/asoundlib.h>
#include <fmt/format.h>

#include <utility>

namespace cordage {
namespace {

constexpr unsigned readable = SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ;
constexpr unsigned writable = SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_SUBS_WRITE;
/// A longer sysex goes in pieces, as it does from hardware.
constexpr std::size_t longestEvent = 256;

template <class Thing> using Owned = std::unique_ptr<Thing, void (*)(Thing*)>;

template <class Thing> Owned<Thing> allocate(int (*make)(Thing**), void (*destroy)(Thing*)) {
    Thing* thing = nullptr;
    if (make(&thing) < 0)
        throw std::bad_alloc();
    return {thing, destroy};
}

Owned<snd_seq_t> openClient() {
    silenceAlsa();
    snd_seq_t* sequencer = nullptr;
    if (snd_seq_open(&sequencer, "default", SND_SEQ_OPEN_DUPLEX, SND_SEQ_NONBLOCK) < 0)
        sequencer = nullptr;
    return {sequencer, [](snd_seq_t* open) { snd_seq_close(open); }};
}

/// The other clients' ports that can be subscribed to. They go by their own names alone, as under PortMidi.
struct DeviceList {
    DeviceList(snd_seq_t* sequencer, bool isInput) {
        const unsigned wanted = isInput ? readable : writable;
        const auto client = allocate(snd_seq_client_info_malloc, snd_seq_client_info_free);
        const auto port = allocate(snd_seq_port_info_malloc, snd_seq_port_info_free);
        for (snd_seq_client_info_set_client(client.get(), -1);
             snd_seq_query_next_client(sequencer, client.get()) >= 0;) {
            const int id = snd_seq_client_info_get_client(client.get());
            if (id == SND_SEQ_CLIENT_SYSTEM || id == snd_seq_client_id(sequencer))
                continue;
            snd_seq_port_info_set_client(port.get(), id);
            for (snd_seq_port_info_set_port(port.get(), -1); snd_seq_query_next_port(sequencer, port.get()) >= 0;) {
                if ((snd_seq_port_info_get_capability(port.get()) & (wanted | SND_SEQ_PORT_CAP_NO_EXPORT)) != wanted)
                    continue;
                addresses.push_back(*snd_seq_port_info_get_addr(port.get()));
                names.emplace_back(snd_seq_port_info_get_name(port.get()));
            }
        }
    }

    std::vector<snd_seq_addr_t> addresses;
    std::vector<std::string> names;
};

bool isSame(const snd_seq_addr_t& one, const snd_seq_addr_t& other) {
    return one.client == other.client && one.port == other.port;
}

class SequencerBackEnd : public MidiBackEnd {
public:
    SequencerBackEnd(Owned<snd_seq_t> sequencer, Listener& listener)
        : sequencer_(std::move(sequencer)), listener_(listener),
          coder_(allocate(
              +[](snd_midi_event_t** coder) { return snd_midi_event_new(longestEvent, coder); }, snd_midi_event_free)) {
        snd_midi_event_no_status(coder_.get(), 1);
        snd_seq_set_client_name(sequencer_.get(), "Cordage");
        const int news = snd_seq_create_simple_port(sequencer_.get(), "Cordage announcements",
                                                    SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_NO_EXPORT,
                                                    SND_SEQ_PORT_TYPE_APPLICATION);
        snd_seq_connect_from(sequencer_.get(), news, SND_SEQ_CLIENT_SYSTEM, SND_SEQ_PORT_SYSTEM_ANNOUNCE);
    }

    void choose(const MidiSettings& settings) override {
        name(inputs_, settings.inputs);
        name(outputs_, settings.outputs);
    }
    bool isInUse() const override { return inputs_.subscriptions + outputs_.subscriptions > 0; }

    void poll() override {
        constexpr int mostAtOnce = 4096;
        bool hasChanged = false;
        for (int count = 0; count < mostAtOnce; ++count) {
            snd_seq_event_t* event = nullptr;
            const int result = snd_seq_event_input(sequencer_.get(), &event);
            if (result == -ENOSPC) {
                listener_.report("MIDI came in faster than it could be read, so some was lost");
                hasChanged = true; // announcements may have been among it
            } else if (result < 0) {
                break;
            } else if (event->source.client == SND_SEQ_CLIENT_SYSTEM) {
                if (event->type == SND_SEQ_EVENT_PORT_EXIT)
                    forget(event->data.addr);
                hasChanged = true;
            } else {
                deliver(*event);
            }
        }
        if (hasChanged) {
            follow(inputs_);
            follow(outputs_);
        }
    }

    void write(int port, std::span<const std::uint8_t> message) override {
        if (static_cast<std::size_t>(port) >= outputs_.ports.size())
            return;
        Port& output = outputs_.ports[static_cast<std::size_t>(port)];
        snd_midi_event_reset_encode(coder_.get());
        for (const std::uint8_t byte : message) {
            snd_seq_event_t event{};
            if (snd_midi_event_encode_byte(coder_.get(), byte, &event) != 1)
                continue;
            event.source.port = static_cast<unsigned char>(output.id);
            event.dest = {SND_SEQ_ADDRESS_SUBSCRIBERS, SND_SEQ_ADDRESS_UNKNOWN};
            event.queue = SND_SEQ_QUEUE_DIRECT;
            // Past the library's buffer, in which an event that fails would hold up every other port's.
            const int result = snd_seq_event_output_direct(sequencer_.get(), &event);
            if (result < 0 && !std::exchange(output.hasFailed, true))
                listener_.report(
                    fmt::format("MIDI output {} could not be written: {}", port + 1, snd_strerror(result)));
        }
    }

private:
    struct Device {
        snd_seq_addr_t address;
        std::string name;
    };
    struct Port {
        int id;
        std::string wanted{};
        /// Those that we have subscribed, or tried to. What others connect or disconnect is left to them.
        std::vector<Device> devices{};
        bool hasFailed = false;
    };
    struct Side {
        bool isInput;
        std::vector<Port> ports{};
        int subscriptions = 0;

        std::string_view noun() const { return isInput ? "input" : "output"; }
    };

    /// There is always one port each way, for other programs to connect to.
    void name(Side& side, const std::vector<std::string>& names) {
        const std::size_t count = std::max<std::size_t>(names.size(), 1);
        for (; side.ports.size() > count; side.ports.pop_back())
            snd_seq_delete_simple_port(sequencer_.get(), side.ports.back().id);
        while (side.ports.size() < count) {
            const std::string title = fmt::format("Cordage {} {}", side.isInput ? "in" : "out", side.ports.size() + 1);
            const int id =
                snd_seq_create_simple_port(sequencer_.get(), title.c_str(), side.isInput ? writable : readable,
                                           SND_SEQ_PORT_TYPE_MIDI_GENERIC | SND_SEQ_PORT_TYPE_APPLICATION);
            if (id < 0) {
                listener_.report(fmt::format("the MIDI port \"{}\" could not be made: {}", title, snd_strerror(id)));
                break;
            }
            side.ports.push_back({id});
        }
        const DeviceList present(sequencer_.get(), side.isInput);
        for (std::size_t index = 0; index < side.ports.size(); ++index) {
            Port& port = side.ports[index];
            const std::string wanted = index < names.size() ? names[index] : "";
            reportIfMissing(listener_, present.names, wanted, side.isInput);
            if (std::exchange(port.wanted, wanted) != wanted)
                for (const Device& device : std::exchange(port.devices, {}))
                    (side.isInput ? snd_seq_disconnect_from : snd_seq_disconnect_to)(
                        sequencer_.get(), port.id, device.address.client, device.address.port);
        }
        follow(side);
    }

    void forget(const snd_seq_addr_t& gone) {
        for (Side* side : {&inputs_, &outputs_})
            for (Port& port : side->ports)
                forgetIf(*side, port, [&](const Device& device) { return isSame(device.address, gone); });
    }
    template <class Test> void forgetIf(const Side& side, Port& port, const Test& isGone) {
        for (const Device& device : port.devices)
            if (isGone(device))
                listener_.report(fmt::format("the MIDI {} \"{}\" has gone", side.noun(), device.name));
        std::erase_if(port.devices, isGone);
    }

    /// Subscribes what has appeared.
    void follow(Side& side) {
        const DeviceList present(sequencer_.get(), side.isInput);
        const auto info = allocate(snd_seq_port_info_malloc, snd_seq_port_info_free);
        side.subscriptions = 0;
        for (Port& port : side.ports) {
            forgetIf(side, port, [&](const Device& device) {
                return std::ranges::none_of(present.addresses,
                                            [&](auto other) { return isSame(other, device.address); });
            });
            // A port that has its one device keeps it, even if a better match turns up.
            if (port.devices.empty() || (side.isInput && port.wanted == MidiSettings::everyDevice))
                for (const std::size_t index : matchMidiDevices(present.names, port.wanted, side.isInput))
                    subscribe(side, port, {present.addresses[index], present.names[index]});
            if (snd_seq_get_port_info(sequencer_.get(), port.id, info.get()) >= 0)
                side.subscriptions +=
                    snd_seq_port_info_get_read_use(info.get()) + snd_seq_port_info_get_write_use(info.get());
        }
    }
    void subscribe(const Side& side, Port& port, const Device& device) {
        if (std::ranges::any_of(port.devices,
                                [&](const Device& known) { return isSame(known.address, device.address); }))
            return;
        port.devices.push_back(device);
        port.hasFailed = false;
        const int result = (side.isInput ? snd_seq_connect_from : snd_seq_connect_to)(
            sequencer_.get(), port.id, device.address.client, device.address.port);
        if (result < 0)
            listener_.report(fmt::format("the MIDI {} \"{}\" could not be connected: {}", side.noun(), device.name,
                                         snd_strerror(result)));
    }

    void deliver(const snd_seq_event_t& event) {
        const auto port = std::ranges::find(inputs_.ports, event.dest.port, &Port::id);
        // PortMidi leaves out active sensing too.
        if (port == inputs_.ports.end() || event.type == SND_SEQ_EVENT_SENSING)
            return;
        // The longest is a parameter number with its value: four controllers.
        std::array<std::uint8_t, 12> decoded{};
        std::span<const std::uint8_t> bytes;
        if (event.type == SND_SEQ_EVENT_SYSEX)
            bytes = {static_cast<const std::uint8_t*>(event.data.ext.ptr), event.data.ext.len};
        else if (const long size = snd_midi_event_decode(coder_.get(), decoded.data(), decoded.size(), &event);
                 size > 0)
            bytes = std::span(decoded).first(static_cast<std::size_t>(size));
        forEachMidiPiece(bytes, [&](const MidiBytes& piece) {
            listener_.receive(static_cast<int>(port - inputs_.ports.begin()), piece);
        });
    }

    Owned<snd_seq_t> sequencer_;
    Listener& listener_;
    Owned<snd_midi_event_t> coder_;
    Side inputs_{true};
    Side outputs_{false};
};

} // namespace

std::unique_ptr<MidiBackEnd> openSequencer(MidiBackEnd::Listener& listener) {
    Owned<snd_seq_t> sequencer = openClient();
    return sequencer ? std::make_unique<SequencerBackEnd>(std::move(sequencer), listener) : nullptr;
}

std::optional<MidiDevices> listSequencerDevices() {
    const Owned<snd_seq_t> sequencer = openClient();
    if (!sequencer)
        return std::nullopt;
    return MidiDevices{DeviceList(sequencer.get(), true).names, DeviceList(sequencer.get(), false).names};
}

} // namespace cordage
