#include "core/patch/pd/PdRecord.h"
#include "core/protocol/views/ArrayView.h"
#include "core/protocol/views/PoleZeroView.h"
#include "gui/canvas/Picture.h"
#include "gui/canvas/Tips.h"
#include "gui/canvas/painting/Minimap.h"
#include "gui/canvas/painting/Probes.h"
#include "gui/model/Probe.h"
#include "tests/gui/Patcher.h"

#include <QAccessible>
#include <QPainter>
#include <QScrollBar>
#include <QSignalSpy>

using namespace cordage;
using test::Patcher;

namespace {

/// The records make b1, which is connected to a list box that shows what it sends.
struct Player : Patcher {
    explicit Player(const std::string& records)
        : Patcher(records + "#X listbox 50 500 30 0 0 0 - - - 0; #X connect 0 0 1 0;") {
        view->setMode(CanvasMode::Run);
    }
    QString heard() const { return item("b2").face->value(); }
};

std::vector<float> samplesOf(CanvasModel& graph) {
    return *ArrayView::from(graph.view("b1")).values;
}

} // namespace

class CanvasPlayingTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void clicks_data() {
        QTest::addColumn<QString>("record");
        QTest::addColumn<QPointF>("at");
        QTest::addColumn<QString>("heard");
        QTest::newRow("message") << "#X msg 50 50 4 5;" << QPointF(60, 60) << "4 5";
        QTest::newRow("toggle") << "#X obj 50 50 tgl;" << QPointF(60, 60) << "1";
        QTest::newRow("radio") << "#X obj 50 50 hradio;" << QPointF(50 + 21 * 3.5, 60) << "3";
        QTest::newRow("upright radio") << "#X obj 50 50 vradio;" << QPointF(60, 50 + 21 * 5.5) << "5";
    }
    void clicks() {
        QFETCH(QString, record);
        QFETCH(QPointF, at);
        Player p(record.toStdString());
        p.click(at);
        QTEST(p.heard(), "heard");
    }

    void polesAndZerosAreDragged() {
        Patcher p("#X obj 50 50 polezero~ poles 0 0.5;");
        p.view->setMode(CanvasMode::Run);
        const auto design = [&] { return PoleZeroView::from(p.model().view("b1")).design; };
        // The plane is 174 pixels high, and 2.5 units.
        const auto at = [](double real, double imaginary) {
            return QPointF(140, 140) + QPointF(real, -imaginary) * 69.6;
        };
        using Roots = std::vector<dsp::Root>;
        p.drag(at(0, -0.5), at(0.5, -0.25));
        QCOMPARE(design().poles, (Roots{{0.5, -0.25}}));
        p.click(at(-1.01, 0.01), Qt::AltModifier);
        QCOMPARE(design().zeros, Roots{-1});
        p.click(at(0.5, 0.25), Qt::AltModifier);
        QCOMPARE(design().poles, Roots{});
        QCOMPARE(p.history().count(), 3);

        Box retyped = p.patch().boxes.front();
        retyped.text = "polezero~ zeros 1 0";
        p.model().edit({edit::ReplaceBox{retyped}}, "Type");
        p.settle();
        QCOMPARE(design().zeros, Roots{1});
        p.history().setIndex(0);
        p.settle();
        QCOMPARE(design().poles, (Roots{{0, 0.5}}));
        QCOMPARE(design().zeros, Roots{});
    }

    void controlPlaysInEditMode() {
        Player p("#X msg 50 50 7;");
        p.view->setMode(CanvasMode::Edit);
        p.click(p.middle("b1"));
        QCOMPARE(p.heard(), "");
        p.click(p.middle("b1"), Qt::ControlModifier);
        QCOMPARE(p.heard(), "7");
    }

    void aSliderFollowsThePointer() {
        Player p("#X obj 50 50 hsl 106 20 0 1 0 0 empty empty empty 0 0 0 12 #fcfcfc #000000 #000000 0 1;");
        p.drag({60, 60}, {85, 60});
        QCOMPARE(p.heard(), "0.25");
        p.drag({60, 60}, {110, 60}, Qt::ShiftModifier);
        QCOMPARE(p.heard(), "0.255");
        p.drag({60, 60}, {800, 60});
        QCOMPARE(p.heard(), "1");
    }

    void aNumberIsDraggedAndTyped() {
        Player p("#X floatatom 50 50 5 0 20 0 - - - 0;");
        p.drag({60, 60}, {60, 48});
        QCOMPARE(p.heard(), "12");
        p.drag({60, 60}, {60, 90}, Qt::ShiftModifier);
        QCOMPARE(p.heard(), "11.7");
        p.drag({60, 60}, {60, 0});
        QCOMPARE(p.heard(), "20");
        p.type("-3.5");
        p.key("Return");
        QCOMPARE(p.heard(), "-3.5");
        p.click({60, 60}, Qt::ControlModifier);
        QCOMPARE(p.heard(), "0");
        p.click({60, 60}, Qt::ControlModifier);
        p.doubleClick({60, 60});
        p.key("End");
        p.type("1");
        p.key("Return");
        QCOMPARE(p.heard(), "-3.51");
    }

    void theKeyboardAloneSetsAValue() {
        Player p("#X obj 50 50 hsl;");
        p.view->setMode(CanvasMode::Edit);
        p.key("Tab");
        p.key("Ctrl+Shift+Return");
        p.type("64");
        p.key("Return");
        QCOMPARE(p.heard(), "64");
        p.key("Tab");
        QCOMPARE(p.view->selectedBoxes(), std::vector<BoxId>{"b2"});
    }

    void oneElementOfAListIsDragged() {
        Player p("#X listbox 50 50 20 0 0 0 - - - 0;");
        p.click({60, 60});
        p.type("10 a 30");
        p.key("Return");
        p.drag({55 + 7 * 5.5, 60}, {55 + 7 * 5.5, 56});
        QCOMPARE(p.heard(), "10 a 34");
    }

    void aKnobAndAKeyboardPlay() {
        Player p("#X obj 50 50 f;");
        const auto become = [&](const char* text) {
            Box box = boxFromText(text, {50, 50});
            box.id = "b1";
            p.model().edit({edit::ReplaceBox{box}}, "Typing");
            p.settle();
        };
        become("knob");
        p.drag({70, 70}, {70, 30});
        QCOMPARE(p.heard(), "0.25");

        become("keyboard");
        p.press({50 + 16 * 1.5, 50 + 48});
        p.settle();
        QCOMPARE(p.heard(), "50 102");
        p.pull({50 + 16 * 2, 60});
        p.settle();
        QCOMPARE(p.item("b1").face->value(), "51");
        p.release({0, 0});
        QCOMPARE(p.heard(), "51 0");
    }

    void graphsOnParentNest() {
        Player p(
            "#N canvas 0 0 450 300 outer 0; #N canvas 0 0 450 300 inner 0; #X obj 110 130 tgl; #X obj 10 200 outlet;"
            "#X obj 0 0 tgl; #X connect 0 0 1 0; #X coords 0 -1 1 1 60 60 1 100 100; #X restore 30 40 pd inner;"
            "#X obj 10 200 outlet; #X connect 0 0 1 0; #X coords 0 -1 1 1 120 120 1 20 10; #X restore 200 200 pd "
            "outer;");
        p.settle();
        QCOMPARE(p.item("b1").bounds, QRectF(200, 200, 120, 120));
        QVERIFY(p.scene().playableAt({115, 135}) == nullptr);
        p.click({200 + 10 + 10 + 5, 200 + 30 + 30 + 5});
        QCOMPARE(p.heard(), "1");
    }

    void anArrayIsDrawnInAndSurvivesDeletion() {
        Patcher p("#N canvas 0 0 450 300 (subpatch) 0; #X array a 5 float 3; #X coords 0 1 5 -1 100 100 1 0 0;"
                  "#X restore 100 100 graph;");
        const auto graph = p.workspace.canvas(p.model().addressInside("b1"));
        p.view->setMode(CanvasMode::Run);
        p.drag({110, 125}, {190, 175});
        const std::vector<float> line{0.5F, 0.25F, 0, -0.25F, -0.5F};
        QCOMPARE(samplesOf(*graph), line);
        QVERIFY(p.document().isModified());

        p.key("Ctrl+A");
        p.key("Del");
        p.history().undo();
        p.settle();
        QCOMPARE(samplesOf(*graph), line);
        p.history().undo();
        p.settle();
        QCOMPARE(samplesOf(*graph), std::vector<float>(5));
        QVERIFY(!p.document().isModified());
        p.history().redo();
        p.settle();
        QCOMPARE(samplesOf(*graph), line);
    }

    void drawingThatIsNotSavedCanStillBeUndone() {
        Patcher p("#N canvas 0 0 450 300 (subpatch) 0; #X array a 5 float 2; #X coords 0 1 5 -1 100 100 1 0 0;"
                  "#X restore 100 100 graph;");
        const auto graph = p.workspace.canvas(p.model().addressInside("b1"));
        p.workspace.sendText("a const 1");
        p.view->setMode(CanvasMode::Run);
        p.drag({130, 125}, {150, 125});
        QCOMPARE(samplesOf(*graph), std::vector<float>({1, 0.5, 0.5, 1, 1}));
        QVERIFY(!p.document().isModified());
        p.history().undo();
        p.settle();
        QCOMPARE(samplesOf(*graph), std::vector<float>(5, 1));
    }

    void scrollBarsShowWhileSomethingIsOutOfSight() {
        Patcher p("#X obj 50 50 f; #X obj 50 2000 f;");
        const auto bars = p.view->findChildren<QScrollBar*>(Qt::FindDirectChildrenOnly);
        QTRY_VERIFY(bars[1]->isVisible());
        QVERIFY(!bars[0]->isVisible());
        bars[1]->triggerAction(QScrollBar::SliderToMaximum);
        QVERIFY(p.bench().visibleArea().contains(p.item("b2").bounds));
        p.bench().zoomToFit();
        QVERIFY(!bars[1]->isVisible());
    }

    void aScalarIsDraggedAndMoved() {
        Patcher p("#N canvas 0 0 450 300 shape 0; #X obj 10 10 struct bar float x float y float w;"
                  "#X obj 10 50 filledpolygon 900 0 1 0 0 w 0 w 20 0 20; #X restore 400 20 pd shape; #X scalar bar 100 "
                  "100 50 \\;;");
        QCOMPARE(p.middle("b2"), QPointF(125, 110));
        p.drag({125, 110}, {125, 210});
        QCOMPARE(p.middle("b2"), QPointF(125, 210));
        p.view->setMode(CanvasMode::Run);
        p.drag({150, 200}, {190, 200});
        QCOMPARE(p.middle("b2"), QPointF(145, 210));
        for (const auto& [step, middle] : {std::pair(1, QPointF(125, 210)), {0, {125, 110}}, {2, {145, 210}}}) {
            p.history().setIndex(step);
            p.settle();
            QCOMPARE(p.middle("b2"), middle);
        }
    }

    void aClickOpensASubpatch() {
        Patcher p("#N canvas 0 0 450 300 sub 0; #X restore 50 150 pd sub;");
        const QSignalSpy opened(p.view.get(), &CanvasView::openRequested);
        p.view->setMode(CanvasMode::Run);
        p.click(p.middle("b1"));
        QCOMPARE(opened.size(), 1);
    }

    void keysReachThePatch() {
        Player number("#X obj 50 50 key;");
        number.type(";");
        number.settle();
        QCOMPARE(number.heard(), "59");
        Patcher name("#X obj 50 50 keyname; #X symbolatom 50 100 10 0 0 0 - - - 0; #X connect 0 1 1 0;");
        name.key("Left");
        QCOMPARE(name.item("b2").face->value(), "Left");
    }

    void boxesFromPdHavePdsSizes() {
        Patcher p;
        const std::string file = "#N canvas 0 0 450 300 10; #X obj 0 0 metro 100; #X obj 0 30 f; #X msg 0 60 \\; a b;"
                                 "#X text 0 100 aaa bbb cccccccccc, f 8; #X floatatom 0 200 5 0 0 0 - - - 0;";
        p.show(test::createNow(p.workspace, parsePatch(file, PatchFormat::Pd, "test").patch)->root());
        QCOMPARE(p.item("b1").bounds.size(), QSizeF(9 * 6 + 4, 13 + 5));
        QCOMPARE(p.item("b2").bounds.size(), QSizeF(3 * 6 + 4, 13 + 5));
        QCOMPARE(p.item("b3").bounds.height(), 2 * 13 + 5);
        QCOMPARE(p.item("b4").bounds.size(), QSizeF(8 * 6 + 4, 3 * 13 + 5));
        QCOMPARE(p.item("b5").bounds.size(), QSizeF(5 * 6 + 2, 13 + 4));
    }

    void everyInkCanBeMadeReadable() {
        for (const Theme& theme : {Theme::light(), Theme::dark()}) {
            for (const QColor& ink : {theme.text, theme.quietText, theme.comment, theme.accent, theme.error})
                QVERIFY(contrast(ink, theme.canvas) >= 4.5);
            for (QRgb colour = 0; colour < 0x1000000; colour += 0x30507)
                QVERIFY(contrast(readable(colour, theme.canvas), theme.canvas) >= 4.5);
        }
        QCOMPARE(contrast(Qt::black, Qt::white), 21.0);
    }

    void portsHaveTips() {
        Patcher p("#N canvas 0 0 450 300 sub 0; #X obj 10 10 inlet cutoff in Hz; #X restore 50 150 pd sub; #X obj 200 "
                  "50 nonesuch;");
        const auto tipAt = [&](QPointF at) {
            return canvas::tipFor(p.scene(), canvas::hitTest(p.scene(), at, {}), true);
        };
        QCOMPARE(tipAt(p.inlet("b1")).title, "cutoff in Hz");
        QVERIFY(tipAt(p.middle("b2")).isFault);
        QVERIFY(tipAt(p.middle("b2")).text.contains("nonesuch"));
    }

    void aProbeShowsMessagesForAsLongAsItIsPinned() {
        Player p("#X msg 50 50 4 5;");
        const patching::Ends cord{{"b1", 0}, {"b2", 0}};
        p.hover(p.onCord(0));
        QTRY_VERIFY(p.bench().probes().reading(cord) != nullptr);
        p.hover({700, 100});
        QVERIFY(p.bench().probes().reading(cord) == nullptr);

        p.view->setMode(CanvasMode::Edit);
        p.doubleClick(p.onCord(0));
        p.key("Ctrl+Alt+B");
        QVERIFY(p.model().hasBreakpoint({cord.from, cord.to}));
        p.key("Ctrl+Alt+B");
        p.click(p.middle("b1"), Qt::ControlModifier);
        QCOMPARE(p.bench().probes().reading(cord)->messages, std::vector<std::string>{"4 5"});
    }

    void zoomsAboutThePointerAndSteersByTheMap() {
        Patcher p("#X obj 300 200 f; #X obj 3000 2000 f;");
        const QPointF pointer(310, 210);
        QWheelEvent wheel(pointer, {}, {}, {0, 360}, Qt::NoButton, Qt::ControlModifier, Qt::NoScrollPhase, false);
        QApplication::sendEvent(p.view.get(), &wheel);
        QVERIFY(p.view->zoom() > 1.2);
        QCOMPARE(p.bench().viewport().toCanvas(pointer), pointer);

        const QPointF onMap = canvas::Minimap(p.bench()).projection().toWidget(p.middle("b2"));
        p.click(p.bench().viewport().toCanvas(onMap));
        QVERIFY(p.bench().visibleArea().contains(p.middle("b2")));
    }

    void thePresentationHasALayoutOfItsOwn() {
        Player p("#X obj 50 50 tgl;");
        p.view->select({"b1"});
        p.key("Ctrl+Alt+P");
        p.view->setMode(CanvasMode::Present);
        QVERIFY(!p.item("b2").isShown);
        p.press(p.middle("b1"), Qt::ControlModifier);
        p.pull(p.middle("b1") + QPointF(30, 0));
        p.release({});
        p.click({90, 60});
        QCOMPARE(p.heard(), "1");
        p.view->setMode(CanvasMode::Run);
        QCOMPARE(p.item("b1").bounds.topLeft(), QPointF(50, 50));
    }

    void screenReadersSeeBoxesAndCords() {
        Player p("#X obj 50 50 tgl;");
        QAccessibleInterface* canvas = QAccessible::queryAccessibleInterface(p.view.get());
        QAccessibleInterface* toggle = canvas->child(0);
        QCOMPARE(toggle->role(), QAccessible::CheckBox);
        QCOMPARE(canvas->child(2)->text(QAccessible::Name), "message cord from outlet 1 of toggle to inlet 1 of list");
        QCOMPARE(canvas->indexOfChild(canvas->child(2)), 2);
        toggle->actionInterface()->doAction(QAccessibleActionInterface::pressAction());
        p.settle();
        QVERIFY(toggle->state().checked);
        p.view->setMode(CanvasMode::Edit);
        p.key("Tab");
        QCOMPARE(canvas->focusChild(), toggle);
        p.key("Del");
        QVERIFY(!toggle->isValid());
    }

    void aPictureTellsSignalCordsFromOthers() {
        Patcher p("#X obj 0 0 f; #X obj 0 100 osc~; #X obj 0 200 dac~; #X connect 0 0 1 0; #X connect 1 0 2 0;");
        const Picture picture(p.workspace.canvas(p.model().address()));
        QImage image(picture.size().toSize(), QImage::Format_RGB32);
        QPainter painter(&image);
        picture.paint(painter, Theme::dark());
        const QPointF margin = (QPointF(image.width(), image.height()) - p.scene().extent().center() * 2) / 2;
        QCOMPARE(image.pixel((p.onCord(0) + margin - QPointF(0.5, 0)).toPoint()), Theme::dark().controlCord.rgb());
        QCOMPARE(image.pixel((p.onCord(1) + margin - QPointF(0.5, 0)).toPoint()), Theme::dark().signalCord.rgb());
    }
};

QTEST_MAIN(CanvasPlayingTest)
#include "CanvasPlayingTest.moc"
