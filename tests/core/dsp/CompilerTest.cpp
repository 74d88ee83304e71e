#include "core/dsp/jit/Status.h"
#include "core/dsp/simd/Targets.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/signal/SignalEngine.h"
#include "tests/core/dsp/RandomVoices.h"

#include <QDir>
#include <QTemporaryDir>
#include <QTest>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdlib>
#include <fmt/format.h>
#include <hwy/targets.h>
#include <numbers>

using namespace cordage;
using namespace cordage::test;

namespace {

std::atomic<long> allocations = 0;
thread_local bool countsAllocations = false;

using Jit = dsp::Options::Jit;
constexpr dsp::Options plainest{.banks = false, .jit = Jit::Off};

Samples renderWith(const PatchText& patch, const dsp::Options& options, std::size_t frames = 640) {
    Rig rig;
    rig.engine().signals().setOptions(options);
    patch.openIn(rig);
    Samples samples = rig.render(frames);
    for (const std::string& error : rig.errors())
        QTest::qFail(error.c_str(), __FILE__, __LINE__);
    return samples;
}

double largestDifference(const Samples& a, const Samples& b) {
    double largest = 0;
    for (std::size_t index = 0; index < a.size(); ++index)
        largest =
            std::isfinite(a[index] - b[index]) ? std::max<double>(largest, std::abs(a[index] - b[index])) : INFINITY;
    return largest;
}

bool isAudible(const Samples& samples) {
    return largestDifference(samples, Samples(samples.size())) > 1e-3;
}

} // namespace

// Replacing these is the only portable way to see every allocation.
[[gnu::noinline]] void* operator new(std::size_t size) {
    allocations += countsAllocations ? 1 : 0;
    return std::malloc(std::max<std::size_t>(size, 1));
}
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*unused*/) noexcept {
    return std::malloc(size + 1);
}
[[gnu::noinline]] void operator delete(void* memory) noexcept {
    std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
    std::free(memory);
}

class CompilerTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    /// Without machine code, most of these tests would compare the precompiled loops with themselves.
    void initTestCase() {
        const dsp::jit::Status status = dsp::jit::machineCodeStatus();
        QVERIFY2(status.works, status.detail.c_str());
        qInfo("%s", status.detail.c_str());
    }
    void init() { qputenv("CORDAGE_CODE_CACHE", ""); }
    void cleanup() { hwy::SetSupportedTargetsForTest(0); }

    void banksThreadsAndMachineCodeChangeNoSample() {
        for (unsigned seed = 0; seed < 40; ++seed) {
            const PatchText patch = RandomVoices(seed).make();
            const Samples expected = renderWith(patch, plainest);
            const std::string context = "seed " + std::to_string(seed);
            QVERIFY2(isAudible(expected), context.c_str());
            QVERIFY2(renderWith(patch, {.jit = Jit::Off}) == expected, context.c_str());
            QVERIFY2(renderWith(patch, {.jit = Jit::Off, .threads = 3, .alwaysSplit = true}) == expected,
                     context.c_str());
            QVERIFY2(renderWith(patch, {.banks = seed % 3 != 0, .jit = Jit::Wait, .threads = 2, .alwaysSplit = true}) ==
                         expected,
                     context.c_str());
        }
    }

    void everyInstructionSetAgreesWithItself() {
        for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
            hwy::SetSupportedTargetsForTest(target);
            for (unsigned seed = 100; seed < 104; ++seed) {
                const PatchText patch = RandomVoices(seed).make();
                const Samples expected = renderWith(patch, plainest);
                QVERIFY2(renderWith(patch, {.jit = Jit::Off}) == expected, hwy::TargetName(target));
                QVERIFY2(renderWith(patch, {.jit = Jit::Wait}) == expected, hwy::TargetName(target));
            }
        }
    }

    void everyKernelAgreesAcrossInstructionSets() {
        for (const std::string_view text : {"osc~ 440",
                                            "phasor~ 0.3",
                                            "cos~",
                                            "+~",
                                            "-~",
                                            "*~",
                                            "/~",
                                            "max~",
                                            "min~",
                                            "pow~",
                                            "log~",
                                            "exp~",
                                            "abs~",
                                            "sqrt~",
                                            "rsqrt~",
                                            "wrap~",
                                            "clip~ 0.3 0.6",
                                            "mtof~",
                                            "ftom~",
                                            "dbtorms~",
                                            "rmstodb~",
                                            "dbtopow~",
                                            "powtodb~",
                                            "lop~",
                                            "hip~ 300",
                                            "bp~ 900 5",
                                            "vcf~ 3",
                                            "biquad~ 1.2 -0.5 0.6 0.1 -0.3",
                                            "slop~ 100 0.1 50 0.1 50",
                                            "rpole~",
                                            "rzero~",
                                            "rzero_rev~",
                                            "cpole~ 0.5 0.5",
                                            "czero~ 0.5 0.5",
                                            "czero_rev~ 0.5 0.5",
                                            "samphold~",
                                            "tabread4~ wave",
                                            "tabread~ wave",
                                            "tabosc4~ wave",
                                            "expr~ sin($v1) + ($v2 * 64 >> 2) + floor($v1 * 9)"}) {
            // Twenty copies run in lanes and one more along time. Both inputs lie between 1/4 and 3/4, and are exact.
            PatchText patch;
            patch.box("table wave 11");
            const auto input = [&] { return patch.box("+~ 0.5", {patch.box("*~ 0.25", {patch.box("noise~")})}); };
            const bool twoInlets = [&] {
                Rig rig;
                const auto inlets = rig.object(rig.add(text)).inlets();
                return inlets.size() > 1 && inlets[1]->isSignal;
            }();
            const int out = patch.box("dac~ 1");
            const int sum = patch.box("*~ 0.05");
            for (int copy = 0; copy <= 20; ++copy) {
                const bool wantsHertz = text.starts_with("vcf~") || text.starts_with("lop~");
                const int first = input();
                const int second = !twoInlets ? -1 : wantsHertz ? patch.box("*~ 2048", {input()}) : input();
                patch.connect(patch.box(text, {first, second}), 0, copy < 20 ? sum : out, 0);
            }
            patch.connect(sum, 0, out, 0);

            Samples best;
            for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
                hwy::SetSupportedTargetsForTest(target);
                Rig rig;
                patch.openIn(rig);
                rig.sendTo("wave", "0 0.1 0.9 -0.3 0.5 0.2 -0.8 0.4 0.7 0.1 0.9 -0.3");
                const Samples samples = rig.render(256);
                best = best.empty() ? samples : best;
                const double peak = largestDifference(best, Samples(best.size()));
                const std::string context = fmt::format("{} on {}", text, hwy::TargetName(target));
                QVERIFY2(peak > 0 && largestDifference(samples, best) <= 2e-5 * peak, context.c_str());
            }
            hwy::SetSupportedTargetsForTest(0);
        }
    }

    void computingBlocksAllocatesNothing() {
        for (unsigned seed = 200; seed < 210; ++seed) {
            Rig rig;
            rig.engine().signals().setOptions({.threads = 1 + static_cast<int>(seed % 2), .alwaysSplit = true});
            PatchText patch = RandomVoices(seed).make();
            const int number = patch.box("random 100", {patch.box("metro 2", {patch.box("loadbang")})});
            const int ramp = patch.box("line~", {patch.box("list append 5", {patch.box("pack 0", {number})})});
            patch.box("dac~ 2", {patch.box("rifft~", {patch.box("rfft~", {ramp})})});
            patch.box("env~ 128", {ramp});
            patch.openIn(rig);
            countsAllocations = true;
            rig.engine().signals().update();
            QVERIFY(allocations.exchange(0) > 0); // so the counter works

            std::array<float, 2 * dsp::tickSize> output{};
            for (int block = 0; block < 200; ++block)
                rig.engine().tick({}, output);
            countsAllocations = false;
            QCOMPARE(allocations.load(), 0);
        }
    }

    void editsLeaveOtherVoicesUntouched() {
        for (unsigned seed = 300; seed < 310; ++seed) {
            const PatchText patch = RandomVoices(seed).make();
            Rig rig;
            patch.openIn(rig);
            Samples samples;
            for (int edit = 0; edit < 10; ++edit) {
                const Samples block = rig.render(dsp::tickSize);
                samples.insert(samples.end(), block.begin(), block.end());
                rig.chain({"osc~ 100", "lop~ 50", "dac~ 2"});
                rig.engine().signals().setOptions({.banks = edit % 2 == 0, .jit = edit == 5 ? Jit::Wait : Jit::Off});
            }
            QVERIFY(samples == renderWith(patch, plainest));
        }
    }

    void aBankOfSinesIsTheirSum() {
        constexpr int partials = 150;
        PatchText patch;
        const int out = patch.box("dac~ 1");
        for (int partial = 1; partial <= partials; ++partial)
            patch.connect(patch.box(fmt::format("osc~ {}", 100 * partial)), 0, out, 0);
        const Samples samples = renderWith(patch, {}, 4800);
        Samples expected(samples.size());
        for (std::size_t frame = 0; frame < expected.size(); ++frame) {
            double sum = 0;
            for (int partial = 1; partial <= partials; ++partial)
                sum += std::cos(2 * std::numbers::pi * 100 * partial * static_cast<double>(frame) / 48000);
            expected[frame] = static_cast<float>(sum);
        }
        QVERIFY(largestDifference(samples, expected) < 2e-4);
    }

    void oneSampleFeedbackFollowsItsEquation() {
        // switch~ keeps the border, so the loop runs box by box; under block~ it is fused.
        for (const std::string_view blocking : {"block~ 1", "switch~ 1"}) {
            PatchText inside;
            const int control = inside.box(blocking);
            if (blocking.starts_with("switch~"))
                inside.connect(inside.box("f 1", {inside.box("loadbang")}), 0, control, 0);
            inside.box("table last 1");
            const int sum = inside.box("+~ 1", {inside.box("*~ 0.9", {inside.box("tabreceive~ last")})});
            inside.box("tabsend~ last", {sum});
            inside.box("outlet~", {sum});
            PatchText patch;
            patch.box("dac~ 1", {patch.subpatch(inside)});
            const Samples samples = renderWith(patch, {}, 200);
            for (std::size_t frame = 0; frame < samples.size(); ++frame)
                QVERIFY(std::abs(samples[frame] - 10 * (1 - std::pow(0.9, static_cast<double>(frame + 1)))) < 1e-4);
        }
    }

    void likeVoicesShareLanesMachineCodeAndThreads() {
        PatchText patch;
        const int out = patch.box("dac~ 1");
        for (int voice = 0; voice < 1024; ++voice)
            patch.connect(patch.box("lop~ 900", {patch.box(fmt::format("osc~ {}", 50 + voice))}), 0, out, 0);
        Rig rig;
        rig.engine().signals().setOptions({.jit = Jit::Wait, .threads = 2});
        Canvas& canvas = patch.openIn(rig);
        rig.render(64);
        const dsp::Statistics large = rig.engine().signals().statistics();
        QCOMPARE(large.bankedVoices, 1024);
        QCOMPARE(large.routines, 1);
        QCOMPARE(large.compiled, 1);
        QCOMPARE(large.threads, 2);
        QVERIFY(large.buffers < 20);

        rig.engine().close(canvas);
        rig.chain({"osc~ 440", "dac~ 1"});
        rig.chain({"noise~", "dac~ 2"});
        rig.render(64);
        QCOMPARE(rig.engine().signals().statistics().threads, 1);
    }

    void voicesAreBankedHoweverTheyAreDrawn() {
        constexpr int voices = 20;
        PatchText ladder;
        PatchText formulas;
        PatchText channels;
        int sum = -1;
        const int source = formulas.box("noise~");
        const int out = formulas.box("dac~ 1");
        std::string pitches = "sig~";
        for (int voice = 0; voice < voices; ++voice) {
            const int tone = ladder.box("lop~ 900", {ladder.box(fmt::format("phasor~ {}", 50 + voice))});
            sum = voice == 0 ? tone : ladder.box("+~", {sum, tone});
            formulas.connect(formulas.box(fmt::format("fexpr~ $x1 + 0.{} * $y1", 30 + voice), {source}), 0, out, 0);
            pitches += fmt::format(" {}", 100 + voice);
        }
        ladder.box("dac~ 1", {sum});
        channels.box("dac~ 1", {channels.box("lop~ 900", {channels.box("osc~", {channels.box(pitches)})})});
        for (const PatchText* patch : {&ladder, &formulas, &channels}) {
            Rig rig;
            patch->openIn(rig);
            QVERIFY(rig.render(640) == renderWith(*patch, plainest));
            QCOMPARE(rig.engine().signals().statistics().bankedVoices, voices);
        }

        // Each lane has the constants of its own formula: the second sample of each is x1 + a x0.
        const Samples samples = renderWith(formulas, {});
        QVERIFY(std::abs(samples[1] - (voices * 0.717559 + voices * 0.395 * -0.999623)) < 1e-4);
    }

    void loneVoicesCompileToo() {
        for (unsigned seed = 400; seed < 406; ++seed) {
            PatchText patch;
            patch.box("dac~", {patch.subpatch(RandomVoices(seed).voice(seed), {patch.box("noise~")})});
            Rig rig;
            rig.engine().signals().setOptions({.jit = Jit::Wait});
            patch.openIn(rig);
            rig.render(64);
            QVERIFY(rig.engine().signals().statistics().compiled > 0);
        }
    }

    void everyVectorInstructionSetGetsMachineCode() {
        for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
            hwy::SetSupportedTargetsForTest(target);
            Rig rig;
            rig.engine().signals().setOptions({.jit = Jit::Wait});
            rig.chain({"osc~ 440", "lop~ 900", "dac~ 1"});
            rig.render(64);
            const bool isScalar = target == HWY_SCALAR || target == HWY_EMU128;
            QVERIFY2((rig.engine().signals().statistics().compiled == 0) == isScalar, hwy::TargetName(target));
        }
    }

    void cachedMachineCodeGivesTheSameSamples() {
        const QTemporaryDir folder;
        qputenv("CORDAGE_CODE_CACHE", folder.path().toUtf8());
        const PatchText patch = RandomVoices(6).make();
        const Samples expected = renderWith(patch, plainest);
        QVERIFY(renderWith(patch, {.jit = Jit::Wait}) == expected);
        const QFileInfoList files = QDir(folder.path()).entryInfoList(QDir::Files);
        QVERIFY(!files.empty());

        // Whatever had to be compiled again would be written again.
        const auto longAgo = std::filesystem::file_time_type::clock::now() - std::chrono::hours(24);
        const auto rewritten = [&] {
            return std::ranges::count_if(files, [&](const QFileInfo& file) {
                return std::filesystem::last_write_time(file.filesystemFilePath()) > longAgo + std::chrono::hours(1);
            });
        };
        for (const QFileInfo& file : files)
            std::filesystem::last_write_time(file.filesystemFilePath(), longAgo);
        QVERIFY(renderWith(patch, {.jit = Jit::Wait}) == expected);
        QCOMPARE(rewritten(), 0);

        std::filesystem::resize_file(files[0].filesystemFilePath(), static_cast<std::uintmax_t>(files[0].size()) - 100);
        std::filesystem::last_write_time(files[0].filesystemFilePath(), longAgo);
        QVERIFY(renderWith(patch, {.jit = Jit::Wait}) == expected);
        QVERIFY(rewritten() > 0);
    }

    void aPoisonedFilterRecovers() {
        Rig rig;
        const int source = rig.chain({"sig~ 1e39", "lop~ 1000", "dac~ 1"});
        QVERIFY(!std::isfinite(rig.record(source + 1, 0, 64).back()));
        rig.send(source, 0, "1");
        QVERIFY(std::abs(rig.render(640).back() - 1) < 1e-4);
    }

    void profilingChargesEachBox() {
        Rig rig;
        const int first = rig.chain({"osc~ 440", "lop~ 1000", "dac~"});
        const int unheard = rig.add("osc~ 3");
        rig.engine().signals().setProfiling(true);
        rig.render(6400);
        const std::vector<BoxCost> costs = rig.engine().signals().takeCosts();
        QCOMPARE(costs.size(), 3);
        for (int box = first; box < unheard; ++box)
            QVERIFY(std::ranges::any_of(
                costs, [&](const BoxCost& cost) { return cost.object == &rig.object(box) && cost.seconds > 0; }));
    }
};

QTEST_GUILESS_MAIN(CompilerTest)
#include "CompilerTest.moc"
