#include "core/engine/canvas/Canvas.h"
#include "core/message/Text.h"
#include "core/patch/PatchFile.h"
#include "core/patch/TextFile.h"
#include "core/protocol/views/ScalarView.h"
#include "tests/support/Rig.h"

#include <QTemporaryDir>
#include <QTest>

using namespace cordage;

namespace {

/// A patch with the template `note`, and a subpatch `data` to hold its scalars.
class Score : public test::Rig {
public:
    explicit Score(const std::string& folder = ".") : Rig({}, folder) {
        sendTo("pd-rig.json", "obj 0 0 pd data");
        sendTo("pd-rig.json", "obj 0 0 pd points");
        sendTo("pd-points", "obj 0 0 struct point float y");
        definition = add("struct note float x float y symbol name array points point text words");
        pointer = add("pointer");
    }

    /// Watches a box, and feeds one of its inlets from the pointer.
    int attach(std::string_view text, int inlet = 0) {
        const int box = watch(text);
        connect(pointer, 0, box, inlet);
        return box;
    }
    std::string move(std::string_view message) { return send(pointer, 0, message); }
    std::string first() {
        move("traverse pd-data");
        return move("next");
    }

    Canvas& data() { return *object(0).canvases()[0]; }
    std::string saved(std::size_t index) { return data().document(true).boxes.at(index).text; }
    ScalarView view() { return ScalarView::from(data().objects()[0]->view()); }
    std::string gesture(std::string_view message) {
        data().objects()[0]->gesture(Message::from(parseAtoms(message)));
        return heard();
    }

    int definition = 0;
    int pointer = 0;
};

} // namespace

class DataStructureTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void appendInsertsAfterThePointer() {
        Score score;
        const int append = score.attach("append note x y", 2);
        score.move("traverse pd-data");
        score.move("bang");
        score.send(append, 0, "5 6");
        QCOMPARE(score.send(append, 0, "3 4"), "0: (pointer)");
        score.move("rewind");
        score.send(append, 0, "0.1 2");
        score.attach("get note x y name");
        QCOMPARE(score.first(), "2: symbol symbol; 1: 2; 0: 0.1");
        QCOMPARE(score.move("next"), "2: symbol symbol; 1: 6; 0: 5");
        QCOMPARE(score.move("next"), "2: symbol symbol; 1: 4; 0: 3");
        QCOMPARE(score.move("next"), "");
        QVERIFY(score.errors().empty());
        score.move("bang");
        QCOMPARE(score.errors().size(), 1U);
    }

    void everyKindOfFieldIsWritten() {
        Score score;
        score.sendTo("pd-data", "scalar note 1 2");
        const int name = score.attach("set -symbol note name", 1);
        const int size = score.attach("setsize - points", 1);
        const int points = score.attach("array set -s note points", 2);
        const int words = score.attach("text set -s note words", 3);
        const int element = score.attach("element note points", 1);
        const int height = score.add("set point y");
        score.connect(element, 0, height, 1);
        score.attach("getsize note points");
        QCOMPARE(score.first(), "0: 1");
        score.send(name, 0, "symbol cat");
        score.send(size, 0, "3");
        score.send(points, 0, "7 8");
        score.send(words, 0, "list a b");
        score.send(element, 0, "99");
        score.send(height, 0, "9");
        QCOMPARE(score.saved(0), "note 1 2 cat; 7; 8; 9;; a b \\;;");
        QVERIFY(score.errors().empty());

        score.send(size, 0, "2");
        score.send(height, 0, "0");
        QCOMPARE(score.errors().size(), 1U);
    }

    void pointersGoStaleWithTheirData() {
        Score score;
        score.sendTo("pd-data", "scalar note 1 2");
        const int late = score.watch("get note x y");
        score.connect(score.pointer, 0, late);
        const int clear = score.addMessage("; pd-data clear");
        score.connect(late, 1, clear);
        QCOMPARE(score.first(), "1: 2");
        score.sendTo("pd-data", "scalar note 3 4");
        QCOMPARE(score.move("bang"), "");
        score.move("traverse pd-data");
        score.canvas().apply({edit::RemoveBox{score.object(0).box().id}});
        score.send(score.pointer - 1, 0, "next");
        QCOMPARE(score.errors().size(), 3U);
    }

    void sortingKeepsPointersAndDeletingVoidsTheOthers() {
        Score score;
        for (const char* x : {"3", "1", "2", "4"})
            score.sendTo("pd-data", std::string("scalar note ") + x);
        score.attach("get note x");
        QCOMPARE(score.first(), "0: 3");
        score.sendTo("pd-data", "sort");
        QCOMPARE(score.move("next"), "0: 4");
        const int other = score.watch("pointer");
        score.send(other, 0, "traverse pd-data");
        score.send(other, 0, "nearest 4 0");
        QCOMPARE(score.first(), "0: 1");
        QCOMPARE(score.send(other, 0, "bang"), "0: (pointer)");
        QCOMPARE(score.move("delete"), "0: 2");
        QCOMPARE(score.send(other, 0, "bang"), "");
        QCOMPARE(score.move("nearest 3.2 0"), "0: 3");
        QCOMPARE(score.data().objects().size(), 3U);
    }

    void pointersAreRoutedAndShared() {
        Score score;
        score.sendTo("pd-data", "scalar point 5");
        const int one = score.add("vpointer shared");
        const int other = score.watch("vpointer shared note point");
        score.send(one, 0, "traverse pd-data");
        QCOMPARE(score.send(other, 0, "bang"), "2: (pointer)");
        QCOMPARE(score.send(other, 0, "next"), "1: (pointer)");
        score.send(one, 0, "set y 6");
        QCOMPARE(score.send(other, 0, "get y"), "1: 6");
        QCOMPARE(score.send(other, 0, "next"), "3: bang");
    }

    void scalarsFollowTheirTemplate() {
        Score score;
        score.sendTo("pd-data", "scalar note 1 2 cat");
        Box box = score.object(score.definition).box();
        box.text = "struct note symbol title float size float y float x";
        score.canvas().apply({edit::ReplaceBox{box}});
        QCOMPARE(score.saved(0), "note cat 0 2 1;");
    }

    void aTemplateCannotContainItself() {
        Score score;
        score.add("struct loop array inner loop");
        score.sendTo("pd-data", "scalar loop");
        score.attach("getsize loop inner");
        QCOMPARE(score.first(), "");
        QCOMPARE(score.errors().size(), 1U);
        QCOMPARE(score.saved(0), "loop;;");
    }

    void scalarsAreSavedWithTheirTemplates() {
        Score score;
        score.sendTo("pd-data", "scalar note 1 2 cat \\; 7 \\; 8 \\; \\; hello");
        score.send(score.add("scalar define -k point"), 0, "set point 5");
        for (const PatchFormat format : {PatchFormat::Pd, PatchFormat::Json}) {
            test::Rig again;
            const std::string text = formatPatch(score.canvas().document(true), format);
            const Patch saved = again.engine().open(parsePatch(text, format, "").patch, "a.pd").document(true);
            QVERIFY(again.errors().empty());
            QCOMPARE(saved.boxes[0].patch->boxes[0].text, "note 1 2 cat; 7; 8;; hello;");
            QCOMPARE(saved.boxes.back().properties["contents"].text(), "point 5;");
        }
    }

    void dataFilesAreMatchedByFieldName() {
        const QTemporaryDir folder;
        const std::string file = folder.filePath("d.txt").toStdString();
        Score score(folder.path().toStdString());
        writeTextFile(file, "data; template note; float y; float gone; array points point; float x;;"
                            "template point; float w; float y;;; note 2 9 1; 0 7; 0 8;;");
        score.sendTo("pd-data", "scalar point");
        score.sendTo("pd-data", "read d.txt");
        score.sendTo("pd-data", "write d.txt");
        QCOMPARE(readTextFile(file),
                 "data;\ntemplate note;\nfloat x;\nfloat y;\nsymbol name;\narray points point;\n"
                 "text words;\n;\ntemplate point;\nfloat y;\n;\n;\nnote 1 2 symbol;\n7;\n8;\n;\n;\n");
        writeTextFile(file, "data;; unknown 1;");
        score.sendTo("pd-data", "read d.txt");
        QCOMPARE(score.errors().size(), 1U);
        QCOMPARE(score.data().objects().size(), 1U);
    }

    void definitionsCanBeReachedByPointer() {
        test::Rig rig;
        const int array = rig.add("array define a 3");
        const int sum = rig.watch("array sum -s float-array z");
        rig.connect(array, 0, sum, 2);
        rig.send(array, 0, "const 2");
        rig.send(array, 0, "bang");
        QCOMPARE(rig.send(sum, 0, "bang"), "0: 6");
    }

    void shapesAreDrawnAndDragged() {
        Score score;
        score.watch("struct box float x float y float a");
        const int polygon = score.add("filledpolygon 900 0 2 0 0 a(0:10)(0:100)(1) 5");
        score.add("drawnumber a 0 -10 9 a=");
        score.sendTo("pd-data", "scalar box 10 20 3");
        const ScalarView view = score.view();
        QVERIFY(view.shapes[0].points == (std::vector<Point>{{10, 20}, {40, 25}}));
        QCOMPARE(view.shapes[0].fill, "#ff0000");
        QCOMPARE(view.shapes[1].text, "a=3");
        QCOMPARE(view.handles.size(), 2U);

        score.gesture("grab 0");
        QCOMPARE(score.gesture("drag 22 0 0"), "0: change (pointer)");
        QCOMPARE(score.saved(0), "box 10 20 5;");
        score.gesture("drag 500 0 0");
        score.gesture("grab 1");
        score.gesture("drag 0 0 2");
        QCOMPARE(score.gesture("displace 1 1"), "0: displace (pointer) 1 1");
        QCOMPARE(score.saved(0), "box 11 21 12;");

        const unsigned version = score.data().objects()[0]->viewVersion();
        score.send(polygon, 0, "0");
        QVERIFY(score.data().objects()[0]->viewVersion() != version);
        QCOMPARE(score.view().shapes.size(), 1U);
    }

    void plotsAreDrawnAcross() {
        Score score;
        score.add("plot points 0 1 5 0 10");
        score.sendTo("pd-points", "obj 0 0 drawpolygon 0 1 0 0 1 1");
        score.sendTo("pd-data", "scalar note 100 200 a \\; 0 \\; 7 \\; 7");
        const ScalarView view = score.view();
        QVERIFY(view.shapes[0].points == (std::vector<Point>{{105, 200}, {115, 207}, {125, 207}}));
        QVERIFY(view.shapes.at(3).points[1] == (Point{126, 208}));
        score.gesture("grab 0");
        score.gesture("drag 20 4 0");
        QCOMPARE(score.saved(0), "note 100 200 a; 0; 2; 4;;;");
        score.gesture("insert 1");
        score.gesture("remove 0");
        QCOMPARE(score.saved(0), "note 100 200 a; 2; 2; 4;;;");
    }
};

QTEST_GUILESS_MAIN(DataStructureTest)
#include "DataStructureTest.moc"
