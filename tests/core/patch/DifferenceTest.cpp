#include "core/patch/model/Difference.h"

#include <QTest>
#include <map>
#include <random>

using namespace cordage;

namespace {

Patch randomPatch(std::mt19937& random) {
    const std::array texts{"osc~ 440", "osc~ 220", "*~ 0.1", "dac~", "metro 100"};
    Patch patch;
    for (std::size_t count = 1 + random() % 8; patch.boxes.size() < count;)
        patch.boxes.push_back({"b" + std::to_string(patch.boxes.size()),
                               "object",
                               texts[random() % texts.size()],
                               {static_cast<double>(random() % 3), 0}});
    for (int tries = 0; tries < 6; ++tries) {
        const Cord cord{{patch.boxes[random() % patch.boxes.size()].id, 0},
                        {patch.boxes[random() % patch.boxes.size()].id, static_cast<int>(random() % 2)}};
        if (std::ranges::count(patch.cords, cord) == 0)
            patch.cords.push_back(cord);
    }
    return patch;
}

/// With each id replaced by the box's place.
Patch renumbered(Patch patch) {
    std::map<BoxId, BoxId> places;
    for (Box& box : patch.boxes) {
        const BoxId place = std::to_string(places.size());
        places[std::exchange(box.id, place)] = place;
    }
    for (Cord& cord : patch.cords) {
        cord.from.box = places.at(cord.from.box);
        cord.to.box = places.at(cord.to.box);
    }
    return patch;
}

} // namespace

class DifferenceTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theStepsLeadToTheWantedPatch() {
        std::mt19937 random(1);
        for (int round = 0; round < 2000; ++round) {
            Patch present = randomPatch(random);
            const Patch wanted = randomPatch(random);
            QVERIFY(stepsBetween(present, present).empty());
            apply(present, {{}, stepsBetween(present, wanted)});
            QVERIFY2(renumbered(present) == renumbered(wanted), qPrintable(QString::number(round)));
        }
    }

    void boxesStayWhenTheirIdsShift() {
        const Patch present{{{"1", "object", "osc~"}, {"2", "object", "dac~"}}, {{{"1", 0}, {"2", 0}}}, {}};
        const Patch wanted{
            {{"1", "object", "print"}, {"2", "object", "osc~"}, {"3", "object", "dac~"}}, {{{"2", 0}, {"3", 0}}}, {}};
        const auto steps = stepsBetween(present, wanted);
        QCOMPARE(steps.size(), 1U);
        QCOMPARE(std::get<edit::InsertBox>(steps.front()).box.text, "print");
    }
};

QTEST_APPLESS_MAIN(DifferenceTest)
#include "DifferenceTest.moc"
