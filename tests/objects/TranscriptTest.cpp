// Replays conversations with single boxes, from the files in transcripts/. A conversation begins with `[object]` or
// `[message(`. Each indented line is a message, after `INLET:` unless it is for the left one, or else `@MILLISECONDS`
// to wait. After `=>` stands all that follows from the line: `OUTLET: message`, `x: message` for the name x, and
// `error`.

#include "core/engine/object/Object.h"
#include "core/message/Text.h"
#include "tests/support/Rig.h"

#include <QDir>
#include <QFile>
#include <QTest>

#include <deque>

using namespace cordage;

namespace {

class TranscriptRig : public test::Rig {
public:
    void report(const Problem& /*problem*/) override { print("error"); }

    /// Carries out the left-hand sides, and returns the lines with what came of them.
    QStringList replay(QStringList lines) {
        for (QString& line : lines)
            line = line.section(" =>", 0, 0);
        const QStringList steps = lines;
        make(steps[0]);
        qsizetype current = 0;
        const auto finishLine = [&] {
            if (const std::string answer = heard(); !answer.empty())
                lines[current] += " => " + QString::fromStdString(answer);
            ++current;
        };

        std::deque<Clock> clocks;
        double time = 0;
        for (const QString& step : steps.mid(1)) {
            clocks.emplace_back(object(0), [&, step] { finishLine(), perform(step); }).setAfter(time);
            time += step.startsWith('@') ? step.mid(1).toDouble() : 0;
        }
        clocks.emplace_back(object(0), finishLine).setAfter(time);
        std::vector<float> output(128);
        while (clocks.back().isSet())
            engine().tick({}, output);
        return lines;
    }

private:
    void make(const QString& box) {
        const std::string text = box.mid(1).chopped(1).toStdString();
        if (box.endsWith('(')) {
            addMessage(text);
            connect(0, 0, add("print 0"));
        } else {
            watch(text);
        }
        chain({"r x", "print x"});
    }

    void perform(const QString& step) {
        if (step.startsWith('@'))
            return;
        const bool hasInlet = step.size() > 1 && step[1] == ':';
        const Atoms atoms = parseAtoms(step.mid(hasInlet ? 2 : 0).toStdString());
        object(0).receive(hasInlet ? step[0].digitValue() : 0, Message::from(atoms));
    }
};

} // namespace

class TranscriptTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void answersAsPdDoes_data() {
        QTest::addColumn<QStringList>("lines");
        const QFileInfoList files = QDir("tests/objects/transcripts").entryInfoList({"*.txt"});
        QVERIFY(!files.empty());
        for (const QFileInfo& info : files) {
            QFile file(info.filePath());
            QVERIFY(file.open(QIODevice::ReadOnly));
            int number = 0;
            for (const QString& conversation : QString::fromUtf8(file.readAll()).split("\n\n").mid(1)) {
                QStringList lines = conversation.split('\n', Qt::SkipEmptyParts);
                for (QString& line : lines)
                    line = line.trimmed();
                QTest::addRow("%s %d %s", qPrintable(info.baseName()), ++number, qPrintable(lines[0])) << lines;
            }
        }
    }

    void answersAsPdDoes() {
        QFETCH(QStringList, lines);
        const QStringList replayed = TranscriptRig().replay(lines);
        for (qsizetype line = 0; line < lines.size(); ++line)
            QCOMPARE(replayed[line].trimmed(), lines[line]);
    }
};

QTEST_GUILESS_MAIN(TranscriptTest)
#include "TranscriptTest.moc"
