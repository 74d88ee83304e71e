#include "gui/model/Document.h"
#include "gui/window/NoticeBar.h"
#include "tests/gui/Desk.h"

#include <QPushButton>

using namespace cordage;
using namespace cordage::test;

class TrustTest : public QObject {
    Q_OBJECT

    QTemporaryDir outside_;
    Office office_;
    std::unique_ptr<Desk> desk;

    Patch writer() const {
        return sketch({"#write " + outside_.filePath("written.txt").toStdString(), "text define"}, "ab");
    }
    /// Whether the current patch, a writer(), gets its way.
    bool writes() {
        desk->click({desk->view().model().address().patch, {"a"}});
        return QFile::remove(outside_.filePath("written.txt"));
    }
    void reopen(const QString& file) {
        desk->press("Ctrl+W");
        desk->window.files().open(file);
        desk->workspace.settle();
    }

private Q_SLOTS:
    void initTestCase() {
        QVERIFY(QDir(outside_.path()).mkdir("temporary"));
        qputenv("TMPDIR", outside_.filePath("temporary").toUtf8());
        qputenv("XDG_STATE_HOME", outside_.filePath("state").toUtf8());
    }
    void init() { desk = office_.newDesk(); }
    void cleanup() { desk.reset(); }

    void oneClickTrustsAFileUntilItChanges() {
        const QString file = desk->open(writer()).document()->file();
        QVERIFY(!writes());
        QVERIFY(desk->heard().join(' ').contains("click Trust"));
        const auto buttons = desk->window.notices().findChildren<QPushButton*>();
        QCOMPARE(buttons.value(0)->text(), "Trust");
        buttons.front()->click();
        QVERIFY(writes());
        reopen(file);
        QVERIFY(writes());

        Patch changed = writer();
        changed.boxes.front().at.x += 1;
        desk->write("main.json", changed);
        reopen(file);
        QVERIFY(!writes());
    }

    void aPatchMadeHereIsTrusted() {
        const auto document = createNow(desk->workspace, writer());
        QVERIFY(writes());
        QVERIFY(desk->saveTo(*document, desk->folder.filePath("mine.json")));
        reopen(desk->folder.filePath("mine.json"));
        QVERIFY(writes());
    }

    void savingAStrangersPatchDoesNotTrustIt() {
        Document& document = *desk->open(writer()).document();
        QVERIFY(desk->saveTo(document, desk->folder.filePath("copy.json")));
        reopen(desk->folder.filePath("copy.json"));
        QVERIFY(!writes());
    }
};

QTEST_MAIN(TrustTest)
#include "TrustTest.moc"
