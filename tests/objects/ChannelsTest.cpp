#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/UnusedChannels.h"
#include "core/engine/signal/CordWidths.h"
#include "core/engine/signal/SignalEngine.h"
#include "tests/support/Rig.h"
#include "tests/support/SignalBench.h"

#include <QTemporaryDir>
#include <QTest>

using namespace cordage;
using namespace cordage::test;

namespace {

/// Keeps the warnings too.
struct WaryRig : Rig {
    using Rig::Rig;
    void report(const Problem& problem) override { said.push_back(problem.describe()); }
    QString takeSaid() {
        wait(5);
        QStringList lines;
        for (const std::string& line : std::exchange(said, {}))
            lines << QString::fromStdString(line.substr(line.find('[')));
        return lines.join('\n');
    }
    Lines said;
};

std::vector<SignalRecipe> recipesWithAbstractions() {
    std::vector<SignalRecipe> recipes(signalRecipes().begin(), signalRecipes().end());
    const std::map<std::string, Lines> preparations{
        {"compressor~", {"sidechain 1"}}, {"output~", {"level 90"}}, {"operator~", {"60 100"}}};
    for (const auto& file : std::filesystem::directory_iterator("abstractions"))
        if (const std::string name = file.path().stem(); name.ends_with('~'))
            recipes.push_back(
                {.text = name, .preparation = preparations.contains(name) ? preparations.at(name) : Lines()});
    return recipes;
}

} // namespace

class ChannelsTest : public QObject {
    Q_OBJECT

    QTemporaryDir temporary_;
    std::filesystem::path folder_ = temporary_.path().toStdString();
    std::vector<SignalRecipe> recipes_ = recipesWithAbstractions();

private Q_SLOTS:
    void initTestCase() { writeRecipeFiles(folder_); }

    void aChannelIsHeardOrItsLossIsReported_data() {
        QTest::addColumn<int>("index");
        QTest::addColumn<int>("inlet");
        QTest::addColumn<int>("channels");
        for (int index = 0; const SignalRecipe& recipe : recipes_) {
            const SignalBench bench(recipe, {}, folder_);
            const bool isBuiltIn = std::cmp_less(index, signalRecipes().size());
            for (int inlet = 0; const InletSpec* spec : bench.box().inlets()) {
                // The widest is more than any built-in object's limit.
                for (const int channels : {2, isBuiltIn ? 65 : 3})
                    if (spec->isSignal)
                        QTest::addRow("%s, inlet %d, width %d", recipe.text.c_str(), inlet + 1, channels)
                            << index << inlet << channels;
                ++inlet;
            }
            ++index;
        }
    }
    void aChannelIsHeardOrItsLossIsReported() {
        QFETCH(int, index);
        QFETCH(int, inlet);
        QFETCH(int, channels);
        const SignalRecipe& recipe = recipes_[static_cast<std::size_t>(index)];
        std::vector<Problem> problems;
        const auto outcome = [&](bool isAltered) {
            SignalBench bench(recipe, {.channels = channels, .inlet = inlet, .altersLastChannel = isAltered}, folder_);
            bench.play();
            bench.engine().signals().invalidate();
            bench.play();
            problems = bench.problems;
            return bench.finish();
        };
        const bool isHeard = outcome(false) != outcome(true);
        for (const Problem& problem : problems) {
            const QString words = QString::fromStdString(problem.describe());
            QVERIFY2(isAboutUnusedChannels(problem), qPrintable(words));
            QVERIFY2(words.contains('[' + QString::fromStdString(recipe.text) + ']'), qPrintable(words));
            QVERIFY2(words.contains(QString("is given %1 and uses").arg(channels)), qPrintable(words));
        }
        QCOMPARE(problems.size(), isHeard ? 0U : 1U);
    }

    void aLossIsReportedOnceWhileItLasts() {
        WaryRig rig;
        const int bus = rig.chain({"sig~ 1 2 3", "send~ bus 2"}) + 1;
        const QString warning = "[send~ bus 2]: channels are lost: inlet 1 is given 3 and uses 2";
        QCOMPARE(rig.takeSaid(), warning);
        rig.add("osc~");
        QCOMPARE(rig.takeSaid(), "");
        rig.send(bus, 0, "channels 3");
        QCOMPARE(rig.takeSaid(), "");
        rig.send(bus, 0, "channels 2");
        QCOMPARE(rig.takeSaid(), warning);
    }

    void copiesReportALossOnceBetweenThem() {
        WaryRig rig;
        rig.chain({"sig~ 1 2 3", "clone reverb~ 4"});
        QCOMPARE(rig.takeSaid(), "[clone reverb~ 4]: channels are lost: it is given 3 and uses 2");
    }

    void widthsAreKnownWithDspOffAndProblemsWaitForIt() {
        WaryRig rig;
        SignalEngine& signals = rig.engine().signals();
        signals.setOn(false);
        const int first = rig.chain({"sig~ 1 2 3", "pan~", "snake~ out 2"});
        signals.measureCords();
        const CordWidths& widths = rig.engine().service<CordWidths>();
        QVERIFY(std::ranges::equal(widths.of(rig.object(first + 1)), std::array{3, 3}));
        QVERIFY(widths.of(rig.object(first + 2)).empty());
        QCOMPARE(rig.takeSaid(), "");
        signals.setOn(true);
        QCOMPARE(rig.takeSaid(), "[snake~ out 2]: channels are lost: inlet 1 is given 3 and uses 2");
    }

    void snakeStereoTakesOneCordOrTwo() {
        const auto sides = [](const char* left, const char* right) {
            Rig rig;
            const int box = rig.chain({left, "snake~ stereo"}) + 1;
            if (right != nullptr)
                rig.connect(rig.add(right), 0, box, 1);
            return Samples{rig.record(box, 0, 1, 0).at(0), rig.record(box, 0, 1, 1).at(0)};
        };
        QCOMPARE(sides("sig~ 1", nullptr), Samples({1, 0}));
        QCOMPARE(sides("sig~ 1", "sig~ 4"), Samples({1, 4}));
        QCOMPARE(sides("sig~ 1 2", nullptr), Samples({1, 2}));
        QCOMPARE(sides("sig~ 1 2", "sig~ 4"), Samples({1, 6}));
    }
};

QTEST_GUILESS_MAIN(ChannelsTest)
#include "ChannelsTest.moc"
