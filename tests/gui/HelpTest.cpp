#include "gui/canvas/geometry/Overlaps.h"
#include "gui/help/BoxHelp.h"
#include "gui/model/Catalogue.h"
#include "tests/gui/Desk.h"
#include "tests/support/Rig.h"

using namespace cordage;
using namespace cordage::test;

Q_DECLARE_METATYPE(BoxHelp)

/// The help patch of every object, widget and standard abstraction, whether written or generated.
class HelpTest : public QObject {
    Q_OBJECT

    static Patch patchOf(const BoxHelp& help) {
        return help.generated ? *help.generated : loadPatch(help.file.toStdString()).patch;
    }

    static QString firstError(Rig& rig) {
        const Lines errors = rig.errors();
        return errors.empty() ? QString() : QString::fromStdString(errors.front());
    }

    void addEveryBox() {
        QTest::addColumn<BoxHelp>("help");
        Catalogue& catalogue = workspace_.catalogue();
        for (const auto& declaration : catalogue.builtins())
            if (hasHelpPatch(*declaration))
                QTest::newRow(std::string(declaration->name).c_str()) << resultOf<BoxHelp>(
                    workspace_, [&](auto then) { helpForObject(*declaration, workspace_.link(), this, then); });
        for (const Catalogue::Entry& entry : catalogue.abstractions(catalogue.libraryFolders()))
            QTest::newRow(qPrintable(entry.name)) << helpForAbstraction(entry.file, catalogue);
    }

private Q_SLOTS:
    void itPlaysSafely_data() { addEveryBox(); }
    void itPlaysSafely() {
        QFETCH(const BoxHelp, help);
        const Patch patch = patchOf(help);
        Rig rig;
        Canvas& canvas = rig.engine().open(patch, help.file.toStdString());
        const Address root = canvas.address();
        canvas.loadbang();
        const auto isSafe = [](float sample) { return std::abs(sample) <= 1; };
        QVERIFY(std::ranges::all_of(rig.render(9600), isSafe));
        QCOMPARE(firstError(rig), "");
        if (!help.generated)
            return;
        for (const Box& box : patch.boxes) {
            if (box.type != box_type::message)
                continue;
            rig.engine().findObject({root.patch, {box.id}})->gesture({Symbol("click"), {}});
            QVERIFY2(std::ranges::all_of(rig.render(960), isSafe), box.text.c_str());
            QCOMPARE(firstError(rig), "");
        }
    }

    void nothingInItOverlaps_data() { addEveryBox(); }
    void nothingInItOverlaps() {
        QFETCH(const BoxHelp, help);
        const auto document = resultOf<Opened>(
            workspace_, [&](auto then) { workspace_.opener().resume(patchOf(help), help.file, {}, then); });
        const QString overlaps = findOverlaps(workspace_.canvas(document->root())).join('\n');
        workspace_.close(*document);
        QVERIFY2(overlaps.isEmpty(), qPrintable(overlaps));
    }

private:
    Workspace workspace_;
};

QTEST_MAIN(HelpTest)
#include "HelpTest.moc"
