#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "tests/gui/Patcher.h"

#include <QSignalSpy>
#include <random>

using namespace cordage;

namespace {

/// Does whatever a user's hands might, in no sensible order.
class Monkey : public test::Patcher {
public:
    explicit Monkey(unsigned seed)
        : Patcher(
              "#X obj 50 50 t b f; #X obj 50 120 osc~ 440; #X obj 50 190 *~ 0.1; #X msg 200 50 1 2; #X obj 200 120 "
              "pack f f;"
              "#N canvas 0 0 450 300 sub 0; #X obj 50 50 inlet; #X obj 150 50 inlet~; #X obj 50 150 outlet;"
              "#X connect 0 0 2 0; #X restore 200 260 pd sub; #X text 350 50 a comment; #X connect 0 1 1 0;"
              "#X connect 0 1 4 1; #X connect 1 0 2 0; #X connect 3 0 4 0; #X connect 4 0 5 0; #X connect 2 0 5 1;"),
          random_(seed) {}

    void act() {
        static constexpr std::array keys{
            "Ctrl+K",     "Ctrl+T",       "Ctrl+D",     "Ctrl+C",     "Ctrl+X",     "Ctrl+V",         "Ctrl+Alt+V",
            "Del",        "Ctrl+Shift+R", "Ctrl+Alt+S", "Ctrl+Alt+U", "Ctrl+Alt+P", "Alt+Shift+Left", "Alt+Shift+Y",
            "Shift+Down", "Tab",          "Alt+Right",  "Alt+Down",   "Ctrl+3",     "Ctrl+Shift+J",   "Ctrl+Shift+G"};
        static constexpr std::array texts{"+ 1",     "t a a",    "lop~ 9", "pd x", "inlet",
                                          "outlet~", "nonesuch", "tgl",    "",     "unpack"};
        const Qt::KeyboardModifiers shift = below(3) == 0 ? Qt::ShiftModifier : Qt::NoModifier;
        switch (below(13)) {
        case 0: addObject(texts[below(texts.size())]); break;
        case 1:
            key("F2");
            type(texts[below(texts.size())]);
            break;
        case 2: click(anyBox().center(), shift); break;
        case 3: drag(anyBox().center(), anywhere(), shift); break;
        case 4: drag(anywhere(), anywhere()); break;
        case 5: drag(onPort(Side::Out), onPort(Side::In), shift); break;
        case 6: click(scene().wires().empty() ? anywhere() : onCord(below(scene().wires().size())), shift); break;
        case 7: drag(anyBox().topRight() + QPointF(0, 10), anywhere()); break;
        case 8: below(3) == 0 ? history().redo() : history().undo(); break;
        case 9: wander(); break;
        default: key(keys[below(keys.size())]);
        }
        view->finishTyping();
        settle();
    }

    std::string editorsCopy() const { return formatPatch(document().patch(), PatchFormat::Json); }
    std::string enginesCopy() {
        const auto read = [root = document().root()](Engine& engine) {
            return engine.findCanvas(root)->document(false);
        };
        return formatPatch(test::askEngine(workspace, read), PatchFormat::Json);
    }
    void goToTop() { show(Address(document().root())); }

private:
    std::size_t below(std::size_t limit) { return random_() % limit; }
    QPointF anywhere() { return {static_cast<double>(below(600)), static_cast<double>(below(450))}; }
    const canvas::Item* anyItem() {
        return scene().items().empty() ? nullptr : scene().items()[below(scene().items().size())];
    }

    QRectF anyBox() {
        const canvas::Item* box = anyItem();
        return box != nullptr ? box->bounds : QRectF();
    }
    QPointF onPort(Side side) {
        const canvas::Item* box = anyItem();
        return box != nullptr ? box->portAt(side, static_cast<int>(below(3))) : anywhere();
    }
    void wander() {
        const auto inner = std::ranges::find_if(patch().boxes, [](const Box& box) { return box.patch != nullptr; });
        inner != patch().boxes.end() ? show(model().addressInside(inner->id)) : goToTop();
    }

    std::mt19937 random_;
};

} // namespace

class CanvasUndoTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void undoingEverythingGivesTheFirstFile_data() {
        QTest::addColumn<unsigned>("seed");
        const int seeds =
            qEnvironmentVariableIsSet("CORDAGE_SEEDS") ? qEnvironmentVariableIntValue("CORDAGE_SEEDS") : 4;
        for (int seed = 1; seed <= seeds; ++seed)
            QTest::addRow("%d", seed) << static_cast<unsigned>(seed);
    }
    void undoingEverythingGivesTheFirstFile() {
        QFETCH(unsigned, seed);
        Monkey monkey(seed);
        const QSignalSpy refusals(&monkey.document(), &Document::refused);
        const std::string first = monkey.editorsCopy();
        for (int step = 0; step < 150; ++step) {
            monkey.act();
            // Undo may have taken away the subpatch that was showing.
            if (monkey.document().patch().canvas(monkey.model().path()) == nullptr)
                monkey.goToTop();
            QCOMPARE(monkey.enginesCopy(), monkey.editorsCopy());
        }
        monkey.goToTop();
        const std::string last = monkey.editorsCopy();
        const int steps = monkey.history().index();
        QVERIFY(steps >= 10);

        while (monkey.history().canUndo()) {
            monkey.history().undo();
            QCOMPARE(monkey.enginesCopy(), monkey.editorsCopy());
        }
        QCOMPARE(monkey.editorsCopy(), first);
        monkey.history().setIndex(steps);
        QCOMPARE(monkey.editorsCopy(), last);
        QCOMPARE(monkey.enginesCopy(), last);
        QCOMPARE(refusals.size(), 0);
    }
};

QTEST_MAIN(CanvasUndoTest)
#include "CanvasUndoTest.moc"
