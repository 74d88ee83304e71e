// A patch works where it has been saved.

#include "core/engine/signal/SignalEngine.h"

#include "gui/library/Shelves.h"
#include "tests/gui/Desk.h"
#include "tests/support/Rig.h"

#include <QDir>
#include <QUndoStack>

using namespace cordage;
using namespace cordage::test;

namespace {

struct Take {
    Samples samples;
    Lines errors;
};

/// Both channels, with a tone at the input for the examples that need one.
Take play(const QString& file) {
    Rig rig;
    rig.engine().signals().setOptions({.jit = dsp::Options::Jit::Off});
    rig.engine().openFile(file.toStdString()).loadbang();
    Take take;
    Samples input(128);
    Samples output(128);
    for (int tick = 0; tick < 750; ++tick) {
        for (std::size_t frame = 0; frame < input.size(); ++frame)
            input[frame] = static_cast<float>(0.3 * std::sin(0.03 * (64 * tick + static_cast<int>(frame % 64))));
        rig.engine().tick(input, output);
        take.samples.insert(take.samples.end(), output.begin(), output.end());
    }
    take.errors = rig.errors();
    return take;
}

} // namespace

class SaveAsTest : public QObject {
    Q_OBJECT

    Office office_;
    std::unique_ptr<Desk> desk;

    QString path(const QString& name) const {
        QDir().mkpath(QFileInfo(desk->folder.filePath(name)).path());
        return desk->folder.filePath(name);
    }
    void writePrinter(const QString& name, const std::string& word) const {
        savePatch(sketch({"loadbang", "print " + word}, "ab"), path(name).toStdString());
    }
    /// Returns what the console says of it.
    QString saveAs(const QString& name) {
        desk->heard();
        desk->saveTo(*desk->window.area().currentDocument(), path(name));
        return desk->heard().join('\n');
    }
    QStringList reopen(const QString& name) {
        desk->workspace.close(*desk->window.area().currentDocument());
        desk->window.files().open(path(name));
        return desk->heard();
    }

private Q_SLOTS:
    void init() { desk = office_.newDesk(); }
    void cleanup() { desk.reset(); }

    void everyExampleSoundsTheSameFromAnEmptyFolder() {
        QStringList files{"patches/welcome.json"};
        for (const LibraryItem& example : shelvedExamples())
            files << example.file;
        QCOMPARE_GE(files.size(), 90);
        int withFiles = 0;
        for (const QString& file : files) {
            const QTemporaryDir empty;
            const QString saved = empty.filePath("mine.json");
            // Without its loadbang, the patch is saved as it stands in the library and not at some moment of its
            // playing.
            const auto document = openNow(desk->workspace, file, Opener::Loadbang::Skip);
            saveNow(desk->workspace, *document, saved);
            desk->workspace.close(*document);
            withFiles += QDir(empty.path()).entryList(QDir::AllEntries | QDir::NoDotAndDotDot).size() > 1 ? 1 : 0;

            const Take original = play(file);
            const Take copy = play(saved);
            QVERIFY2(copy.errors.empty(),
                     qPrintable(file + ": " + QString::fromStdString(copy.errors.empty() ? "" : copy.errors[0])));
            QVERIFY2(copy.samples == original.samples, qPrintable(file));
            QVERIFY2(loadPatch(saved.toStdString()).patch.boxes.size() == document->patch().boxes.size() &&
                         document->history().count() == 0,
                     qPrintable(file + " still needs the library's folder"));
        }
        QCOMPARE_GE(withFiles, 10);
    }

    void filesAreCopiedAlongAndTheCopiesAreUsed() {
        writePrinter("old/lib/deep.json", "deep");
        savePatch(sketch({"deep"}), path("old/parts/voice.json").toStdString());
        desk->open(sketch({"declare -path lib", "parts/voice"}), "old/main.json");
        const QString note = saveAs("new/main.json");
        QVERIFY2(note.contains("copied along: lib/deep.json, parts/voice.json"), qPrintable(note));
        QCOMPARE(desk->view().model().info("b")->file, path("new/parts/voice.json").toStdString());
        QVERIFY(!desk->window.area().currentDocument()->isModified());
        QVERIFY(QDir(path("old")).removeRecursively());
        QCOMPARE(reopen("new/main.json"), QStringList("deep: bang"));
    }

    void whatCannotBeCopiedStaysWithinReach_data() {
        QTest::addColumn<QString>("box");
        QTest::addColumn<QString>("cause");
        QTest::newRow("a name that is taken") << "voice"
                                              << "the new folder has another voice.json";
        QTest::newRow("outside the folder") << "../voice"
                                            << "outside the patch's folder";
        QTest::newRow("hidden") << ".config/voice"
                                << "hidden file";
    }
    void whatCannotBeCopiedStaysWithinReach() {
        QFETCH(QString, box);
        QFETCH(QString, cause);
        writePrinter("my songs/old/" + box + ".json", "wanted");
        writePrinter("new/voice.json", "other");
        desk->open(sketch({box.toStdString()}), "my songs/old/main.json");
        for (const char* name : {"new/main.json", "newer/main.pd"}) {
            const QString note = saveAs(name);
            QVERIFY2(note.contains(cause) == QString(name).endsWith("json"), qPrintable(note));
            QVERIFY(desk->agreesWithEngine(*desk->window.area().currentDocument()));
            QCOMPARE(reopen(name), QStringList("wanted: bang"));
        }
        QCOMPARE(QDir(path("new")).entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot),
                 QStringList({"main.json", "voice.json"}));
        QCOMPARE(loadPatch(path("new/voice.json").toStdString()).patch.boxes[1].text, "print other");
    }

    void whatIsFoundFromAnywhereIsLeftAlone() {
        writePrinter("library/voice.json", "library");
        writePrinter("fixed/other.json", "fixed");
        desk->devices.setSearchPaths({path("library").toStdString()});
        path("old/main.json");
        desk->open(sketch({"voice", path("fixed/other").toStdString(), "reverb~"}), "old/main.json");
        QCOMPARE(saveAs("new/main.json"), "");
        QCOMPARE(QDir(path("new")).entryList(QDir::AllEntries | QDir::NoDotAndDotDot), QStringList("main.json"));
    }
};

QTEST_MAIN(SaveAsTest)
#include "SaveAsTest.moc"
