#include "objects/midi/MidiService.h"
#include "tests/support/Rig.h"

#include <QTest>

#include <deque>
#include <random>

using namespace cordage;

namespace {

using MidiData = std::vector<std::uint8_t>;

/// Stands where the devices would, with a clock that the test moves.
struct FakeMidiLink : MidiLink {
    double now() const override { return time; }
    bool receive(MidiPacket& packet) override {
        if (incoming.empty())
            return false;
        packet = incoming.front();
        incoming.pop_front();
        return true;
    }
    bool send(const MidiPacket& packet) override {
        sent.push_back(packet);
        return true;
    }

    double time = 5000;
    std::deque<MidiPacket> incoming;
    std::vector<MidiPacket> sent;
};

struct MidiRig : test::Rig {
    MidiRig() { midi().connect(link); }
    objects::MidiService& midi() { return engine().service<objects::MidiService>(); }
    std::string arrive(const MidiData& bytes, int port = 0) {
        midi().receive(port, bytes);
        return heard();
    }

    std::shared_ptr<FakeMidiLink> link = std::make_shared<FakeMidiLink>();
};

MidiData midiFileOf(unsigned division, const std::vector<MidiData>& tracks) {
    const auto low = [](std::size_t number) { return static_cast<std::uint8_t>(number); };
    MidiData file{'M', 'T', 'h', 'd', 0, 0, 0, 6, 0, 1, 0, low(tracks.size()), low(division >> 8), low(division)};
    for (const MidiData& track : tracks) {
        file.insert(file.end(), {'M', 'T', 'r', 'k', 0, 0, 0, low(track.size())});
        file.insert(file.end(), track.begin(), track.end());
    }
    return file;
}

} // namespace

class MidiTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void inputsDecodeTheStream() {
        struct Case {
            const char* box;
            int port;
            MidiData bytes;
            const char* heard;
        };
        const std::vector<Case> cases{
            {"notein", 0, {0x91, 60, 100, 62, 0}, "2: 2; 1: 100; 0: 60; 2: 2; 1: 0; 0: 62"},
            {"notein", 2, {0x80, 60, 64}, "2: 33; 1: 0; 0: 60"},
            {"notein 2", 0, {0x90, 1, 1, 0x91, 0xF8, 2, 0xFE, 3}, "1: 3; 0: 2"},
            {"notein", 0, {60, 100, 0x90, 60, 0xF6, 1, 2, 0xF0, 1, 2, 0xF7, 3, 4}, ""},
            {"ctlin", 0, {0xB0, 7, 99}, "2: 1; 1: 7; 0: 99"},
            {"ctlin 0", 0, {0xB0, 7, 99, 0, 5}, "1: 1; 0: 5"},
            {"ctlin 7 17", 1, {0xB0, 7, 99, 0xB1, 7, 1}, "0: 99"},
            {"pgmin", 0, {0xC3, 0, 127}, "1: 4; 0: 1; 1: 4; 0: 128"},
            {"bendin 1", 0, {0xE0, 0, 64, 127, 127}, "0: 8192; 0: 16383"},
            {"touchin", 0, {0xDF, 9}, "1: 16; 0: 9"},
            {"polytouchin", 0, {0xA0, 60, 9}, "2: 1; 1: 60; 0: 9"},
            {"midiin", 1, {0xC0, 0xF8, 5}, "1: 2; 0: 192; 1: 2; 0: 5"},
            {"midirealtimein", 0, {0xC0, 0xF8, 5}, "1: 1; 0: 248"},
            {"sysexin", 0, {0xC0, 1, 0xF0, 0xF8, 9, 0xF7, 4, 0xF7}, "1: 1; 0: 240; 1: 1; 0: 9; 1: 1; 0: 247"},
        };
        for (const Case& each : cases) {
            MidiRig rig;
            rig.watch(each.box);
            QCOMPARE(rig.arrive(each.bytes, each.port).c_str(), each.heard);
        }
    }

    void outputsEncodeTheStream() {
        struct Case {
            const char* box;
            const char* message;
            int port;
            MidiData bytes;
        };
        const std::vector<Case> cases{
            {"noteout", "60 100", 0, {0x90, 60, 100}},
            {"noteout", "300 -5 18", 1, {0x91, 127, 0}},
            {"ctlout 3 38", "9", 2, {0xB5, 3, 9}},
            {"pgmout", "128", 0, {0xC0, 127}},
            {"bendout", "0", 0, {0xE0, 0, 64}},
            {"bendout 2", "1e30", 0, {0xE1, 127, 127}},
            {"touchout", "7", 0, {0xD0, 7}},
            {"polytouchout", "9 60", 0, {0xA0, 60, 9}},
            {"midiout 2", "240 1 247", 1, {240, 1, 247}},
        };
        for (const Case& each : cases) {
            MidiRig rig;
            rig.send(rig.add(each.box), 0, each.message);
            MidiData bytes;
            for (const MidiPacket& packet : rig.link->sent) {
                QCOMPARE(packet.port, each.port);
                std::ranges::copy(packet.bytes.span(), std::back_inserter(bytes));
            }
            QVERIFY2(bytes == each.bytes, each.box);
        }
    }

    void timingSurvivesBurstsOfTicks() {
        MidiRig rig;
        rig.chain({"notein", "pgmout"});
        std::vector<double> arrivals;
        rig.midi().observeControls(
            [&](int, int, int) { arrivals.push_back(rig.engine().scheduler().millisecondsSince(0)); });
        // The device takes 20 ms at a time, and the player is 7 ms later in each period.
        for (int period = 0; period < 4; ++period) {
            if (period > 0) {
                const double played = rig.link->time - 26 + 7 * period;
                rig.link->incoming.push_back({played, 0, {{0xB0, 1, 1}, 3}});
                rig.link->incoming.push_back({played, 0, {{0x90, 1, 1}, 3}});
            }
            for (int tick = 0; tick < 15; ++tick)
                rig.render(64);
            rig.link->time += 20;
        }
        rig.wait(40);
        QCOMPARE(arrivals.size(), 3U);
        QCOMPARE(arrivals[1] - arrivals[0], 27.0);
        QCOMPARE(arrivals[2] - arrivals[1], 27.0);
        QCOMPARE(rig.link->sent.size(), 3U);
        QCOMPARE(rig.link->sent[2].time - rig.link->sent[1].time, 27.0);
    }

    void unpacksPortMidiWords() {
        MidiWordReader reader;
        MidiData bytes;
        // A program change; a sysex with a clock inside it; a sysex that a note cuts short; a stray piece.
        for (const std::uint32_t word : {0x05C0U, 0x030201F0U, 0xF8U, 0x5555F704U, 0x030201F0U, 0x403C90U, 0x01010101U})
            std::ranges::copy(MidiBytes(reader.read(word)).span(), std::back_inserter(bytes));
        QVERIFY(bytes == (MidiData{0xC0, 5, 0xF0, 1, 2, 3, 0xF8, 4, 0xF7, 0xF0, 1, 2, 3, 0x90, 60, 64}));
    }

    void filesFollowTheTempoMap() {
        // After one beat at 120, the tempo doubles. The second track has running status and no end marker.
        const MidiData tempo{100, 0xFF, 0x51, 3, 0x03, 0xD0, 0x90, 0, 0xFF, 0x2F, 0};
        const MidiData notes{50, 0x90, 60, 1, 0x81, 0x16, 62, 1, 0, 0xFF, 0x21, 1, 2, 0, 0xF0, 2, 9, 0xF7};
        const auto events = parseMidiFile(midiFileOf(100, {tempo, notes}), "a.mid");
        QCOMPARE(events.size(), 3U);
        QCOMPARE(events[0].milliseconds, 250.0);
        QCOMPARE(events[1].milliseconds, 750.0);
        QVERIFY(events[1].bytes == (MidiData{0x90, 62, 1}));
        QVERIFY(events[2].bytes == (MidiData{0xF0, 9, 0xF7}));
        QCOMPARE(events[2].port, 2);
        // 25 frames a second of 40 ticks each make a tick a millisecond, whatever the tempo.
        QCOMPARE(parseMidiFile(midiFileOf(0xE728, {tempo, notes}), "a.mid")[1].milliseconds, 200.0);
    }

    void damagedFilesPlayOrNameTheirFault() {
        const MidiData whole = midiFileOf(96, {{0, 0xFF, 0x51, 3, 7, 0xA1, 0x20, 9, 0x90, 60, 1, 0, 0xF0, 1, 0xF7}});
        std::mt19937 random(1);
        int refused = 0;
        for (int round = 0; round < 2000; ++round) {
            MidiData file = whole;
            file[random() % file.size()] = static_cast<std::uint8_t>(random());
            file.resize(round % 2 == 0 ? file.size() : random() % file.size());
            try {
                for (const MidiFileEvent& event : parseMidiFile(file, "a.mid"))
                    QVERIFY(std::isfinite(event.milliseconds) && event.milliseconds >= 0);
            } catch (const std::runtime_error& error) {
                QVERIFY(std::string_view(error.what()).starts_with("a.mid: byte "));
                ++refused;
            }
        }
        QVERIFY(refused > 0 && refused < 2000);
    }

    void aMissingDeviceIsNamed() {
        MidiPorts ports;
        const auto faults = ports.open({.inputs = {"", "No Such Keyboard"}});
        QCOMPARE(faults.size(), 1U);
        QVERIFY(faults[0].find("No Such Keyboard") != std::string::npos);
    }
};

QTEST_GUILESS_MAIN(MidiTest)
#include "MidiTest.moc"
