#include "tests/gui/Desk.h"

#include <QClipboard>
#include <QUndoStack>

using namespace cordage;
using namespace cordage::test;

/// Commands return while the engine is held, and go on in their order once it is free.
class BusyEngineTest : public QObject {
    Q_OBJECT

    static float firstPoint(const Box& box) { return box.properties["samples"].samples()->front(); }
    Patch onDisk() const { return loadPatch(desk->folder.filePath("main.json").toStdString()).patch; }
    Document& document() const { return *desk->window.area().currentDocument(); }
    void pressAtOnce(const char* keys) { QTest::keySequence(desk->focus(), QKeySequence(keys)); }

    /// Only the engine knows that the first point is 0.5.
    CanvasModel& openArray() {
        CanvasModel& model = desk->open(sketch({"array define -k kept 1"}));
        desk->workspace.sendText("kept 0 0.5");
        desk->view().setMode(CanvasMode::Edit);
        desk->press("Ctrl+A");
        return model;
    }

    Office office_;
    std::unique_ptr<Desk> desk;

private Q_SLOTS:
    void init() { desk = office_.newDesk(); }
    void cleanup() { desk.reset(); }

    void aPasteWaitsForTheCutBeforeIt() {
        const CanvasModel& model = openArray();
        QGuiApplication::clipboard()->setText("earlier");
        {
            const Jam jam(desk->workspace);
            pressAtOnce("Ctrl+X");
            QVERIFY(model.patch().boxes.empty());
            QCOMPARE(QGuiApplication::clipboard()->text(), "earlier");
            pressAtOnce("Ctrl+V");
        }
        QCOMPARE(desk->heard(), QStringList());
        QCOMPARE(firstPoint(stateOf(desk->workspace, document()).boxes.at(0)), 0.5F);
    }

    void whatIsEditedDuringASaveStaysUnsaved() {
        CanvasModel& model = openArray();
        {
            const Jam jam(desk->workspace);
            pressAtOnce("Ctrl+S");
            model.edit({edit::InsertBox{{"late", "object", "f"}}}, "Put");
        }
        QCOMPARE(desk->heard(), QStringList());
        QCOMPARE(onDisk().boxes.size(), 1U);
        QCOMPARE(firstPoint(onDisk().boxes[0]), 0.5F);
        QVERIFY(document().isModified());
    }

    void theWindowClosesOnceTheSaveIsOver() {
        openArray().edit({edit::InsertBox{{"b", "object", "f"}}}, "Put");
        {
            const Jam jam(desk->workspace);
            QString question;
            answerWith(QMessageBox::Save, question);
            QVERIFY(!desk->window.close());
            QVERIFY(desk->window.isVisible());
        }
        QVERIFY(desk->workspace.settle());
        QVERIFY(!desk->window.isVisible());
        QCOMPARE(onDisk().boxes.size(), 2U);
        QCOMPARE(firstPoint(onDisk().boxes[0]), 0.5F);
    }

    void aPatchThatSavesAndClosesItselfIsSaved() {
        openArray();
        desk->workspace.sendText("pd-main.json menusave, menuclose 1");
        QCOMPARE(desk->heard(), QStringList());
        QVERIFY(desk->workspace.documents().empty());
        QCOMPARE(firstPoint(onDisk().boxes[0]), 0.5F);
    }

    void aBoxWaitsForTheNewPatchThatItNeeds() {
        {
            const Jam jam(desk->workspace);
            desk->window.area().put("osc~");
            desk->window.area().put("dac~");
        }
        QVERIFY(desk->workspace.settle());
        QCOMPARE(desk->workspace.documents().size(), 1U);
        QCOMPARE(document().patch().boxes.size(), 2U);
    }

    void anEditsDataIsLeasedWhileItsStepIsInTheHistory() {
        CanvasModel& model = openArray();
        std::vector<std::weak_ptr<const Lease>> leases;
        const QObject scope;
        connect(&document(), &Document::edited, &scope,
                [&](const Edit&, const EditData& data) { leases.push_back(data.taken); });
        model.edit({edit::RemoveBox{"a"}}, "Delete");
        QVERIFY(!leases.at(0).expired() && leases[0].lock()->id() != 0);
        document().history().undo();
        QVERIFY(leases[0].expired() && !leases.at(1).expired());
        model.edit({edit::PlaceBox{"a", {9, 9}}}, "Move");
        QVERIFY(leases[1].expired());
    }
};

QTEST_MAIN(BusyEngineTest)
#include "BusyEngineTest.moc"
