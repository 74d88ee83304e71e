#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Array.h"
#include "core/io/midi/MidiScore.h"
#include "core/patch/TextFile.h"
#include "objects/scores/Sheet.h"
#include "tests/support/Rig.h"

#include <QStringEncoder>
#include <QTemporaryDir>
#include <QTest>

using namespace cordage;
using namespace cordage::test;
using namespace std::string_view_literals;

namespace {

#define COMPARE_TEXT(actual, expected) QCOMPARE(QString::fromStdString(actual), expected)

/// Type 1 with 100 ticks a quarter. The tempo is 120, then 60 from beat 1, then 250 from beat 2, and the end is at
/// beat 4. Notes of 10 ticks begin at ticks 7, 130 and 233, which are 35, 800 and 1579.2 ms.
constexpr std::string_view tempoFile =
    "MThd\0\0\0\6\0\1\0\2\0\x64"
    "MTrk\0\0\0\x13"
    "\x64\xFF\x51\3\x0F\x42\x40\x64\xFF\x51\3\x03\xA9\x80\x81\x48\xFF\x2F\0"
    "MTrk\0\0\0\x1A"
    "\0\xC0\5\7\x90\x3C\x7F\x0A\x3C\0\x71\x3E\x7F\x0A\x3E\0\x5D\x40\x7F\x0A\x40\0\0\xFF\x2F\0"sv;

/// An instrument whose left output is its envelope.
constexpr std::string_view gateInstrument = R"(#N canvas 0 0 400 300 12;
#X obj 0 0 inlet; #X obj 0 30 route gate; #X obj 0 60 adsr~ 0 0 1 0;
#X obj 0 90 outlet~; #X obj 90 90 outlet~; #X obj 180 90 outlet;
#X connect 0 0 1 0; #X connect 1 0 2 0; #X connect 2 0 3 0; #X connect 2 1 5 0;)";

struct Desk {
    void write(const char* name, std::string_view bytes) const { writeTextFile(path(name), bytes); }
    std::string path(const char* name) const { return folder.filePath(name).toStdString(); }
    /// Prints what leaves one outlet of a new box, after the milliseconds since now.
    int timed(std::string_view text, int outlet) {
        const int box = rig.add(text);
        const int both = rig.chain({"trigger anything bang", "list prepend", "print t"});
        const int timer = rig.add("timer");
        rig.connect(box, outlet, both);
        rig.connect(both, 1, timer, 1);
        rig.connect(timer, 0, both + 1, 1);
        return box;
    }
    std::string tell(int box, std::initializer_list<const char*> messages) {
        std::string heard;
        for (const char* message : messages)
            heard += rig.send(box, 0, message);
        return heard;
    }
    /// A multisynth~ that has had its loadbang.
    int synth(const std::string& arguments) {
        write("gate~.pd", gateInstrument);
        const int box = rig.add("multisynth~ " + arguments);
        Canvas::loadbang(rig.object(box));
        rig.connect(box, 0, rig.add("dac~"));
        return box;
    }

    QTemporaryDir folder;
    Rig rig{{.searchPaths = {folder.path().toStdString(), "abstractions"}}, folder.path().toStdString()};
};

QString faultOfSheet(std::string_view bytes) {
    try {
        objects::parseSheet(bytes, {});
    } catch (const std::runtime_error& failure) {
        return failure.what();
    }
    return {};
}

} // namespace

class ScoreTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    void everyNoteSoundsAtItsComputedSample() {
        Desk desk;
        desk.write("a.mid", tempoFile);
        const int player = desk.rig.add("midifile -loop a.mid");
        desk.rig.connect(player, 0, desk.synth("4 gate~"));
        desk.tell(player, {"play"});
        const Samples sound = desk.rig.render(100'000);
        std::vector<double> edges;
        for (std::size_t i = 1; i < sound.size(); ++i)
            if ((sound[i] > 0) != (sound[i - 1] > 0))
                edges.push_back(double(i));
        std::vector<double> expected;
        for (const double milliseconds : {35.0, 85.0, 800.0, 900.0, 1579.2, 1603.2, 1980.0 + 35, 1980.0 + 85})
            expected.push_back(std::ceil(milliseconds * 48));
        QCOMPARE(desk.rig.errors(), Lines());
        QCOMPARE(edges, expected);
    }

    void synthesizerLimitsItsVoicesAndChangesInstrument() {
        Desk desk;
        const int synth = desk.synth("2 basicsynth~ gate~");
        const double unit = std::pow(100.0 / 127, 2) * std::sqrt(0.5);
        const auto level = [&] { return std::round(desk.rig.render(960).back() / unit * 127); };
        desk.tell(synth, {"60 10 2", "61 20 16"});
        QCOMPARE(level(), 30);
        desk.tell(synth, {"62 40 3"});
        QCOMPARE(level(), 60);
        desk.tell(synth, {"stop", "instrument 1 gate~", "60 100 1"});
        QCOMPARE(level(), 100);
        desk.tell(synth, {"176", "10", "127"}); // hard right
        QCOMPARE(level(), 0);
        QCOMPARE(desk.rig.errors(), Lines());
    }

    void seekingEndsNotesAndRestoresThePrograms() {
        Desk desk;
        desk.write("a.mid", tempoFile);
        const int player = desk.rig.watch("midifile a.mid");
        desk.tell(player, {"play"});
        desk.rig.wait(40);
        COMPARE_TEXT(desk.tell(player, {"seek 850"}), "0: 128; 0: 60; 0: 0; 1: 60 0 1");
        COMPARE_TEXT(desk.rig.wait(100), "0: 192; 0: 5; 2: tempo 60");
        desk.tell(player, {"speed 2"});
        desk.rig.wait(100);
        desk.tell(player, {"pause"});
        desk.rig.wait(100);
        COMPARE_TEXT(desk.tell(player, {"position"}), "2: position 1150");
    }

    void writtenFilesKeepTheirTempoMap() {
        Desk desk;
        desk.write("a.mid", tempoFile);
        desk.tell(desk.rig.add("midifile a.mid"), {"write 0.mid 0", "write 1.mid"});
        for (const char* name : {"0.mid", "1.mid"}) {
            const MidiScore score = readMidiScore(desk.path(name));
            QCOMPARE(score.events.size(), std::size_t{7});
            QCOMPARE(score.events[5].milliseconds, 1579.2);
            QCOMPARE(score.tempos.at(1).microsecondsPerQuarter, 240'000U);
            QCOMPARE(score.milliseconds, 1980.0);
        }
    }

    void recordingIsWrittenAsTheStandardSays() {
        Desk desk;
        const int box = desk.rig.add("midifile");
        desk.tell(box, {"record 60"});
        desk.rig.wait(100);
        desk.rig.send(box, 1, "60 100 2");
        for (const char* byte : {"240", "1", "248", "247"})
            desk.rig.send(box, 1, byte);
        desk.rig.wait(200);
        desk.tell(box, {"stop", "write r.mid 0"});
        QFile file(desk.folder.filePath("r.mid"));
        QVERIFY(file.open(QFile::ReadOnly));
        QCOMPARE(file.readAll().toHex(), "4d546864000000060000000103c04d54726b00000015"
                                         "00ff51030f4240"
                                         "60913c64"
                                         "00f00201f7"
                                         "8140ff2f00");
    }

    void grammarsGrow() {
        Desk desk;
        const int box = desk.rig.watch("lsystem");
        COMPARE_TEXT(desk.tell(box, {"axiom A", "rule A -> A B", "rule B -> A", "generations 4", "dump"}),
                     "1: string A B A A B A B A");
        COMPARE_TEXT(desk.tell(box, {"clear", "generations 1", "axiom n:60:1 n:61 n:70 x n:60", "rule x n:60 -> y",
                                     "regex n:6[1-9] -> & n:p1+12", "rule n:p:b -> n:p:b/2 n:1/2", "dump"}),
                     "1: string n:60:0.5 n:0.5 n:61 n:73 n:70 y");
        desk.tell(box, {"clear", "axiom A", "rule A if heat > 1 -> hot", "rule A -> cold"});
        COMPARE_TEXT(desk.tell(box, {"dump", "set heat 2", "dump"}), "1: string cold1: string hot");
        QCOMPARE(desk.rig.errors(), Lines());
        desk.tell(box, {"rule A B", "regex ( -> A", "axiom n:1+", "regex a{9} -> A"});
        QCOMPARE(desk.rig.errors().size(), std::size_t{4});
    }

    void growthStopsAtItsLimit() {
        Desk desk;
        const int box = desk.rig.watch("lsystem");
        const std::string string = desk.tell(box, {"axiom A", "rule A -> A A", "generations 32", "dump"});
        QCOMPARE(std::ranges::count(string, 'A'), 65'536);
    }

    void variablesSteerTheNotesAsTheyPlay() {
        Desk desk;
        desk.write("tune.txt",
                   "# a comment\naxiom note:key [ transpose:12 stretch:1/2 note:key:1:50 ] rest note:key\ntempo 600\n");
        const int box = desk.timed("lsystem tune.txt", 0);
        desk.tell(box, {"set key 60", "bang"});
        COMPARE_TEXT(desk.rig.wait(200), "t: 0 60 100 1; t: 100 60 0 1; t: 100 72 50 1; t: 150 72 0 1");
        desk.tell(box, {"set key 40", "volume 0.5", "tempo 300"});
        COMPARE_TEXT(desk.rig.wait(400), "t: 250 40 50 1; t: 450 40 0 1");
    }

    void sheetsAreReadAsSaved_data() {
        QTest::addColumn<QByteArray>("bytes");
        const auto row = [](const char* name, const QByteArray& bytes) { QTest::newRow(name) << bytes; };
        const QString plain = "place,€\nZürich,1234.5\nOslo,-2\n";
        row("plain", plain.toUtf8());
        row("byte-order mark", "\xEF\xBB\xBF" + plain.toUtf8());
        row("UTF-16",
            QByteArray("\xFF\xFE") + QStringEncoder(QStringEncoder::Utf16LE).encode(plain).operator QByteArray());
        row("Windows-1252", "place,\x80\r\nZ\xFCrich,1234.5\r\nOslo,-2");
        row("semicolons", "place;€\nZürich;1.234,5\nOslo;-2\n");
        row("quotes", "\"place\",\"€\"\n\"Zürich\",\"1,234.5\"\n Oslo , −2 \n");
        row("title", "Prices, in brief;;\n;;\nplace;€;\nZürich;1234,5;\n\n;;\nOslo;-2;\n");
        row("trimmings", "place,€\n,a year\nZürich,1234.5\nOslo,-2\nTotal,1232.5\nSource: a guess\n");
        row("named separator", "sep=|\nplace|€\nZürich|1 234,5\nOslo|-2\n");
    }

    void sheetsAreReadAsSaved() {
        QFETCH(QByteArray, bytes);
        const objects::Sheet sheet = objects::parseSheet(bytes.toStdString(), {});
        QCOMPARE(sheet.columns.size(), std::size_t{2});
        COMPARE_TEXT(sheet.columns[0].name + sheet.columns[1].name, "place€");
        QCOMPARE(sheet.columns[0].texts, (Lines{"Zürich", "Oslo"}));
        QCOMPARE(sheet.columns[1].numbers, (std::vector{1234.5, -2.0}));
    }

    void ambiguousSheetsNameTheCause() {
        QVERIFY(faultOfSheet("a;b\n1;1.234\n").startsWith("line 2: '1.234' could have decimals or thousands"));
        QVERIFY(faultOfSheet("a;b\n1;1.5\n2;2,5\n").startsWith("line 3: '2,5' has another decimal mark"));
        QVERIFY(faultOfSheet("level\n1,5\n2,25\n").startsWith("line 2: the commas could divide"));
        QVERIFY(faultOfSheet("a,b\n1,2\n3,4,5\n6,7\n").startsWith("line 3: there are 3 cells"));
        QVERIFY(faultOfSheet("a,b\n1,2\n3,\"4\n").startsWith("line 3: a quotation mark"));
        QCOMPARE(objects::parseSheet("level\n1,5\n2,25\n", {"", 0, ',', {}}).columns[0].numbers,
                 (std::vector{1.5, 2.25}));
        COMPARE_TEXT(objects::parseSheet("\xE8\n1\n", {"CP1250", 0, 0, {}}).columns[0].name, "č");
    }

    void rowsAreScaledAndTimed() {
        Desk desk;
        desk.write("d.csv", "day,heat\n1,10\n2,\n4,14.4\n5,20\n");
        const int box = desk.timed("csv d.csv", 0);
        desk.tell(box, {"columns heat", "scale heat 60 72", "snap heat 0 4 7", "time day 100", "play"});
        COMPARE_TEXT(desk.rig.wait(1000), "t: 0 60; t: 100 60; t: 300 64; t: 400 72");
        desk.rig.add("table hertz");
        desk.tell(box, {"expscale 1 100 1600", "array day hertz"});
        const auto samples = desk.rig.engine().name(Symbol("hertz")).find<Array>()->samples();
        QCOMPARE(Samples(samples.begin(), samples.end()), (Samples{100, 200, 800, 1600}));
    }
};

QTEST_GUILESS_MAIN(ScoreTest)
#include "ScoreTest.moc"
