#include "tests/support/FormulaChecks.h"

#include <QTemporaryDir>
#include <QTest>

using namespace cordage;
using namespace cordage::test;

namespace {

struct Nest {
    explicit Nest(const QByteArray& records) {
        QFile file(folder.filePath("inner.pd"));
        if (file.open(QIODevice::WriteOnly))
            file.write("#N canvas 0 0 400 300 12;\n" + records);
    }

    QTemporaryDir folder;
    Rig rig{{}, folder.path().toStdString()};
};

} // namespace

class SubprocessTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void signalsComeBackAfterTheFifo() {
        Nest nest("#X obj 0 0 adc~ 2; #X obj 0 0 *~ 2; #X obj 0 0 dac~ 1; #X connect 0 0 1 0; #X connect 1 0 2 0;");
        const int box = nest.rig.add("pd~ -ninsig 2 -noutsig 1 -fifo 3");
        const Samples input = randomSamples(1024, 1);
        nest.rig.feed(box, 1, input);
        nest.rig.send(box, 0, R"(pd~ start -nogui -send pd\ dsp\ 1 inner.pd)");
        COMPARE_SIGNAL(
            nest.rig.record(box, 1, 1024), [x = padded(input)](int t) { return 2 * x(t - 192); }, 0);
        QCOMPARE(nest.rig.errors(), Lines{});
    }

    void messagesGoInByNameAndOutByStdout() {
        Nest nest("#X obj 0 0 r in; #X obj 0 0 stdout; #X connect 0 0 1 0;");
        nest.rig.watch("r in");
        const int box = nest.rig.watch("pd~");
        nest.rig.send(box, 0, "pd~ start inner.pd");
        QCOMPARE(nest.rig.send(box, 0, "in a b 3"), "");
        nest.rig.send(box, 0, "in 4");
        QCOMPARE(nest.rig.wait(2), "0: a b 3; 0: 4");
        nest.rig.send(box, 0, "pd quit");
        nest.rig.wait(2);
        nest.rig.send(box, 0, "in 5");
        QCOMPARE(nest.rig.wait(2), "");
        QCOMPARE(nest.rig.errors().size(), 1U);
    }

    void aPatchThatStartsItselfIsStopped() {
        Nest nest("#X obj 0 0 loadbang; #X msg 0 0 pd~ start inner.pd; #X obj 0 0 pd~;"
                  "#X connect 0 0 1 0; #X connect 1 0 2 0;");
        const int box = nest.rig.add("pd~");
        nest.rig.send(box, 0, "pd~ start inner.pd");
        nest.rig.send(box, 0, "pd~ start missing.pd");
        const Lines errors = nest.rig.errors();
        QCOMPARE(errors.size(), 2U);
        QVERIFY(errors[0].ends_with("may nest only 4 deep"));
        QVERIFY(errors[1].find("missing.pd") != std::string::npos);
    }
};

QTEST_GUILESS_MAIN(SubprocessTest)
#include "SubprocessTest.moc"
