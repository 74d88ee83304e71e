#include "core/dsp/Fourier.h"
#include "core/io/sound/SoundFile.h"
#include "tests/support/FormulaChecks.h"

#include <QTemporaryDir>
#include <QTest>

#include <cmath>
#include <cstring>
#include <fmt/format.h>

using namespace cordage;
using namespace cordage::test;

namespace {

constexpr double pi = twoPi / 2;
constexpr double compactDiscRate = 44100;
constexpr std::size_t window = 16384;
constexpr int latency = 32;

/// A frequency that makes a whole, odd number of cycles in the window, so that no alias falls on a harmonic.
struct Pitch {
    explicit Pitch(double roughly) : cycles(static_cast<std::size_t>(roughly * window / compactDiscRate) | 1U) {}
    std::size_t cycles;
    double hertz() const { return static_cast<double>(cycles) * compactDiscRate / window; }
};

/// The amplitude in each bin of a Hann window, once the box has settled.
std::vector<double> amplitudes(Rig& rig, int box) {
    rig.record(box, 0, 256);
    Samples samples = rig.record(box, 0, window);
    for (std::size_t time = 0; time < window; ++time)
        samples[time] *= static_cast<float>(1 - std::cos(twoPi * static_cast<double>(time) / window));
    Samples real(window / 2 + 1);
    Samples imaginary(real.size());
    dsp::Fourier(window).analyse(samples, real, imaginary);
    std::vector<double> result;
    for (std::size_t bin = 0; bin < real.size(); ++bin)
        result.push_back(2.0 * std::hypot(real[bin], imaginary[bin]) / window);
    return result;
}

/// The loudest thing between the harmonics, in decibels from the reference.
double worstAlias(const std::vector<double>& bins, Pitch pitch, double reference) {
    double worst = 0;
    for (std::size_t bin = 0; bin < bins.size(); ++bin)
        if ((bin + 1) % pitch.cycles > 2 && !(bins[bin] <= worst))
            worst = bins[bin];
    return 20 * std::log10(worst / reference);
}

Samples play(const std::string& text, std::size_t frames) {
    Rig rig;
    return rig.record(rig.add(text), 0, frames);
}

Samples from(const Samples& samples, int first) {
    return {samples.begin() + first, samples.end()};
}

bool mentions(const Lines& errors, std::string_view cause) {
    return errors.size() == 1 && errors[0].find(cause) != std::string::npos;
}

} // namespace

class WaveTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aliasesAreEightyDecibelsDown() {
        for (const char* text : {"saw~ {}", "square~ {}", "square~ {} 0.1", "tri~ {}", "saw~ -{}", "tri~ -{}"}) {
            for (const double roughly : {30, 261, 1000, 2205, 3151, 3677, 4412, 4700, 5000}) {
                const Pitch pitch(roughly);
                const std::string box = fmt::format(fmt::runtime(text), pitch.hertz());
                Rig rig({.sampleRate = compactDiscRate});
                const auto bins = amplitudes(rig, rig.add(box));
                QVERIFY2(worstAlias(bins, pitch, bins[pitch.cycles]) < -80, box.c_str());
            }
        }
    }

    void harmonicsFollowTheFourierSeries() {
        const Pitch pitch(1000);
        const std::vector<std::pair<std::string, Formula>> series{
            {"saw~ {}", [](int n) { return 2 / (pi * n); }},
            {"square~ {} 0.3", [](int n) { return 4 / (pi * n) * std::abs(std::sin(pi * n * 0.3)); }},
            {"tri~ {}", [](int n) { return n % 2 * 8 / (pi * pi * n * n); }}};
        for (const auto& [text, amplitude] : series) {
            Rig rig({.sampleRate = compactDiscRate});
            const auto bins = amplitudes(rig, rig.add(fmt::format(fmt::runtime(text), pitch.hertz())));
            for (int n = 1; n <= 18; ++n)
                QCOMPARE_LE(std::abs(bins[pitch.cycles * static_cast<std::size_t>(n)] - amplitude(n)), 1e-4);
        }
    }

    void awayFromCornersTheLinesAreExact() {
        const int start = latency + 40;
        COMPARE_SIGNAL(
            from(play("saw~ 100", 448), start), [](int t) { return 1 - 2 * (t + 40) / 480.0; }, 1e-6);
        COMPARE_SIGNAL(
            from(play("tri~ 100", 192), start), [](int t) { return -1 + 4 * (t + 40) / 480.0; }, 1e-6);
        COMPARE_SIGNAL(
            from(play("square~ 100 1", 2048), start), [](int) { return 1; }, 1e-6);
        COMPARE_SIGNAL(
            from(play("square~ 100 0", 2048), start), [](int) { return -1; }, 1e-6);

        Rig rig;
        const int saw = rig.add("saw~ 100");
        rig.record(saw, 0, 64);
        rig.send(saw, 2, "0.25");
        COMPARE_SIGNAL(
            from(rig.record(saw, 0, 256), start), [](int t) { return 0.5 - 2 * (t + 40) / 480.0; }, 1e-6);
    }

    void syncAndPulseWidthModulationDoNotAlias() {
        const Pitch pitch(700);
        for (const auto& [text, inlet] : {std::pair("saw~ 1900", 1), {"square~ 2345", 2}, {"tri~ 1234", 1}}) {
            for (const auto& [master, limit] : {std::pair("phasor~", -80), {"osc~", -70}}) {
                Rig rig({.sampleRate = compactDiscRate});
                const int slave = rig.add(text);
                rig.connect(rig.add(fmt::format("{} {}", master, pitch.hertz())), 0, slave, inlet);
                const auto bins = amplitudes(rig, slave);
                QCOMPARE_LT(worstAlias(bins, pitch, std::ranges::max(bins)), limit);
            }
        }
        Rig rig({.sampleRate = compactDiscRate});
        const Pitch slow(40);
        const int pulse = rig.add(fmt::format("square~ {}", 50 * slow.hertz()));
        rig.connect(rig.chain({fmt::format("osc~ {}", slow.hertz()), "*~ 0.4", "+~ 0.5"}) + 2, 0, pulse, 1);
        QCOMPARE_LT(worstAlias(amplitudes(rig, pulse), slow, 1), -80);
    }

    void wildInputsLeaveNoTrace() {
        Samples wild = randomSamples(1024, 1, -3, 3);
        Samples hertz = randomSamples(1024, 2, -50000, 50000);
        for (std::size_t index = 0; index < 1000; index += 50) {
            wild[index] = hertz[index + 1] = NAN;
            wild[index + 7] = hertz[index + 9] = -INFINITY;
            wild[index + 8] = hertz[index + 8] = INFINITY;
        }
        COMPARE_SIGNAL(respond("square~", {hertz, wild, wild}), padded({}), 4);
        COMPARE_SIGNAL(respond("tri~", {hertz, wild}), padded({}), 4);
        COMPARE_SIGNAL(respond("sinebank~", {hertz}), padded({}), 0);
    }

    void lfoShapes() {
        const auto smoothSquare = [](double t) {
            return t < 0.25   ? std::pow(t - 1, 50) - 1
                   : t < 0.5  ? std::pow(t + 0.5, 50) - 1
                   : t < 0.75 ? 1 - std::pow(t - 1.5, 50)
                              : 1 - std::pow(t, 50);
        };
        const auto smoothSaw = [](double t) {
            return t < 0.9 ? 1 - 20 * t / 9 : t < 0.95 ? 400 * std::pow(t - 0.9, 2) - 1 : 1 - 400 * std::pow(t - 1, 2);
        };
        const std::vector<std::pair<std::string, std::function<double(double)>>> shapes{
            {"sine", [](double t) { return std::sin(twoPi * t); }},
            {"square", [](double t) { return t < 0.5 ? 1 : -1; }},
            {"saw", [](double t) { return 1 - 2 * t; }},
            {"ramp", [](double t) { return 2 * t - 1; }},
            {"triangle", [](double t) { return 1 - 4 * std::abs(t - 0.5); }},
            {"smoothsquare", smoothSquare},
            {"smoothsaw", smoothSaw}};
        for (const auto& shape : shapes)
            COMPARE_SIGNAL(
                play("lfo~ " + shape.first + " 97", 1000),
                [&](int t) { return shape.second(std::fmod(t * 97 / defaultRate, 1)); }, 2e-5);
    }

    void sineBankAddsItsPartialsAndDropsThoseAboveNyquist() {
        Rig rig;
        const int bank = rig.add("sinebank~ -glide 0 30");
        std::string weights = "list";
        for (int n = 1; n <= 1000; ++n)
            weights += fmt::format(" {}", 1.0 / n);
        rig.send(bank, 2, weights);
        rig.send(bank, 0, "phases 0.25");
        const auto sum = [](int t) {
            double total = std::cos(twoPi * 30 * (t + 64) / defaultRate);
            for (int n = 2; n < 800; ++n)
                total += std::sin(twoPi * 30 * n * (t + 64) / defaultRate) / n;
            return total;
        };
        COMPARE_SIGNAL(from(rig.record(bank, 0, 512), 64), sum, 1e-6);
    }

    void sineBankDoesNotDrift() {
        Rig rig;
        const int bank = rig.chain({"sinebank~", "dac~"});
        rig.send(bank, 0, "partial 0 20.001 0.5");
        rig.send(bank, 0, "partial 40 19999.9 0.5");
        constexpr int skipped = 20 * 48000;
        rig.render(skipped);
        const auto sum = [](int t) {
            const double angle = twoPi * (t + skipped) / defaultRate;
            return (std::sin(20.001 * angle) + std::sin(19999.9 * angle)) / 2;
        };
        COMPARE_SIGNAL(rig.render(4096), sum, 1e-6);
    }

    void sineBankGlides() {
        Rig rig;
        const int bank = rig.add("sinebank~ -glide 100");
        rig.send(bank, 0, "partial 0 1000 1");
        COMPARE_SIGNAL(
            rig.record(bank, 0, 9600), [](int t) { return std::min(1.0, t / 4800.0) * std::sin(twoPi * t / 48); },
            1e-6);
        rig.send(bank, 1, "1010");
        const auto chirp = [](int t) {
            const double seconds = t / defaultRate;
            return std::sin(twoPi * (1000 * seconds + 50 * seconds * seconds));
        };
        COMPARE_SIGNAL(rig.record(bank, 0, 4800), chirp, 0.05);
    }

    void sineBankFollowsArraysAsTheyGrow() {
        Rig rig;
        addTable(rig, "hertz", {1500});
        addTable(rig, "levels", {0.5});
        const int bank = rig.chain({"sinebank~ -glide 0 hertz levels", "dac~"});
        COMPARE_SIGNAL(
            from(rig.render(256), 64), [](int t) { return 0.5 * std::sin(twoPi * t / 32); }, 1e-6);
        for (const char* message : {"resize 100", "0 0", "99 0.25"})
            rig.sendTo("levels", message);
        rig.sendTo("hertz", "resize 100");
        rig.sendTo("hertz", "99 3000");
        rig.render(256);
        QCOMPARE_LE(std::abs(std::abs(spectrumAt(rig.record(bank, 0, 256), 1.0 / 16)) / 128 - 0.25), 1e-6);
        QCOMPARE(rig.errors(), Lines());
    }

    /// Each method's worst error is the first term of Taylor's series that it leaves out.
    void lookupsHaveTheirTheoreticalErrors() {
        constexpr double spacing = twoPi / 64;
        const Samples phases = randomSamples(8192, 3, -2, 2);
        for (const auto& [method, bound] : {std::pair("truncate", spacing),
                                            {"linear", spacing * spacing / 8},
                                            {"smallangle", spacing * spacing / 8},
                                            {"fourpoint", 3 * std::pow(spacing, 4) / 128}}) {
            Rig rig;
            addTable(rig, "sine", tabulate(67, [](int t) { return std::sin(spacing * t); }));
            const int lookup = rig.add(fmt::format("tabcycle~ {} sine", method));
            rig.feed(lookup, 0, phases);
            const double error = worstError(rig.record(lookup, 0, phases.size()), [&](int t) {
                return std::sin(twoPi * phases[static_cast<std::size_t>(t)]);
            });
            QVERIFY2(std::abs(error / bound - 1) < 0.05, method);
        }
    }

    void sigmaCutsTheOvershoot() {
        Rig rig;
        rig.add("table wave 16384");
        const auto overshoot = [&](const char* message) {
            rig.sendTo("wave", message);
            return (std::ranges::max(tableContents(rig, "wave")) - 1) / 2;
        };
        QCOMPARE_LE(std::abs(overshoot("waveform square 64") - 0.0895), 0.001);
        QCOMPARE_LT(std::abs(overshoot("waveform square 64 -sigma")), 0.02);
    }

    void fillsArrays() {
        Rig rig;
        rig.add("table wave 1027");
        rig.sendTo("wave", "partials 1 0.5 0 3 0.25 0.25");
        COMPARE_SIGNAL(
            tableContents(rig, "wave"),
            [](int t) { return 0.5 * std::sin(twoPi * t / 1024) + 0.25 * std::cos(3 * twoPi * t / 1024); }, 1e-7);
        rig.sendTo("wave", "waveform -bits 3 sine");
        COMPARE_SIGNAL(
            tableContents(rig, "wave"),
            [](int t) { return std::min(3.0, std::round(4 * std::sin(twoPi * t / 1024))) / 4; }, 0);
        for (const auto& [shape, atEighth] : {std::pair("saw", 0.75), {"ramp", -0.75}, {"triangle", 0.5}}) {
            rig.sendTo("wave", fmt::format("waveform {} 200", shape));
            QCOMPARE_LE(std::abs(tableContents(rig, "wave")[128] - atEighth), 0.01);
        }
        QCOMPARE(rig.errors(), Lines());
        rig.sendTo("wave", "partials 1 1");
        QVERIFY(mentions(rig.errors(), "three numbers"));
    }

    void wavetableDoesNotAlias() {
        for (const int length : {2048, 600}) {
            for (const double roughly : {40, 333, 1300, 2700, 5000}) {
                const Pitch pitch(roughly);
                Rig rig({.sampleRate = compactDiscRate});
                addTable(rig, "ramp", tabulate(length, [=](int t) { return 2.0 * t / length - 1; }));
                const auto bins = amplitudes(rig, rig.add(fmt::format("wavetable~ ramp {}", pitch.hertz())));
                QCOMPARE_LT(worstAlias(bins, pitch, bins[pitch.cycles]), -80);
                for (std::size_t n = 1; n <= 20 && static_cast<double>(n) * pitch.hertz() < 9900; ++n)
                    QCOMPARE_LE(std::abs(bins[n * pitch.cycles] - 2 / (pi * static_cast<double>(n))), 1e-3);
            }
        }
    }

    void wavetableMorphsAndFollowsItsArray() {
        Rig rig;
        addTable(rig, "frames",
                 tabulate(3 * 64, [](int t) { return std::sin(twoPi * (std::floor(t / 64.0) + 1) * t / 64); }));
        const int player = rig.chain({"wavetable~ -frame 64 frames 750", "dac~"});
        rig.send(player, 1, "0.625");
        COMPARE_SIGNAL(
            rig.render(128),
            [](int t) { return 0.75 * std::sin(2 * twoPi * t / 64) + 0.25 * std::sin(3 * twoPi * t / 64); }, 1e-5);
        rig.sendTo("frames", "const 0.5");
        rig.wait(60);
        COMPARE_SIGNAL(
            rig.render(64), [](int) { return 0.5; }, 1e-6);
        rig.send(player, 0, "frame 256");
        rig.wait(1);
        QVERIFY(mentions(rig.errors(), "do not fill a frame"));
    }

    void anthemFiles() {
        const QTemporaryDir folder;
        Rig rig({}, folder.path().toStdString());
        rig.add("table wave 512");
        rig.sendTo("wave", "partials 1 1 0.25");
        rig.sendTo("wave", "write a.wavetable");
        QFile file(folder.filePath("a.wavetable"));
        QVERIFY(file.open(QFile::ReadWrite | QFile::Unbuffered));
        const QByteArray bytes = file.readAll();
        QCOMPARE(bytes.size(), 32774);
        QVERIFY(bytes.startsWith("ANTHEM"));
        std::vector<double> points(4096);
        std::memcpy(points.data(), bytes.data() + 6, 32768);
        const auto cosine = [](int t) { return std::cos(twoPi * t / 4095); };
        COMPARE_SIGNAL({points.begin(), points.end()}, cosine, 1e-6);
        QCOMPARE(points.back(), points.front());

        rig.sendTo("wave", "read a.wavetable");
        QCOMPARE(tableContents(rig, "wave"), Samples(points.begin(), points.end() - 1));
        COMPARE_SIGNAL(
            rig.record(rig.add("wavetable~ a.wavetable 480"), 0, 256), [](int t) { return std::cos(twoPi * t / 100); },
            1e-5);
        QCOMPARE(rig.errors(), Lines());

        file.resize(1000);
        rig.sendTo("wave", "read a.wavetable");
        QVERIFY(mentions(rig.errors(), "length is wrong: it has 1000 bytes"));
        file.seek(0);
        file.write("RIFF");
        rig.sendTo("wave", "read a.wavetable");
        QVERIFY(mentions(rig.errors(), "signature is wrong"));
    }

    void wavetableTakesFramesFromASoundFile() {
        const QTemporaryDir folder;
        SoundWriter(folder.filePath("frames.wav").toStdString(), {}, 1, 48000).write(tabulate(3 * 2048, [](int t) {
            return std::sin(twoPi * (std::floor(t / 2048.0) + 1) * t / 2048);
        }));
        Rig rig({}, folder.path().toStdString());
        const int player = rig.add("wavetable~ frames.wav 480");
        rig.send(player, 1, "1");
        COMPARE_SIGNAL(
            rig.record(player, 0, 256), [](int t) { return std::sin(3 * twoPi * t / 100); }, 1e-5);
    }
};

QTEST_GUILESS_MAIN(WaveTest)
#include "WaveTest.moc"
