#include "gui/canvas/typing/Completer.h"
#include "gui/library/LibraryItemList.h"
#include "tests/gui/Desk.h"

#include <QDropEvent>
#include <QMimeData>
#include <QPushButton>
#include <QTabBar>
#include <QTextBrowser>

using namespace cordage;
using namespace cordage::test;

namespace {

constexpr int longestWait = 60'000;
constexpr auto doubler = R"({"format": "cordage-patch", "version": 1,
    "about": {"summary": "Doubles a <b>number</b>.", "arguments": [{"name": "offset", "description": "What is added."}],
              "inlets": [{"name": "number", "description": "What is doubled."}]},
    "boxes": [{"id": "a", "type": "object", "text": "inlet", "at": [0, 0]}], "cords": []})";

} // namespace

class LibraryTest : public QObject {
    Q_OBJECT

    Office office_;
    std::unique_ptr<Desk> desk;

    void addOwnAbstraction() {
        QFile file(desk->folder.filePath("doubler.json"));
        QVERIFY(file.open(QIODevice::WriteOnly) && file.write(doubler) > 0);
        desk->devices.setSearchPaths({desk->folder.path().toStdString()});
    }

private Q_SLOTS:
    void init() { desk = office_.newDesk(); }
    void cleanup() { desk.reset(); }

    void everyExampleHasItsWordsAndPicture() {
        const auto examples = shelvedExamples();
        QCOMPARE_GE(examples.size(), 70U);
        for (const LibraryItem& example : examples)
            QVERIFY2(!example.summary.isEmpty() && !QImage(example.picture).isNull(), qPrintable(example.file));
    }

    void theWelcomeViewOpensACopyAndReturnsWhenItCloses() {
        auto& list = desk->shown<LibraryItemList>();
        QTRY_VERIFY_WITH_TIMEOUT(list.count() > 70, longestWait);
        QTest::keyClicks(list.parentWidget()->focusProxy(), "sine smallest");
        QCOMPARE(list.count(), 2);
        QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, list.visualItemRect(list.item(1)).center());
        desk->workspace.settle();
        QCOMPARE(desk->window.area().currentDocument()->name(), "01-a-sine-wave.json");
        QVERIFY(desk->window.area().currentDocument()->file().isEmpty());
        QVERIFY(!list.isVisible());
        desk->press("Ctrl+W");
        QVERIFY(list.isVisible());
    }

    void listeningOpensNothingAndLeavesDspOff() {
        desk->open(sketch({"osc~"}));
        desk->press("Shift+F2");
        desk->type("sine smallest");
        auto& list = desk->shown<LibraryItemList>();
        const auto peak = [this] { return desk->workspace.link().takePeaks().front(); };
        const auto staysSilent = [&] {
            peak();
            QTest::qWait(100);
            return peak() == 0;
        };
        const QPoint button = list.listenButton(list.currentIndex()).center();
        QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, button);
        QVERIFY(QTest::qWaitFor([&] { return peak() > 0.01F; }, longestWait));
        QCOMPARE(desk->workspace.documents().size(), 1U);
        QVERIFY(!desk->workspace.isDspOn());
        QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, button);
        QVERIFY(QTest::qWaitFor(staysSilent, 5000));
    }

    void anAbstractionFromTheUsersFolderIsDraggedIn() {
        addOwnAbstraction();
        const CanvasModel& model = desk->open(Patch(), "main patch.json");
        desk->press("Shift+F2");
        auto& list = desk->shown<LibraryItemList>();
        list.parentWidget()->findChild<QTabBar*>()->setCurrentIndex(1);
        QCOMPARE(list.item(1)->text(), "doubler");
        QVERIFY(list.item(1)->flags().testFlag(Qt::ItemIsDragEnabled));

        const std::unique_ptr<QMimeData> dragged(list.mimeData({list.item(1)}));
        const QPoint place = desk->view().mapTo(&desk->window, QPoint(200, 150));
        QDragEnterEvent enter(place, Qt::CopyAction, dragged.get(), Qt::LeftButton, {});
        QDropEvent drop(place, Qt::CopyAction, dragged.get(), Qt::LeftButton, {});
        QApplication::sendEvent(&desk->window, &enter);
        QApplication::sendEvent(&desk->window, &drop);
        QCOMPARE(model.patch().boxes.at(0).text, "doubler");
        QCOMPARE(desk->heard(), QStringList());
    }

    void anAbstractionDocumentsItself() {
        addOwnAbstraction();
        const CanvasModel& model = desk->open(sketch({"doubler"}));
        QCOMPARE(model.info("a")->inlets.at(0).description, "What is doubled.");
        const canvas::Completer completer(model);
        QCOMPARE(completer.advise("doubl").suggestions.at(0).description, "Doubles a <b>number</b>.");
        QCOMPARE(completer.advise("doubler 1").explanation, "What is added.");

        desk->view().select({"a"});
        desk->press("F1");
        auto& page = desk->shown<QTextBrowser>();
        QVERIFY(page.toPlainText().contains("Doubles a <b>number</b>."));
        page.parentWidget()->findChild<QPushButton*>()->click();
        desk->workspace.settle();
        QCOMPARE(desk->window.area().currentDocument()->name(), "doubler-help.json");
        QCOMPARE(std::ranges::count(desk->view().model().patch().boxes, "doubler", &Box::text), 1);
        QCOMPARE(desk->heard(), QStringList());
    }

    void compiledObjectsAreCompleted() {
        desk->devices.setSearchPaths({QApplication::applicationDirPath().toStdString() + "/plugins"});
        const canvas::Completer completer(desk->open(Patch()));
        QCOMPARE(completer.advise("fold").suggestions.at(0).name, "fold~");
    }
};

QTEST_MAIN(LibraryTest)
#include "LibraryTest.moc"
