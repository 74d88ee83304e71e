#include "gui/recovery/Recovery.h"
#include "gui/recovery/UnsavedPatch.h"
#include "gui/window/NoticeBar.h"
#include "objects/midi/MidiService.h"
#include "tests/gui/Desk.h"

#include <QDirIterator>
#include <QLabel>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QUndoStack>
#include <set>

using namespace cordage;
using namespace cordage::test;

namespace {

constexpr int patience = 30'000;

/// A window that keeps a journal.
struct KeptDesk : Desk {
    KeptDesk(Appearance& appearance, const QString& state)
        : Desk(appearance), recovery(workspace, window.notices(), state.toStdString()) {}

    QString notices() const {
        QStringList texts;
        for (const QLabel* label : window.notices().findChildren<QLabel*>())
            texts << label->text();
        return texts.join('|');
    }
    void choose(const QString& title) {
        const auto buttons = window.notices().findChildren<QPushButton*>();
        const auto button = std::ranges::find(buttons, title, &QPushButton::text);
        QVERIFY(button != buttons.end());
        (*button)->click();
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        workspace.settle();
    }
    Document& document() const { return *window.area().currentDocument(); }
    void retype(const std::string& text) const {
        view().model().edit({edit::ReplaceBox{{"a", "object", text}}}, "Type");
    }

    Recovery recovery;
};

std::string firstBoxIn(const QString& file) {
    return loadPatch(file.toStdString()).patch.boxes.at(0).text;
}

struct MidiSink : MidiLink {
    double now() const override { return 0; }
    bool receive(MidiPacket& /*packet*/) override { return false; }
    bool send(const MidiPacket& packet) override {
        sent.insert(packet.bytes.data);
        return true;
    }
    std::set<std::array<std::uint8_t, 4>> sent;
};

} // namespace

class KeepingTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> home_;
    std::unique_ptr<Appearance> appearance_;
    std::unique_ptr<KeptDesk> desk;

    std::unique_ptr<KeptDesk> start() { return std::make_unique<KeptDesk>(*appearance_, home_->filePath("state")); }
    /// The window goes with no question asked, as at `pd quit`.
    void restart() {
        desk.reset();
        desk = start();
    }
    QStringList entries() const {
        QStringList files;
        for (QDirIterator each(home_->filePath("state"), QDir::Files, QDirIterator::Subdirectories); each.hasNext();)
            files << each.next();
        return files;
    }
    QString openOwn(const Patch& patch) {
        const QString file = home_->filePath("own.json");
        savePatch(patch, file.toStdString());
        desk->window.files().open(file);
        desk->workspace.settle();
        return file;
    }

private Q_SLOTS:
    void init() {
        QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, home_.emplace().path());
        if (!appearance_)
            appearance_ = std::make_unique<Appearance>();
        desk = start();
    }
    void cleanup() { desk.reset(); }

    void editsAreOfferedBackUntilTheyAreSaved() {
        const QString file = openOwn(sketch({"osc~ 1"}));
        desk->retype("osc~ 2");
        restart();
        desk->choose("Later");
        restart();
        QVERIFY(desk->notices().contains("own.json"));
        desk->window.files().open(file);
        desk->workspace.settle();
        desk->choose("Restore");
        QCOMPARE(desk->workspace.documents().size(), 1U);
        QCOMPARE(desk->document().patch().boxes[0].text, "osc~ 2");
        QVERIFY(desk->document().isModified());
        QCOMPARE(firstBoxIn(file), "osc~ 1");
        desk->press("Ctrl+S");
        QCOMPARE(firstBoxIn(file), "osc~ 2");
        restart();
        QCOMPARE(entries(), QStringList());
    }

    void whatIsUndoneOrGivenUpIsNotOffered() {
        openOwn(sketch({"osc~ 1"}));
        desk->retype("osc~ 2");
        QTRY_COMPARE_WITH_TIMEOUT(entries().size(), 1, patience);
        desk->press("Ctrl+Z");
        QTRY_COMPARE_WITH_TIMEOUT(entries().size(), 0, patience);
        desk->retype("osc~ 3");
        QTRY_COMPARE_WITH_TIMEOUT(entries().size(), 1, patience);
        QString question;
        answerWith(QMessageBox::Discard, question);
        QVERIFY(desk->window.close());
        restart();
        QCOMPARE(entries(), QStringList());
    }

    void aLivingEditorsJournalIsLeftAlone() {
        createNow(desk->workspace, sketch({"f"}));
        desk->retype("f 1");
        QTRY_COMPARE_WITH_TIMEOUT(entries().size(), 1, patience);
        QCOMPARE(start()->notices(), "");
        restart();
        QCOMPARE(start()->notices(), "");
        desk->choose("Restore");
        QCOMPARE(desk->document().name(), "Untitled-1");
        QCOMPARE(desk->document().file(), "");
    }

    void theJournalHoldsWhatOnlyTheEngineHad() {
        openOwn(sketch({"text define -k words"}));
        desk->click(desk->view().model().addressOf("a"));
        auto& text = desk->shown<QPlainTextEdit>();
        QTest::keyClicks(&text, "one two;");
        text.window()->close();
        const auto kept = [this] {
            const QStringList files = entries();
            const Patch patch = files.isEmpty() ? sketch({"f"}) : UnsavedPatch::read(files[0].toStdString()).patch;
            return QString::fromStdString(std::string(patch.boxes[0].properties["contents"].text()));
        };
        QTRY_VERIFY_WITH_TIMEOUT(kept().startsWith("one two"), patience);
    }

    void anAbstractionsEditsOutliveItsBox() {
        desk->write("part.json", sketch({"f 1"}));
        CanvasModel& outer = desk->open(sketch({"part"}));
        desk->window.area().open(outer.addressInside("a"));
        desk->workspace.settle();
        desk->retype("f 2");
        QTRY_COMPARE_WITH_TIMEOUT(entries().size(), 1, patience);
        outer.edit({edit::RemoveBox{"a"}}, "Delete");
        QTRY_VERIFY_WITH_TIMEOUT(desk->notices().contains("part.json"), patience);
        desk->choose("Restore");
        QCOMPARE(desk->document().patch().boxes[0].text, "f 2");
    }

    void savingOneCopyKeepsTheEditsOfAnother() {
        desk->write("part.json", sketch({"f 1"}));
        CanvasModel& outer = desk->open(sketch({"part", "part"}));
        for (const std::string box : {"a", "b"}) {
            desk->window.area().open(outer.addressInside(box));
            desk->workspace.settle();
            desk->retype("symbol " + box);
        }
        desk->press("Ctrl+S");
        QCOMPARE(desk->workspace.modifiedAbstractions(outer.address()).at(0)->patch().boxes[0].text, "symbol a");
    }

    void aChangeOnDiskIsNoticed() {
        const QString file = openOwn(sketch({"f 1"}));
        savePatch(sketch({"f 22"}), file.toStdString());
        QTRY_VERIFY_WITH_TIMEOUT(desk->notices().contains("own.json has changed"), patience);
        desk->choose("Reload");
        QCOMPARE(desk->document().patch().boxes[0].text, "f 22");
        QVERIFY(!desk->document().hasChangedOnDisk());

        savePatch(sketch({"f 333"}), file.toStdString());
        QString question;
        answerWith(QMessageBox::Cancel, question);
        desk->press("Ctrl+S");
        QVERIFY(question.contains("changed on the disk"));
        QCOMPARE(firstBoxIn(file), "f 333");

        QFile::remove(file);
        QTRY_VERIFY_WITH_TIMEOUT(desk->notices().contains("no longer"), patience);
        desk->choose("OK");
        QVERIFY(desk->document().isModified());
        desk->press("Ctrl+S");
        QCOMPARE(firstBoxIn(file), "f 22");
    }

    void aFailedSaveSaysWhyAndKeepsTheEdits() {
        desk->open(sketch({"f 1"}));
        desk->retype("f 2");
        QVERIFY(!desk->saveTo(desk->document(), desk->folder.filePath("none/a.json")));
        QVERIFY(desk->shown<QMessageBox>().text().contains("none/a.json: cannot be written: No such file"));
        QVERIFY(desk->document().isModified());
    }

    void aStuckEngineDoesNotStopASave() {
        const QString file = openOwn(sketch({"f", "array define -k kept 1"}));
        desk->workspace.sendText("kept 0 0.5");
        desk->press("Ctrl+S");
        const auto isFree = std::make_shared<std::atomic<bool>>();
        const auto release = qScopeGuard([&] { *isFree = true; });
        onEngine(desk->workspace, [isFree](Engine&) {
            while (!*isFree)
                QThread::msleep(5);
        });
        QTRY_VERIFY_WITH_TIMEOUT(desk->shown<QLabel>("load").text().contains("stuck"), patience);
        desk->retype("f 2");
        QTRY_COMPARE_WITH_TIMEOUT(entries().size(), 1, patience);
        QTest::keySequence(desk->focus(), QKeySequence("Ctrl+S"));
        QTRY_VERIFY_WITH_TIMEOUT(!desk->document().isModified(), patience);
        const Patch saved = loadPatch(file.toStdString()).patch;
        QCOMPARE(saved.boxes[0].text, "f 2");
        QCOMPARE(*saved.boxes[1].properties["samples"].samples(), std::vector{0.5F});
    }

    void panicStopsLoopsSoundAndNotes() {
        CanvasModel& model = desk->open(sketch({"notein", "pack", "print in", "makenote 9 1e9", "noteout 3", "#bang",
                                                "until", "array sum long", "table long 1e5"},
                                               "ab bc de fg gh"));
        model.edit({edit::InsertCord{{{"a", 1}, {"b", 1}}}, edit::InsertCord{{{"d", 1}, {"e", 1}}}}, "Connect");
        const auto sink = std::make_shared<MidiSink>();
        onEngine(desk->workspace, [sink](Engine& engine) {
            engine.service<objects::MidiService>().connect(sink);
            engine.service<objects::MidiService>().receive(0, std::array<std::uint8_t, 7>{0x90, 60, 99, 62, 99, 62, 0});
        });
        model.send("d", 0, {70});
        desk->press("Ctrl+/");
        desk->heard();
        model.gesture("f", {Symbol("click")});
        model.gesture("f", {Symbol("click")});
        QTest::keySequence(desk->focus(), QKeySequence("Shift+Esc"));
        QTRY_VERIFY_WITH_TIMEOUT(!desk->workspace.isDspOn(), patience);
        QCOMPARE(desk->heard().filter("in:"), QStringList("in: 60 0"));
        QVERIFY(sink->sent.contains({0x92, 70, 0}));
        QVERIFY(sink->sent.contains({0xB0, 123, 0}) && sink->sent.contains({0xBF, 120, 0}));
    }
};

QTEST_MAIN(KeepingTest)
#include "KeepingTest.moc"
