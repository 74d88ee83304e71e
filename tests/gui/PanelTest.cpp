// What is set on an abstraction's panel belongs to that copy.

#include "core/patch/model/Widgets.h"
#include "core/protocol/Addresses.h"
#include "gui/canvas/Workbench.h"
#include "objects/midi/MidiService.h"
#include "tests/gui/Desk.h"

#include <QContextMenuEvent>
#include <QMenu>
#include <QUndoStack>

using namespace cordage;
using namespace cordage::test;

namespace {

/// `widget` is on the panel, and prints under the copy's argument. The abstraction's loadbang sets it to 5.
Patch panelOf(const char* widget, bool hasLoadbang = true) {
    Patch patch = sketch({widget, "print $1", hasLoadbang ? "loadbang" : "bang", "#5"}, "ab cd da");
    setWidgetProperty(patch.boxes[0], "max", 127);
    patch.properties.set("graphOnParent", true);
    patch.properties.set("graphOrigin", Property::List{30, 30});
    patch.properties.set("graphSize", Property::List{200, 35});
    return patch;
}

} // namespace

class PanelTest : public QObject {
    Q_OBJECT

    Office office_;
    std::unique_ptr<Desk> desk;
    Address root_;

    Address widgetOf(const BoxId& copy, const BoxId& widget = "a") const {
        return childOf(childOf(root_, copy), widget);
    }
    void open(const Patch& patch, const QString& name = "main.json") {
        root_ = desk->open(patch, name).address();
        desk->heard();
    }
    /// Returns what is printed on opening it again.
    QStringList saveAndReopen() {
        const auto document = desk->workspace.documentHolding(root_);
        desk->save(*document);
        desk->workspace.close(*document);
        desk->heard();
        root_ = openNow(desk->workspace, document->file())->root();
        return desk->heard();
    }
    Document& openCopy(const BoxId& copy) {
        desk->window.area().open(childOf(root_, copy));
        desk->workspace.settle();
        return *desk->window.area().currentDocument();
    }
    double defaultIn(const QString& name) const {
        return loadPatch(desk->folder.filePath(name).toStdString()).patch.boxes[0].properties["value"].number();
    }
    QStringList turnController(int value) {
        onEngine(desk->workspace, [value](Engine& engine) {
            engine.service<objects::MidiService>().receive(0,
                                                           std::array<std::uint8_t, 3>{0xB2, 74, std::uint8_t(value)});
        });
        return desk->heard();
    }

private Q_SLOTS:
    void init() { desk = office_.newDesk(); }
    void cleanup() { desk.reset(); }

    void eachCopyKeepsWhatWasSetByHand_data() {
        QTest::addColumn<QString>("file");
        QTest::addColumn<QString>("widget");
        QTest::newRow("slider") << "part.json"
                                << "a";
        QTest::newRow("slider from Pd") << "part.pd"
                                        << "b1";
    }
    void eachCopyKeepsWhatWasSetByHand() {
        QFETCH(QString, file);
        QFETCH(QString, widget);
        desk->write(file, panelOf("hsl"));
        open(sketch({"part x", "part y", "part z"}));
        desk->workspace.gesture(widgetOf("a", widget.toStdString()), {11});
        desk->workspace.gesture(widgetOf("b", widget.toStdString()), {22});
        const QStringList loaded{"x: 5", "x: 11", "y: 5", "y: 22", "z: 5"};
        QCOMPARE(saveAndReopen(), loaded);
        QCOMPARE(saveAndReopen(), loaded);

        // A box that comes before the widget changes its number in a .pd file.
        Patch grown = panelOf("hsl");
        grown.boxes.insert(grown.boxes.begin(), {"new", "object", "f", {300, 300}});
        desk->write(file, grown);
        QCOMPARE(saveAndReopen(), loaded);
    }

    void aPanelWithinAPanelKeepsItsOwn() {
        desk->write("inner.json", panelOf("knob", false));
        Patch outer = sketch({"inner $1"});
        outer.properties = panelOf("knob").properties;
        desk->write("outer.json", outer);
        open(sketch({"outer x", "outer y"}));
        desk->workspace.gesture(childOf(widgetOf("b"), "a"), {22});
        QCOMPARE(saveAndReopen(), QStringList("y: 22"));
    }

    void savingAnAbstractionLeavesItsDefaultsUnlessAsked() {
        Patch part = panelOf("hsl", false);
        setWidgetProperty(part.boxes[0], "init", true);
        setWidgetProperty(part.boxes[0], "value", 3);
        desk->write("part.json", part);
        open(sketch({"part x", "part y", "part z"}));
        desk->workspace.gesture(widgetOf("a"), {11});
        desk->workspace.gesture(widgetOf("b"), {22});
        openCopy("a");
        desk->heard();
        desk->press("Ctrl+S");
        QCOMPARE(defaultIn("part.json"), 3.0);
        const QStringList heard = desk->heard();
        QVERIFY(heard.front().contains("stays with this copy"));
        QCOMPARE(heard.mid(1), QStringList({"y: 22", "z: 3"}));
        QVERIFY(desk->workspace.documentHolding(root_)->isModified());

        desk->press("Ctrl+Alt+Shift+S");
        QCOMPARE(defaultIn("part.json"), 11.0);
        desk->workspace.gesture(widgetOf("a"), {12});
        desk->press("Ctrl+S");
        QCOMPARE(defaultIn("part.json"), 11.0);
        QCOMPARE(saveAndReopen(), QStringList({"x: 12", "y: 22", "z: 11"}));
    }

    void savedStateOutlivesASaveOfItsAbstraction() {
        Patch keeper = sketch({"inlet", "f", "savestate", "print $1"}, "bc cd");
        for (const Port& source : {Port{"a", 0}, Port{"c", 0}})
            keeper.cords.push_back({source, {"b", 1}});
        keeper.cords.push_back({{"c", 1}, {"b", 0}});
        desk->write("keeper.json", keeper);
        open(sketch({"keeper x", "keeper y", "keeper z"}));
        for (const auto& [copy, value] : {std::pair("a", 11), std::pair("b", 22), std::pair("c", 33)})
            desk->view().model().send(copy, 0, {value});
        QVERIFY(desk->save(openCopy("a")));
        QCOMPARE(saveAndReopen(), QStringList({"x: 11", "y: 22", "z: 33"}));
    }

    void aPdFileSaysThatItCannotHoldThem() {
        desk->write("part.json", panelOf("hsl"));
        open(sketch({"part x"}), "main.pd");
        desk->press("Ctrl+S");
        QCOMPARE(desk->heard(), QStringList());
        desk->workspace.gesture(widgetOf("b1"), {11});
        desk->press("Ctrl+S");
        QVERIFY(desk->heard().join('\n').contains("cannot hold what is set on the panels"));
    }

    void aWidgetOnAPanelLearnsAControllerForItsCopy() {
        desk->write("part.json", panelOf("hsl", false));
        open(sketch({"part x", "part y"}));
        canvas::Workbench& bench = desk->view().workbench();
        bench.scene().extent();
        desk->workspace.settle();
        const QPoint point = bench.viewport().toWidget(bench.scene().find("b")->origin + QPointF(40, 20)).toPoint();
        QContextMenuEvent click(QContextMenuEvent::Mouse, point, desk->view().mapToGlobal(point));
        QApplication::sendEvent(&desk->view(), &click);
        QMenu* menu = desk->view().findChild<QMenu*>();
        const QList<QAction*> actions = menu->actions();
        const auto learn = std::ranges::find(actions, "Learn MIDI", &QAction::text);
        QVERIFY(learn != actions.end());
        (*learn)->trigger();
        menu->close();

        QCOMPARE(turnController(1), QStringList());
        QCOMPARE(turnController(127), QStringList("y: 127"));
        desk->workspace.documentHolding(root_)->history().undo();
        QCOMPARE(turnController(0), QStringList());
        desk->workspace.documentHolding(root_)->history().redo();
        saveAndReopen();
        QCOMPARE(turnController(0), QStringList("y: 0"));
    }
};

QTEST_MAIN(PanelTest)
#include "PanelTest.moc"
