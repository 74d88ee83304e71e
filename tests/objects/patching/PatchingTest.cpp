#include "core/engine/canvas/Canvas.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/message/Text.h"
#include "core/patch/TextFile.h"
#include "tests/support/Rig.h"

#include <QTemporaryDir>
#include <QTest>

using namespace cordage;

namespace {

/// Its patch lies in an empty folder, and it hears requests to the host as well.
class FolderRig : private QTemporaryDir, public test::Rig {
public:
    FolderRig() : Rig({}, folder()) {}

    std::string folder() const { return path().toStdString(); }
    void writePatch(const std::string& name, const std::string& records) const {
        writeTextFile(folder() + '/' + name, "#N canvas 0 0 400 300 12;\n" + records);
    }
    /// Sends messages, separated by commas, to the rig's own canvas.
    std::string edit(const QString& messages) {
        std::string all;
        for (const QString& message : messages.split(','))
            all += sendTo("pd-rig.json", message.toStdString());
        return all;
    }
    void request(Object& /*from*/, const Message& message) override { print("host: " + formatMessage(message)); }
};

/// Keeps a number, and saves it.
const std::string keeperPatch = "#X obj 0 0 inlet; #X obj 0 0 f; #X obj 0 0 savestate; #X obj 0 0 print restored-\\$1;"
                                "#X connect 0 0 1 1; #X connect 2 1 1 0; #X connect 1 0 2 0; #X connect 2 0 3 0;";

} // namespace

class PatchingTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aPatchBuildsItself() {
        FolderRig rig;
        QCOMPARE(rig.edit("obj 1 2 loadbang, msg 0 0 hello 5, obj 0 0 print, connect 0 0 1 0, connect 1 0 2 0"), "");
        QCOMPARE(rig.object(0).box().at, (Point{1, 2}));
        QCOMPARE(rig.edit("loadbang"), "print: hello 5");
        QCOMPARE(rig.edit("disconnect 1 0 2 0, disconnect 1 0 2 0, disconnect 9 0 2 0, loadbang"), "");
        QVERIFY(rig.errors().empty());
    }

    void everyKindOfBoxCanBeAdded() {
        FolderRig rig;
        rig.edit("text 0 0 a note, f 30, floatatom 0 0, symbolatom 0 0, listbox 0 0, obj 0 0 tgl, obj 0 0 pd inner");
        std::string types;
        for (const Box& box : rig.canvas().document(false).boxes)
            types += box.type + ' ';
        QCOMPARE(types, "comment number symbol list toggle subpatch ");
        QCOMPARE(rig.object(0).box().width, 30);
        rig.sendTo("pd-inner", "obj 0 0 inlet");
        QCOMPARE(rig.object(5).inlets().size(), 1U);
    }

    void escapedWordsComeAliveInANewBox() {
        FolderRig rig;
        rig.sendTo("pd-rig.json", "msg 0 0 \\$1 \\, 2");
        rig.edit("obj 0 0 print \\$0-x, connect 0 0 1 0");
        QCOMPARE(rig.send(0, 0, "7"), "1003-x: 7; 1003-x: 2");
    }

    void aCordThatCannotExistIsRefused() {
        FolderRig rig;
        rig.edit("obj 0 0 f, obj 0 0 f, connect 0 1 1 0, connect 0 0 1 2, connect 0 0 2 0, connect -1 0 1 0");
        QCOMPARE(rig.errors().size(), 4U);
        QVERIFY(rig.canvas().cords().all().empty());
    }

    void aPatchMayClearItselfInMidMessage() {
        FolderRig rig;
        rig.add("namecanvas me");
        const int until = rig.add("until");
        rig.connect(until, 0, rig.addMessage("; me clear; pd-rig.pd obj 0 0 f"));
        rig.send(until, 0, "bang");
        rig.wait(1);
        QCOMPARE(rig.canvas().objects().size(), 1U);
        QVERIFY(rig.errors().empty());
    }

    void findAndCutRemoveOneBox() {
        FolderRig rig;
        rig.edit("obj 0 0 r victims, obj 0 0 r victim, obj 0 0 s victim, find victim 1, findagain, cut");
        QCOMPARE(rig.canvas().objects().size(), 2U);
        rig.edit("find vict 0, cut, find absent 0, cut");
        QCOMPARE(rig.canvas().objects().size(), 1U);
        QCOMPARE(rig.object(0).box().text, "r victim");
    }

    void graphOnParentIsSetThreeWays() {
        FolderRig dialog;
        dialog.edit("donecanvasdialog 1 -1 3 0 -1 1 1 85 60 100 90");
        FolderRig coordinates;
        coordinates.edit("coords 0 -1 1 1 10 10 3 0 0, goprect 100 90 85 60");
        QVERIFY(dialog.canvas().properties() == coordinates.canvas().properties());
        QVERIFY(dialog.canvas().properties()["hideName"].flag());
        QVERIFY(dialog.canvas().properties()["graphSize"] == Property(Property::List{85, 60}));
    }

    void windowsAreLeftToTheHost() {
        FolderRig rig;
        QCOMPARE(rig.edit("vis 1"), "host: vis 1");
        QCOMPARE(rig.sendTo("pd", "quit"), "host: quit");
        const int control = rig.watch("pdcontrol");
        QCOMPARE(rig.send(control, 0, "isvisible"), "0: 0");
        rig.canvas().controller()->gesture(Message::from(parseAtoms("visible 1")));
        QCOMPARE(rig.send(control, 0, "isvisible"), "0: 1");

        const int panel = rig.watch("openpanel 2");
        QCOMPARE(rig.send(panel, 0, "symbol sounds"), "host: openpanel 2 sounds");
        rig.object(panel).gesture(Message::from(parseAtoms("callback a b")));
        QCOMPARE(rig.heard(), "0: list a b");
        QCOMPARE(rig.send(rig.add("savepanel"), 0, "bang"), "host: savepanel");
    }

    void pdSwitchesDspAndOpensPatches() {
        FolderRig rig;
        rig.sendTo("pd", "dsp 0");
        QVERIFY(!rig.engine().signals().isOn());
        rig.writePatch("other.pd", "#X obj 0 0 loadbang; #X obj 0 0 print; #X connect 0 0 1 0;");
        QCOMPARE(rig.sendTo("pd", "open other.pd " + rig.folder()), "print: bang");
        QCOMPARE(rig.sendTo("pd", "open other.pd " + rig.folder() + " 1"), "host: vis 1");
        rig.sendTo("pd", "open absent.pd " + rig.folder());
        QCOMPARE(rig.errors().size(), 1U);
        rig.sendTo("pd", "menunew fresh " + rig.folder());
        rig.sendTo("pd-fresh", "obj 0 0 f");
        QCOMPARE(rig.engine().patches().back()->objects().size(), 1U);
    }

    void pdcontrolLooksOutward() {
        FolderRig rig;
        std::filesystem::create_directory(rig.folder() + "/lib");
        rig.writePatch("lib/asker.pd", "#X obj 0 0 inlet; #X obj 0 0 pdcontrol; #X obj 0 0 outlet;"
                                       "#X connect 0 0 1 0; #X connect 1 0 2 0;");
        rig.add("declare -path lib");
        const int asker = rig.watch("asker a 2");
        QCOMPARE(rig.send(asker, 0, "args"), "0: list a 2");
        QCOMPARE(rig.send(asker, 0, "args 1"), "0: bang");
        QCOMPARE(rig.send(asker, 0, "dir"), "0: symbol " + rig.folder() + "/lib");
        QCOMPARE(rig.send(asker, 0, "dir 9 a.wav"), "0: symbol " + rig.folder() + "/a.wav");
    }

    void savedStateComesBackToEachCopy() {
        FolderRig rig;
        rig.writePatch("keeper.pd", keeperPatch);
        rig.send(rig.add("keeper a"), 0, "1");
        rig.send(rig.add("keeper b"), 0, "2");
        rig.send(rig.add("clone keeper 2"), 0, "1 3");
        rig.engine().open(rig.canvas().document(true), rig.folder() + "/again.json");
        QCOMPARE(rig.heard(), "restored-a: 1; restored-b: 2; restored-0: 0; restored-1: 3");
        QVERIFY(rig.errors().empty());
        rig.send(rig.add("savestate"), 0, "1 2");
        QCOMPARE(rig.errors().size(), 1U);
    }

    void keysArriveByName() {
        test::Rig rig;
        for (const char* name : {"key", "keyup", "keyname"})
            rig.watch(name);
        QCOMPARE(rig.sendTo("#key", "97"), "0: 97");
        QCOMPARE(rig.sendTo("#keyup", "98"), "0: 98");
        QCOMPARE(rig.sendTo("#keyname", "1 Up"), "1: symbol Up; 0: 1");
    }
};

QTEST_GUILESS_MAIN(PatchingTest)
#include "PatchingTest.moc"
