#include "core/dsp/filters/ClassicFilter.h"
#include "core/dsp/filters/PoleZero.h"
#include "core/engine/canvas/Canvas.h"
#include "objects/filters/Response.h"
#include "tests/support/FormulaChecks.h"

#include <QTest>

#include <cmath>
#include <fmt/format.h>

using namespace cordage;
using namespace cordage::test;
using dsp::Band;
using Numbers = std::vector<double>;

namespace {

constexpr std::array bandNames{"lowpass", "highpass", "bandpass", "bandstop"};

struct Design {
    Band band;
    int order;
    double edge;
    double otherEdge;
    /// 0 for Butterworth.
    double ripple;

    std::string text() const {
        return fmt::format("{} {} {} {} {} {}", ripple > 0 ? "chebyshev~" : "butterworth~",
                           bandNames[static_cast<std::size_t>(band)], order, edge,
                           band >= Band::Bandpass ? std::to_string(otherEdge) : "",
                           ripple > 0 ? std::to_string(ripple) : "");
    }

    /// The closed form.
    double decibels(double hertz) const {
        const auto warp = [](double frequency) { return std::tan(twoPi / 2 * frequency / defaultRate); };
        const double w = warp(hertz);
        double x = band < Band::Bandpass
                       ? w / warp(edge)
                       : std::abs(w * w - warp(edge) * warp(otherEdge)) / (w * (warp(otherEdge) - warp(edge)));
        if (band == Band::Highpass || band == Band::Bandstop)
            x = 1 / x;
        const double chebyshev = x < 1 ? std::cos(order * std::acos(x)) : std::cosh(order * std::acosh(x));
        const double loss =
            ripple > 0 ? (std::pow(10, ripple / 10) - 1) * chebyshev * chebyshev : std::pow(x, 2 * order);
        return -10 * std::log10(1 + loss);
    }
};

/// The difference equation of b(1/z) / a(1/z), struck by an impulse.
Formula ringOf(Numbers b, Numbers a) {
    return [=, past = Numbers()](int time) mutable {
        const auto now = static_cast<std::size_t>(time);
        double sum = now < b.size() ? b[now] : 0;
        for (std::size_t lag = 1; lag < a.size() && lag <= now; ++lag)
            sum -= a[lag] * past[now - lag];
        return past.emplace_back(sum / a[0]);
    };
}

Samples ringAt(double rate, const std::string& text, std::size_t frames) {
    Rig rig({.sampleRate = rate});
    const int filter = rig.add(text);
    rig.feed(filter, 0, {1});
    return rig.record(filter, 0, frames);
}

double toDecibels(double gain) {
    return 20 * std::log10(gain);
}

/// The gain at one frequency, by Goertzel's recursion.
template <class Sample> double gainAt(const std::vector<Sample>& ring, double hertz) {
    const double angle = twoPi * hertz / defaultRate;
    const long double twiceCosine = 2 * std::cos(static_cast<long double>(angle));
    long double last = 0;
    long double earlier = 0;
    for (const Sample *sample = ring.data(), *end = sample + ring.size(); sample != end; ++sample) {
        const long double next = *sample + twiceCosine * last - earlier;
        earlier = last;
        last = next;
    }
    return std::hypot(static_cast<double>(last - earlier * twiceCosine / 2),
                      static_cast<double>(earlier) * std::sin(angle));
}

/// The worst error in decibels, wherever the closed form is above the floor.
template <class Sample> double worstDecibels(const Design& design, const std::vector<Sample>& ring, double floor) {
    Numbers frequencies{design.edge, design.otherEdge};
    for (int step = 0; step <= 12; ++step)
        frequencies.push_back(20 * std::pow(1000, step / 12.0));
    double worst = 0;
    for (const double hertz : frequencies) {
        const double expected = design.decibels(hertz);
        const double error = expected > floor ? std::abs(toDecibels(gainAt(ring, hertz)) - expected) : 0;
        worst = error <= worst ? worst : error;
    }
    return worst;
}

/// The impulse response in double precision, until it has faded.
Numbers exactRing(const Design& design) {
    dsp::ClassicFilter filter(design.band, design.ripple > 0 ? dsp::Prototype::chebyshev(design.order, design.ripple)
                                                             : dsp::Prototype::butterworth(design.order));
    filter.tune(design.edge / defaultRate, design.otherEdge / defaultRate);
    Numbers ring{filter.step(1)};
    for (double loudest = 1; loudest > 1e-15;) {
        loudest = 0;
        for (int time = 0; time < 4096; ++time)
            loudest = std::max(loudest, std::abs(ring.emplace_back(filter.step(0))));
    }
    return ring;
}

} // namespace

class FilterDesignTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    /// With `peak 1`, no frequency is made louder before the change or after it.
    void poleZeroDoesNotBlastWhileItChanges() {
        for (const char* poles :
             {"poles 0.985 0.09 0.975 0.15 0.92 0.32", "poles 0.96 0.15", "poles 0.81 0.17", "poles"}) {
            Rig rig;
            const int filter = rig.chain({"saw~ 110", "polezero~ poles 0.8 0.16 zeros 0.98 0.199 peak 1", "dac~"}) + 1;
            rig.wait(100);
            rig.send(filter, 0, poles);
            rig.send(filter, 0, "zeros -1 0 -1 0");
            for (const float sample : rig.render(4800))
                QCOMPARE_LT(std::abs(sample), 1.5F);
            QCOMPARE(rig.errors(), Lines());
        }
    }

    void everyTypeAndOrderHasTheClosedFormMagnitude() {
        for (const Band band : {Band::Lowpass, Band::Highpass, Band::Bandpass, Band::Bandstop}) {
            for (int order = 1; order <= 16; ++order) {
                for (const double ripple : {0.0, 0.5}) {
                    const Design design{band, order, 2000, 7000, ripple};
                    const Numbers exact = exactRing(design);
                    QVERIFY2(worstDecibels(design, exact, -180) < 0.01, design.text().c_str());
                    const Samples played = ringAt(defaultRate, design.text(), exact.size());
                    QVERIFY2(worstDecibels(design, played, -80) < 0.01, design.text().c_str());
                }
            }
        }
    }

    void edgesAtTheEndsOfHearingStayExact() {
        for (const Design& design :
             {Design{Band::Lowpass, 16, 20, 25, 0}, Design{Band::Highpass, 16, 20, 19, 1},
              Design{Band::Lowpass, 15, 20000, 20100, 3}, Design{Band::Bandpass, 16, 20, 20000, 0},
              Design{Band::Bandstop, 5, 20, 20000, 1}, Design{Band::Bandpass, 7, 20, 40, 0}})
            QVERIFY2(worstDecibels(design, exactRing(design), -120) < 0.01, design.text().c_str());
    }

    void theWorkedLowpass() {
        COMPARE_SIGNAL(ringAt(44100, "butterworth~ lowpass 2 1000", 256),
                       ringOf({1, 2, 1}, {217.2025, -390.76825, 177.56574}), 1e-6);
    }

    /// The notes' H(z) is misprinted, so this expands their H(s) with s = 2 (z - 1) / (z + 1).
    void theWorkedRumbleFilter() {
        const Numbers inS{1, 2.6131259, 3.4142136, 2.6131259, 1};
        const std::array<Numbers, 5> inZ{
            {{1, -4, 6, -4, 1}, {1, -2, 0, 2, -1}, {1, 0, -2, 0, 1}, {1, 2, 0, -2, -1}, {1, 4, 6, 4, 1}}};
        Numbers denominator(5);
        for (std::size_t power = 0; power < 5; ++power)
            for (std::size_t lag = 0; lag < 5; ++lag)
                denominator[lag] += inS[power] * std::pow(0.0712681 / 2, power) * inZ[power][lag];
        QCOMPARE_LE(std::abs(denominator[1] / denominator[0] + 3.8136091), 1e-3);
        QCOMPARE_LE(std::abs(denominator[4] / denominator[0] - 0.8298769), 1e-3);
        COMPARE_SIGNAL(ringAt(44100, "butterworth~ highpass 4 500", 1024), ringOf(inZ[0], denominator), 1e-6);
    }

    void theWorkedBandpass() {
        const std::string text = "polezero~ poles 0.8776856 0.3635493 zeros 1 0 -1 0";
        const Samples ring = ringAt(16000, text + " gain 1", 1024);
        COMPARE_SIGNAL(ring, ringOf({1, 0, -1}, {1, -1.7553711, 0.9025}), 1e-5);
        QCOMPARE_LE(std::abs(std::abs(spectrumAt(ring, 1.0 / 16)) - 20.473631), 1e-3);
        // Such a resonator peaks at 2 / (1 - r^2).
        COMPARE_SIGNAL(ringAt(16000, text, 1024), ringOf({0.04875, 0, -0.04875}, {1, -1.7553711, 0.9025}), 1e-6);
    }

    void sweepsStayBounded() {
        constexpr int frames = 48000;
        const Samples noise = randomSamples(frames, 1);
        const Samples sweep = tabulate(frames, [](int t) { return 632 * std::pow(31.6, std::sin(t * 0.001)); });
        const Samples jumps = tabulate(frames, [](int t) {
            return std::array{1000, 0, 2000, 30000}[static_cast<std::size_t>(t / 3000 % 4)];
        });
        for (const std::string band : bandNames)
            for (const Samples& edge : {sweep, jumps, randomSamples(frames, 2, -100, 30000)})
                QCOMPARE_LE(worstError(respond("butterworth~ " + band + " 8", {noise, edge}), padded({})), 20);
    }

    void recoversFromNaN() {
        for (const char* text : {"chebyshev~", "polezero~ poles 0.5 0.5"}) {
            Samples in(256);
            in[3] = NAN;
            in[128] = 1;
            const Samples out = respond(text, {in});
            COMPARE_SIGNAL({out.begin() + 128, out.end()}, padded(respond(text, {impulse(128)})), 1e-7);
        }
    }

    void eachChannelHasItsOwnEdge() {
        Rig rig;
        const int edges = rig.add("snake~ in 2");
        rig.send(edges, 0, "100");
        rig.send(edges, 1, "3000");
        const int filter = rig.add("butterworth~ lowpass 3");
        rig.connect(edges, 0, filter, 1);
        rig.feed(filter, 0, {1});
        COMPARE_SIGNAL(rig.record(filter, 0, 256, 1), padded(ringAt(defaultRate, "butterworth~ lowpass 3 3000", 256)),
                       0);
    }

    void namesWhatIsWrong() {
        for (const auto& [text, cause] : {std::pair("butterworth~ low", "not 'low'"),
                                          {"butterworth~ lowpass 17", "from 1 to 16"},
                                          {"butterworth~ lowpass 2 100 200", "second frequency"},
                                          {"chebyshev~ bandpass 2 100 200 0", "ripple"},
                                          {"polezero~ poles 1", "two numbers"},
                                          {"polezero~ 3", "not '3'"}}) {
            Rig rig;
            rig.add(text);
            const Lines errors = rig.errors();
            QVERIFY2(errors.size() == 1 && errors[0].find(cause) != std::string::npos, text);
        }
    }

    void draggedRootsReplaceTypedOnesWithoutAClick() {
        Rig rig;
        const int filter = rig.chain({"sig~ 1", "polezero~ zeros 0.5 0 gain 1", "dac~"}) + 1;
        rig.render(64);
        const BoxId id = rig.object(filter).box().id;
        rig.canvas().apply({edit::SetBoxProperty{id, "zeros", Property::List{-1, 0}}});
        COMPARE_SIGNAL(
            rig.record(filter, 0, 1024), [](int t) { return std::min(2.0, 0.5 + 1.5 * (t + 1) / 960); }, 1e-6);
        rig.canvas().apply({edit::SetBoxProperty{id, "zeros", {}}});
        QCOMPARE(rig.record(filter, 0, 1024).back(), 0.5F);
    }

    /// Steiglitz's plucked string: z (z^p - G) - u (z^(p+1) - G) = 0, for u from 0 to -2.
    void rootLocusOfThePluckedString() {
        constexpr int delay = 30;
        constexpr double loopGain = 0.99;
        const auto rootsOf = [=](int degree) {
            std::vector<dsp::Root> roots;
            for (int index = 0; 2 * index <= degree; ++index) {
                const dsp::Root root = std::polar(std::pow(loopGain, 1.0 / degree), twoPi * index / degree);
                roots.push_back(2 * index == degree ? root.real() : root);
            }
            return roots;
        };
        dsp::PoleZero string{rootsOf(delay), rootsOf(delay + 1)};
        string.poles.emplace_back();
        const auto paths = string.locus(2);
        QCOMPARE(paths.size(), std::size_t{delay + 1});
        dsp::Root product = 1;
        for (const auto& path : paths) {
            const dsp::Root z = path.back();
            QCOMPARE_LE(std::abs(z * (std::pow(z, delay) - loopGain) + 2.0 * (std::pow(z, delay + 1) - loopGain)),
                        1e-6);
            product *= z;
        }
        // No root was found twice.
        QCOMPARE_LE(std::abs(product - 2 * loopGain / 3), 1e-6);
        // The fifth harmonic falls in pitch, and decays faster.
        QCOMPARE_LT(std::arg(paths[5].back()), std::arg(paths[5].front()));
        QCOMPARE_LT(std::abs(paths[5].back()), std::abs(paths[5].front()));
    }

    void measuresABoxAsItPlays() {
        Rig rig;
        const Numbers frequencies{0.001, 0.02, 0.3};
        const auto measure = [&](int box) {
            return objects::measureGains(objects::copyOfFilter(rig.object(box)), frequencies);
        };
        const int lop = rig.chain({"noise~", "lop~ 5", "dac~"}) + 1;
        const int designed = rig.add("chebyshev~ highpass 3 5 2");
        rig.send(lop, 1, "1000");
        rig.send(designed, 1, "1000");
        rig.render(640);
        const double k = twoPi * 1000 / defaultRate;
        for (std::size_t index = 0; index < frequencies.size(); ++index) {
            const double lopGain = k / std::abs(1.0 - std::polar(1 - k, twoPi * frequencies[index]));
            const double decibels = Design{Band::Highpass, 3, 1000, 0, 2}.decibels(frequencies[index] * defaultRate);
            QCOMPARE_LE(std::abs(toDecibels(measure(lop).value()[index] / lopGain)), 0.01);
            QCOMPARE_LE(std::abs(toDecibels(measure(designed).value()[index]) - decibels), 0.05);
        }
        const int ladder = rig.add("bob~");
        rig.send(ladder, 1, "1000");
        QVERIFY(!measure(ladder));
        QVERIFY(!measure(rig.add("rpole~ 1")));
        QVERIFY(!objects::copyOfFilter(rig.object(rig.add("osc~"))));
    }
};

QTEST_GUILESS_MAIN(FilterDesignTest)
#include "FilterDesignTest.moc"
