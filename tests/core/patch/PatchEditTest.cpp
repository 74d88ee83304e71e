#include "core/patch/model/Edit.h"

#include <QTest>
#include <algorithm>
#include <random>

using namespace cordage;

namespace {

Patch chainOf(int count) {
    Patch patch;
    for (int at = 0; at < count; ++at) {
        patch.boxes.push_back({'b' + std::to_string(at + 1)});
        if (at > 0)
            patch.cords.push_back({{'b' + std::to_string(at)}, {patch.boxes.back().id}});
    }
    return patch;
}

/// Makes up steps that fit, and carries them out on plain vectors in the obvious way.
class RandomEditor {
public:
    explicit RandomEditor(Patch start) : patch(std::move(start)) {}

    edit::Step step() {
        const std::size_t kind = patch.boxes.empty() ? 0 : below(9);
        if (kind < 2) {
            const edit::InsertBox insert{{'n' + std::to_string(++made_)},
                                         below(2) == 0 ? below(patch.boxes.size() + 1) : 0};
            patch.boxes.insert(patch.boxes.begin() + static_cast<std::ptrdiff_t>(insert.index), insert.box);
            return insert;
        }
        Box& box = patch.boxes[below(patch.boxes.size())];
        const BoxId id = box.id;
        if (kind == 2) {
            std::erase_if(patch.cords, [&](const Cord& cord) { return cord.from.box == id || cord.to.box == id; });
            std::erase_if(patch.boxes, [&](const Box& other) { return other.id == id; });
            return edit::RemoveBox{id};
        }
        if (kind == 3) {
            box = {id, "message", std::to_string(++made_)};
            return edit::ReplaceBox{box};
        }
        if (kind == 4) {
            box.at.x += 1;
            return edit::PlaceBox{id, box.at, ++box.width};
        }
        if (kind == 5) {
            const Property value = below(2) == 0 ? Property() : Property(++made_);
            box.properties.set("p", value);
            return edit::SetBoxProperty{id, "p", value};
        }
        if (kind == 6 && !patch.cords.empty()) {
            const Cord cord = patch.cords[below(patch.cords.size())];
            std::erase(patch.cords, cord);
            return edit::RemoveCord{{cord.from, cord.to}};
        }
        edit::InsertCord insert{{{id, ++made_}, {patch.boxes[below(patch.boxes.size())].id}},
                                below(patch.cords.size() + 1)};
        insert.cord.properties.set("bend", made_);
        patch.cords.insert(patch.cords.begin() + static_cast<std::ptrdiff_t>(insert.index), insert.cord);
        return insert;
    }

    Edit steps(int count) {
        Edit change;
        while (count-- > 0)
            change.steps.push_back(step());
        return change;
    }

    Patch patch;

private:
    std::size_t below(std::size_t limit) { return random_() % limit; }

    std::mt19937 random_{1};
    int made_ = 0;
};

} // namespace

class PatchEditTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void randomEditsApplyAndUndo_data() {
        QTest::addColumn<int>("boxes");
        QTest::addColumn<int>("steps");
        QTest::addColumn<int>("edits");
        QTest::newRow("small") << 5 << 4 << 300;
        QTest::newRow("indexed") << 5 << 40 << 20;
        QTest::newRow("large") << 1000 << 5000 << 1;
    }

    void randomEditsApplyAndUndo() {
        QFETCH(int, boxes);
        QFETCH(int, steps);
        QFETCH(int, edits);
        Patch patch = chainOf(boxes);
        RandomEditor model(patch);
        while (edits-- > 0) {
            const Patch before = patch;
            const Edit undo = cordage::apply(patch, model.steps(steps));
            QVERIFY(patch == model.patch);
            const Edit redo = cordage::apply(patch, undo);
            QVERIFY(patch == before);
            cordage::apply(patch, redo);
            QVERIFY(patch == model.patch);
        }
    }

    void aFailedEditChangesNothing() {
        for (const int steps : {3, 50}) {
            Patch patch = chainOf(200);
            RandomEditor model(patch);
            const Edit good = model.steps(steps);
            const BoxId present = model.patch.boxes[0].id;
            for (const edit::Step& bad : std::vector<edit::Step>{
                     edit::RemoveBox{"none"}, edit::InsertBox{{present}}, edit::InsertCord{model.patch.cords[0]},
                     edit::InsertCord{{{present}, {"none"}}}, edit::RemoveCord{{{present, 999}, {present}}}}) {
                Edit change = good;
                change.steps.push_back(bad);
                QVERIFY_THROWS_EXCEPTION(EditError, cordage::apply(patch, change));
                QVERIFY(patch == chainOf(200));
            }
        }
    }

    void editingASubpatchLeavesCopiesAlone() {
        Patch patch = chainOf(2);
        patch.boxes[1].patch = std::make_shared<Patch>(chainOf(3));
        const Patch copy = patch;
        const Edit undo =
            cordage::apply(patch, {{"b2"}, {edit::RemoveBox{"b2"}, edit::SetPatchProperty{"open", true}}});
        QVERIFY(patch.canvas({"b2"})->cords.empty());
        QVERIFY(patch.canvas({"b2"})->properties["open"].flag());
        QVERIFY(*copy.canvas({"b2"}) == chainOf(3));
        cordage::apply(patch, undo);
        QVERIFY(patch == copy);
        QVERIFY_THROWS_EXCEPTION(EditError, cordage::apply(patch, {{"b1"}, {}}));
    }

    void findsAnUnusedId() {
        QCOMPARE(Patch().unusedId(), "b1");
        Patch patch = chainOf(12);
        QCOMPARE(patch.unusedId(), "b13");
        patch.boxes.push_back({"b4294967295"});
        patch.boxes.push_back({"b4294967296"});
        QVERIFY(patch.find(patch.unusedId()) == nullptr);
    }
};

QTEST_GUILESS_MAIN(PatchEditTest)
#include "PatchEditTest.moc"
