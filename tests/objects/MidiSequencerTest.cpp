// Runs the code that calls the ALSA sequencer. This program's definitions take the place of the library's, except for
// the coding of events, which needs no kernel.

#include "core/io/midi/MidiPorts.h"

#include <QTest>
#include <alsa/asoundlib.h>
#include <deque>
#include <mutex>
#include <set>

using namespace cordage;

namespace {

using Address = std::pair<int, int>;
using Bytes = QList<int>;
using Lines = std::vector<std::string>;

constexpr int ourClient = 128;
constexpr unsigned source = SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ;
constexpr unsigned sink = SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_SUBS_WRITE;
constexpr Address announcer{SND_SEQ_CLIENT_SYSTEM, SND_SEQ_PORT_SYSTEM_ANNOUNCE};
constexpr Address through{14, 0}, keys{20, 0}, synth{24, 0}, drums{28, 0};

snd_seq_addr_t toAlsa(Address address) {
    return {static_cast<unsigned char>(address.first), static_cast<unsigned char>(address.second)};
}

struct Kernel {
    struct Port {
        std::string name;
        unsigned capabilities = 0;
        std::vector<snd_seq_event_t> heard{};
        bool isBroken = false;
    };

    int send(Address from, snd_seq_event_t event) {
        int result = 0;
        event.source = toAlsa(from);
        for (const auto& [sender, receiver] : subscriptions) {
            if (sender != from)
                continue;
            event.dest = toAlsa(receiver);
            if (receiver.first == ourClient)
                inbox.push_back(event);
            else if (ports.at(receiver).isBroken)
                result = -ENODEV;
            else if (event.type == SND_SEQ_EVENT_SYSEX)
                for (const int byte : std::span(static_cast<std::uint8_t*>(event.data.ext.ptr), event.data.ext.len))
                    sysexHeard << byte;
            else
                ports.at(receiver).heard.push_back(event);
        }
        return result;
    }
    void announce(snd_seq_event_type_t type, Address subject) {
        snd_seq_event_t event{};
        event.type = type;
        event.data.addr = toAlsa(subject);
        send(announcer, event);
    }
    void plug(Address address, const std::string& name, unsigned capabilities) {
        ports[address] = {name, capabilities};
        announce(SND_SEQ_EVENT_PORT_START, address);
    }
    void unplug(Address address) {
        ports.erase(address);
        std::erase_if(subscriptions, [&](const auto& ends) { return ends.first == address || ends.second == address; });
        announce(SND_SEQ_EVENT_PORT_EXIT, address);
    }
    /// As `aconnect` does, which needs the leave of both ports.
    bool connectFromOutside(Address from, Address to) {
        return (ports.at(from).capabilities & source) == source && (ports.at(to).capabilities & sink) == sink &&
               subscribe(from, to) == 0;
    }
    int subscribe(Address from, Address to) {
        if (!ports.contains(from) || !ports.contains(to))
            return -ENOENT;
        if (!subscriptions.insert({from, to}).second)
            return -EBUSY;
        announce(SND_SEQ_EVENT_PORT_SUBSCRIBED, from);
        return 0;
    }
    Address find(std::string_view name) const {
        return std::ranges::find(ports, name, [](const auto& port) { return port.second.name; })->first;
    }
    void play(Address from, std::uint8_t pitch) {
        snd_seq_event_t event{};
        event.type = SND_SEQ_EVENT_NOTEON;
        event.data.note = {1, pitch, 100, 0, 0};
        send(from, event);
    }
    Bytes pitchesHeardBy(Address address) const {
        Bytes pitches;
        for (const snd_seq_event_t& event : ports.at(address).heard)
            pitches << (event.type == SND_SEQ_EVENT_NOTEON && event.data.note.channel == 2 ? event.data.note.note : -1);
        return pitches;
    }

    std::map<Address, Port> ports{{announcer, {"Announce", source}},
                                  {through, {"Midi Through Port-0", source | sink}},
                                  {keys, {"Keys 49", source}},
                                  {synth, {"Synth", sink}},
                                  {drums, {"Drums", sink}}};
    std::set<std::pair<Address, Address>> subscriptions;
    std::deque<snd_seq_event_t> inbox;
    snd_seq_event_t lastRead{};
    Bytes sysexHeard;
    std::string clientName;
    int nextPort = 0;
};

/// Holds the kernel's lock until the end of the expression.
class Locked {
public:
    Kernel* operator->() const { return &state(); }
    static Kernel& state() {
        static Kernel kernel;
        return kernel;
    }

private:
    static inline std::recursive_mutex mutex;
    std::scoped_lock<std::recursive_mutex> lock_{mutex};
};

Locked kernel() {
    return {};
}

struct Studio {
    explicit Studio(const MidiSettings& settings) {
        Locked::state() = {};
        faults = ports.open(settings);
    }
    void sendNote(int port, std::uint8_t pitch) { ports.send({0, port, {{0x92, pitch, 90}, 3}}); }
    /// The port of each packet, and then its bytes.
    Bytes received() {
        for (MidiPacket packet; ports.receive(packet);) {
            bytes << packet.port;
            for (const int byte : packet.bytes.span())
                bytes << byte;
        }
        return bytes;
    }
    Lines allFaults() {
        for (std::string fault; ports.takeFault(fault);)
            faults.push_back(fault);
        return faults;
    }

    MidiPorts ports;
    Lines faults;
    Bytes bytes;
};

} // namespace

// NOLINTBEGIN(readability-*, bugprone-reserved-identifier, cppcoreguidelines-owning-memory)
struct _snd_seq {};
struct _snd_seq_client_info {
    int client = 0;
};
struct _snd_seq_port_info {
    int client = 0;
    int port = 0;
    snd_seq_addr_t address{};
    Kernel::Port found;
    int readers = 0;
    int writers = 0;
};

int snd_seq_open(snd_seq_t** handle, const char*, int, int) {
    static snd_seq_t only;
    *handle = &only;
    return 0;
}
int snd_seq_close(snd_seq_t*) {
    return 0;
}
int snd_seq_client_id(snd_seq_t*) {
    return ourClient;
}
int snd_seq_set_client_name(snd_seq_t*, const char* name) {
    kernel()->clientName = name;
    return 0;
}
int snd_seq_create_simple_port(snd_seq_t*, const char* name, unsigned capabilities, unsigned) {
    const int port = kernel()->nextPort++;
    kernel()->plug({ourClient, port}, name, capabilities);
    return port;
}
int snd_seq_delete_simple_port(snd_seq_t*, int port) {
    kernel()->unplug({ourClient, port});
    return 0;
}
int snd_seq_connect_from(snd_seq_t*, int ours, int client, int port) {
    return kernel()->subscribe({client, port}, {ourClient, ours});
}
int snd_seq_connect_to(snd_seq_t*, int ours, int client, int port) {
    return kernel()->subscribe({ourClient, ours}, {client, port});
}
int snd_seq_disconnect_from(snd_seq_t*, int ours, int client, int port) {
    return kernel()->subscriptions.erase({{client, port}, {ourClient, ours}}) == 1 ? 0 : -ENOENT;
}
int snd_seq_disconnect_to(snd_seq_t*, int ours, int client, int port) {
    return kernel()->subscriptions.erase({{ourClient, ours}, {client, port}}) == 1 ? 0 : -ENOENT;
}
int snd_seq_event_input(snd_seq_t*, snd_seq_event_t** event) {
    const Locked held;
    if (held->inbox.empty())
        return -EAGAIN;
    *event = &(held->lastRead = held->inbox.front());
    held->inbox.pop_front();
    return 1;
}
int snd_seq_event_output_direct(snd_seq_t*, snd_seq_event_t* event) {
    if (event->queue != SND_SEQ_QUEUE_DIRECT || event->dest.client != SND_SEQ_ADDRESS_SUBSCRIBERS)
        return -EINVAL;
    return kernel()->send({ourClient, event->source.port}, *event);
}

int snd_seq_client_info_malloc(snd_seq_client_info_t** info) {
    *info = new snd_seq_client_info_t;
    return 0;
}
void snd_seq_client_info_free(snd_seq_client_info_t* info) {
    delete info;
}
void snd_seq_client_info_set_client(snd_seq_client_info_t* info, int client) {
    info->client = client;
}
int snd_seq_client_info_get_client(const snd_seq_client_info_t* info) {
    return info->client;
}
int snd_seq_query_next_client(snd_seq_t*, snd_seq_client_info_t* info) {
    const Locked held;
    const auto next = held->ports.lower_bound({info->client + 1, 0});
    if (next == held->ports.end())
        return -ENOENT;
    info->client = next->first.first;
    return 0;
}

int snd_seq_port_info_malloc(snd_seq_port_info_t** info) {
    *info = new snd_seq_port_info_t;
    return 0;
}
void snd_seq_port_info_free(snd_seq_port_info_t* info) {
    delete info;
}
void snd_seq_port_info_set_client(snd_seq_port_info_t* info, int client) {
    info->client = client;
}
void snd_seq_port_info_set_port(snd_seq_port_info_t* info, int port) {
    info->port = port;
}
int snd_seq_query_next_port(snd_seq_t*, snd_seq_port_info_t* info) {
    const Locked held;
    const auto next = held->ports.upper_bound({info->client, info->port});
    if (next == held->ports.end() || next->first.first != info->client)
        return -ENOENT;
    *info = {info->client, next->first.second, toAlsa(next->first), next->second};
    return 0;
}
int snd_seq_get_port_info(snd_seq_t*, int port, snd_seq_port_info_t* info) {
    const Locked held;
    *info = {};
    for (const auto& [from, to] : held->subscriptions) {
        info->readers += from == Address(ourClient, port);
        info->writers += to == Address(ourClient, port);
    }
    return 0;
}
const snd_seq_addr_t* snd_seq_port_info_get_addr(const snd_seq_port_info_t* info) {
    return &info->address;
}
const char* snd_seq_port_info_get_name(const snd_seq_port_info_t* info) {
    return info->found.name.c_str();
}
unsigned snd_seq_port_info_get_capability(const snd_seq_port_info_t* info) {
    return info->found.capabilities;
}
int snd_seq_port_info_get_read_use(const snd_seq_port_info_t* info) {
    return info->readers;
}
int snd_seq_port_info_get_write_use(const snd_seq_port_info_t* info) {
    return info->writers;
}
// NOLINTEND(readability-*, bugprone-reserved-identifier, cppcoreguidelines-owning-memory)

class MidiSequencerTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void devicesAreListedByDirection() {
        const Studio studio({});
        QCOMPARE(listMidiDevices().inputs, (Lines{"Midi Through Port-0", "Keys 49"}));
        QCOMPARE(listMidiDevices().outputs, (Lines{"Midi Through Port-0", "Synth", "Drums"}));
    }

    void anotherProgramCanConnectBothWays() {
        Studio studio({});
        QCOMPARE(kernel()->clientName, "Cordage");
        QVERIFY(kernel()->connectFromOutside(kernel()->find("Cordage out 1"), synth));
        QVERIFY(kernel()->connectFromOutside(keys, kernel()->find("Cordage in 1")));
        kernel()->play(keys, 60);
        QTRY_COMPARE(studio.received(), (Bytes{0, 0x91, 60, 100}));
        QTRY_VERIFY((studio.sendNote(0, 64), kernel()->pitchesHeardBy(synth).contains(64)));
        QCOMPARE(studio.allFaults(), Lines());
    }

    void everyDeviceLeavesOutWhatWouldLoop() {
        Studio studio({.inputs = {"", "all"}});
        const Address second{129, 0};
        const Address pads{32, 0};
        kernel()->plug(second, "Cordage out 1", source);
        kernel()->plug(pads, "Pads", source);
        QTRY_VERIFY(kernel()->subscriptions.contains({pads, kernel()->find("Cordage in 2")}));
        for (const Address& from : {through, second, keys, pads})
            kernel()->play(from, static_cast<std::uint8_t>(from.first));
        QTRY_COMPARE(studio.received(), (Bytes{1, 0x91, 20, 100, 1, 0x91, 32, 100}));
    }

    void aDeviceComesAndGoesWhilePlaying() {
        Studio studio({.inputs = {"Pads"}});
        QCOMPARE(studio.faults, Lines{"there is no MIDI input called \"Pads\""});
        const Address input = kernel()->find("Cordage in 1");
        // It returns under the same number, before anyone has looked, and then under another.
        for (const Address& pads : {Address{32, 0}, Address{32, 0}, Address{36, 0}}) {
            {
                const Locked held;
                held->unplug({32, 0});
                held->plug(pads, "Pads", source);
            }
            QTRY_VERIFY(kernel()->subscriptions.contains({pads, input}));
        }
        QTRY_COMPARE(studio.allFaults().size(), 3U);
        QCOMPARE(studio.faults.back(), "the MIDI input \"Pads\" has gone");
    }

    void anOutputThatFailsStopsNoOther() {
        Studio studio({.outputs = {"Synth", "Drums"}});
        kernel()->ports.at(synth).isBroken = true;
        for (const std::uint8_t pitch : std::array<std::uint8_t, 2>{35, 36}) {
            studio.sendNote(0, pitch);
            studio.sendNote(1, pitch);
        }
        QTRY_COMPARE(kernel()->pitchesHeardBy(drums), (Bytes{35, 36}));
        QTRY_COMPARE(studio.allFaults(), Lines{"MIDI output 1 could not be written: No such device"});
    }

    void aLongSysexGoesOutAndComesIn() {
        std::vector<std::uint8_t> message(1000, 0x55);
        message.front() = 0xF0;
        message.back() = 0xF7;
        Studio studio({.inputs = {"Keys"}, .outputs = {"Synth"}});
        forEachMidiPiece(message, [&](const MidiBytes& piece) { studio.ports.send({0, 0, piece}); });
        QTRY_COMPARE(kernel()->sysexHeard, Bytes(message.begin(), message.end()));

        snd_seq_event_t event{};
        event.type = SND_SEQ_EVENT_SYSEX;
        event.data.ext = {6, &message[994]};
        kernel()->send(keys, event);
        QTRY_COMPARE(studio.received(), (Bytes{0, 0x55, 0x55, 0x55, 0x55, 0, 0x55, 0xF7}));
    }

    void aNewChoiceReplacesTheOld() {
        Studio studio({.outputs = {"Synth", "Drums"}});
        QCOMPARE(studio.ports.open({.outputs = {"Drums"}}), Lines());
        studio.sendNote(1, 40);
        studio.sendNote(0, 41);
        QTRY_COMPARE(kernel()->pitchesHeardBy(drums), Bytes{41});
        QCOMPARE(kernel()->pitchesHeardBy(synth), Bytes());
    }
};

QTEST_GUILESS_MAIN(MidiSequencerTest)
#include "MidiSequencerTest.moc"
