// Runs the code that calls PortMidi. This program's definitions take the place of the library's.

#include "core/io/midi/MidiPorts.h"
#include "objects/midi/MidiService.h"

#include "tests/support/Rig.h"

#include <QTest>
#include <alsa/asoundlib.h>
#include <deque>
#include <mutex>
#include <portmidi.h>

using namespace cordage;
using namespace cordage::test;

namespace {

struct Wires {
    std::deque<PmMessage> fromKeys;
    QList<int> toSynth;
    bool isUnplugged = false;
    int failures = 0;
    int openStreams = 0;
};

std::mutex wiresMutex;
Wires theWires;

template <class Action> auto onWires(Action action) {
    const std::scoped_lock lock(wiresMutex);
    return action(theWires);
}

PmError openStream(PortMidiStream** stream) {
    onWires([&](Wires& wires) { *stream = &++wires.openStreams; });
    return pmNoError;
}

PmError writeBytes(const QList<int>& bytes) {
    return onWires([&](Wires& wires) {
        if (wires.isUnplugged) {
            ++wires.failures;
            return pmHostError;
        }
        wires.toSynth << bytes;
        return pmNoError;
    });
}

struct PortRig : Rig {
    PortRig() {
        onWires([](Wires& wires) { wires = {}; });
        faults = ports->open({.inputs = {"Keys"}, .outputs = {"Synth"}});
        engine().service<objects::MidiService>().connect(ports);
    }
    /// Ticks at about the pace of the clock.
    template <class Test> bool runsUntil(Test isDone) {
        return QTest::qWaitFor([&] { return said += wait(10), isDone(); });
    }

    std::shared_ptr<MidiPorts> ports = std::make_shared<MidiPorts>();
    Lines faults;
    std::string said;
};

} // namespace

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
int snd_seq_open(snd_seq_t** /*handle*/, const char* /*name*/, int /*streams*/, int /*mode*/) {
    return -ENOENT;
}
PmError Pm_Initialize() {
    return pmNoError;
}
PmError Pm_Terminate() {
    return pmNoError;
}
int Pm_CountDevices() {
    return 2;
}
const PmDeviceInfo* Pm_GetDeviceInfo(PmDeviceID device) {
    static const std::array<PmDeviceInfo, 2> devices{{{1, "ALSA", "Keys 49", 1, 0, 0}, {1, "ALSA", "Synth", 0, 1, 0}}};
    return &devices.at(static_cast<std::size_t>(device));
}
PmError Pm_OpenInput(PortMidiStream** stream, PmDeviceID device, void* /*driver*/, int32_t /*size*/,
                     PmTimeProcPtr /*clock*/, void* /*context*/) {
    return device == 0 ? openStream(stream) : pmInvalidDeviceId;
}
PmError Pm_OpenOutput(PortMidiStream** stream, PmDeviceID device, void* /*driver*/, int32_t /*size*/,
                      PmTimeProcPtr /*clock*/, void* /*context*/, int32_t /*latency*/) {
    return device == 1 ? openStream(stream) : pmInvalidDeviceId;
}
PmError Pm_Close(PortMidiStream* /*stream*/) {
    onWires([](Wires& wires) { --wires.openStreams; });
    return pmNoError;
}
int Pm_Read(PortMidiStream* /*stream*/, PmEvent* events, int32_t /*length*/) {
    return onWires([&](Wires& wires) -> int {
        if (wires.isUnplugged || wires.fromKeys.empty())
            return wires.isUnplugged ? pmHostError : 0;
        *events = {wires.fromKeys.front(), 0};
        wires.fromKeys.pop_front();
        return 1;
    });
}
PmError Pm_WriteShort(PortMidiStream* /*stream*/, PmTimestamp /*when*/, int32_t message) {
    return writeBytes({Pm_MessageStatus(message), Pm_MessageData1(message), Pm_MessageData2(message)});
}
PmError Pm_WriteSysEx(PortMidiStream* /*stream*/, PmTimestamp /*when*/, unsigned char* message) {
    QList<int> bytes;
    while (bytes.isEmpty() || bytes.back() != 0xF7)
        bytes << *message++;
    return writeBytes(bytes);
}
void Pm_GetHostErrorText(char* text, unsigned length) {
    qstrncpy(text, "No such device", length);
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)

class MidiPortsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void notesComeInAndGoOut() {
        PortRig rig;
        QCOMPARE(rig.faults, Lines());
        rig.watch("notein 2");
        onWires([](Wires& wires) { wires.fromKeys.push_back(Pm_Message(0x91, 60, 100)); });
        QVERIFY(rig.runsUntil([&] { return !rig.said.empty(); }));
        QCOMPARE(rig.said, "1: 100; 0: 60");

        rig.send(rig.add("noteout 3"), 0, "64 90");
        const int raw = rig.add("midiout");
        for (const char* byte : {"240", "1", "2", "247"})
            rig.send(raw, 0, byte);
        QTRY_COMPARE(onWires([](Wires& wires) { return wires.toSynth; }), QList({0x92, 64, 90, 0xF0, 1, 2, 0xF7}));
    }

    void aDeviceThatFailsIsNamedOnce() {
        PortRig rig;
        onWires([](Wires& wires) { wires.isUnplugged = true; });
        const int notes = rig.add("noteout");
        for (int count = 0; count < 3; ++count)
            rig.send(notes, 0, "60 100");
        QTRY_COMPARE(onWires([](Wires& wires) { return wires.failures; }), 3);
        rig.wait(20);
        const Lines errors = rig.errors();
        QCOMPARE(errors.size(), 2U);
        for (const char* text :
             {"\"Keys 49\" could not be read: No such device", "\"Synth\" could not be written: No such device"})
            QVERIFY2((errors[0] + errors[1]).find(text) != std::string::npos, text);
    }

    void lookingAgainLeavesEachPortOpenOnce() {
        const auto openStreams = [] { return onWires([](Wires& wires) { return wires.openStreams; }); };
        {
            const PortRig rig;
            QCOMPARE(listMidiDevices().inputs, Lines{"Keys 49"});
            QCOMPARE(openStreams(), 2);
        }
        QCOMPARE(openStreams(), 0);
    }
};

QTEST_GUILESS_MAIN(MidiPortsTest)
#include "MidiPortsTest.moc"
