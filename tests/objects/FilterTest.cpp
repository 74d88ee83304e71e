#include "tests/support/FormulaChecks.h"

#include <QTest>

#include <cmath>

using namespace cordage::test;
using Number = std::complex<double>;

class FilterTest : public QObject {
    Q_OBJECT

    /// Compares gain and phase across the spectrum with a transfer function of the unit delay.
    static double responseError(const Samples& impulseResponse, const std::function<Number(Number)>& transfer) {
        double worst = 0;
        for (const double hertz : {30, 200, 950, 1000, 1100, 5000, 20000}) {
            const Number expected = transfer(std::polar(1.0, -twoPi * hertz / defaultRate));
            const double error = std::abs(spectrumAt(impulseResponse, hertz / defaultRate) - expected);
            worst = error <= worst ? worst : error;
        }
        return worst;
    }

    static Samples ring(std::string_view text, int outlet = 0) { return respond(text, {impulse(4096)}, outlet); }
    static Samples constant(int frames, double value) {
        return tabulate(frames, [value](int) { return value; });
    }
    static Samples cosine(int frames, double hertz) {
        return tabulate(frames, [hertz](int t) { return std::cos(twoPi * hertz * t / defaultRate); });
    }

    static constexpr double kilohertz = twoPi * 1000 / defaultRate;

private Q_SLOTS:
    void lop() {
        const auto transfer = [](Number z) { return kilohertz / (1.0 - (1 - kilohertz) * z); };
        QCOMPARE_LE(responseError(ring("lop~ 1000"), transfer), 1e-5);
        QCOMPARE_LE(responseError(respond("lop~", {impulse(4096), constant(4096, 1000)}), transfer), 1e-5);
        COMPARE_SIGNAL(ring("lop~ 20000"), padded({1}), 0);
    }

    void hip() {
        const double pole = 1 - kilohertz;
        const auto unscaled = [pole](Number z) { return (1.0 - z) / (1.0 - pole * z); };
        QCOMPARE_LE(responseError(ring("hip~ 1000"), [&](Number z) { return (1 + pole) / 2 * unscaled(z); }), 1e-5);
        COMPARE_SIGNAL(ring("hip~ 0"), padded({1}), 0);

        Rig rig;
        rig.engine().setCompatibility(0.43);
        const int old = rig.add("hip~ 1000");
        rig.feed(old, 0, {1});
        QCOMPARE_LE(responseError(rig.record(old, 0, 4096), unscaled), 1e-5);
    }

    void hipKeepsItsMemoryWhenTheGraphIsRebuilt() {
        Rig rig;
        const int hip = rig.chain({"sig~ 1", "hip~ 1000"}) + 1;
        rig.record(hip, 0, 4096);
        rig.add("osc~");
        COMPARE_SIGNAL(rig.record(hip, 0, 64), padded({}), 1e-5);
    }

    void bp() {
        const double damping = kilohertz / 5;
        const double radius = 1 - damping;
        const auto transfer = [&](Number z) {
            return 2 * damping * (damping + radius * kilohertz) /
                   (1.0 - 2 * radius * std::cos(kilohertz) * z + radius * radius * z * z);
        };
        QCOMPARE_LE(responseError(ring("bp~ 1000 5"), transfer), 1e-4);

        Rig rig;
        const int bp = rig.add("bp~");
        rig.render(64);
        rig.send(bp, 0, "0 1000 5");
        rig.feed(bp, 0, {1});
        QCOMPARE_LE(responseError(rig.record(bp, 0, 4096), transfer), 1e-4);
    }

    void vcfFollowsASweep() {
        const Samples in = randomSamples(1024, 1);
        const Samples centre = tabulate(1024, [](int t) { return 10 * t - 200; });
        for (const int outlet : {0, 1}) {
            Number state;
            const Formula expected = [&, x = padded(in), f = padded(centre)](int t) {
                const double angle = std::max(0.0, twoPi * f(t) / defaultRate);
                const double radius = 1 - angle / 4;
                state = std::polar(radius, angle) * state + (2 - 2.0 / 6) * (1 - radius) * x(t);
                return outlet == 0 ? state.real() : state.imag();
            };
            COMPARE_SIGNAL(respond("vcf~ 4", {in, centre}, outlet), expected, 1e-5);
        }
        COMPARE_SIGNAL(respond("vcf~", {in, centre}), padded(in), 0);
    }

    void biquad() {
        const auto transfer = [](Number z) { return (0.6 + 0.1 * z - 0.3 * z * z) / (1.0 - 1.2 * z + 0.5 * z * z); };
        QCOMPARE_LE(responseError(ring("biquad~ 1.2 -0.5 0.6 0.1 -0.3"), transfer), 1e-5);
        COMPARE_SIGNAL(ring("biquad~ 1 -1.1 1 0 0"), padded({}), 0);
        COMPARE_SIGNAL(ring("biquad~ 1.5 -0.4 1 0 0"), padded({}), 0);

        Rig rig;
        const int biquad = rig.add("biquad~");
        rig.send(biquad, 0, "0 -1 1"); // poles on the unit circle
        rig.send(biquad, 0, "set 2 3");
        QCOMPARE(rig.record(biquad, 0, 5), (Samples{-3, -2, 3, 2, -3}));
        rig.send(biquad, 0, "clear");
        COMPARE_SIGNAL(rig.record(biquad, 0, 64), padded({}), 0);
    }

    void slop() {
        const Samples square = tabulate(16, [](int t) { return t < 8; });
        const Formula slewed = [](int t) { return t < 8 ? std::min(0.25 * (t + 1), 1.0) : 1 - 0.125 * (t - 7); };
        COMPARE_SIGNAL(respond("slop~ 1e9 0.125 0 0.25 0", {square}), slewed, 1e-6);
        const Formula peak = [](int t) { return std::pow(1 - kilohertz, std::max(t - 7, 0)); };
        COMPARE_SIGNAL(respond("slop~ 0 0 1000 0 1e9", {square}), peak, 1e-6);
    }

    void realPolesAndZeros() {
        QCOMPARE_LE(responseError(ring("rpole~ 0.9"), [](Number z) { return 1.0 / (1.0 - 0.9 * z); }), 1e-4);
        COMPARE_SIGNAL(ring("rzero~ 0.5"), padded({1, -0.5}), 0);
        COMPARE_SIGNAL(ring("rzero_rev~ 0.5"), padded({-0.5, 1}), 0);
    }

    void complexPolesAndZeros() {
        const std::vector<Samples> inputs{randomSamples(256, 1), randomSamples(256, 2),
                                          randomSamples(256, 3, -0.6, 0.6), randomSamples(256, 4, -0.6, 0.6)};
        const auto x = [re = padded(inputs[0]), im = padded(inputs[1])](int t) { return Number(re(t), im(t)); };
        const auto a = [re = padded(inputs[2]), im = padded(inputs[3])](int t) { return Number(re(t), im(t)); };
        Number last;
        const std::vector<std::pair<const char*, std::function<Number(int)>>> filters{
            {"cpole~", [&](int t) { return last = x(t) + (t > 0 ? a(t) * last : 0); }},
            {"czero~", [&](int t) { return x(t) - a(t) * x(t - 1); }},
            {"czero_rev~", [&](int t) { return x(t - 1) - a(t) * std::conj(x(t)); }}};
        for (const auto& filter : filters) {
            COMPARE_SIGNAL(
                respond(filter.first, inputs, 0), [&](int t) { return filter.second(t).real(); }, 1e-6);
            COMPARE_SIGNAL(
                respond(filter.first, inputs, 1), [&](int t) { return filter.second(t).imag(); }, 1e-6);
        }

        Rig rig;
        const int pole = rig.add("cpole~ 0 1");
        rig.send(pole, 0, "set 1 2");
        QCOMPARE(rig.record(pole, 0, 4), (Samples{-2, -1, 2, 1}));
    }

    void eachChannelHasItsOwnMemory() {
        Rig rig;
        QCOMPARE(channelsAt(rig, rig.chain({"sig~ 1 2 3", "rpole~ 1"}) + 1), "64 128 192");
    }

    void filtersRecoverFromInfinity() {
        for (const char* text : {"lop~ 100", "hip~ 100", "bp~ 100 2", "vcf~", "biquad~ 0.5 0 1", "rpole~ 0.5",
                                 "cpole~ 0.5 0.5", "slop~ 100 1 1 1 1", "hilbert~", "bob~"}) {
            Rig rig;
            const int filter = rig.add(text);
            rig.send(filter, 0, "1e400");
            rig.record(filter, 0, 64);
            rig.send(filter, 0, "0");
            rig.record(filter, 0, 640);
            QVERIFY2(std::isfinite(energy(rig.record(filter, 0, 64))), text);
        }
    }

    void bobIsAFourPoleLadderWhenQuiet() {
        // A held input passes through 1 / ((1 + s/k)^4 + r), and is read at the end of the sample.
        Samples response = respond(
            "bob~", {tabulate(4096, [](int t) { return t == 0 ? 0.01 : 0; }), constant(4096, 1000), constant(4096, 2)});
        for (float& sample : response)
            sample *= 100;
        const auto transfer = [](Number z) {
            const Number s = -std::log(z);
            return (1.0 / z - 1.0) / s / (std::pow(1.0 + s / kilohertz, 4) + 2.0);
        };
        QCOMPARE_LE(responseError(response, transfer), 1e-4);
    }

    void bobSaturates() {
        Rig rig;
        const int bob = rig.add("bob~");
        rig.send(bob, 0, "saturation 0.5");
        rig.send(bob, 0, "oversample 3");
        rig.send(bob, 0, "100 1000 0");
        // The last stage stops charging once it is as flat as the input's.
        QCOMPARE_LE(std::abs(rig.record(bob, 0, 9600).back() - 0.45), 0.05);
        QVERIFY(rig.send(bob, 0, "print").ends_with("saturation 0.500000; oversample 3"));
    }

    void hilbertGivesAQuarterCycle() {
        const Samples real = ring("hilbert~", 0);
        const Samples imaginary = ring("hilbert~", 1);
        for (const double hertz : {100, 440, 2000, 9000}) {
            const Number lead = spectrumAt(real, hertz / defaultRate);
            QCOMPARE_LE(std::abs(std::abs(lead) - 1), 1e-3);
            QCOMPARE_LE(std::abs(spectrumAt(imaginary, hertz / defaultRate) / lead - Number(0, -1)), 0.05);
        }
    }

    void complexModShiftsBothWays() {
        const std::vector<Samples> inputs{
            cosine(960, 1000), tabulate(960, [](int t) { return std::sin(kilohertz * t); }), constant(960, 150)};
        COMPARE_SIGNAL(respond("complex-mod~", inputs, 0), padded(cosine(960, 1150)), 1e-5);
        COMPARE_SIGNAL(respond("complex-mod~", inputs, 1), padded(cosine(960, 850)), 1e-5);
    }

    void reverbsDecayAsPdsDo() {
        struct Measured {
            const char* text;
            double energy, decibelsPerSecond;
        };
        for (const Measured& pd : {Measured{"rev2~ 100 90", 1.72, -13.3}, Measured{"rev2~ 100 80", 0.99, -27.7},
                                   Measured{"rev3~ 100 90", 0.253, -14.8}, Measured{"rev3~ 80 80", 0.00108, -28.6}}) {
            const Samples tail = respond(pd.text, {impulse(120000)});
            const std::span all(tail);
            const double slope = 10 * std::log10(energy(all.subspan(72000, 24000)) / energy(all.subspan(24000, 24000)));
            QCOMPARE_LE(std::abs(10 * std::log10(energy(tail) / pd.energy)), 1.0);
            QCOMPARE_LE(std::abs(slope / pd.decibelsPerSecond - 1), 0.1);
        }
    }

    void reverbDampingTakesTheHighsFirst() {
        const auto brightness = [](std::string_view text) {
            const Samples tail = respond(text, {impulse(48000)}, 2);
            const Formula x = padded(tail);
            return energy(tabulate(24000, [&x](int t) { return x(t + 24000) - x(t + 23999); })) /
                   energy(std::span(tail).last(24000));
        };
        QCOMPARE_LE(brightness("rev2~ 100 90 1000 50"), 0.2 * brightness("rev2~ 100 90 1000 0"));
    }

    void rev1SustainsUntilItIsCleared() {
        Rig rig;
        const int reverb = rig.add("rev1~");
        rig.send(reverb, 1, "100");
        rig.feed(reverb, 0, {1});
        rig.record(reverb, 0, 24000);
        const double early = energy(rig.record(reverb, 0, 48000));
        QCOMPARE_LE(std::abs(energy(rig.record(reverb, 0, 48000)) / early - 1), 0.2);
        rig.send(reverb, 2, "bang");
        QCOMPARE(energy(rig.record(reverb, 0, 9600)), 0.0);
    }
};

QTEST_GUILESS_MAIN(FilterTest)
#include "FilterTest.moc"
