#include "core/engine/canvas/Canvas.h"
#include "gui/canvas/commands/Transfer.h"
#include "gui/canvas/typing/AdviceList.h"
#include "gui/canvas/typing/Typing.h"
#include "tests/gui/Patcher.h"
#include "tests/support/Rig.h"

#include <QClipboard>
#include <QSignalSpy>
#include <QTemporaryDir>

using namespace cordage;
using test::Patcher;

namespace {

/// The greatest difference between what a file plays and a sum of cosines of amplitude 0.1.
double missFromTones(const QString& file, std::initializer_list<double> frequencies) {
    test::Rig rig;
    rig.engine().openFile(file.toStdString()).loadbang();
    const test::Samples samples = rig.render(4800);
    double miss = 0;
    for (std::size_t frame = 0; frame < samples.size(); ++frame) {
        double expected = 0;
        for (const double hertz : frequencies)
            expected += 0.1 * std::cos(2 * std::numbers::pi * hertz * static_cast<double>(frame) / 48000);
        miss = std::max(miss, std::abs(samples[frame] - expected));
    }
    return miss;
}

const std::string fanOfThree = "#X obj 100 50 f; #X obj 50 200 + 1; #X obj 150 200 + 2; #X obj 250 200 + 3;";
const std::string twoByThree = "#X obj 100 50 unpack f f f; #X obj 100 200 pack f f f;";

} // namespace

class CanvasEditingTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void buildsASineThatSurvivesSaving() {
        const QTemporaryDir folder;
        const QString file = folder.filePath("sine.json");
        Patcher p;
        double y = 60;
        for (const char* text : {"osc~ 440", "*~ 0.1", "dac~"}) {
            p.doubleClick({100, y += 70});
            p.type(text);
            p.click({600, 500});
        }
        p.drag(p.outlet("b1"), p.inlet("b2"));
        p.drag(p.outlet("b2"), p.inlet("b3"));
        test::saveNow(p.workspace, p.document(), file);

        Patcher again;
        again.show(test::openNow(again.workspace, file)->root());
        QCOMPARE(again.texts(), "osc~ 440|*~ 0.1|dac~");
        QCOMPARE(again.cords(), "b1:0>b2:0 b2:0>b3:0");
        QVERIFY(again.scene().wires().front().isSignal);
        QVERIFY(missFromTones(file, {440}) < 1e-4);
    }

    void usesTwoCopiesOfAnAbstraction() {
        const QTemporaryDir folder;
        const QString file = folder.filePath("chord.json");
        Patcher voice;
        for (const char* text : {"osc~ $1", "*~ 0.1", "outlet~"})
            voice.addObject(text);
        test::saveNow(voice.workspace, voice.document(), folder.filePath("tone.json"));

        Patcher p;
        test::saveNow(p.workspace, p.document(), file);
        p.addObject("tone 440");
        p.addObject("dac~");
        p.doubleClick({300, 40});
        p.type("tone 660");
        p.key("Return");
        p.drag(p.outlet("b3"), p.inlet("b2"));
        test::saveNow(p.workspace, p.document(), file);
        QVERIFY(missFromTones(file, {440, 660}) < 1e-4);
    }

    void chainsFromTheKeyboard() {
        Patcher p;
        for (const char* text : {"osc~", "pd filter"})
            p.addObject(text);
        QCOMPARE(Patcher::textsOf(*p.patch().boxes[1].patch), "inlet~");
        p.key("Tab");
        p.addObject("loadbang");
        p.key("Ctrl+Shift+T");
        QCOMPARE(p.cords(), "b1:0>b2:0 b3:0>b4:0");
        QCOMPARE(p.history().count(), 4);

        p.addObject("");
        QCOMPARE(p.texts(), "osc~|pd filter|loadbang|toggle");
        QCOMPARE(p.view->selectedBoxes(), std::vector<BoxId>{"b4"});
    }

    void aNewBoxFollowsThePointerUntilAClick() {
        Patcher p;
        p.hover({100, 100});
        p.key("Ctrl+2");
        p.hover({308, 208});
        p.click({308, 208});
        p.hover({500, 500});
        p.type(";");
        p.key("Return");
        p.type("pd dsp 1");
        p.key("Return");
        QCOMPARE(p.texts(), "; pd dsp 1");
        QCOMPARE(p.patch().boxes[0].at, (Point{300, 200}));
        QCOMPARE(p.history().count(), 1);
    }

    void retypingKeepsCordsThroughAMistake() {
        Patcher p(twoByThree + "#X connect 0 2 1 2;");
        p.click(p.middle("b2"));
        p.type("pakc f f f");
        p.key("Return");
        QVERIFY(p.item("b2").isBroken());
        p.key("F2");
        p.type("pack 1 2 3");
        p.key("Esc");
        QCOMPARE(p.texts(), "unpack f f f|pack 1 2 3");
        QCOMPARE(p.cords(), "b1:2>b2:2");
        QVERIFY(!p.scene().wires().front().isFaulty);
        QVERIFY(p.bench().selection().empty());
    }

    void completesNamesAndExplainsArguments() {
        Patcher p;
        const canvas::Advice& advice = p.bench().typing().advice().advice();
        p.key("Ctrl+1");
        p.type("mtro");
        QCOMPARE(advice.suggestions.at(0).name, "metro");
        p.key("Tab");
        QCOMPARE(advice.usage.value(0), "metro");
        QCOMPARE(advice.current, 1);
        p.type("100 ");
        QCOMPARE(advice.current, 2);
        p.key("Return");
        QCOMPARE(p.texts(), "metro 100");

        p.key("Ctrl+1");
        p.type("cosine");
        QVERIFY(std::ranges::count(advice.suggestions, "cos~", &canvas::Suggestion::name) == 1);
    }

    void selectsMovesAndDeletes() {
        Patcher p(fanOfThree + "#X connect 0 0 1 0; #X connect 0 0 2 0;");
        p.drag({20, 180}, {200, 260});
        QCOMPARE(p.view->selectedBoxes(), (std::vector<BoxId>{"b2", "b3"}));
        p.drag(p.middle("b2"), p.middle("b2") + QPointF(13, 100));
        p.key("Shift+Right");
        p.key("Up");
        QCOMPARE(p.patch().boxes[2].at, (Point{173, 299}));
        p.click(p.middle("b2"), Qt::ShiftModifier);
        p.key("Del");
        QCOMPARE(p.texts(), "f|+ 1|+ 3");
        p.click(p.onCord(0));
        p.key("Backspace");
        QCOMPARE(p.cords(), "");
        p.history().setIndex(0);
        QCOMPARE(p.cords(), "b1:0>b2:0 b1:0>b3:0");
    }

    void snapsToNeighboursAndToTheGrid() {
        Patcher p(fanOfThree);
        p.drag(p.middle("b2"), p.middle("b2") + QPointF(48, 133));
        QCOMPARE(p.patch().boxes[1].at, (Point{100, 333}));
        p.drag(p.middle("b2"), p.middle("b2") + QPointF(2, 40), Qt::AltModifier);
        QCOMPARE(p.patch().boxes[1].at, (Point{102, 373}));
        p.view->setOptions({.snapToGrid = true});
        p.drag(p.middle("b2"), p.middle("b2") + QPointF(304, 4));
        QCOMPARE(p.patch().boxes[1].at, (Point{410, 380}));
    }

    void resizesByTheRightEdge() {
        Patcher p("#X text 50 50 one two three four;");
        const QPointF edge(p.item("b1").bounds.right(), p.middle("b1").y());
        p.drag(edge, edge - QPointF(7 * 10, 0));
        QCOMPARE(p.patch().boxes[0].width, 8);
        QCOMPARE(p.item("b1").bounds.height(), 3 * 16 + 5);
        QCOMPARE(p.history().count(), 1);
    }

    void aCordGoesToTheNearestInletOrSaysWhyNot() {
        Patcher p(twoByThree + "#X obj 300 50 osc~;");
        const QSignalSpy notices(p.view.get(), &CanvasView::notice);
        p.drag(p.outlet("b1"), p.middle("b2"));
        p.drag(p.inlet("b2", 2), p.outlet("b1", 1) + QPointF(3, 6));
        p.drag(p.outlet("b3"), p.middle("b2"));
        QCOMPARE(p.cords(), "b1:0>b2:1 b1:1>b2:2");
        QCOMPARE(notices.size(), 1);
        QVERIFY(notices[0][0].toString().contains("not a signal"));

        p.press(p.outlet("b1"));
        p.pull({400, 400});
        p.key("Backtab");
        p.pull(p.middle("b2"));
        p.key("Backtab");
        p.release(p.middle("b2"));
        QVERIFY(p.cords().endsWith("b1:2>b2:0"));
    }

    void shiftMakesManyCords_data() {
        QTest::addColumn<QString>("records");
        QTest::addColumn<QStringList>("selected");
        QTest::addColumn<QString>("cords");
        const QString threeAbove = "#X obj 50 50 f; #X obj 100 200 pack f f f; #X obj 150 50 f; #X obj 250 50 f;";
        const QString threeBelow = QString(fanOfThree.c_str()).replace(" f;", " t a a a;");
        QTest::newRow("fan out") << threeBelow << QStringList{"b2", "b3", "b4"} << "b1:0>b2:0 b1:0>b3:0 b1:0>b4:0";
        QTest::newRow("fan in") << threeAbove << QStringList{"b1", "b3", "b4"} << "b1:0>b2:0 b3:0>b2:0 b4:0>b2:0";
        QTest::newRow("pairs") << twoByThree.c_str() << QStringList{"b1", "b2"} << "b1:0>b2:0 b1:1>b2:1 b1:2>b2:2";
        QTest::newRow("a source an inlet")
            << threeAbove << QStringList{"b1", "b2", "b3", "b4"} << "b1:0>b2:0 b3:0>b2:1 b4:0>b2:2";
        QTest::newRow("an outlet a target")
            << threeBelow << QStringList{"b1", "b2", "b3", "b4"} << "b1:0>b2:0 b1:1>b3:0 b1:2>b4:0";
    }
    void shiftMakesManyCords() {
        QFETCH(QString, records);
        QFETCH(QStringList, selected);
        Patcher p(records.toStdString());
        for (const QString& box : selected)
            p.click(p.middle(box.toStdString()), Qt::ShiftModifier);
        p.drag(p.outlet("b1"), p.inlet("b2"), Qt::ShiftModifier);
        QTEST(p.cords(), "cords");
    }

    void shiftWithNoSelectionKeepsDragging() {
        Patcher p(fanOfThree);
        p.drag(p.outlet("b1"), p.inlet("b2"), Qt::ShiftModifier);
        p.click(p.inlet("b4"));
        p.click(p.inlet("b3") + QPointF(0, -60));
        QCOMPARE(p.cords(), "b1:0>b2:0 b1:0>b4:0");
        QCOMPARE(p.scene().wires()[1].order, 2);
    }

    void repeatsAndSwapsCords() {
        Patcher p(twoByThree + "#X connect 0 0 1 0;");
        p.click(p.onCord(0));
        p.key("Ctrl+D");
        p.key("Ctrl+D");
        p.click(p.onCord(0), Qt::ShiftModifier);
        QCOMPARE(p.cords(), "b1:0>b2:2 b1:1>b2:1 b1:2>b2:0");
    }

    void connectsInsertsAndBypasses() {
        Patcher p("#X obj 100 50 osc~; #X obj 100 300 dac~; #X obj 250 170 lop~;");
        p.select({"b1", "b2"});
        p.key("Ctrl+K");
        p.key("Ctrl+K");
        QCOMPARE(p.cords(), "b1:0>b2:0 b1:0>b2:1");
        p.select({"b3"});
        p.click(p.onCord(0), Qt::ShiftModifier);
        p.key("Ctrl+K");
        QCOMPARE(p.cords(), "b1:0>b3:0 b1:0>b2:1 b3:0>b2:0");
        p.select({"b1", "b2", "b3"});
        p.key("Ctrl+K");
        QCOMPARE(p.cords(), "b1:0>b2:0 b1:0>b2:1");
        p.key("Esc");
        p.drag(p.middle("b3"), p.onCord(1) + QPointF(2, 0), Qt::ShiftModifier);
        QCOMPARE(p.cords(), "b1:0>b2:0 b1:0>b3:0 b3:0>b2:1");
        p.key("Ctrl+K");
        QCOMPARE(p.cords(), "b1:0>b2:0");
    }

    void triggerizesInOrder() {
        Patcher p(fanOfThree + "#X connect 0 0 2 0; #X connect 0 0 1 0; #X connect 0 0 3 0;");
        p.select({"b1"});
        p.key("Ctrl+T");
        QCOMPARE(p.cords(), "b5:2>b3:0 b5:1>b2:0 b5:0>b4:0 b1:0>b5:0");
        p.key("Ctrl+T");
        QCOMPARE(p.patch().boxes[4].text, "t a a a a");
        QCOMPARE(p.cords(), "b5:3>b3:0 b5:2>b2:0 b5:1>b4:0 b1:0>b5:0");
        p.key("Ctrl+T");
        QCOMPARE(p.patch().boxes[4].text, "t a a a");
        p.drag(p.outlet("b5", 2), p.inlet("b4", 1));
        p.key("Ctrl+T");
        QCOMPARE(p.cords(), "b5:3>b3:0 b5:1>b2:0 b5:0>b4:0 b1:0>b5:0 b5:2>b4:1");
    }

    void triggerizesACord() {
        Patcher p("#X obj 100 50 f; #X obj 100 200 osc~; #X obj 100 350 dac~; #X connect 0 0 1 0; #X connect 1 0 2 0;");
        p.click(p.onCord(0));
        p.key("Ctrl+T");
        p.type("mtof");
        p.key("Return");
        p.click(p.onCord(1));
        p.key("Ctrl+T");
        p.key("Return");
        QCOMPARE(p.cords(), "b1:0>b4:0 b2:0>b5:0 b4:0>b2:0 b5:0>b3:0");
        QCOMPARE(p.patch().boxes[3].text, "mtof");
        QVERIFY(p.scene().wires().back().isSignal);
        QCOMPARE(p.history().count(), 2);
    }

    void arranges() {
        Patcher p("#X obj 50 52 f; #X obj 120 47 f; #X obj 350 50 f; #X obj 54 150 f;");
        p.key("Ctrl+Shift+R");
        QCOMPARE(p.patch().boxes[1].at, (Point{120, 50}));
        QCOMPARE(p.patch().boxes[3].at, (Point{50, 150}));
        p.select({"b1", "b2", "b3"});
        p.key("Alt+Shift+X");
        QCOMPARE(p.patch().boxes[1].at, (Point{200, 50}));
        p.select({"b3", "b4"});
        p.key("Alt+Shift+Down");
        QCOMPARE(p.patch().boxes[2].at, (Point{350, 150}));
    }

    void copiesAndPastes() {
        Patcher p(twoByThree + "#X connect 0 1 1 1;");
        p.key("Ctrl+A");
        p.key("Ctrl+C");
        QVERIFY(QApplication::clipboard()->text().contains("cordage-patch"));
        p.key("Ctrl+V");
        p.key("Ctrl+D");
        QCOMPARE(p.cords(), "b1:1>b2:1 b3:1>b4:1 b5:1>b6:1");
        QCOMPARE(p.patch().boxes[4].at, (Point{120, 70}));
        p.key("Ctrl+A");
        p.key("Ctrl+X");

        QApplication::clipboard()->setText("#X obj 30 30 metro 5;\n#X msg 30 90 1 \\, 2;\n#X connect 0 0 1 0;");
        p.key("Ctrl+V");
        QCOMPARE(p.texts(), "metro 5|1, 2");
        QApplication::clipboard()->setText("#X obj 0 0 delay 7;");
        p.key("Ctrl+Alt+V");
        QCOMPARE(p.texts(), "delay 7|1, 2");
        QCOMPARE(p.cords(), "b1:0>b2:0");

        const QSignalSpy notices(p.view.get(), &CanvasView::notice);
        QApplication::clipboard()->setText("{\"boxes\": [");
        p.key("Ctrl+V");
        QCOMPARE(notices.size(), 1);
        QCOMPARE(p.texts(), "delay 7|1, 2");
    }

    void foldsIntoASubpatchAndBack() {
        Patcher p(
            "#X obj 100 50 f; #X obj 100 120 osc~; #X obj 100 190 *~; #X obj 100 260 dac~; #X obj 250 120 line~;"
            "#X connect 0 0 1 0; #X connect 1 0 2 0; #X connect 4 0 2 1; #X connect 2 0 3 0; #X connect 2 0 3 1;");
        p.select({"b2", "b3"});
        p.key("Ctrl+Alt+S");
        p.type("voice");
        p.key("Return");
        QCOMPARE(p.texts(), "f|dac~|line~|pd voice");
        QCOMPARE(p.cords(), "b1:0>b6:0 b5:0>b6:1 b6:0>b4:0 b6:0>b4:1");
        QCOMPARE(Patcher::textsOf(*p.patch().boxes[3].patch), "osc~|*~|inlet|inlet~|outlet~");
        p.key("Ctrl+Alt+U");
        QCOMPARE(p.texts(), "f|dac~|line~|osc~|*~");
        QCOMPARE(p.cords(), "b1:0>b7:0 b5:0>b8:1 b7:0>b8:0 b8:0>b4:0 b8:0>b4:1");
    }

    void foldsIntoAnAbstractionAndBack() {
        const QTemporaryDir folder;
        Patcher p("#X obj 100 50 r \\$0-pitch; #X obj 100 120 print; #X connect 0 0 1 0;");
        test::saveNow(p.workspace, p.document(), folder.filePath("main.json"));
        p.select({"b1"});
        canvas::moveToAbstraction(p.bench(), folder.filePath("part.json"));
        p.settle();
        p.settle();
        QCOMPARE(p.texts(), "print|part $0");
        QCOMPARE(p.item("b3").info->outlets.size(), 1U);
        QCOMPARE(Patcher::textsOf(loadPatch(folder.filePath("part.json").toStdString()).patch), "r $1-pitch|outlet");
        p.key("Ctrl+Alt+U");
        QCOMPARE(p.texts(), "print|r $0-pitch");
        QCOMPARE(p.cords(), "b4:0>b2:0");
    }

    void cordsFollowTheirInlets() {
        Patcher p("#X obj 50 50 t a a; #N canvas 0 0 450 300 sub 0; #X obj 50 50 inlet; #X obj 150 50 inlet;"
                  "#X restore 50 150 pd sub; #X connect 0 0 1 0; #X connect 0 1 1 1;");
        const QSignalSpy opened(p.view.get(), &CanvasView::openRequested);
        p.doubleClick(p.middle("b2"));
        QCOMPARE(opened.size(), 1);
        p.show(p.model().addressInside("b2"));
        p.drag(p.middle("b1"), p.middle("b1") + QPointF(250, 0));
        QCOMPARE(Patcher::cordsOf(p.document().patch()), "b1:0>b2:1 b1:1>b2:0");
        p.select({"b2"});
        p.key("Del");
        QCOMPARE(Patcher::cordsOf(p.document().patch()), "b1:0>b2:0");
        QCOMPARE(p.history().count(), 2);
        p.history().setIndex(0);
        QCOMPARE(Patcher::cordsOf(p.document().patch()), "b1:0>b2:0 b1:1>b2:1");
    }

    void everyCommandHasAKeyOfItsOwn() {
        QSet<QKeySequence> seen;
        for (const CanvasView::Command& command : CanvasView::commands()) {
            QVERIFY(!command.keys.isEmpty());
            for (const QKeySequence& keys : QKeySequence::listFromString(command.keys)) {
                QVERIFY2(keys[0].key() != Qt::Key_unknown && !seen.contains(keys), qPrintable(command.id));
                seen.insert(keys);
            }
        }
    }
};

QTEST_MAIN(CanvasEditingTest)
#include "CanvasEditingTest.moc"
