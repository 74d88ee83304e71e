// What the transcripts cannot show: several boxes together, messages that come back, and what Pd 0.53 does not have.

#include "core/engine/canvas/Canvas.h"
#include "objects/flow/StandardOutput.h"
#include "tests/support/Rig.h"

#include <QTest>

using namespace cordage;
using test::Rig;

class ControlTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aClickSuppliesZeroAndDollarZeroFollowsTheDialect() {
        for (const bool fromPd : {false, true}) {
            Rig rig;
            rig.canvas().scope().pdDialect = fromPd;
            const int box = rig.addMessage("$1 $0");
            rig.connect(box, 0, rig.add("print"));
            rig.object(box).gesture({Symbol("click"), {}});
            QCOMPARE(rig.heard(), fromPd ? "print: 0 0" : "print: 0 1003");
            QVERIFY(rig.errors().empty());
        }
    }

    void aMessageBoxThatIsSetChangesTheDocument() {
        Rig rig;
        const int box = rig.addMessage("old");
        rig.connect(box, 0, rig.add("print"));
        rig.send(box, 0, "set 0.123456789 a\\ b");
        rig.send(box, 0, "addcomma");
        rig.send(box, 0, "adddollar 1");
        const std::string text = "0.123456789 a\\ b, $1";
        QCOMPARE(rig.canvas().document(true).boxes[0].text, text);
        rig.wait(100);
        QCOMPARE(rig.canvas().document(false).boxes[0].text, text);

        Box typed = rig.object(box).box();
        typed.text = "typed";
        rig.send(box, 0, "set overruled");
        rig.canvas().apply({edit::ReplaceBox{typed}});
        rig.wait(100);
        QCOMPARE(rig.send(box, 0, "bang"), "print: typed");
    }

    void aMessageBoxFinishesSendingWhileItIsSet() {
        Rig rig;
        const int box = rig.addMessage("1; self set new; out 2");
        rig.connect(rig.add("r self"), 0, box);
        rig.connect(box, 0, rig.add("print"));
        rig.chain({"r out", "print out"});
        QCOMPARE(rig.send(box, 0, "bang"), "print: 1; out: 2");
        QCOMPARE(rig.send(box, 0, "bang"), "print: new");
    }

    void aValueLastsWhileAnyBoxHoldsIt() {
        Rig rig;
        const int first = rig.add("v level");
        rig.watch("v level");
        rig.sendTo("level", "7");
        rig.canvas().apply({edit::RemoveBox{rig.object(first).box().id}});
        QCOMPARE(rig.send(0, 0, "bang"), "0: 7");
        rig.sendTo("level", "8");
        QCOMPARE(rig.send(0, 0, "bang"), "0: 8");
        rig.canvas().apply({edit::RemoveBox{rig.object(0).box().id}});
        QCOMPARE(rig.send(rig.watch("v level"), 0, "bang"), "0: 0");
    }

    void boxesWithoutANameHearEachOther() {
        Rig rig;
        rig.watch("r $1");
        QCOMPARE(rig.send(rig.add("s $1"), 0, "5"), "0: 5");
    }

    void untilStopsFromItsOwnOutput() {
        Rig rig;
        const int until = rig.chain({"until", "f", "+ 1", "t f f", "sel 3"});
        rig.connect(until + 2, 0, until + 1, 1);
        rig.connect(until + 3, 1, rig.add("print"));
        rig.connect(until + 4, 0, until, 1);
        QCOMPARE(rig.send(until, 0, "bang"), "print: 1; print: 2; print: 3");
    }

    void endlessLoopsCanBeInterrupted() {
        Rig rig;
        const int until = rig.add("until");
        const int pipe = rig.add("pipe 100");
        rig.connect(pipe, 0, pipe);
        rig.send(pipe, 0, "1");
        for (const auto& [box, message] : {std::pair(until, "bang"), std::pair(pipe, "flush")}) {
            rig.engine().interrupt();
            rig.send(box, 0, message);
            QCOMPARE(rig.errors().size(), 1U);
        }
    }

    void aLoopOfClocksThatRestartEachOtherIsStopped() {
        Rig rig;
        const int first = rig.add("del 0");
        const int second = rig.add("del 0");
        for (const int from : {first, second})
            for (const int to : {first, second})
                rig.connect(from, 0, to);
        struct Interrupter : Service {
            explicit Interrupter(Engine& owner) : engine(owner) {}
            void poll() override { engine.interrupt(); }
            Engine& engine;
        };
        rig.engine().service<Interrupter>();
        rig.send(first, 0, "bang");
        rig.wait(5);
        QCOMPARE(rig.errors().size(), 1U);
    }

    void aListThatKeepsDoublingIsStopped() {
        Rig rig;
        const int list = rig.chain({"list append 1", "t l l"});
        rig.connect(list + 1, 1, list, 1);
        rig.connect(list + 1, 0, list, 0);
        rig.send(list, 0, "1");
        const test::Lines errors = rig.errors();
        QCOMPARE(errors.size(), 1U);
        QVERIFY(errors[0].find("under way") != std::string::npos);
    }

    void aMetroObeysItsOwnOutput() {
        Rig rig;
        const int metro = rig.watch("metro 10");
        const int faster = rig.addMessage("2");
        rig.connect(metro, 0, faster);
        rig.connect(faster, 0, metro, 1);
        rig.send(metro, 0, "1");
        QCOMPARE(rig.wait(5), "0: bang; 0: bang");
        const int stop = rig.addMessage("stop");
        rig.connect(metro, 0, stop);
        rig.connect(stop, 0, metro);
        QCOMPARE(rig.wait(50), "0: bang");
    }

    void aStoppedLineGoesBackBeforeVersion048() {
        Rig rig;
        rig.sendTo("pd", "compatibility 0.47");
        const int line = rig.watch("line 2");
        rig.send(line, 0, "10 100");
        rig.wait(50);
        rig.send(line, 0, "stop");
        QCOMPARE(rig.send(line, 0, "10 100"), "0: 2");
    }

    void aListSurvivesBeingReplacedWhileItIsSent() {
        Rig rig;
        const int store = rig.add("list store 1 2 3");
        const int longer = rig.add("list append 4 5 6 7 8 9");
        rig.connect(store, 0, longer);
        rig.connect(longer, 0, store, 1);
        rig.connect(store, 0, rig.add("print"));
        QCOMPARE(rig.send(store, 0, "bang"), "print: 1 2 3");
    }

    void wholeNumbersStayExactPast32Bits() {
        Rig rig;
        QCOMPARE(rig.send(rig.watch("mod 7"), 0, "1e10"), "0: 4");
        QCOMPARE(rig.send(rig.watch("div 100000"), 0, "-1e10"), "0: -100000");
    }

    void aNumberSetsTheRangeOfRandomAndDraws() {
        Rig rig;
        const int random = rig.watch("random");
        QCOMPARE(rig.send(random, 0, "1000"), "0: 743");
        QCOMPARE(rig.send(random, 0, "bang"), "0: 560");
    }

    void polyResizesAndSteals() {
        Rig rig;
        const int poly = rig.watch("poly 2");
        rig.send(poly, 0, "60 1");
        rig.send(poly, 0, "61 1");
        QCOMPARE(rig.send(poly, 0, "resize 1"), "2: 0; 1: 61; 0: 2");
        QCOMPARE(rig.send(poly, 0, "62 1"), "");
        rig.send(poly, 0, "steal 1");
        QCOMPARE(rig.send(poly, 0, "62 1"), "2: 0; 1: 60; 0: 1; 2: 1; 1: 62; 0: 1");
    }

    void aBagCountsAndRefusesRepeats() {
        Rig rig;
        const int bag = rig.watch("bag");
        for (const char* message : {"1 1", "1 1", "unique 1", "1 1", "2 1"})
            rig.send(bag, 0, message);
        QCOMPARE(rig.send(bag, 0, "bang"), "0: 1; 0: 1; 0: 2");
        QCOMPARE(rig.send(bag, 0, "count"), "0: 3");
    }

    void makefilenameNeverHandsPrintfSomethingUnsafe() {
        Rig rig;
        for (const std::string pattern : {"%n", "%*d", "%99999999d"})
            QCOMPARE(rig.send(rig.watch("makefilename " + pattern), 0, "1"), "0: symbol " + pattern);
        QCOMPARE(rig.send(rig.watch("makefilename %ls"), 0, "symbol a"), "0: symbol a");
        QCOMPARE(rig.send(rig.watch("makefilename %a"), 0, "0.5"), "0: symbol 0x1p-1");
    }

    void traceShowsEffectsAndThenCauses() {
        Rig rig;
        const int first = rig.chain({"* 2", "trace", "+ 1", "print"});
        rig.sendTo("pd", "set-tracing 1");
        rig.wait(1);
        rig.send(first + 1, 1, "1");
        QCOMPARE(rig.send(first, 0, "3"), "trace:;   [trace]: 6;     [+ 1]: 7; print: 7; backtrace:;   [* 2]: 6");
        QCOMPARE(rig.send(first, 0, "3"), "print: 7");
    }

    void stdoutWritesTextOrBytes() {
        Rig rig;
        const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::tmpfile(), std::fclose);
        rig.engine().service<objects::StandardOutput>().stream = file.get();
        rig.send(rig.add("stdout"), 0, "1 a\\ b");
        rig.send(rig.add("stdout -cr"), 0, "bang");
        rig.send(rig.add("stdout -b"), 0, "65 66");
        std::rewind(file.get());
        std::string written(64, '\0');
        written.resize(std::fread(written.data(), 1, written.size(), file.get()));
        QCOMPARE(written, "list 1 a\\ b;\nbang\nAB");
    }

    void systemTimersRunForward() {
        for (const char* name : {"realtime", "cputime"}) {
            Rig rig;
            const int timer = rig.chain({name, ">= 0", "print"});
            rig.send(timer, 0, "bang");
            QCOMPARE(rig.send(timer, 1, "bang"), "print: 1");
        }
    }
};

QTEST_GUILESS_MAIN(ControlTest)
#include "ControlTest.moc"
