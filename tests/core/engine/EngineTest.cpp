#include "core/engine/canvas/Canvas.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/message/Text.h"
#include "core/patch/TextFile.h"
#include "tests/support/PatchText.h"

#include <QTemporaryDir>
#include <QTest>

#include <algorithm>
#include <fmt/format.h>
#include <random>

using namespace cordage;
using namespace cordage::test;

namespace {

bool mentions(const Lines& errors, std::string_view words) {
    return errors.size() == 1 && errors[0].find(words) != std::string::npos;
}

/// A folder of abstractions, and a rig whose patch is in it.
struct Library {
    void add(const std::string& name, const PatchText& patch) const {
        writeTextFile(folder.filePath(QString::fromStdString(name) + ".pd").toStdString(), patch.text());
    }

    QTemporaryDir folder;
    Rig rig{{}, folder.path().toStdString()};
};

PatchText announcer(std::string_view name) {
    PatchText patch;
    patch.box(fmt::format("print {}", name), {patch.box("loadbang")});
    return patch;
}

/// Where an impulse that goes in at sample 100 comes out of a reblocked subpatch, and how large it is there.
std::vector<std::pair<int, float>> impulseThrough(std::string_view blocking, std::string_view outlet = "outlet~") {
    PatchText inside;
    inside.box(blocking);
    inside.box(outlet, {inside.box("inlet~")});
    Library library;
    library.add("through", inside);
    Samples impulse(101);
    impulse[100] = 1;
    const int box = library.rig.add("through");
    library.rig.feed(box, 0, impulse);
    const Samples samples = library.rig.record(box, 0, 2048);
    std::vector<std::pair<int, float>> found;
    for (int index = 0; const float sample : samples) {
        if (sample != 0)
            found.emplace_back(index, sample);
        ++index;
    }
    return found;
}

} // namespace

// Expected orders and latencies are Pd's.
class EngineTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void numbersFollowPdsSyntax() {
        for (const char* number : {"1.", ".5", "-.5e1", "1.e2", "-0", "1e39", "1E-3"})
            QVERIFY2(parseNumber(number), number);
        for (const char* word : {"+1", "1e", "1e+", "0x10", "inf", "nan", "-", ".", "1.2.3", "--1"})
            QVERIFY2(!parseNumber(word), word);
        QCOMPARE(formatAtoms(parseAtoms("100000 1000000 1234567 0.00001")), "100000 1e+06 1.23457e+06 1e-05");
    }

    void anyAtomsSurviveBeingWritten() {
        std::mt19937_64 chance(1);
        for (int round = 0; round < 2000; ++round) {
            std::string word;
            for (auto length = 1 + chance() % 5; length > 0; --length)
                word += "a1$ ;,\\.e-\n"[chance() % 11];
            const Atoms atoms{Symbol(word),
                              std::ldexp(static_cast<double>(chance() >> 11), static_cast<int>(chance() % 200) - 120),
                              Atom::comma(), Atom::dollar(12), Atom::dollarSymbol(Symbol("$0-x"))};
            QVERIFY2(parseAtoms(formatAtoms(atoms, Digits::All)) == atoms, word.c_str());
        }
    }

    void cordsAreServedOldestFirstAndDepthFirst() {
        Rig rig;
        const int source = rig.add("f");
        const int late = rig.add("print late");
        rig.connect(source, 0, rig.chain({"+ 1", "print deep"}));
        rig.connect(source, 0, late);
        QCOMPARE(rig.send(source, 0, "1"), "deep: 2; late: 1");
    }

    void receiversAreServedNewestFirst() {
        Rig rig;
        rig.chain({"r x", "print old"});
        rig.chain({"r x", "print new"});
        QCOMPARE(rig.sendTo("x", "a 1"), "new: a 1; old: a 1");
    }

    void listsAreSpreadOverInlets() {
        Rig rig;
        const int minus = rig.watch("- 1");
        QCOMPARE(rig.send(minus, 0, "10 3 99"), "0: 7");
        rig.send(minus, 1, "1 2");
        QVERIFY(mentions(rig.errors(), "inlet 2 (right) does not understand 'list'"));
        QCOMPARE(rig.send(minus, 0, "list"), "0: 7");
    }

    void clocksFireByTimeAndThenInTheOrderSet() {
        Rig rig;
        const int a = rig.chain({"delay 0.5", "print a"});
        const int b = rig.chain({"delay 0.5", "print b"});
        const int c = rig.chain({"delay 0.25", "print c"});
        for (const int box : {a, b, c, a})
            rig.send(box, 0, "bang");
        QCOMPARE(rig.wait(1), "c: bang; b: bang; a: bang");
    }

    void anEventOnABlockBoundaryBelongsToTheLaterBlock() {
        for (const auto& [delay, change] :
             {std::pair{"delay 63 1 samp", 0}, {"delay 64 1 samp", 64}, {"delay 65 1 samp", 64}}) {
            Rig rig({.sampleRate = 44100});
            rig.send(rig.chain({delay, "f 1", "sig~", "dac~"}), 0, "bang");
            const Samples samples = rig.render(192);
            QCOMPARE(std::ranges::find(samples, 1.F) - samples.begin(), change);
        }
    }

    void abstractionsWakeBeforeSubpatchesAndThoseBeforeOwnBoxes() {
        Library library;
        library.add("voice", announcer("$1"));
        PatchText inner = announcer("subpatch");
        inner.box("voice nested");
        PatchText patch = announcer("own");
        patch.subpatch(inner);
        patch.box("voice last");
        patch.openIn(library.rig);
        QCOMPARE(library.rig.heard(), "nested: bang; last: bang; subpatch: bang; own: bang");
    }

    void eachCopyHasItsOwnArgumentsAndNumber() {
        Library library;
        PatchText voice;
        voice.box("outlet", {voice.box("list append $0 $1 a$1-$2 $3", {voice.box("inlet")})});
        library.add("voice", voice);
        Rig& rig = library.rig;
        QCOMPARE(rig.send(rig.watch("voice 5 x"), 0, "bang"), "0: 1004 5 a5-x 0");
        QCOMPARE(rig.send(rig.watch("voice y"), 0, "bang"), "0: 1005 y ay-\\$2 0");
    }

    void aUsersAbstractionShadowsOurAdditionsButNotPdsObjects() {
        Library library;
        library.add("hilbert~", PatchText());
        library.add("moses", PatchText());
        QVERIFY(library.rig.object(library.rig.add("hilbert~")).outlets().empty());
        QCOMPARE(library.rig.object(library.rig.add("moses")).outlets().size(), 2);
    }

    void anAbstractionCannotContainItself() {
        Library library;
        PatchText outer = announcer("alive");
        outer.box("inner");
        PatchText inner;
        inner.box("clone outer 2");
        library.add("outer", outer);
        library.add("inner", inner);
        Canvas::loadbang(library.rig.object(library.rig.add("outer")));
        QVERIFY(mentions(library.rig.errors(), "'outer' would contain itself"));
        QCOMPARE(library.rig.heard(), "alive: bang");
    }

    void anUnknownBoxKeepsItsTextAndCords() {
        Rig rig;
        const int unknown = rig.add("nonesuch 1 2");
        QVERIFY(mentions(rig.errors(),
                         "rig.json: box d1 [nonesuch 1 2]: there is no object or abstraction named 'nonesuch'"));
        rig.connect(unknown, 2, rig.add("print"));
        QVERIFY(rig.errors().empty());
        const Patch saved = rig.canvas().document(true);
        QCOMPARE(saved.boxes[0].text, "nonesuch 1 2");
        QCOMPARE(saved.cords.at(0).from.index, 2);
    }

    void aForkedMessageLoopIsStoppedAndThePatchCarriesOn() {
        Rig rig;
        const int fork = rig.add("t b b");
        rig.connect(fork, 0, fork);
        rig.connect(fork, 1, fork);
        rig.send(fork, 0, "bang");
        QVERIFY(!rig.errors().empty());
        QCOMPARE(rig.send(rig.watch("+ 1"), 0, "1"), "0: 2");
    }

    void theThousandthSendIsRefused() {
        for (const int boxes : {999, 1000}) {
            Rig rig;
            for (int box = 0; box <= boxes; ++box) {
                rig.add(box < boxes ? "+ 1" : "print");
                if (box > 0)
                    rig.connect(box - 1, 0, box);
            }
            QCOMPARE(rig.send(0, 0, "0"), boxes == 999 ? "print: 999" : "");
            QCOMPARE(rig.errors().size(), boxes == 999 ? 0U : 1U);
        }
    }

    void aSignalLoopIsReportedWithItsBoxesAndTheRestPlays() {
        Rig rig;
        const int first = rig.chain({"sig~ 1", "+~", "lop~ 5", "*~ 0.5", "dac~"});
        rig.connect(first + 3, 0, first + 1, 1);
        rig.chain({"sig~ 0.25", "dac~"});
        QCOMPARE(rig.render(64).back(), 0.25F);
        const Lines errors = rig.errors();
        QVERIFY(mentions(errors, "[+~] -> [lop~ 5]") || mentions(errors, "[lop~ 5] -> [*~ 0.5]"));
        QVERIFY(!mentions(errors, "[dac~]") && !mentions(errors, "[sig~ 1]"));

        rig.add("osc~");
        rig.render(64);
        QVERIFY(rig.errors().empty()); // it has been said
    }

    void aWriterMadeFirstRunsLast() {
        for (const bool writerFirst : {true, false}) {
            Rig rig;
            if (!writerFirst)
                rig.chain({"r~ bus", "dac~"});
            rig.chain({"sig~ 1", "s~ bus"});
            if (writerFirst)
                rig.chain({"r~ bus", "dac~"});
            const Samples samples = rig.render(128);
            QCOMPARE(std::ranges::find(samples, 1.F) - samples.begin(), writerFirst ? 64 : 0);
        }
    }

    void aNumberAtASignalInletCountsOnlyWithoutACord() {
        Rig rig;
        const int product = rig.chain({"*~", "dac~"});
        rig.send(product, 0, "3 4");
        QCOMPARE(rig.render(64)[0], 12.F);
        rig.connect(rig.add("sig~ 1"), 0, product, 1);
        rig.connect(rig.add("sig~ 0.5"), 0, product, 1);
        QCOMPARE(rig.render(64)[0], 4.5F);
    }

    void reblockingHasPdsLatencyAndGain() {
        using Found = std::vector<std::pair<int, float>>;
        QVERIFY(impulseThrough("block~ 8") == (Found{{100, 1}}));
        QVERIFY(impulseThrough("block~ 256") == (Found{{292, 1}}));
        QVERIFY(impulseThrough("block~ 256 2") == (Found{{292, 2}}));
        QVERIFY(impulseThrough("block~ 1024 4") == (Found{{1060, 4}}));
        QVERIFY(impulseThrough("block~ 128 1 2") == (Found{{100, 1}}));
        QVERIFY(impulseThrough("block~ 256 1 2") == (Found{{164, 1}}));
        QVERIFY(impulseThrough("block~ 64 2") == (Found{{68, 1}, {100, 1}}));
        QVERIFY(impulseThrough("block~ 64 1 0.5") == (Found{{164, 1}, {165, 1}}));
        QVERIFY(impulseThrough("block~ 64 1 0.5", "outlet~ pad") == (Found{{164, 1}}));
        QVERIFY(impulseThrough("block~ 64 1 0.5", "outlet~ lin") == (Found{{164, 0.5F}, {165, 1}, {166, 0.5F}}));
    }

    void deletingASecondBlockBoxBringsBackTheFirst() {
        Rig rig;
        rig.add("block~ 256");
        rig.canvas().apply({edit::RemoveBox{rig.object(rig.add("block~ 512")).box().id}});
        rig.render(64);
        QCOMPARE(rig.canvas().format().blockSize, 256);
    }

    void aSwitchedOffCanvasIsSilentAndFrozen() {
        Library library;
        PatchText inside;
        inside.box("switch~", {inside.box("inlet")});
        inside.box("outlet~", {inside.box("rpole~ 1", {inside.box("sig~ 1")})});
        library.add("counter", inside);
        Rig& rig = library.rig;
        const int counter = rig.chain({"counter", "dac~"});
        QCOMPARE(rig.render(64).back(), 0.F);
        rig.send(counter, 0, "bang");
        rig.send(counter, 0, "1");
        QCOMPARE(rig.render(64).back(), 128.F);
    }

    void clonesRouteMessagesAndChannels() {
        Library library;
        PatchText voice;
        voice.box("outlet", {voice.box("inlet")});
        voice.box("outlet~", {voice.box("*~ $1", {voice.box("inlet~")})});
        library.add("voice", voice);
        Rig& rig = library.rig;
        const int clone = rig.watch("clone -s 1 voice 3");
        QCOMPARE(rig.send(clone, 0, "this 7"), "0: 3 7");
        QCOMPARE(rig.send(clone, 0, "next a b"), "0: 1 a b");
        QCOMPARE(rig.send(clone, 0, "2 5"), "0: 2 5");
        QCOMPARE(rig.send(clone, 0, "all 9"), "0: 1 9; 0: 2 9; 0: 3 9");
        rig.send(clone, 0, "4 1");
        QVERIFY(mentions(rig.errors(), "there is no copy 4"));
        rig.send(clone, 1, "10");
        QCOMPARE(rig.record(clone, 1, 64)[0], 60.F);
        rig.send(clone, 0, "resize 4");
        QCOMPARE(rig.record(clone, 1, 64)[0], 100.F);

        const int dealt = rig.add("clone -s 1 -d voice 3");
        rig.connect(rig.add("sig~ 10 20"), 0, dealt, 1);
        for (int channel = 0; const float expected : {10.F, 40.F, 30.F})
            QCOMPARE(rig.record(dealt, 1, 64, channel++)[0], expected);
    }

    void aBoxMayDeleteItselfInMidMessage() {
        Rig rig;
        const int order = rig.chain({"t b b", "print unreached"});
        rig.chain({"osc~ 1", "dac~"});
        rig.connect(order, 1, rig.addMessage("; pd-rig.json clear"));
        rig.render(64);
        QCOMPARE(rig.send(order, 0, "bang"), "");
        QVERIFY(rig.canvas().objects().empty());
        QCOMPARE(rig.render(64)[0], 0.F);
    }
};

QTEST_GUILESS_MAIN(EngineTest)
#include "EngineTest.moc"
