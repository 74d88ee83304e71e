#include "core/engine/canvas/Canvas.h"
#include "core/patch/PatchFile.h"
#include "core/patch/TextFile.h"
#include "tests/support/Rig.h"

#include <QTemporaryDir>
#include <QTest>

using namespace cordage;
using test::Rig;

namespace {

void type(Rig& rig, int box, std::string_view text) {
    const Atom whole{Symbol(text)};
    rig.object(box).gesture({Symbol("replace-text"), {&whole, 1}});
}

std::string shown(Rig& rig, int box) {
    rig.object(box).gesture({Symbol("click"), {}});
    return std::string(rig.object(box).view().fields()["text"].text());
}

int define(Rig& rig, std::string_view text) {
    const int box = rig.add("text define -k t");
    type(rig, box, text);
    return box;
}

} // namespace

class TextFamilyTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void linesAndFieldsAreRead() {
        Rig rig;
        define(rig, "a b; 1 2 3, x");
        const int get = rig.watch("text get t");
        QCOMPARE(rig.send(get, 0, "0"), "1: 0; 0: list a b");
        QCOMPARE(rig.send(get, 0, "1"), "1: 1; 0: 1 2 3");
        QCOMPARE(rig.send(get, 0, "2"), "1: 0; 0: symbol x");
        QCOMPARE(rig.send(get, 0, "3"), "1: 2; 0: bang");
        QCOMPARE(rig.send(get, 0, "1 1 2"), "0: 2 3");
        QCOMPARE(rig.send(get, 0, "0"), "");
        QCOMPARE(rig.errors().size(), 1U);
        const int size = rig.watch("text size t");
        QCOMPARE(rig.send(size, 0, "bang"), "0: 3");
        QCOMPARE(rig.send(size, 0, "7"), "0: -1");
    }

    void linesAreChanged() {
        Rig rig;
        const int text = define(rig, "a b; 1 2 3, x");
        rig.send(rig.add("text set t 9"), 0, "4 5");
        rig.send(rig.add("text set t 1"), 0, "list q");
        rig.send(rig.add("text set t 0 1"), 0, "8 8 8");
        QCOMPARE(shown(rig, text), "a 8;\nq, x;\n4 5;\n");
        rig.send(rig.add("text insert t 1"), 0, "6");
        const int remove = rig.add("text delete t");
        rig.send(remove, 0, "2");
        QCOMPARE(shown(rig, text), "a 8;\n6;\nx;\n4 5;\n");
        QCOMPARE(rig.send(rig.watch("text get t"), 0, "3"), "1: 0; 0: 4 5");
        rig.send(remove, 0, "-1");
        QCOMPARE(shown(rig, text), "");
    }

    void sortingPutsNumbersFirst() {
        Rig rig;
        const int text = define(rig, "b, a;; 2; B; 1 2, 1");
        rig.sendTo("t", "sort");
        QCOMPARE(shown(rig, text), ";\n1;\n1 2, 2;\nB;\na;\nb,");
    }

    void textSurvivesListsFilesAndSaving() {
        const QTemporaryDir folder;
        Rig rig({}, folder.path().toStdString());
        const std::string awkward = "r $1 a$2 \\$1;\n\\; a\\ b, 0.1234567891;\n";
        const int text = define(rig, awkward);
        const int copy = rig.add("text define copy");
        rig.send(rig.chain({"text tolist t", "text fromlist copy"}), 0, "bang");
        QCOMPARE(shown(rig, copy), awkward);
        rig.send(text, 0, "write t.txt");
        rig.send(copy, 0, "clear");
        rig.send(copy, 0, "read t.txt");
        rig.send(copy, 0, "read missing.txt");
        QCOMPARE(rig.errors().size(), 1U);
        QCOMPARE(shown(rig, copy), awkward);

        const std::string saved = formatPatch(rig.canvas().document(true), PatchFormat::Pd);
        const Patch reloaded = parsePatch(saved, PatchFormat::Pd, "").patch;
        Rig again;
        again.canvas().apply({edit::InsertBox{reloaded.boxes[0]}});
        QCOMPARE(shown(again, 0), awkward);
    }

    void editingIsAnnounced() {
        Rig rig;
        type(rig, rig.watch("text define"), "1;");
        QCOMPARE(rig.heard(), "1: updated");
    }

    void searchFindsTheClosestLine() {
        Rig rig;
        define(rig, "1 2; 3 4; 3 9; 5;");
        const int exact = rig.watch("text search t");
        QCOMPARE(rig.send(exact, 0, "3"), "0: 1");
        QCOMPARE(rig.send(exact, 0, "3 9"), "0: 2");
        QCOMPARE(rig.send(exact, 0, "5 1"), "0: -1");
        rig.send(exact, 0, "range 2 1");
        QCOMPARE(rig.send(exact, 0, "3"), "0: 2");
        const int near = rig.watch("text search t near 0 > 1");
        QCOMPARE(rig.send(near, 0, "4 5"), "0: 2");
        QCOMPARE(rig.send(near, 0, "0 2"), "0: 1");
        QCOMPARE(rig.send(rig.watch("text search t near 0"), 0, "2.6 8"), "0: 2");
        QCOMPARE(rig.send(rig.watch("text search t < 0"), 0, "1e20"), "0: 3");
    }

    void sequenceStopsAtWaits() {
        Rig rig;
        define(rig, "r $1, 2 3; 10 s a; 5 6 r;");
        const int sequence = rig.watch("text sequence t -w 1");
        QCOMPARE(rig.send(sequence, 0, "bang"), "2: bang");
        rig.send(sequence, 0, "line 0");
        QCOMPARE(rig.send(sequence, 0, "7"), "0: list r 7; 0: list r 2 3; 1: 10");
        QCOMPARE(rig.send(sequence, 0, "step"), "0: list s a");
        QCOMPARE(rig.send(sequence, 0, "bang"), "1: 5");
        QCOMPARE(rig.send(sequence, 0, "bang"), "0: 6 r; 2: bang");
    }

    void sequencePlaysInTempo() {
        Rig rig;
        define(rig, "r 1; 2 r 2; 0 r 3; 5 6 r;");
        rig.watch("receive r");
        const int sequence = rig.watch("text sequence t -g -t 50 msec");
        rig.send(sequence, 0, "line 0");
        QCOMPARE(rig.send(sequence, 0, "auto"), "0: 1");
        QCOMPARE(rig.wait(95), "");
        QCOMPARE(rig.wait(10), "0: 2; 0: 3; 0: 5 6");
    }

    void bangSkipsAheadInAPlayingSequence() {
        Rig rig;
        define(rig, "r 1; 150 r 2; 150 r 3; 150 r 4;");
        rig.watch("receive r");
        const int sequence = rig.watch("text sequence t -g");
        rig.send(sequence, 0, "line 0");
        rig.send(sequence, 0, "auto");
        rig.wait(100);
        QCOMPARE(rig.send(sequence, 0, "bang"), "0: 2");
        QCOMPARE(rig.wait(60), "0: 3");
    }

    void qlistStepsAndPlays() {
        Rig rig;
        rig.watch("receive r");
        const int qlist = rig.watch("qlist");
        type(rig, qlist, "r 1, 2; 100 20 r a b; nobody 1; 100;");
        rig.send(qlist, 0, "rewind");
        QCOMPARE(rig.send(qlist, 0, "next 1"), "0: 100 20");
        QCOMPARE(rig.send(qlist, 0, "bang"), "0: 1; 0: 2");
        QCOMPARE(rig.wait(50), "");
        rig.send(qlist, 0, "tempo 2");
        QCOMPARE(rig.wait(20), "");
        QCOMPARE(rig.wait(10), "0: a b");
        QCOMPARE(rig.errors().size(), 1U);
        QCOMPARE(rig.wait(50), "1: bang");
    }

    void qlistMayBeClearedByItsOwnMessage() {
        Rig rig;
        const int qlist = rig.chain({"receive self", "qlist"}) + 1;
        rig.watch("receive r");
        type(rig, qlist, "r 1; self clear; r 2;");
        QCOMPARE(rig.send(qlist, 0, "bang"), "0: 1");
    }

    void textfileStepsThroughRows() {
        const QTemporaryDir folder;
        Rig rig({}, folder.path().toStdString());
        writeTextFile(folder.filePath("rows.txt").toStdString(), "a b\r\n\r\n1 2\r\n");
        const int file = rig.watch("textfile");
        rig.send(file, 0, "read rows.txt cr");
        rig.send(file, 0, "rewind");
        for (const char* expected : {"0: a b", "0: 1 2", "1: bang"})
            QCOMPARE(rig.send(file, 0, "bang"), expected);
        rig.send(file, 0, "set 3");
        rig.send(file, 0, "add2 x");
        rig.send(file, 0, "add y");
        rig.send(file, 0, "write rows.txt cr");
        QCOMPARE(readTextFile(folder.filePath("rows.txt").toStdString()), "3\nx y\n");
    }
};

QTEST_GUILESS_MAIN(TextFamilyTest)
#include "TextFamilyTest.moc"
