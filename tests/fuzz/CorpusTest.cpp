#include "tests/fuzz/targets/FuzzTargets.h"

#include <QDir>
#include <QFile>
#include <QTest>

using namespace cordage;

/// Runs the fuzz targets over tests/fuzz/corpus, which holds their seeds and all that they have ever found.
class CorpusTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void targetsAndFoldersMatch() {
        QStringList names;
        for (const fuzz::Target& target : fuzz::targets())
            names << QString::fromUtf8(target.name);
        names.sort();
        QCOMPARE(corpus_.entryList(QDir::Dirs | QDir::NoDotAndDotDot, QDir::Name), names);
    }

    /// A file is to be accepted unless its name begins with `bad`. No beginning of it may break a promise either.
    void eachFileAndItsBeginningsAreHandled() {
        for (const fuzz::Target& target : fuzz::targets()) {
            for (const QFileInfo& entry :
                 QDir(corpus_.filePath(QString::fromUtf8(target.name))).entryInfoList(QDir::Files)) {
                QFile file(entry.filePath());
                QVERIFY(file.open(QIODevice::ReadOnly));
                const std::string bytes = file.readAll().toStdString();
                try {
                    QVERIFY2(target.run(bytes) != entry.fileName().startsWith("bad"), qPrintable(entry.filePath()));
                    for (std::size_t length = 0; length < bytes.size(); length += 1 + bytes.size() / 200)
                        target.run(bytes.substr(0, length));
                } catch (const std::exception& failure) {
                    QFAIL(qPrintable(entry.filePath() + ": " + failure.what()));
                }
            }
        }
    }

private:
    QDir corpus_{"tests/fuzz/corpus"};
};

QTEST_APPLESS_MAIN(CorpusTest)
#include "CorpusTest.moc"
