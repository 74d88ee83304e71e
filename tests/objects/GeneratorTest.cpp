#include "tests/support/FormulaChecks.h"

#include <QTest>

#include <cmath>

using namespace cordage::test;

/// Oscillators, ramps and signal arithmetic.
class GeneratorTest : public QObject {
    Q_OBJECT

    static void checkFunction(std::string_view text, double low, double high, double (*function)(double),
                              double tolerance = 1e-6) {
        const Samples in = randomSamples(512, 1, low, high);
        const Formula x = padded(in);
        const double error = worstError(respond(text, {in}), [&](int t) { return function(x(t)); });
        QVERIFY2(error <= tolerance, qPrintable(QString("%1 is off by %2").arg(text.data()).arg(error)));
    }

    static std::string steadyResult(const std::string& text, const std::string& input) {
        Rig rig;
        const int box = rig.add(text);
        rig.send(box, 0, input);
        return channelsAt(rig, box);
    }

private Q_SLOTS:
    void oscPlaysACosineFromItsPhase() {
        Rig rig;
        const int osc = rig.add("osc~ 440");
        COMPARE_SIGNAL(
            rig.record(osc, 0, 4800), [](int t) { return std::cos(twoPi * 440 * t / defaultRate); }, 5e-5);
        rig.send(osc, 0, "list -1000 0.25");
        COMPARE_SIGNAL(
            rig.record(osc, 0, 640), [](int t) { return std::sin(twoPi * 1000 * t / defaultRate); }, 2e-5);
    }

    void oscIntegratesItsFrequency() {
        const Samples hertz = randomSamples(1024, 1, -5000, 5000);
        double phase = 0;
        const Formula expected = [&, f = padded(hertz)](int t) {
            return std::cos(twoPi * std::exchange(phase, phase + f(t) / defaultRate));
        };
        COMPARE_SIGNAL(respond("osc~", {hertz}), expected, 1e-5);
    }

    void phasorRisesAndStaysBelowOne() {
        Rig rig;
        const int phasor = rig.add("phasor~ 101");
        COMPARE_SIGNAL(
            rig.record(phasor, 0, 4800), [](int t) { return std::fmod(101 * t / defaultRate, 1); }, 2e-6);
        rig.send(phasor, 0, "list 0 0.25");
        QCOMPARE(rig.record(phasor, 0, 1)[0], 0.25F);
        rig.send(phasor, 1, "1e-8");
        QCOMPARE_LE(std::abs(rig.record(phasor, 0, 1)[0] - 1e-8), 0x1p-32);
        rig.send(phasor, 1, "-1e-9");
        const float last = rig.record(phasor, 0, 1)[0];
        QVERIFY(last > 0.999F && last < 1);
    }

    void noiseFollowsPdsSequence() {
        Rig rig;
        const int noise = rig.add("noise~");
        COMPARE_SIGNAL(rig.record(noise, 0, 3), padded({-0.999623F, 0.717559F, -0.593142F}), 1e-6);
        rig.send(noise, 0, "seed 731594000");
        std::uint32_t state = 731593984; // the nearest float
        const Formula expected = [&state](int) {
            return std::exchange(state, state * 435898247U + 382842987U) % 0x80000000U * 0x1p-30 - 1;
        };
        COMPARE_SIGNAL(rig.record(noise, 0, 256), expected, 1e-7);
    }

    void oscillatorsTakeSeveralChannels() {
        Rig rig;
        const int osc = rig.chain({"sig~ 100 300", "osc~"}) + 1;
        COMPARE_SIGNAL(
            rig.record(osc, 0, 640, 1), [](int t) { return std::cos(twoPi * 300 * t / defaultRate); }, 1e-5);
    }

    void aDelayedBangMovesSigByTheBlockAndVlineByTheSample() {
        for (const auto& [text, first] : {std::pair{"sig~", 384}, std::pair{"vline~", 441}}) {
            Rig rig({.sampleRate = 44100});
            rig.send(rig.chain({"delay 10", "float 1", text, "dac~"}), 0, "bang");
            const int step = first;
            COMPARE_SIGNAL(
                rig.render(1024), [step](int t) { return t >= step; }, 0);
        }
    }

    void lineLastsWholeBlocks() {
        Rig rig;
        const int line = rig.add("line~");
        rig.send(line, 0, "2");
        rig.send(line, 0, "5 10"); // 480 samples, cut to 7 blocks
        const Samples ramp = rig.record(line, 0, 640);
        COMPARE_SIGNAL(
            ramp, [](int t) { return 2 + 3 * std::min(t / 448.0, 1.0); }, 1e-6);
        QCOMPARE_GE(ramp.front(), 2.0F);
        QCOMPARE(ramp.back(), 5.0F);

        rig.send(line, 0, "1 8");
        rig.record(line, 0, 192);
        rig.send(line, 0, "stop");
        COMPARE_SIGNAL(
            rig.record(line, 0, 128), [](int) { return 3; }, 1e-6);
        rig.send(line, 0, "7"); // the time is used once
        QCOMPARE(rig.record(line, 0, 1)[0], 7.0F);
    }

    void aVeryLongLineIsPreciseAtItsStart() {
        Rig rig;
        const int line = rig.add("line~");
        rig.send(line, 0, "4.8e8 1e7");
        COMPARE_SIGNAL(
            rig.record(line, 0, 640), [](int t) { return t; }, 1e-7);
    }

    void vlinePlaysASeriesOfSegments() {
        Rig rig;
        const int line = rig.add("vline~");
        for (const char* segment : {"1", "0 2", "9 1 8", "4 0 3", "2 1 5"}) // the fourth replaces the third
            rig.send(line, 0, segment);
        const Formula expected = [](int t) {
            const double end = t + 1;
            return end <= 144 ? std::max(1 - end / 96, 0.0) : std::clamp(4 - 2 * (end - 240) / 48, 2.0, 4.0);
        };
        COMPARE_SIGNAL(rig.record(line, 0, 640), expected, 1e-6);

        rig.send(line, 0, "8 10 1");
        rig.send(line, 0, "5 10 -1");
        COMPARE_SIGNAL(
            rig.record(line, 0, 640), [](int) { return 5; }, 0);
        rig.send(line, 0, "6 4");
        rig.record(line, 0, 64);
        rig.send(line, 0, "stop");
        COMPARE_SIGNAL(
            rig.record(line, 0, 640), [](int) { return 5 + 65 / 192.0; }, 1e-6);
    }

    void rampsRecoverFromInfinity() {
        for (const char* text : {"line~", "vline~"}) {
            Rig rig;
            const int line = rig.add(text);
            rig.send(line, 0, "1e400 1e400");
            rig.record(line, 0, 64);
            rig.send(line, 0, "1 4");
            COMPARE_SIGNAL(
                rig.record(line, 0, 256), [](int t) { return std::min(t / 192.0, 1.0); }, 0.006);
        }
    }

    void sampholdTakesASampleOnEachFall() {
        QCOMPARE(respond("samphold~", {{1, 2, 3, 4, 5, 6}, {1, 2, 1, 1, 3, 0}}), (Samples{0, 0, 3, 3, 3, 6}));
        Rig rig;
        const int hold = rig.add("samphold~");
        rig.send(hold, 0, "8");
        rig.send(hold, 0, "set 5");
        QCOMPARE(channelsAt(rig, hold), "5");
        rig.send(hold, 0, "reset");
        QCOMPARE(channelsAt(rig, hold), "8");
    }

    void operatorsTakeASignalOrAnArgument() {
        const std::vector<std::pair<std::string, double (*)(double, double)>> operators{
            {"+~", [](double a, double b) { return a + b; }},
            {"-~", [](double a, double b) { return a - b; }},
            {"*~", [](double a, double b) { return a * b; }},
            {"/~", [](double a, double b) { return a / b; }},
            {"max~", [](double a, double b) { return std::max(a, b); }},
            {"min~", [](double a, double b) { return std::min(a, b); }},
            {"pow~", [](double a, double b) { return std::pow(a, b); }},
            {"log~", [](double a, double b) { return std::log(a) / std::log(b); }}};
        const Samples left = randomSamples(256, 1, 0.1, 5);
        const Samples right = randomSamples(256, 2, 1.5, 4);
        const Formula a = padded(left);
        const Formula b = padded(right);
        for (const auto& entry : operators) {
            COMPARE_SIGNAL(
                respond(entry.first, {left, right}), [&](int t) { return entry.second(a(t), b(t)); }, 3e-6);
            COMPARE_SIGNAL(
                respond(entry.first + " 2.5", {left}), [&](int t) { return entry.second(a(t), 2.5); }, 3e-6);
        }
    }

    void operatorsCycleThroughTheNarrowerOperand() {
        Rig rig;
        const int sum = rig.chain({"sig~ 1 2 3", "+~"}) + 1;
        const int right = rig.add("sig~ 10 20");
        rig.connect(right, 0, sum, 1);
        QCOMPARE(channelsAt(rig, sum), "11 22 13");
        rig.send(right, 1, "40");
        QCOMPARE(channelsAt(rig, sum), "11 42 13");
    }

    void functionsFollowTheirFormulas() {
        checkFunction("cos~", -4, 4, [](double x) { return std::cos(twoPi * x); });
        checkFunction("abs~", -4, 4, [](double x) { return std::abs(x); });
        checkFunction("wrap~", -4, 4, [](double x) { return x - std::floor(x); });
        checkFunction("clip~ -1 2", -4, 4, [](double x) { return std::clamp(x, -1.0, 2.0); });
        checkFunction("sqrt~", -1, 9, [](double x) { return x > 0 ? std::sqrt(x) : 0; });
        checkFunction("q8_rsqrt~", -1, 9, [](double x) { return x > 0 ? 1 / std::sqrt(x) : 0; });
        checkFunction(
            "exp~", -5, 10, [](double x) { return std::exp(x); }, 2e-6);
        checkFunction("log~", -1, 9, [](double x) { return x > 0 ? std::log(x) : -1000; });
        checkFunction("mtof~", 0, 130, [](double x) { return 440 * std::exp2((x - 69) / 12); });
        checkFunction("ftom~", 30, 20000, [](double x) { return 69 + 12 * std::log2(x / 440); });
        checkFunction("dbtorms~", -20, 140, [](double x) { return x > 0 ? std::pow(10, (x - 100) / 20) : 0; });
        checkFunction("dbtopow~", -20, 120, [](double x) { return x > 0 ? std::pow(10, (x - 100) / 10) : 0; });
        checkFunction("rmstodb~", -1, 4, [](double x) { return x > 0 ? 100 + 20 * std::log10(x) : 0; });
        checkFunction("powtodb~", -1, 4, [](double x) { return x > 0 ? 100 + 10 * std::log10(x) : 0; });
    }

    void arithmeticIsDefinedOutsideItsDomain() {
        QCOMPARE(respond("/~", {{1, 0}, {0, 0}}), (Samples{0, 0}));
        QCOMPARE(respond("/~ 0", {{1, 0}}), (Samples{0, 0}));
        QCOMPARE(respond("pow~", {{0, 0, 0, -2, -2, -2, -2}, {0, -1, 2, 0.5, 2, 3, -1}}),
                 (Samples{1, 0, 0, 0, 4, -8, -0.5}));
        QCOMPARE(steadyResult("pow~", "-8 0.5"), "0");
        QCOMPARE(steadyResult("rsqrt~", "0"), "0");
        QCOMPARE(steadyResult("clip~ 2 1", "0"), "1");
        QCOMPARE(steadyResult("wrap~", "1e400"), "0");
        QCOMPARE(steadyResult("exp~", "100"), "inf");
        QCOMPARE(steadyResult("mtof~", "-1500"), "0");
        QCOMPARE(steadyResult("ftom~", "0"), "-1500");
    }

    void compatibilityBringsOldResultsBack() {
        Rig rig;
        const int wrap = rig.add("wrap~");
        const int root = rig.add("rsqrt~");
        QCOMPARE(channelsAt(rig, wrap), "0");
        rig.engine().setCompatibility(0.47);
        QCOMPARE(channelsAt(rig, wrap), "1");
        QCOMPARE(channelsAt(rig, root), "1.38351e+19");
    }
};

QTEST_GUILESS_MAIN(GeneratorTest)
#include "GeneratorTest.moc"
