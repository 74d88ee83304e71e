#include "core/io/sound/SoundFile.h"
#include "core/io/Worker.h"
#include "tests/support/FormulaChecks.h"

#include <QTemporaryDir>
#include <QTest>
#include <QtEndian>
#include <cmath>
#include <thread>

using namespace cordage;
using namespace cordage::test;

namespace {

/// A patch in a folder of its own.
struct Studio {
    explicit Studio(bool offline = true) : rig({.offline = offline}, folder.path().toStdString()) {}

    std::string path(const std::string& name) const { return folder.path().toStdString() + '/' + name; }

    void write(const std::string& name, const Samples& samples, int channels = 1, int rate = 48000,
               SoundFormat format = {}) const {
        SoundWriter(path(name), format, channels, rate).write(samples);
    }
    Samples read(const std::string& name) const {
        SoundReader reader(path(name));
        Samples samples(static_cast<std::size_t>(reader.info().frames * reader.info().channels));
        reader.read(samples);
        return samples;
    }
    QByteArray bytes(const std::string& name) const {
        QFile file(path(name).c_str());
        return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
    }
    void writeBytes(const std::string& name, const QByteArray& bytes) const {
        QFile file(path(name).c_str());
        QVERIFY(file.open(QIODevice::WriteOnly));
        file.write(bytes);
    }
    /// Runs ticks until there is something to hear.
    std::string await() {
        std::string heard;
        for (int ticks = 0; heard.empty() && ticks < 100000; ++ticks) {
            std::this_thread::sleep_for(std::chrono::microseconds(200));
            heard = rig.wait(1);
        }
        return heard;
    }

    QTemporaryDir folder;
    Rig rig;
};

} // namespace

class SoundFileTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aFloatWaveHasAPlainHeaderAndIsNotClipped() {
        const Studio studio;
        studio.write("a.wav", {2.0F});
        QCOMPARE(studio.bytes("a.wav").mid(8),
                 QByteArray::fromHex("57415645 666d7420 12000000 0300 0100 80bb0000 00ee0200 0400 2000 0000"
                                     "66616374 04000000 01000000 64617461 04000000 00000040"));
    }

    void integersAreRoundedAndSaturate() {
        const Studio studio;
        studio.write("a.wav", {9, -9, NAN, 1.6F / 32768}, 1, 48000, {.samples = SoundFormat::Samples::Int16});
        QCOMPARE(studio.bytes("a.wav").mid(44), QByteArray::fromHex("ff7f 0080 0000 0200"));
    }

    void everyFormatComesBack() {
        Studio studio;
        const Formula tone = [](int t) { return 0.5 * std::sin(t * 0.05) * std::sin(t * twoPi / 20000); };
        addTable(studio.rig, "from", tabulate(10000, tone));
        addTable(studio.rig, "to", {0});
        const int filer = studio.rig.watch("soundfiler");
        const std::vector<std::tuple<std::string, std::string, double>> formats{{"-bytes 2", "a.wav", 0x1p-15},
                                                                                {"-bytes 3 -little", "a.aif", 0x1p-22},
                                                                                {"-bytes 4", "a.caf", 1e-7},
                                                                                {"-bytes 8", "a.snd", 1e-7},
                                                                                {"-bytes 4", "a.rf64", 1e-7},
                                                                                {"-bytes 3", "a.flac", 0x1p-22},
                                                                                {"", "a.ogg", 0.05},
                                                                                {"", "a.mp3", 0.05},
                                                                                {"", "a.txt", 1e-7}};
        for (const auto& [flags, name, tolerance] : formats) {
            QVERIFY(studio.rig.send(filer, 0, "write " + flags + ' ' + name + " from").ends_with("0: 10000"));
            QVERIFY(studio.rig.send(filer, 0, "read -resize " + name + " to").ends_with("0: 10000"));
            COMPARE_SIGNAL(tableContents(studio.rig, "to"), tone, tolerance);
        }
    }

    void readingFillsAndDescribes() {
        Studio studio;
        Rig& rig = studio.rig;
        studio.write("a.wav", {1, -1, 2, -2, 3, -3}, 2, 192000, {.samples = SoundFormat::Samples::Double});
        for (const char* name : {"l", "r", "extra"})
            addTable(rig, name, {9, 9, 9, 9});
        const int filer = rig.watch("soundfiler");
        QCOMPARE(rig.send(filer, 0, "read a.wav"), "1: 192000 58 2 8 l; 0: 3");
        QCOMPARE(rig.send(filer, 0, "read -skip 1 a.wav l r extra"), "1: 192000 58 2 8 l; 0: 2");
        QCOMPARE(tableContents(rig, "r"), (Samples{-2, -3, 0, 0}));
        QCOMPARE(tableContents(rig, "extra"), (Samples{0, 0, 0, 0}));
        rig.send(filer, 0, "read -maxsize 2 a.wav l");
        QCOMPARE(tableContents(rig, "l"), (Samples{1, 2}));
        rig.send(filer, 0, "read a.wav l r"); // unequal arrays are resized
        QCOMPARE(tableContents(rig, "l"), (Samples{1, 2, 3}));

        studio.writeBytes("a.bin", QByteArray::fromHex("ffffff 4000 c000"));
        QCOMPARE(rig.send(filer, 0, "read -raw 3 1 2 b a.bin l"), "1: 48000 3 1 2 b; 0: 2");
        QCOMPARE(tableContents(rig, "l"), (Samples{0.5, -0.5, 0}));
        studio.writeBytes("a.txt", "\xef\xbb\xbf"
                                   "7 x\n8");
        rig.send(filer, 0, "read a.txt l");
        QCOMPARE(tableContents(rig, "l"), (Samples{7, 0, 8}));
    }

    // The numbers are Pd's.
    void writingScalesAsPdDoes() {
        Studio studio;
        addTable(studio.rig, "t", {0.5, -0.25, 2, 0.125});
        const int filer = studio.rig.watch("soundfiler");
        QCOMPARE(studio.rig.send(filer, 0, "write a t"), "1: 48000 44 1 2 l; 0: 4");
        COMPARE_SIGNAL(studio.read("a.wav"), padded({0.249969F, -0.125F, 0.999969F, 0.0624695F}), 1e-6);
        studio.rig.send(filer, 0, "write -skip 1 -nframes 2 -normalize -bytes 4 b.wav t");
        COMPARE_SIGNAL(studio.read("b.wav"), padded({-0.124996F, 0.999969F}), 1e-6);
        QCOMPARE(studio.rig.send(filer, 0, "write -aiff c t"), "1: 48000 54 1 2 b; 0: 4");
        QVERIFY(studio.bytes("c.aif").startsWith("FORM"));
    }

    void faultsAreNamedAndChangeNothing() {
        Studio studio;
        addTable(studio.rig, "t", {0.5});
        studio.writeBytes("junk.wav", "This is no sound file at all, whatever its name says.");
        const int filer = studio.rig.watch("soundfiler");
        for (const auto& [message, named] :
             std::vector<std::pair<std::string, std::string>>{{"read none.wav t", "none.wav"},
                                                              {"read junk.wav t", "junk.wav"},
                                                              {"read junk.wav u", "'u'"},
                                                              {"read -loud a t", "-loud"},
                                                              {"read -raw 0 a t", "-raw"},
                                                              {"write none/a.wav t", "none/a.wav"},
                                                              {"write -bytes 5 a t", "-bytes"},
                                                              {"write a", "array"},
                                                              {"read", "file"}}) {
            QCOMPARE(studio.rig.send(filer, 0, message), "1: 0 0 0 0 l; 0: 0");
            const Lines errors = studio.rig.errors();
            QVERIFY2(errors.size() == 1 && errors[0].find(named) != std::string::npos, message.c_str());
        }
        QCOMPARE(tableContents(studio.rig, "t"), Samples{0.5});
    }

    void aFileThatIsCutOffGivesWhatItHas() {
        Studio studio;
        studio.write("a.wav", {1, 2, 3, 4});
        studio.writeBytes("a.wav", studio.bytes("a.wav").chopped(6));
        addTable(studio.rig, "t", {0});
        studio.rig.send(studio.rig.add("soundfiler"), 0, "read -resize a.wav t");
        QCOMPARE(tableContents(studio.rig, "t"), (Samples{1, 2}));
    }

    void aBackgroundReadAnswersLater() {
        for (const bool offline : {true, false}) {
            Studio studio(offline);
            studio.write("a.wav", {1, 2, 3});
            addTable(studio.rig, "t", {0});
            QCOMPARE(studio.rig.send(studio.rig.watch("soundfiler"), 0, "read -background -resize a.wav t"), "");
            QCOMPARE(tableContents(studio.rig, "t"), Samples{0});
            QCOMPARE(studio.await(), "1: 48000 58 1 4 l; 0: 3");
            QCOMPARE(tableContents(studio.rig, "t"), (Samples{1, 2, 3}));
        }
    }

    void playbackIsExactOffline() {
        Studio studio;
        Rig& rig = studio.rig;
        const Samples sound = randomSamples(60000, 1);
        studio.write("a.wav", sound, 2);
        const int player = rig.watch("readsf~ -m 3");
        rig.send(player, 0, "open a.wav 48");
        rig.send(player, 0, "start");
        const Formula file = padded(sound);
        COMPARE_SIGNAL(
            rig.record(player, 0, 29952, 1), [&](int t) { return file(2 * (t + 48) + 1); }, 0);
        // As in Pd, the bang follows the first block that the file cannot fill.
        QCOMPARE(rig.wait(1), "");
        QCOMPARE(rig.wait(1), "1: bang");
        rig.send(player, 0, "1");
        QCOMPARE(rig.errors().size(), 1U);
        rig.send(player, 0, "open a.wav");
        rig.send(player, 0, "1");
        QCOMPARE(rig.record(player, 0, 2, 2), (Samples{0, 0}));
    }

    void aMissingFileEndsAtOnce() {
        for (const bool offline : {true, false}) {
            Studio studio(offline);
            const int player = studio.rig.watch("readsf~");
            studio.rig.send(player, 0, "open none.wav");
            studio.rig.send(player, 0, "1");
            QCOMPARE(studio.await(), "1: bang");
            studio.rig.wait(20);
            QCOMPARE(studio.rig.errors().size(), 1U);
        }
    }

    void livePlaybackMayWaitButNeverSkips() {
        Studio studio(false);
        const Samples sound = randomSamples(200000, 2, 1, 2);
        studio.write("a.wav", sound);
        const int player = studio.rig.watch("readsf~");
        studio.rig.send(player, 0, "open a.wav");
        studio.rig.send(player, 0, "1");
        Samples heard;
        while (studio.rig.heard().empty())
            std::ranges::copy_if(studio.rig.record(player, 0, 8192), std::back_inserter(heard),
                                 [](float x) { return x != 0; });
        QVERIFY(heard == sound);
    }

    void aRecordingIsReadableAllAlong() {
        Studio studio;
        Rig& rig = studio.rig;
        const int recorder = rig.chain({"sig~ 1 2", "writesf~ 3"}) + 1;
        rig.send(recorder, 1, "10");
        rig.send(recorder, 2, "3");
        rig.send(recorder, 0, "open -bytes 4 a.wav");
        rig.send(recorder, 0, "start");
        rig.render(20480);
        const QByteArray unfinished = studio.bytes("a.wav");
        QCOMPARE(qFromLittleEndian<quint32>(unfinished.data() + unfinished.indexOf("data") + 4), 16384U * 3 * 4);
        rig.send(recorder, 0, "stop");
        const Samples samples = studio.read("a.wav");
        QCOMPARE(samples.size(), 20480U * 3);
        COMPARE_SIGNAL(
            samples, [](int t) { return t % 3 == 1 ? 12 : t % 3 + 1; }, 0);
    }

    void closingAnEngineFinishesALiveRecording() {
        const Studio studio;
        const Samples sound = randomSamples(64000, 3);
        {
            Rig rig({.offline = false}, studio.path(""));
            const int recorder = rig.add("writesf~");
            rig.feed(recorder, 0, sound);
            rig.send(recorder, 0, "open -bytes 4 a.wav");
            rig.send(recorder, 0, "start");
            rig.render(sound.size());
        }
        QVERIFY(studio.read("a.wav") == sound);
    }

    void theWorkerKeepsOrderAndFinishesItsJobs() {
        std::vector<int> done;
        {
            Worker worker;
            for (int job = 0; job < 1000; ++job)
                worker.post([&done, job] { done.push_back(job); });
        }
        QCOMPARE(done.size(), 1000U);
        QVERIFY(std::ranges::is_sorted(done));
    }
};

QTEST_GUILESS_MAIN(SoundFileTest)
#include "SoundFileTest.moc"
