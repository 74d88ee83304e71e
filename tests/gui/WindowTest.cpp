#include "core/io/sound/SoundFile.h"
#include "gui/canvas/Picture.h"
#include "gui/export/PictureFile.h"
#include "gui/export/SoundExport.h"
#include "gui/model/Debugger.h"
#include "gui/model/Probe.h"
#include "objects/midi/MidiService.h"
#include "tests/gui/Desk.h"

#include <QAbstractButton>
#include <QApplication>
#include <QDropEvent>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QMessageBox>
#include <QMimeData>
#include <QPlainTextEdit>
#include <QSettings>
#include <QTextBrowser>
#include <QTimer>
#include <QUndoStack>
#include <QWindow>
#include <random>

using namespace cordage;
using namespace cordage::test;

namespace {

std::vector<float> samplesIn(const QString& file) {
    SoundReader reader(file.toStdString());
    std::vector<float> samples(static_cast<std::size_t>(reader.info().frames * reader.info().channels));
    reader.read(samples);
    return samples;
}

double shownValue(const CanvasModel& model, const BoxId& box) {
    return model.view(box).fields()["value"].number();
}

} // namespace

class WindowTest : public QObject {
    Q_OBJECT

    Office office_;
    std::unique_ptr<Desk> desk;

private Q_SLOTS:
    void init() { desk = office_.newDesk(); }
    void cleanup() { desk.reset(); }

    void everyCommandHasAKeyOfItsOwn() {
        QFile guide("docs/editor.md");
        QVERIFY(guide.open(QIODevice::ReadOnly));
        const QString table = guide.readAll();
        std::map<QKeySequence, QString> owners;
        for (const QAction* action : desk->window.findChildren<QAction*>(Qt::FindDirectChildrenOnly)) {
            QVERIFY2(!action->shortcut().isEmpty(), qPrintable(action->text()));
            QVERIFY2(table.contains(action->text().remove("…")), qPrintable("undocumented: " + action->text()));
            for (const QKeySequence& keys : action->shortcuts())
                QVERIFY2(owners.emplace(keys, action->text()).second,
                         qPrintable(action->text() + " and " + owners[keys]));
        }
        QCOMPARE_GT(owners.size(), 60U);
    }

    void theTitleFollowsTheFile() {
        CanvasModel& model = desk->open(sketch({"osc~"}), "a [*] & b.json");
        QVERIFY(desk->window.windowHandle()->title().startsWith("a [*] & b.json "));
        model.edit({edit::PlaceBox{"a", {1, 2}}}, "Move");
        model.edit({edit::PlaceBox{"a", {3, 4}}}, "Move", Merge::WithPrevious);
        QVERIFY(desk->window.isWindowModified());
        desk->press("Ctrl+Z");
        QVERIFY(!desk->window.isWindowModified());
        desk->press("Ctrl+Shift+Z");
        desk->press("Ctrl+S");
        QVERIFY(!desk->window.isWindowModified());
        QVERIFY(loadPatch(model.document()->file().toStdString()).patch.boxes[0].at == Point(3, 4));
    }

    void aSaveKeepsWhatOnlyTheEngineKnows() {
        CanvasModel& model = desk->open(sketch({"array define -k kept 2"}));
        desk->workspace.sendText("kept 0 0.25 0.5");
        desk->press("Ctrl+S");
        const Patch saved = loadPatch(model.document()->file().toStdString()).patch;
        QCOMPARE(*saved.boxes[0].properties["samples"].samples(), std::vector<float>({0.25, 0.5}));
    }

    void closingAndLosingAreAskedAboutFirst() {
        CanvasModel& model = desk->open(sketch({"osc~"}), "old.pd");
        const std::string file = model.document()->file().toStdString();
        model.edit({edit::InsertBox{{"k", "knob"}}}, "Put");
        QString question;
        answerWith(QMessageBox::Cancel, question);
        desk->press("Ctrl+S");
        QVERIFY2(question.contains("knob"), qPrintable(question));
        answerWith(QMessageBox::Cancel, question);
        desk->press("Ctrl+W");
        QVERIFY(question.contains("old.pd"));
        QCOMPARE(desk->workspace.documents().size(), 1U);
        answerWith(QMessageBox::Discard, question);
        desk->press("Ctrl+W");
        QVERIFY(desk->workspace.documents().empty() && desk->window.area().pages().empty());
        QCOMPARE(loadPatch(file).patch.boxes.size(), 1U);
    }

    void editsFromBothSidesNeverDrift() {
        CanvasModel& model = desk->open(sketch({"pd work"}));
        const auto inner = desk->workspace.canvas(model.addressInside("a"));
        std::mt19937 random(7);
        for (int round = 0; round < 300; ++round) {
            const std::vector<Box>& boxes = inner->patch().boxes;
            switch (random() % 6) {
            case 0: desk->workspace.sendText("pd-work obj 10 10 float"); break;
            case 1: desk->workspace.sendText(random() % 8 == 0 ? "pd-work clear" : "pd-work connect 0 0 1 0"); break;
            case 2: inner->edit({edit::InsertBox{{inner->patch().unusedId(), "object", "int"}}}, "Put"); break;
            case 3:
                inner->edit({edit::RemoveBox{boxes.empty() ? "" : boxes[random() % boxes.size()].id}}, "Cut");
                break;
            case 4: model.document()->history().undo(); break;
            default: QVERIFY2(desk->agreesWithEngine(*model.document()), qPrintable(QString::number(round)));
            }
        }
        desk->workspace.sendText("pd-work clear" + QString(", obj 0 0 float").repeated(1000));
        QVERIFY(desk->agreesWithEngine(*model.document()));
        QCOMPARE(inner->patch().boxes.size(), 1000U);
    }

    void savingAnAbstractionReloadsItsCopies() {
        desk->write("scale.json", sketch({"inlet amount to scale", "* $1", "outlet"}, "ab bc"));
        CanvasModel& model = desk->open(sketch({"scale 2", "scale 3", "print", "later"}, "ac bc"));
        QCOMPARE(model.info("a")->inlets.at(0).name, "amount to scale");
        QVERIFY(!model.info("d")->fault.empty());
        desk->heard();

        CanvasModel& copy = desk->window.area().open(model.addressInside("a")).model();
        desk->workspace.settle();
        copy.edit({edit::ReplaceBox{{"b", "object", "+ $1"}}}, "Type");
        desk->press("Ctrl+S");
        model.send("a", 0, {10});
        model.send("b", 0, {10});
        QCOMPARE(desk->heard(), QStringList({"print: 12", "print: 13"}));
        QVERIFY(!model.document()->isModified());

        QVERIFY(desk->saveTo(*copy.document(), desk->folder.filePath("later.json")));
        desk->workspace.settle();
        QCOMPARE(model.info("d")->fault, "");
    }

    void cordsFollowAnAbstractionsPorts() {
        Patch part = sketch({"inlet", "inlet", "print first", "print second"}, "ac bd");
        part.boxes[1].at.x = 200;
        desk->write("part.json", part);
        CanvasModel& model = desk->open(sketch({"#1", "part", "#2", "part"}, "ab cd"));
        CanvasModel& copy = desk->window.area().open(model.addressInside("b")).model();
        desk->workspace.settle();
        const auto played = [&] {
            desk->click(model.addressOf("a"));
            desk->click(model.addressOf("c"));
            return desk->heard().join(", ");
        };
        copy.edit({edit::RemoveBox{"a"}}, "Delete");
        QCOMPARE(played(), "first: 2");
        desk->press("Ctrl+Z");
        copy.edit({edit::PlaceBox{"a", {300, 40}}}, "Move");
        QCOMPARE(played(), "first: 1, first: 2");
        desk->press("Ctrl+S");
        QCOMPARE(played(), "first: 1, first: 2");
        QVERIFY(std::ranges::all_of(model.patch().cords, [](const Cord& cord) { return cord.to.index == 1; }));
    }

    void anUnsavedPatchIsCitedByItsName() {
        createNow(desk->workspace, sketch({"nonesuch"}));
        desk->workspace.settle();
        QCOMPARE(desk->workspace.console().entries().at(0).line.place, "Untitled-1: box a [nonesuch]");
    }

    void theInspectorMovesBoxesTogether() {
        CanvasModel& model = desk->open(sketch({"f", "f"}));
        desk->view().select({"a", "b"});
        desk->press("Ctrl+I");
        QCoreApplication::processEvents();
        QCOMPARE(desk->shown<QLineEdit>("width").text(), "");
        desk->shown<QLineEdit>("y").setFocus(Qt::TabFocusReason);
        desk->type("100");
        desk->press("Return");
        QCOMPARE(std::pair(model.patch().boxes[0].at.y, model.patch().boxes[1].at.y), std::pair(100.0, 140.0));
    }

    void textFromAPatchStaysText() {
        const std::string text = "<i>x</i>";
        const auto showsMarkup = [](const QString& shown, Qt::TextFormat format) {
            return shown.contains("<i>") &&
                   (format == Qt::RichText || (format == Qt::AutoText && Qt::mightBeRichText(shown)));
        };
        int sightings = 0;
        const auto inspect = [&] {
            QTest::qWait(50);
            for (const QWidget* widget : QApplication::allWidgets()) {
                QVERIFY2(!showsMarkup(widget->toolTip(), Qt::AutoText), qPrintable(widget->toolTip()));
                if (const auto* label = qobject_cast<const QLabel*>(widget)) {
                    QVERIFY2(!showsMarkup(label->text(), label->textFormat()), qPrintable(label->text()));
                    sightings += label->text().contains("<i>") ? 1 : 0;
                }
            }
        };
        desk->write("<i>part.json", sketch({"inlet " + text}));
        Patch patch = sketch({text, "<i>part", "pd " + text, "#" + text, "print " + text, "knob"}, "de");
        patch.boxes[5].properties.set("label", text);
        CanvasModel& model = desk->open(patch, "<i>&main.json");
        desk->click(model.addressOf("d"));
        QVERIFY(desk->heard().contains("<i>x</i>: <i>x</i>"));
        for (const Box& box : patch.boxes) {
            desk->view().select({box.id});
            for (const char* panel : {"Ctrl+I", "F1"}) {
                desk->press(panel);
                inspect();
            }
            if (box.id == "b")
                QTRY_VERIFY(desk->shown<QTextBrowser>().toPlainText().contains("<i>x</i>"));
        }
        Q_EMIT desk->view().notice("<i>x</i>");
        desk->window.area().open(model.addressInside("b"));
        desk->window.area().open(model.addressInside("c"));
        desk->window.files().open(desk->folder.filePath("<i>none.json"));
        desk->workspace.settle();
        inspect();
        QCOMPARE_GE(sightings, 6);
    }

    void aClickOnAnErrorGoesToItsBox() {
        desk->write("deep.json", sketch({"receive $1-go", "tabread missing"}, "ab"));
        const Address top = desk->open(sketch({"clone deep 3"})).address();
        desk->workspace.sendText("2-go 1, 2, 3");
        desk->workspace.settle();
        QCOMPARE(desk->workspace.console().entries().size(), 1U);
        QCOMPARE(desk->workspace.console().entries()[0].count, 3U);
        auto& list = desk->shown<QListView>();
        QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, list.visualRect(list.model()->index(0, 0)).center());
        desk->workspace.settle();
        QVERIFY(desk->view().model().address() == Address(top.patch, {"a", "2"}));
        QCOMPARE(desk->view().selectedBoxes(), std::vector<BoxId>{"b"});
        desk->workspace.settle();
        desk->press("Alt+Up");
        QVERIFY(desk->view().model().address() == top);
    }

    void aFloodLeavesTheConsoleBounded() {
        desk->open(sketch({"#200000", "until", "random 1e6", "print"}, "ab bc cd")).gesture("a", {Symbol("click")});
        askEngine(desk->workspace, [](Engine&) { return true; }); // so the editor takes no line until the flood is over
        const QStringList lines = desk->heard();
        QCOMPARE(lines.size(), static_cast<qsizetype>(ConsoleLog::capacity));
        QVERIFY(!lines.filter("too fast").isEmpty());
    }

    void probesHearMessagesAndSignals() {
        CanvasModel& model = desk->open(sketch({"#1, two words", "print", "print", "sig~ 0.5"}, "ab ac"));
        const auto messages = model.probe({"a", 0});
        const auto signal = model.probe({"d", 0});
        desk->click(model.addressOf("a"));
        QCOMPARE(messages->reading().messages, std::vector<std::string>({"1", "two words"}));
        desk->press("Ctrl+/");
        QVERIFY(desk->shown<QAbstractButton>("dspSwitch").isChecked());
        QTRY_COMPARE(signal->reading().rms, 0.5F);
        model.edit({edit::ReplaceBox{{"d", "object", "sig~ -2"}}}, "Type");
        QTRY_COMPARE(signal->reading().peak, 2.0F);
    }

    void aBreakpointPausesStepsAndContinues() {
        CanvasModel& model = desk->open(sketch({"#5", "+ 1", "* 2", "print"}, "ab bc cd"));
        const Debugger& debugger = desk->workspace.debugger();
        model.setBreakpoint(model.patch().cords[1], true);
        desk->click(model.addressOf("a"));
        QCOMPARE(debugger.chain().size(), 2U);
        QCOMPARE(debugger.chain()[0].message + " " + debugger.chain()[1].message, "5 6");
        QVERIFY(model.pausedCord() == model.patch().cords[1]);
        desk->press("F10");
        QCOMPARE(debugger.chain().back().message, "12");
        QCOMPARE(desk->heard(), QStringList());
        desk->press("F8");
        QCOMPARE(desk->heard(), QStringList("print: 12"));

        // What is played during a pause waits its turn.
        desk->click(model.addressOf("a"));
        desk->click(model.addressOf("a"));
        QCOMPARE(desk->heard(), QStringList());
        desk->press("F8");
        QTRY_VERIFY(debugger.isPaused());
        QCOMPARE(desk->heard(), QStringList("print: 12"));
        desk->press("Ctrl+W");
        QVERIFY(!debugger.isPaused());
        // The editor must also be able to end while a message is paused.
        CanvasModel& other = desk->open(sketch({"#5", "print"}, "ab"), "other.json");
        other.setBreakpoint(other.patch().cords[0], true);
        desk->click(other.addressOf("a"));
    }

    void searchLooksInsideAbstractions() {
        desk->write("voice.json", sketch({"osc~ 220", "lop~ 80"}));
        desk->open(sketch({"LOP is a filter", "voice", "voice"}));
        desk->press("Ctrl+F");
        desk->type("lop");
        QCOMPARE(desk->shown<QListWidget>().count(), 2);
        desk->press("Return");
        QCOMPARE(desk->view().selectedBoxes(), std::vector<BoxId>{"a"});
        desk->press("Ctrl+G");
        QCOMPARE(desk->window.area().currentPage()->title(), "voice.json");
        QCOMPARE(desk->view().selectedBoxes(), std::vector<BoxId>{"b"});
    }

    void theInspectorChangesEverySelectedWidget() {
        CanvasModel& model = desk->open(sketch({"knob", "knob"}));
        desk->view().select({"a", "b"});
        desk->press("Ctrl+I");
        QCoreApplication::processEvents();
        auto& field = desk->shown<QLineEdit>("max");
        field.setFocus(Qt::TabFocusReason);
        desk->type("880");
        desk->press("Return");
        QCOMPARE(model.patch().boxes[1].properties["max"].number(), 880.0);
        QVERIFY(desk->agreesWithEngine(*model.document()));
        model.document()->history().undo();
        QCOMPARE(field.text(), "1");
    }

    void theBrowserHelpsAndPlaces() {
        desk->press("Ctrl+N");
        desk->press("Ctrl+B");
        desk->type("moses");
        QVERIFY(desk->shown<QTextBrowser>().toPlainText().contains("limit"));
        desk->press("Return");
        QCOMPARE(desk->view().model().patch().boxes.at(0).text, "moses");
        desk->press("F1");
        QVERIFY(desk->shown<QTextBrowser>().toPlainText().contains("limit"));
    }

    void thePaletteRunsCommandsAndOpensExamples() {
        desk->press("Ctrl+Shift+P");
        desk->type("exam welc");
        desk->press("Return");
        const Document& example = *desk->window.area().currentDocument();
        QCOMPARE(example.name(), "welcome.json");
        QVERIFY(example.file().isEmpty());
        desk->press("Ctrl+Shift+P");
        desk->type("split");
        desk->press("Return");
        QVERIFY(desk->window.area().isSplit());
        desk->press("Ctrl+W");
        QVERIFY(!desk->window.area().isSplit());
        QCOMPARE(desk->workspace.documents().size(), 1U);
        QCOMPARE(desk->heard(), QStringList());
    }

    void thePresetPanelStoresAndRecalls() {
        CanvasModel& model = desk->open(sketch({"knob"}));
        model.gesture("a", {0.25});
        desk->press("F6");
        desk->type("soft");
        desk->press("Return");
        QVERIFY(model.document()->isModified());
        model.gesture("a", {1});
        auto& list = desk->shown<QListWidget>();
        QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, list.visualItemRect(list.item(0)).center());
        desk->workspace.settle();
        QCOMPARE(shownValue(model, "a"), 0.25);
    }

    void aWidgetLearnsAController() {
        CanvasModel& model = desk->open(sketch({"hsl"}));
        desk->view().select({"a"});
        desk->press("Ctrl+L");
        for (const int value : {1, 127}) {
            onEngine(desk->workspace, [value](Engine& engine) {
                engine.service<objects::MidiService>().receive(
                    0, std::array<std::uint8_t, 3>{0xB2, 74, std::uint8_t(value)});
            });
            desk->workspace.settle();
        }
        QCOMPARE(model.patch().boxes[0].properties["channel"].number(), 3.0);
        QCOMPARE(shownValue(model, "a"), 127.0);
    }

    void aPatchOpensItsOwnWindows() {
        CanvasModel& model = desk->open(sketch({"pd inner", "text define -k words", "text get words", "print"}, "cd"));
        desk->workspace.sendText("pd-inner vis 1");
        desk->workspace.settle();
        QCOMPARE(desk->window.area().currentPage()->title(), "pd inner");
        desk->workspace.sendText("pd-inner vis 0");
        desk->click(model.addressOf("b"));
        QCOMPARE(desk->window.area().pages().size(), 1U);

        auto& text = desk->shown<QPlainTextEdit>();
        QTest::keyClicks(&text, "1 2; 3 4;");
        text.window()->close();
        model.send("c", 0, {1});
        QCOMPARE(desk->heard(), QStringList("print: 3 4"));
        QVERIFY(model.document()->isModified());
        desk->click(model.addressOf("b"));
        QCOMPARE(desk->shown<QPlainTextEdit>().toPlainText().simplified(), "1 2; 3 4;");
    }

    void anExportSoundsAsTheWidgetsStand() {
        CanvasModel& model = desk->open(sketch({"knob", "sig~", "dac~"}, "ab bc"));
        model.gesture("a", {0.5});
        const QString file = desk->folder.filePath("out.wav");
        SoundExport brief(desk->workspace, *model.document(), {.file = file.toStdString(), .seconds = 0.1});
        QTRY_VERIFY_WITH_TIMEOUT(brief.news().isOver, longestAnswer);
        QCOMPARE(brief.news().failure, "");
        QCOMPARE(samplesIn(file).size(), 2 * 4800U);
        QCOMPARE(samplesIn(file)[200], 0.5F);

        SoundExport endless(desk->workspace, *model.document(), {.file = file.toStdString(), .seconds = 1e5});
        desk->workspace.settle();
        endless.cancel();
        QTRY_VERIFY_WITH_TIMEOUT(endless.news().isOver, longestAnswer);
        QCOMPARE(endless.news().failure, "");
        QCOMPARE(samplesIn(file).size(), 2 * 4800U);
        QCOMPARE(QDir(desk->folder.path()).entryList(QDir::Files), QStringList({"main.json", "out.wav"}));
    }

    void aRecordingCanBeDroppedBackIn() {
        CanvasModel& model = desk->open(sketch({"sig~ 0.25", "dac~"}, "ab"), "my take.json");
        desk->press("Ctrl+/");
        const auto probe = model.probe({"a", 0});
        desk->press("F9");
        QTRY_COMPARE(probe->reading().waveforms.empty() ? 0 : probe->reading().waveforms[0].size(),
                     ProbeReading::framesKept);
        desk->press("F9");
        const QFileInfo take = QDir(desk->folder.path()).entryInfoList({"*.wav"}).value(0);
        QCOMPARE_LT(std::abs(std::ranges::max(samplesIn(take.filePath())) - 0.25), 1e-6);

        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(take.filePath())});
        QDragEnterEvent enter({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QDropEvent drop({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(&desk->window, &enter);
        QApplication::sendEvent(&desk->window, &drop);
        desk->workspace.settle();
        QVERIFY(model.patch().boxes.back().text.starts_with("sound~ my"));
        desk->heard();
        desk->click(model.addressOf(model.patch().boxes[2].id));
        QCOMPARE(desk->heard(), QStringList());
        desk->press("Ctrl+Z");
        QCOMPARE(model.patch().boxes.size(), 2U);
    }

    void aPictureKeepsTextAsText() {
        const auto model = desk->workspace.canvas(desk->open(sketch({"#<b> & c"})).address());
        savePicture(Picture(model), desk->folder.filePath("p.svg"), office_.appearance->theme(), 1);
        savePicture(Picture(model), desk->folder.filePath("p.png"), office_.appearance->theme(), 2);
        QFile svg(desk->folder.filePath("p.svg"));
        QVERIFY(svg.open(QIODevice::ReadOnly));
        QVERIFY(svg.readAll().contains("&lt;b&gt; &amp; c"));
        QCOMPARE_GT(QImage(desk->folder.filePath("p.png")).width(), 2 * 7 * 7);
        QVERIFY_THROWS_EXCEPTION(
            FileError, savePicture(Picture(model), desk->folder.filePath("no/p.png"), office_.appearance->theme(), 1));
    }
};

QTEST_MAIN(WindowTest)
#include "WindowTest.moc"
