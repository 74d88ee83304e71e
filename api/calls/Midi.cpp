#include "api/calls/Checks.h"
#include "objects/midi/MidiService.h"

namespace cordage::api {

using objects::MidiService;

namespace {

/// A MIDI output that is the embedding program's callback, and so keeps logical time.
class CallbackLink : public MidiLink {
public:
    CallbackLink(const Scheduler& scheduler, cordage_midi_callback callback, void* user)
        : scheduler_(scheduler), callback_(callback), user_(user) {}

    double now() const override { return scheduler_.millisecondsSince(0); }
    bool receive(MidiPacket& /*packet*/) override { return false; }
    /// The callback may replace this link, so nothing of it is used afterwards.
    bool send(const MidiPacket& packet) override {
        callback_(user_, packet.port, packet.bytes.data.data(), packet.bytes.size);
        return true;
    }

private:
    const Scheduler& scheduler_;
    cordage_midi_callback callback_;
    void* user_;
};

int checkedPort(int port) {
    require(port >= 0 && port < MidiService::maxPorts, "the port must be from 0 to 255");
    return port;
}

} // namespace

cordage_status sendMidi(cordage_engine* engine, int port, const unsigned char* bytes, size_t count) {
    return onEngineThread(engine, [&](Engine& inner) {
        inner.service<MidiService>().receive(checkedPort(port), spanOf(bytes, count, "the list of bytes"));
    });
}

cordage_status postMidi(cordage_engine* engine, int port, const unsigned char* bytes, size_t count) {
    return attempt([&] {
        Mailbox& mailbox = nonNull(engine, "the engine")->mailbox;
        requireRoom(mailbox.postMidi(checkedPort(port), spanOf(bytes, count, "the list of bytes")));
    });
}

cordage_status onMidi(cordage_engine* engine, cordage_midi_callback callback, void* user) {
    return onEngineThread(engine, [&](Engine& inner) {
        inner.service<MidiService>().connect(
            callback != nullptr ? std::make_shared<CallbackLink>(inner.scheduler(), callback, user) : nullptr);
    });
}

} // namespace cordage::api
