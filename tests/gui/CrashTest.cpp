// Starts editors as children, which are this same program, and kills them while they edit and save.

#include "core/patch/TextFile.h"
#include "gui/recovery/Recovery.h"
#include "gui/recovery/UnsavedPatch.h"
#include "tests/gui/Desk.h"
#include "tests/sanitizers/PlainClone.h"

#include <QApplication>
#include <QProcess>
#include <QThread>
#include <random>
#include <thread>

using namespace cordage;
namespace fs = std::filesystem;

namespace {

/// An editor's time is counted in its edits, so a machine that holds up the whole of it does not count against it.
constexpr int millisecondsPerEdit = 100;
constexpr int editsInTwoSeconds = 2000 / millisecondsPerEdit;

Box boxNumber(int edit) {
    return {"e" + std::to_string(edit), "object", "+ " + std::to_string(edit), {200, 10.0 * edit}};
}

/// The array makes a save long enough to be hit.
Patch afterEdits(int count) {
    Patch patch = test::sketch({"array define -k points 4000"});
    patch.boxes[0].properties.set("samples", std::make_shared<const std::vector<float>>(4000, 0.125F));
    for (int edit = 1; edit <= count; ++edit)
        patch.boxes.push_back(boxNumber(edit));
    return patch;
}

/// Edits for ever, and saves after each edit up to `lastSave`. It says what it has done and is about to do.
int runEditor(const QString& folder, int lastSave) {
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, folder);
    Appearance appearance;
    Workspace workspace;
    Devices devices(workspace, {{.enabled = false}, {.enabled = false}, {}});
    MainWindow window(workspace, devices, appearance);
    const Recovery recovery(workspace, window.notices(), folder.toStdString() + "/state");
    window.resize(500, 300);
    window.show();
    window.files().open(folder + "/patch.json");
    workspace.settle(60'000);

    int edits = 0;
    const auto say = [&](const char* what) {
        std::printf("%s %d\n", what, edits);
        std::fflush(stdout);
    };
    QTimer hands;
    hands.callOnTimeout([&] {
        window.area().currentView()->model().edit({edit::InsertBox{boxNumber(++edits)}}, "Put");
        say("edited");
        if (edits <= lastSave) {
            window.files().save(*window.area().currentDocument(), [&] { say("saved"); });
            workspace.settle(60'000);
        }
    });
    hands.start(millisecondsPerEdit);
    // It must not outlive a test that has been stopped.
    QTimer::singleShot(std::chrono::minutes(2), QApplication::instance(), [] { QApplication::exit(1); });
    return QApplication::exec();
}

struct Trial {
    int lastSave = 0;
    /// The kill comes this long after this edit.
    int edit = 0;
    unsigned long microseconds = 0;

    int edited = 0;
    int saved = 0;
    int inFile = 0;
    int recovered = 0;
    QString fault{};

    void run(const fs::path& folder) {
        fs::create_directory(folder);
        savePatch(afterEdits(0), folder / "patch.json");
        QProcess editor;
        editor.start(QApplication::applicationFilePath(), {"--editor", folder.c_str(), QString::number(lastSave)});
        while (edited < edit && editor.waitForReadyRead(120'000))
            listen(editor);
        QThread::usleep(microseconds);
        editor.kill();
        editor.waitForFinished();
        listen(editor);
        if (edited < edit)
            throw std::runtime_error("the editor ended by itself: " + editor.readAllStandardError().toStdString());

        inFile = recovered = editsIn(loadPatch(folder / "patch.json").patch);
        const JournalFolder next(folder / "state");
        for (const fs::path& entry : next.inherit()) {
            const UnsavedPatch unsaved = UnsavedPatch::read(entry);
            if (unsaved.file != folder / "patch.json")
                throw std::runtime_error("the journal names another file");
            recovered = std::max(recovered, editsIn(unsaved.patch));
        }
    }

private:
    void listen(QProcess& editor) {
        while (editor.canReadLine()) {
            const QByteArrayList words = editor.readLine().trimmed().split(' ');
            (words.front() == "saved" ? saved : edited) = words.back().toInt();
        }
    }
    static int editsIn(const Patch& patch) {
        const int count = static_cast<int>(patch.boxes.size()) - 1;
        if (patch != afterEdits(count))
            throw std::runtime_error("a patch is not one that the editor ever had");
        return count;
    }
};

/// Half are killed in or just after a save, and half with more than two seconds of unsaved work.
std::vector<Trial> plan(int count) {
    std::mt19937 random(8);
    const auto between = [&](int low, int high) { return std::uniform_int_distribution(low, high)(random); };
    std::vector<Trial> trials;
    while (std::ssize(trials) < count) {
        const int saves = between(0, 2);
        trials.push_back(
            {saves, saves + editsInTwoSeconds + between(1, 10), random() % (1000UL * millisecondsPerEdit)});
        trials.push_back({INT_MAX, between(1, 4), random() % 4000});
    }
    return trials;
}

void runAll(std::vector<Trial>& trials, const fs::path& root) {
    std::atomic<std::size_t> next = 0;
    std::array<std::jthread, 16> threads;
    for (std::jthread& thread : threads)
        thread = std::jthread([&] {
            const QEventLoop loop; // QProcess needs a thread that has had one
            for (std::size_t index = next++; index < trials.size(); index = next++) {
                try {
                    trials[index].run(root / std::to_string(index));
                } catch (const std::exception& error) {
                    trials[index].fault = error.what();
                }
            }
        });
}

} // namespace

class CrashTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aKilledEditorLosesAtMostTwoSeconds() {
        // A kill does not care where the files are, and in memory no other program's writing can hold them up.
        const QTemporaryDir root((QFileInfo("/dev/shm").isWritable() ? "/dev/shm" : QDir::tempPath()) + "/cordage-");
        std::vector<Trial> trials = plan(200);
        runAll(trials, root.path().toStdString());

        int mostLost = 0;
        int inSaves = 0;
        for (const Trial& trial : trials) {
            QCOMPARE(trial.fault, "");
            const bool wasSaving = trial.edited <= trial.lastSave && trial.saved < trial.edited;
            QVERIFY(trial.inFile == trial.saved || (wasSaving && trial.inFile == trial.edited));
            QCOMPARE_LE(trial.edited - trial.recovered, editsInTwoSeconds);
            mostLost = std::max(mostLost, trial.edited - trial.recovered);
            inSaves += wasSaving ? 1 : 0;
        }
        qInfo("%d kills came during a save; the most lost was %d ms", inSaves, mostLost * millisecondsPerEdit);
    }
};

int main(int count, char** words) {
    const QApplication application(count, words);
    if (const QStringList arguments = QApplication::arguments(); arguments.value(1) == "--editor")
        return runEditor(arguments.value(2), arguments.value(3).toInt());
    CrashTest test;
    return QTest::qExec(&test, count, words);
}

#include "CrashTest.moc"
