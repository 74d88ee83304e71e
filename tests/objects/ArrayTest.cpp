#include "core/engine/object/Array.h"
#include "core/engine/canvas/Canvas.h"
#include "core/message/Text.h"
#include "core/patch/PatchFile.h"
#include "core/protocol/views/ArrayView.h"
#include "tests/support/Rig.h"

#include <QTemporaryDir>
#include <QTest>
#include <cmath>
#include <numbers>

using namespace cordage;
using test::Rig;

namespace {

Array& arrayNamed(Rig& rig, std::string_view name) {
    return *rig.engine().name(Symbol(name)).find<Array>();
}

Canvas& openGraph(Rig& rig) {
    constexpr std::string_view text = "#N canvas 0 0 400 300 12;\n#N canvas 0 0 400 300 (subpatch) 0;\n"
                                      "#X array a 4 float 3;\n#A 0 1 2 3 4;\n#X coords 0 5 4 -5 200 140 1;\n"
                                      "#X restore 0 0 graph;\n";
    return *rig.engine().open(parsePatch(text, PatchFormat::Pd, "g.pd").patch, "g.pd").objects()[0]->canvases()[0];
}

} // namespace

class ArrayTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void tablesAreReadAndWrittenWithinBounds() {
        Rig rig;
        rig.add("table a 3");
        const int read = rig.watch("tabread a");
        const int write = rig.add("tabwrite a");
        rig.send(write, 0, "7 99");
        rig.send(write, 0, "5 -4");
        QCOMPARE(rig.send(read, 0, "2.9"), "0: 7");
        QCOMPARE(rig.send(read, 0, "1e30"), "0: 7");
        QCOMPARE(rig.send(read, 0, "-1"), "0: 5");
        rig.sendTo("a", "rename b");
        QCOMPARE(rig.send(read, 0, "0"), "");
        QCOMPARE(rig.errors().size(), 1U);
        rig.send(read, 0, "set b");
        QCOMPARE(rig.send(read, 0, "0"), "0: 5");
    }

    void shortDecimalsComeBackAsWritten() {
        Rig rig;
        rig.add("table a 4");
        rig.sendTo("a", "0 0.7 -440.01 0.0078125 1e-9");
        const int read = rig.chain({"tabread a", "select 0.7 -440.01 0.0078125 0", "print hit"});
        rig.connect(read + 1, 1, read + 2);
        rig.connect(read + 1, 2, read + 2);
        rig.connect(read + 1, 3, read + 2);
        for (const char* index : {"0", "1", "2"})
            QCOMPARE(rig.send(read, 0, index), "hit: bang");
        QCOMPARE(rig.send(read, 0, "3"), "");
    }

    void interpolationIsExactForACubic() {
        Rig rig;
        rig.add("table cubes 6");
        rig.sendTo("cubes", "0 0 1 8 27 64 125");
        const int read = rig.watch("tabread4 cubes");
        QCOMPARE(rig.send(read, 0, "2.5"), "0: 15.625");
        QCOMPARE(rig.send(read, 0, "0"), "0: 1");
        QCOMPARE(rig.send(read, 0, "9"), "0: 64");
    }

    void partialsAreSummed() {
        Rig rig;
        rig.add("table a");
        rig.sendTo("a", "sinesum 100 1 0.5");
        QCOMPARE(arrayNamed(rig, "a").size(), 67U);
        for (std::size_t index = 0; index < 67; ++index) {
            const double angle = 2 * std::numbers::pi * static_cast<double>(index) / 64;
            QVERIFY(std::abs(arrayNamed(rig, "a").samples()[index] - std::sin(angle) - std::sin(2 * angle) / 2) < 1e-6);
        }
        rig.sendTo("a", "cosinesum 4 1 1");
        rig.sendTo("a", "normalize");
        QCOMPARE(rig.send(rig.watch("array get a 0 4"), 0, "bang"), "0: 1 0.5 0 0.5");
    }

    void functionsWorkOnRanges() {
        Rig rig;
        rig.add("array define a 5");
        rig.send(rig.add("array set a 1"), 0, "3 6 9 9 100");
        const int get = rig.watch("array get a");
        QCOMPARE(rig.send(get, 0, "bang"), "0: 0 3 6 9 9");
        QCOMPARE(rig.send(get, 0, "1 2"), "0: 3 6");
        QCOMPARE(rig.send(get, 0, "9"), "0: bang");
        QCOMPARE(rig.send(rig.watch("array sum a"), 0, "2"), "0: 24");
        const int highest = rig.watch("array max a");
        QCOMPARE(rig.send(highest, 0, "1"), "1: 3; 0: 9");
        QCOMPARE(rig.send(highest, 0, "7"), "1: -1; 0: -1e+30");
        QCOMPARE(rig.send(rig.watch("array min a 1"), 0, "bang"), "1: 1; 0: 3");
        QCOMPARE(rig.send(rig.watch("array quantile a"), 0, "0.5"), "0: 3");
        QCOMPARE(rig.send(rig.watch("array quantile a 2"), 0, "1"), "0: 2");
        const int size = rig.watch("array size a");
        rig.send(size, 0, "0");
        rig.send(size, 0, "1e20");
        QCOMPARE(rig.send(size, 0, "bang"), "0: 1");
        QCOMPARE(rig.errors().size(), 1U);
    }

    void randomDrawsFollowPd() {
        Rig rig;
        rig.add("table a 1000");
        rig.sendTo("a", "const 1");
        const int random = rig.watch("array random a");
        for (const char* expected : {"0: 657", "0: 496", "0: 866"})
            QCOMPARE(rig.send(random, 0, "bang"), expected);
    }

    void filesKeepEveryDigit() {
        const QTemporaryDir folder;
        Rig rig({}, folder.path().toStdString());
        rig.add("table a 2");
        rig.add("table b 3");
        rig.sendTo("a", "0 0.123456789 -2e-20");
        rig.sendTo("a", "write points.txt");
        rig.sendTo("b", "const 9");
        rig.sendTo("b", "read points.txt");
        QVERIFY(std::ranges::equal(arrayNamed(rig, "b").samples(), std::vector{0.123456789F, -2e-20F, 0.0F}));
    }

    void keptContentsAreSaved() {
        Rig rig;
        rig.add("array define -k kept");
        rig.add("array define other");
        rig.sendTo("kept", "resize 2");
        rig.sendTo("kept", "0 4 5");
        const Patch saved = rig.canvas().document(true);
        QVERIFY(saved.boxes[1].properties["samples"].isNull());
        Rig again;
        again.engine().open(parsePatch(formatPatch(saved, PatchFormat::Pd), PatchFormat::Pd, "").patch, "a.pd");
        QCOMPARE(again.send(again.watch("array get kept"), 0, "bang"), "0: 4 5");
    }

    void graphFollowsItsArray() {
        Rig rig;
        const Canvas& graph = openGraph(rig);
        arrayNamed(rig, "a").resize(6);
        rig.wait(1);
        QVERIFY(graph.properties()["range"] == Property(Property::List{0, 5, 6, -5}));
        rig.sendTo("a", "resize 8");
        rig.sendTo("a", "bounds 0 1 3 -1");
        rig.wait(1);
        QVERIFY(graph.properties()["range"] == Property(Property::List{0, 1, 3, -1}));
        QCOMPARE(graph.document(true).boxes[0].properties["samples"].samples()->size(), 8U);
    }

    void mouseDrawsLines() {
        Rig rig;
        Object& box = *openGraph(rig).objects()[0];
        const unsigned version = box.viewVersion();
        box.gesture(Message::from(parseAtoms("draw 9 0 1 1")));
        QVERIFY(box.viewVersion() != version);
        QCOMPARE(*ArrayView::from(box.view()).values, (std::vector<float>{1, 1, 0.5, 0}));
        rig.sendTo("a", "edit 0");
        box.gesture(Message::from(parseAtoms("draw 0 7")));
        QCOMPARE(arrayNamed(rig, "a").samples()[0], 1.0F);
    }

    void longArraysAreSummarisedOverSeveralViews() {
        Rig rig;
        const Object& box = *openGraph(rig).objects()[0];
        rig.sendTo("a", "resize 10000000");
        rig.sendTo("a", "9999999 -3");
        ArrayView view;
        int views = 0;
        for (unsigned seen = 0; seen != box.viewVersion(); ++views) {
            seen = box.viewVersion();
            view = ArrayView::from(box.view());
        }
        QVERIFY(views > 1 && views < 30);
        QCOMPARE(view.values->size(), ArrayView::mostValues);
        QCOMPARE(view.values->at(1), 4.0F);
        QCOMPARE(view.values->at(ArrayView::mostValues - 2), -3.0F);
    }
};

QTEST_GUILESS_MAIN(ArrayTest)
#include "ArrayTest.moc"
