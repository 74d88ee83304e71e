#include "core/dsp/Fourier.h"
#include "core/dsp/simd/Targets.h"
#include "tests/support/FormulaChecks.h"

#include <QTest>
#include <hwy/targets.h>

#include <cmath>

using namespace cordage::test;

/// The meters and the Fourier objects.
class SignalMeasurementTest : public QObject {
    Q_OBJECT

    static void checkTransforms(int size) {
        cordage::dsp::Fourier fourier(static_cast<std::size_t>(size));
        const Samples x = randomSamples(size, 1);
        const Samples y = randomSamples(size, 2);
        const auto bin = [size](const Samples& signal, int k) { return spectrumAt(signal, 1.0 * k / size); };

        Samples real(x.size() / 2 + 1);
        Samples imaginary(real.size());
        fourier.analyse(x, real, imaginary);
        COMPARE_SIGNAL(
            real, [&](int k) { return bin(x, k).real(); }, 1e-5);
        COMPARE_SIGNAL(
            imaginary, [&](int k) { return bin(x, k).imag(); }, 1e-5);

        Samples back(x.size());
        imaginary.front() = imaginary.back() = 99;
        fourier.synthesise(real, imaginary, back);
        COMPARE_SIGNAL(
            back, [size, signal = padded(x)](int t) { return size * signal(t); }, 1e-4);

        Samples other(x.size());
        fourier.transform(x, y, back, other);
        COMPARE_SIGNAL(
            back, [&](int k) { return bin(x, k).real() - bin(y, k).imag(); }, 1e-5);
        COMPARE_SIGNAL(
            other, [&](int k) { return bin(x, k).imag() + bin(y, k).real(); }, 1e-5);
    }

private Q_SLOTS:
    void snapshotGivesTheLastSample() {
        Rig rig;
        const int snapshot = rig.watch("snapshot~");
        rig.feed(snapshot, 0, tabulate(128, [](int t) { return t; }));
        QCOMPARE(rig.send(snapshot, 0, "bang"), "0: 0");
        rig.render(128);
        QCOMPARE(rig.send(snapshot, 0, "bang"), "0: 127");
        rig.send(snapshot, 0, "set 5");
        QCOMPARE(rig.send(snapshot, 0, "bang"), "0: 5");
    }

    void vsnapshotIsExactlyOneBlockLate() {
        Rig rig;
        const int delay = rig.chain({"delay 3", "vsnapshot~", "print -n"});
        rig.feed(delay + 1, 0, tabulate(256, [](int t) { return t; }));
        rig.send(delay, 0, "bang");
        QCOMPARE(rig.wait(5), "80"); // 144 samples, less 64
    }

    void envReportsTheWindowedPowerEachPeriod() {
        const Samples in = randomSamples(1024, 1);
        Rig rig;
        rig.feed(rig.chain({"env~ 300 100", "print -n"}), 0, in);
        rig.render(1024);
        Samples levels;
        for (const QString& line : QString::fromStdString(rig.heard()).split("; "))
            levels.push_back(line.toFloat());
        QCOMPARE(levels.size(), 8U);
        const Formula expected = [x = padded(in)](int report) {
            double power = 0;
            for (int age = 0; age < 300; ++age)
                power += std::pow(x(63 + 128 * report - age), 2) * (1 - std::cos(twoPi * age / 300)) / 300;
            return 100 + 10 * std::log10(power);
        };
        COMPARE_SIGNAL(levels, expected, 1e-5);
    }

    void envGivesALevelForEachChannel() {
        Rig rig;
        rig.chain({"sig~ 1 0.1 0", "env~ 64", "print -n"});
        rig.render(128);
        QCOMPARE(rig.heard(), "100 80 0");
    }

    void thresholdHasHysteresisAndDeadTime() {
        Rig rig;
        const int threshold = rig.watch("threshold~ 1 3 0.5 0");
        const auto hold = [&](const char* level, std::size_t blocks) {
            rig.send(threshold, 0, level);
            rig.render(64 * blocks);
            return rig.heard();
        };
        QCOMPARE(hold("0.9", 4), "");
        QCOMPARE(hold("1", 1), "");
        QCOMPARE(hold("0", 4), "0: bang"); // three blocks are ignored, and the fourth is reported after it ends
        QCOMPARE(hold("0", 1), "1: bang");
        rig.send(threshold, 1, "1");
        QCOMPARE(hold("0.5", 4), "");
        rig.send(threshold, 0, "set 2 0 1 0");
        QCOMPARE(hold("0.5", 2), "1: bang");
    }

    void bangAndSamplerateFollowTheBlock() {
        Rig rig;
        rig.watch("bang~");
        rig.render(192);
        QCOMPARE(rig.heard(), "0: bang; 0: bang");
        QCOMPARE(rig.send(rig.watch("samplerate~"), 0, "bang"), "0: 48000");
    }

    void printShowsWholeBlocks() {
        Rig rig;
        const int print = rig.add("print~ x");
        rig.feed(print, 0, {0.123456F, -2});
        rig.send(print, 0, "2");
        const QString text = QString::fromStdString(rig.wait(10));
        QVERIFY(text.startsWith("x:; 0.1235  -2  0  0  0  0  0  0  ; 0  0"));
        QCOMPARE(text.split("; ").size(), 18);
    }

    void transformsMatchTheirDefinitionOnEveryInstructionSet() {
        for (const auto target : hwy::SupportedAndGeneratedTargets()) {
            hwy::SetSupportedTargetsForTest(target);
            for (const int size : {4, 8, 16, 32, 256})
                checkTransforms(size);
        }
        hwy::SetSupportedTargetsForTest(0);
    }

    void fftAndIfftTurnOppositeWays() {
        const std::vector<Samples> in{tabulate(64, [](int t) { return t == 1; }), Samples(64)};
        COMPARE_SIGNAL(
            respond("fft~", in, 0), [](int k) { return std::cos(twoPi * k / 64); }, 1e-6);
        COMPARE_SIGNAL(
            respond("fft~", in, 1), [](int k) { return -std::sin(twoPi * k / 64); }, 1e-6);
        COMPARE_SIGNAL(
            respond("ifft~", in, 0), [](int t) { return std::cos(twoPi * t / 64); }, 1e-6);
        COMPARE_SIGNAL(
            respond("ifft~", in, 1), [](int t) { return std::sin(twoPi * t / 64); }, 1e-6);
        COMPARE_SIGNAL(
            respond("rifft~", in), [](int t) { return 2 * std::cos(twoPi * t / 64); }, 1e-6);
    }

    void rfftLeavesTheUpperHalfEmpty() {
        const Samples x = randomSamples(64, 1);
        COMPARE_SIGNAL(
            respond("rfft~", {x}, 0), [&](int k) { return k <= 32 ? spectrumAt(x, k / 64.0).real() : 0; }, 1e-5);
        COMPARE_SIGNAL(
            respond("rfft~", {x}, 1), [&](int k) { return k < 32 ? spectrumAt(x, k / 64.0).imag() : 0; }, 1e-5);
    }

    void eachChannelIsTransformed() {
        Rig rig;
        const int inverse = rig.chain({"sig~ 1 2", "rfft~", "rifft~"}) + 2;
        QCOMPARE(channelsAt(rig, inverse), "64 128");
    }

    void frampFindsASinusoidBetweenBins() {
        const auto estimate = [](double bins, int outlet) {
            const Samples x = tabulate(64, [bins](int t) { return 0.5 * std::cos(twoPi * bins * t / 64); });
            return respond("framp~", {respond("rfft~", {x}, 0), respond("rfft~", {x}, 1)}, outlet);
        };
        QCOMPARE_LE(std::abs(estimate(10.3, 0)[10] - 10.3), 0.01);
        QCOMPARE_LE(std::abs(estimate(10.3, 0)[11] - 10.3), 0.01);
        QCOMPARE_LE(std::abs(estimate(10, 1)[10] - 0.5), 1e-5);
    }

    void lrshiftMovesWithinTheBlock() {
        const Samples x = tabulate(64, [](int t) { return t + 1; });
        for (const int shift : {0, 3, -2, 64, -1000})
            COMPARE_SIGNAL(
                respond("lrshift~ " + std::to_string(shift), {x}), [&](int t) { return padded(x)(t + shift); }, 0);
    }
};

QTEST_GUILESS_MAIN(SignalMeasurementTest)
#include "SignalMeasurementTest.moc"
