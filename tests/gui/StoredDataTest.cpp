// Data that only the engine has, through every kind of edit. Each datum is a number from 7000 up, which a saved file
// holds nowhere else.

#include "core/engine/canvas/Reload.h"
#include "core/protocol/Addresses.h"
#include "gui/canvas/patching/Boxes.h"
#include "gui/model/Stroke.h"
#include "tests/gui/Desk.h"
#include "tests/gui/Patcher.h"

#include <QRegularExpression>
#include <random>
#include <set>

using namespace cordage;
using namespace cordage::test;

namespace {

using Marks = std::multiset<int>;

Marks marksIn(const Patch& patch) {
    static const QRegularExpression mark("[ \\[\"](7\\d\\d\\d)\\b");
    Marks marks;
    for (const auto& match : mark.globalMatch(QString::fromStdString(formatPatch(patch, PatchFormat::Json))))
        marks.insert(match.captured(1).toInt());
    return marks;
}

/// The folder's `keeper` saves the last number that it was sent, and says when it is asked to. `dial` is a panel.
struct Abstractions {
    Abstractions() {
        Patch keeper = sketch({"inlet", "f", "savestate", "print asked"}, "ab bc cb");
        keeper.cords[0].to.index = 1;
        keeper.cords[2].to.index = 1;
        keeper.cords.push_back({{"c", 1}, {"b", 0}});
        keeper.cords.push_back({{"c", 1}, {"d", 0}});
        savePatch(keeper, path("keeper.json"));
        Patch dial = sketch({"knob"});
        dial.properties.set("graphOnParent", true);
        savePatch(dial, path("dial.json"));
    }
    std::string path(const QString& name) const { return folder.filePath(name).toStdString(); }

    QTemporaryDir folder;
};

/// A patch with every kind of stored data, none of which was in it when it was loaded.
class Hoard : public Abstractions, public Patcher {
public:
    Hoard()
        : Patcher("#X obj 20 20 struct dot float v; #X obj 20 60 array define -k listed 4;"
                  "#X obj 20 100 text define -k score; #X obj 20 140 ifl~; #X obj 20 180 scalar define -k dot;"
                  "#X obj 20 220 " +
                  path("keeper") + "; #X obj 20 260 clone " + path("keeper") +
                  " 3;"
                  "#X obj 20 300 " +
                  path("dial") +
                  ";"
                  "#N canvas 0 0 450 300 seq 0; #N canvas 0 0 450 300 (subpatch) 0; #X array drawn 4 float 1;"
                  "#X array other 4 float 1; #X coords 0 1 4 -1 100 70 1; #X restore 20 20 graph;"
                  "#X obj 20 120 nbx 5 14 -1e+37 1e+37 0 1 empty level empty 0 -8 0 10 #ffffff #000000 #000000 0 256;"
                  "#X scalar dot 0 \\;; #X restore 400 20 pd seq;") {
        workspace.sendText("listed 0 7001 7002 7003 7004; drawn 0 7011 7012 7013 7014; score set 7020; level 7030");
        model().gesture("b4", {Symbol("replace-text"), Symbol("y = 7040;")});
        model().send("b5", 0, {Symbol("set"), Symbol("dot"), 7050});
        model().send("b6", 0, {7060});
        for (const int copy : {0, 1, 2})
            model().send("b7", 0, {copy, 7070 + copy});
        workspace.gesture(childOf(model().addressOf("b8"), "a"), {7080});
        workspace.gesture(childOf(model().addressOf("b9"), "b3"), {Symbol("restore"), Symbol("dot"), 7090});
        settle();
    }

    static Marks everything() {
        return {7001, 7002, 7003, 7004, 7011, 7012, 7013, 7014, 7020,
                7030, 7040, 7050, 7060, 7070, 7071, 7072, 7080, 7090};
    }
    Patch saved() { return stateOf(workspace, document()); }
    std::string file() { return formatPatch(saved(), PatchFormat::Json); }
    Marks marks() { return marksIn(saved()); }

    void retype(const BoxId& box, const std::string& text, Merge merge = Merge::No) {
        bench().perform(patching::retype(bench().situation(), *patch().find(box), text), "Type", merge);
        settle();
    }
    void reload(const QString& name) {
        onEngine(workspace, [file = path(name)](Engine& engine) { reloadCopies(engine, file, {}); });
        settle();
    }
    int timesAsked() {
        settle();
        int count = 0;
        for (const ConsoleLog::Entry& entry : workspace.console().entries())
            count += entry.line.text.starts_with("asked") ? static_cast<int>(entry.count) : 0;
        workspace.console().clear();
        return count;
    }
};

/// Edits the hoard at random, and knows from each edit alone which data it may cost.
class Rummager : public Hoard {
public:
    explicit Rummager(unsigned seed) : random_(seed) {}

    /// Returns the marks that the edit, if there was one, was meant to remove.
    Marks act() {
        const Box box = patch().boxes.empty() ? Box() : patch().boxes[below(patch().boxes.size())];
        switch (box.id.empty() ? 9 : below(12)) {
        case 0:
        case 1: return retypeSomehow(box);
        case 2:
            view->select({box.id, patch().boxes[below(patch().boxes.size())].id});
            key("Ctrl+Alt+S");
            view->finishTyping();
            break;
        case 3:
            if (box.patch && box.text != "graph") {
                view->select({box.id});
                key("Ctrl+Alt+U");
            }
            break;
        case 4: reload(below(2) == 0 ? "keeper.json" : "dial.json"); break;
        case 5: return below(3) == 0 ? remove(box) : Marks();
        case 6:
        case 7: history().undo(); break;
        case 8: history().redo(); break;
        default: box.patch ? show(model().addressInside(box.id)) : show(Address(document().root()));
        }
        return {};
    }

private:
    std::size_t below(std::size_t limit) { return random_() % limit; }
    Box present(const BoxId& box) { return *stateOf(workspace, document(), model().path(), box).find(box); }

    Marks remove(const Box& box) {
        Marks held = marksIn({{present(box.id)}, {}, {}});
        view->select({box.id});
        key("Del");
        return held;
    }

    Marks retypeSomehow(const Box& box) {
        const std::size_t size = 1 + below(5);
        const std::string stem = box.text.substr(0, box.text.rfind(' '));
        Marks lost;
        if (box.type == "array" || box.text.starts_with("array")) {
            const Property::Samples points = present(box.id).properties["samples"].samples();
            std::copy_if(points->begin() + static_cast<std::ptrdiff_t>(std::min(size, points->size())), points->end(),
                         std::inserter(lost, lost.end()), [](float point) { return point != 0; });
            if (box.type == "array")
                model().edit({edit::SetBoxProperty{box.id, "size", static_cast<double>(size)}}, "Resize");
            else
                retype(box.id, stem + ' ' + std::to_string(size));
        } else if (box.text.starts_with("clone")) {
            for (const int mark : marksIn({{present(box.id)}, {}, {}}))
                if (static_cast<std::size_t>(mark % 10) >= size)
                    lost.insert(mark);
            retype(box.id, stem + ' ' + std::to_string(size));
        } else if (box.text.starts_with("pd ") || box.text.starts_with("text")) {
            retype(box.id, stem + " name" + std::to_string(++names_));
        } else if (box.type == "object") {
            retype(box.id, "slip" + box.text + "x");
            retype(box.id, box.text, Merge::WithPrevious);
        }
        return lost;
    }

    std::mt19937 random_;
    int names_ = 0;
};

} // namespace

class StoredDataTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void noEditLosesData_data() {
        QTest::addColumn<unsigned>("seed");
        for (int seed = 1; seed <= std::max(6, qEnvironmentVariableIntValue("CORDAGE_SEEDS")); ++seed)
            QTest::addRow("%d", seed) << static_cast<unsigned>(seed);
    }
    void noEditLosesData() {
        QFETCH(unsigned, seed);
        Rummager hands(seed);
        QCOMPARE(hands.marks(), Hoard::everything());
        // The file at each place in the history.
        std::vector<std::string> files{hands.file()};
        for (int step = 0; step < 120; ++step) {
            Marks expected = hands.marks();
            const int before = hands.history().index();
            const QUndoCommand* redoable = hands.history().command(before);
            for (const int mark : hands.act())
                expected.erase(mark);
            hands.settle();
            if (hands.document().patch().canvas(hands.model().path()) == nullptr)
                hands.show(Address(hands.document().root()));

            const int index = hands.history().index();
            if (index > before && hands.history().command(before) != redoable) {
                QCOMPARE(hands.marks(), expected);
                files.resize(static_cast<std::size_t>(index));
                files.push_back(hands.file());
            } else {
                QCOMPARE(hands.file(), files.at(static_cast<std::size_t>(index)));
            }
        }
        hands.show(Address(hands.document().root()));
        const int last = hands.history().count();
        QCOMPARE_GE(last, 3);
        hands.history().setIndex(0);
        QCOMPARE(hands.file(), files.front());
        hands.history().setIndex(last);
        QCOMPARE(hands.file(), files.back());
    }

    void whatIsFilledAfterAnEditSurvivesItsUndoAndRedo() {
        Hoard hoard;
        hoard.addObject("text define -k late");
        hoard.view->select({"b2"});
        hoard.key("Ctrl+Alt+S");
        hoard.key("Return");
        hoard.workspace.sendText("late set 7100; listed 0 7101");
        const Marks filled = hoard.marks();
        QVERIFY(filled.contains(7100) && filled.contains(7101));
        hoard.history().undo();
        QCOMPARE(hoard.marks(), filled);
        hoard.history().setIndex(0);
        hoard.history().setIndex(hoard.history().count());
        QCOMPARE(hoard.marks(), filled);
    }

    void whatWasNotBeingKeptCanStillBe() {
        Hoard hoard;
        hoard.retype("b3", "text define score");
        hoard.retype("b2", "table listed 4");
        QVERIFY(!hoard.marks().contains(7020) && !hoard.marks().contains(7001));
        hoard.retype("b3", "text define -k score");
        hoard.retype("b2", "array define -k listed 4");
        QCOMPARE(hoard.marks(), Hoard::everything());
    }

    void anotherKindOfBoxInheritsNothing() {
        Hoard hoard;
        hoard.retype("b3", "scalar define -k dot");
        hoard.retype("b6", hoard.path("dial"));
        QVERIFY(!hoard.marks().contains(7020) && !hoard.marks().contains(7060));
        hoard.history().setIndex(0);
        QCOMPARE(hoard.marks(), Hoard::everything());
    }

    void scalarsOutliveAChangeToTheirFields() {
        Patcher patcher(
            "#N struct dot float v float w; #X obj 20 20 struct dot float v float w; #X scalar dot 7001 7002 \\;;");
        const auto retype = [&](const char* text) {
            patcher.bench().perform(patching::retype(patcher.bench().situation(), patcher.patch().boxes[0], text),
                                    "Type");
        };
        const auto scalar = [&] { return stateOf(patcher.workspace, patcher.document()).find("b2")->text; };
        retype("struct dot float w");
        QCOMPARE(scalar(), "dot 7002;");
        patcher.history().undo();
        QCOMPARE(scalar(), "dot 7001 7002;");

        retype("struct dot float w float v");
        patcher.model().edit({edit::RemoveBox{"b2"}}, "Delete");
        patcher.history().undo();
        QCOMPARE(scalar(), "dot 7002 7001;");
    }

    void aPastedReplacementBringsItsOwnData() {
        Hoard hoard;
        hoard.addObject("text define -k late");
        hoard.workspace.sendText("late set 7100");
        hoard.key("Ctrl+X");
        hoard.view->select({"b3"});
        hoard.key("Ctrl+Alt+V");
        QVERIFY(hoard.marks().contains(7100) && !hoard.marks().contains(7020));
        hoard.history().undo();
        QCOMPARE(hoard.marks(), Hoard::everything());
    }

    void aTextThatIsTypedOverCanBeUndone() {
        Hoard hoard;
        for (const auto& [box, text] : {std::pair("b3", "7200;"), std::pair("b4", "y = 7201;")})
            Stroke(hoard.model(), box, &hoard.document(), true, "Edit Text")
                .send({Symbol("replace-text"), Symbol(text)});
        const Marks typed = hoard.marks();
        QVERIFY(typed.contains(7200) && typed.contains(7201));
        hoard.history().setIndex(0);
        QCOMPARE(hoard.marks(), Hoard::everything());
        hoard.history().setIndex(2);
        QCOMPARE(hoard.marks(), typed);
    }

    void onlyWhatIsConcernedIsCopiedOrAsked() {
        Hoard hoard;
        const auto points = [&](const Patch& patch) { return patch.find("b2")->properties["samples"].samples(); };
        const Patch first = hoard.saved();
        QCOMPARE(hoard.timesAsked(), 4);
        QVERIFY(points(hoard.saved()) == points(first));
        hoard.timesAsked();

        hoard.view->select({"b3"});
        hoard.key("Ctrl+C");
        QCOMPARE(hoard.timesAsked(), 0);
        hoard.view->select({"b6"});
        hoard.key("Ctrl+C");
        QCOMPARE(hoard.timesAsked(), 1);

        // The journal takes everything once, and then only the array.
        Stroke stroke(hoard.model(), "b2", &hoard.document(), true, "Draw");
        for (const int mark : {7300, 7301, 7302}) {
            stroke.send({Symbol("draw"), 0, mark});
            QTRY_VERIFY_WITH_TIMEOUT(marksIn(hoard.document().knownState()->with).contains(mark), 30'000);
        }
        QCOMPARE(hoard.timesAsked(), 4);
        QVERIFY(points(hoard.saved()) != points(first));
    }
};

QTEST_MAIN(StoredDataTest)
#include "StoredDataTest.moc"
