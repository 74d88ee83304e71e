#include "core/io/sound/SoundFile.h"
#include "core/patch/SearchPath.h"
#include "core/protocol/ProbeReading.h"
#include "gui/canvas/geometry/Overlaps.h"
#include "gui/canvas/painting/Probes.h"
#include "gui/library/LibraryPanel.h"
#include "tests/gui/Newcomer.h"

#include <QFileDialog>
#include <QMenu>
#include <QMenuBar>
#include <QProcess>
#include <QTabBar>
#include <QTextBrowser>
#include <complex>
#include <numbers>
#include <set>

using namespace cordage;
using namespace cordage::test;

namespace {

constexpr double pi = std::numbers::pi;
constexpr int rate = 48000;
constexpr int patience = 60'000;
using Wave = std::vector<float>;

double noteOf(double hertz) {
    return 69 + 12 * std::log2(hertz / 440);
}

/// Of one partial, through a Hann window.
double amplitudeOf(std::span<const float> wave, double hertz) {
    const auto size = static_cast<double>(wave.size());
    std::complex<double> sum;
    for (double at = 0; const float sample : wave) {
        sum += sample * (1 - std::cos(2 * pi * at / size)) * std::polar(1.0, 2 * pi * hertz * at / rate);
        ++at;
    }
    return 2 * std::abs(sum) / size;
}

/// Whether this is a sawtooth, whose partial k is 2 / (pi k), after one pole at `cutoff` and a fader at -25 dB.
bool isBuzz(std::span<const float> wave, double hertz, double cutoff) {
    const double step = 2 * pi * cutoff / rate;
    for (const int partial : {1, 2, 3, 8}) {
        const double filter = step / std::abs(1.0 - std::polar(1 - step, 2 * pi * partial * hertz / rate));
        const double expected = 2 / (pi * partial) * filter * std::pow(10, -25 / 20.0);
        if (const double heard = amplitudeOf(wave, partial * hertz); std::abs(heard / expected - 1) > 0.02) {
            qWarning("partial %d of %g Hz is %g, not %g", partial, hertz, heard, expected);
            return false;
        }
    }
    return true;
}

/// Whether it moves among the twelve notes from 45 up. The cycles in which the note changes are in between.
bool isTune(const Wave& wave) {
    const std::vector<double> cycles = cyclesOf(wave);
    std::multiset<long> notes;
    for (const double hertz : cycles)
        if (const double note = noteOf(hertz); std::abs(note - std::round(note)) < 0.05 && note > 44.5 && note < 56.5)
            notes.insert(std::lround(note));
    return 10 * notes.size() > 9 * cycles.size() && std::set(notes.begin(), notes.end()).size() >= 4;
}

Wave difference(const std::array<Wave, 2>& sides) {
    Wave result;
    std::ranges::transform(sides[0], sides[1], std::back_inserter(result), std::minus());
    return result;
}

std::array<Wave, 2> sidesOf(const QString& file) {
    SoundReader reader(file.toStdString());
    Wave samples(static_cast<std::size_t>(reader.info().frames * reader.info().channels));
    reader.read(samples);
    std::array<Wave, 2> sides;
    for (std::size_t at = 0; at < samples.size(); ++at)
        sides[at % 2].push_back(samples[at]);
    return sides;
}

QStringList cordsIn(const Patch& patch) {
    QStringList cords;
    for (const Cord& cord : patch.cords)
        cords << QString("%1 > %2:%3")
                     .arg(patch.find(cord.from.box)->text.c_str(), patch.find(cord.to.box)->text.c_str())
                     .arg(cord.to.index);
    cords.sort();
    return cords;
}

} // namespace

/// Performs docs/tutorial.md, with one function for each of its sections. They build on each other.
class TutorialTest : public QObject {
    Q_OBJECT

    Office office_;
    std::unique_ptr<Desk> desk = office_.newDesk();
    Newcomer user{*desk};
    QString tutorial_;
    qsizetype readTo_ = 0;

    /// What is typed or pressed must come next in the text, so that the two cannot drift apart.
    const char* next(const char* words) {
        const qsizetype at = tutorial_.indexOf(words, readTo_);
        if (at < 0)
            throw std::runtime_error(std::string("the tutorial does not go on with ") + words);
        readTo_ = at + 1;
        return words;
    }
    /// After a moment in which glides and fades can end.
    std::array<Wave, 2> sound(double seconds) {
        listen(desk->workspace, 0.5);
        return listen(desk->workspace, seconds);
    }
    QStringList cords() const { return cordsIn(desk->view().model().patch()); }
    QString inFolder(const QString& name) const { return desk->folder.filePath("first/" + name); }
    QString title() const { return desk->window.area().currentPage()->title(); }

    void checkTheExport(const QString& file) {
        QCOMPARE(SoundReader(file.toStdString()).info().sampleRate, rate);
        const auto sides = sidesOf(file);
        QCOMPARE(sides[1].size(), 10U * rate);
        std::set<long> notes;
        for (std::size_t beat = 1; beat < 40; ++beat) {
            const auto wave = std::span(sides[1]).subspan(beat * rate / 4 + 480, rate / 4 - 960);
            const long note = std::lround(noteOf(pitchOf(wave)));
            QVERIFY(note >= 45 && note <= 56);
            QCOMPARE_LT(std::abs(noteOf(pitchOf(wave)) - static_cast<double>(note)), 0.01);
            QVERIFY(isBuzz(wave, 440 * std::exp2(static_cast<double>(note - 69) / 12), 900));
            notes.insert(note);
        }
        QCOMPARE_GE(notes.size(), 8U);
        QVERIFY(isBuzz(difference(sides), 110, 200));
    }

private Q_SLOTS:
    void initTestCase() {
        QFile text("docs/tutorial.md");
        QVERIFY(text.open(QIODevice::ReadOnly));
        tutorial_ = QString::fromUtf8(text.readAll()).simplified();
        // As at a first start.
        QDir::setCurrent(desk->folder.path());
        desk->window.resize(1240, 780);
        desk->window.files().openCopy(QString::fromStdString((dataFolder() / "patches" / "welcome.json").string()));
    }
    void cleanup() {
        QCOMPARE(desk->heard(), QStringList());
        QCOMPARE(findOverlaps(desk->workspace.canvas(desk->view().model().address())), QStringList());
    }

    void aTone() {
        user.press(next("Ctrl+N"));
        QCOMPARE(desk->workspace.documents().size(), 1U);
        user.doubleClick({200, desk->view().height() / 2});
        user.enter(next("saw~ 110"));
        user.press(next("Ctrl+1"));
        user.enter(next("lop~ 600"));
        QCOMPARE(cords(), QStringList("saw~ 110 > lop~ 600:0"));
        user.press("Ctrl+1");
        user.enter(next("output~ 75"));
        QCOMPARE(std::ranges::max(sound(0.1)[0]), 0.0F);
        user.press(next("Ctrl+/"));
        const auto left = sound(1);
        QVERIFY(isBuzz(left[0], 110, 600));
        QCOMPARE(std::ranges::max(left[1]), 0.0F);

        user.drag(user.outlet("lop~ 600"), user.inlet("output~ 75", 1));
        const auto both = sound(1);
        QVERIFY(isBuzz(both[0], 110, 600) && isBuzz(both[1], 110, 600));

        user.hover((user.outlet("saw~ 110") + user.inlet("lop~ 600")) / 2);
        const auto showsWave = [&] {
            const auto* reading =
                user.bench().probes().reading(canvas::Ends::of(desk->view().model().patch().cords[0]));
            return reading != nullptr && !reading->waveforms.empty() && reading->peak > 0.9;
        };
        QTRY_VERIFY_WITH_TIMEOUT(showsWave(), patience);
    }

    void aTune() {
        user.doubleClick({200, 50});
        user.enter(next("loadbang"));
        for (const char* text : {"metro 250", "random 12", "+ 45", "mtof"}) {
            user.press("Ctrl+1");
            user.enter(next(text));
        }
        user.drag(user.outlet("mtof"), user.inlet("saw~ 110"));
        QCOMPARE(cords(), QStringList({"+ 45 > mtof:0", "loadbang > metro 250:0", "lop~ 600 > output~ 75:0",
                                       "lop~ 600 > output~ 75:1", "metro 250 > random 12:0", "mtof > saw~ 110:0",
                                       "random 12 > + 45:0", "saw~ 110 > lop~ 600:0"}));
        QVERIFY(isBuzz(sound(1)[0], 110, 600));

        user.press(next("Ctrl+E"));
        QCOMPARE(desk->view().mode(), CanvasMode::Run);
        next("click `loadbang`");
        user.click(user.box("loadbang").center());
        QVERIFY(isTune(sound(5)[0]));

        user.press(next("Ctrl+E"));
        QCOMPARE(desk->view().mode(), CanvasMode::Edit);
        user.click(user.box("mtof").center());
        user.press(next("F1"));
        QVERIFY(desk->shown<QTextBrowser>().toPlainText().startsWith("mtof"));
        QVERIFY(isTune(sound(5)[1]));
    }

    void anObjectOfYourOwn() {
        // The dialog holds the key's event until it closes.
        QTimer timer;
        timer.callOnTimeout([&] {
            auto* dialog = qobject_cast<QFileDialog*>(QApplication::activeModalWidget());
            if (dialog == nullptr)
                return;
            timer.stop();
            user.click(*dialog->findChild<QWidget*>("newFolderButton"));
            user.enter("first");
            user.click(*dialog->findChild<QWidget*>("fileNameEdit"));
            user.press("Ctrl+A");
            user.type("first/");
            user.enter(next("tune.json"));
            if (dialog->isVisible())
                dialog->reject();
        });
        timer.start(10);
        user.press(next("Ctrl+S"));
        QCOMPARE(cordsIn(loadPatch(inFolder("tune.json").toStdString()).patch), cords());

        const QRect band = user.box("saw~ 110").united(user.box("lop~ 600")).adjusted(-30, -12, 30, 8);
        user.drag(band.topLeft(), band.bottomRight());
        user.press(next("Ctrl+Alt+A"));
        user.enter(next("buzz.json"));
        QCOMPARE(cords().filter("buzz"), QStringList({"buzz > output~ 75:0", "buzz > output~ 75:1", "mtof > buzz:0"}));
        QCOMPARE(desk->view().model().patch().boxes.size(), 7U);
        QVERIFY(isTune(sound(5)[0]));

        user.doubleClick(user.box("buzz").center());
        QCOMPARE(title(), "buzz.json");
        user.click(user.box("lop~ 600").center());
        user.enter(next("lop~ $1"));
        user.press(next("Ctrl+S"));
        QVERIFY(cordsIn(loadPatch(inFolder("buzz.json").toStdString()).patch).contains("saw~ 110 > lop~ $1:0"));
        next("falls silent");
        listen(desk->workspace, 1);
        QCOMPARE_LT(std::ranges::max(sound(0.5)[0]), 1e-4F);

        const auto& tabs = desk->shown<QTabBar>();
        user.click(tabs, tabs.tabRect(0).center());
        QCOMPARE(title(), "tune.json");
        user.enter(next("buzz 900"));
        user.press("Ctrl+S");
        QVERIFY(!desk->window.isWindowModified());
        QVERIFY(isTune(sound(5)[0]));
    }

    void useItTwice() {
        user.doubleClick(user.box("buzz 900").center() + QPoint(150, 0));
        user.enter(next("buzz 200"));
        user.drag(user.outlet("buzz 200"), user.inlet("output~ 75"));
        const auto sides = sound(5);
        QVERIFY(isBuzz(difference(sides), 110, 200));
        QVERIFY(isTune(sides[1]));
        user.press("Ctrl+S");
        QCOMPARE(cordsIn(loadPatch(inFolder("tune.json").toStdString()).patch), cords());
    }

    void makeASoundFile() {
        next("File > Export Sound");
        const QMenuBar& bar = *desk->window.menuBar();
        const QMenu& menu = *bar.findChild<QMenu*>("File");
        user.click(bar, bar.actionGeometry(menu.menuAction()).center());
        user.click(menu, menu.actionGeometry(desk->window.findChild<QAction*>("Export Sound…")).center());
        const QPointer dialog(&desk->shown<QDialog>());
        user.press("Return");
        QTRY_VERIFY_WITH_TIMEOUT(!dialog || !dialog->isVisible(), patience);
        checkTheExport(inFolder("tune.wav"));
    }

    void makeItAtTheCommandLine() {
        QVERIFY(QFile::remove(inFolder("tune.wav")));
        QProcess shell;
        shell.setWorkingDirectory(inFolder({}));
        shell.start(qEnvironmentVariable("CORDAGE_PROGRAM"),
                    QProcess::splitCommand(QString(next("render tune.json -o tune.wav --duration 10"))));
        QVERIFY(shell.waitForFinished(patience));
        QCOMPARE(shell.exitCode(), 0);
        checkTheExport(inFolder("tune.wav"));
    }

    void whatComesNext() {
        user.press(next("Shift+F2"));
        QVERIFY(std::ranges::any_of(QApplication::allWidgets(), [](const QWidget* widget) {
            return widget->isVisible() && dynamic_cast<const LibraryPanel*>(widget) != nullptr;
        }));
    }
};

QTEST_MAIN(TutorialTest)
#include "TutorialTest.moc"
