#include "core/dsp/Fourier.h"
#include "core/io/sound/SoundFile.h"
#include "tests/support/Rig.h"

#include <QTemporaryDir>
#include <QTest>

#include <numbers>
#include <numeric>
#include <thread>

using namespace cordage;
using namespace cordage::test;

namespace {

constexpr double tau = 2 * std::numbers::pi;

#define VERIFY_NEAR(actual, expected, tolerance)                                                                       \
    do {                                                                                                               \
        const double got = (actual);                                                                                   \
        QVERIFY2(std::abs(got - (expected)) <= (tolerance), qPrintable(QString::number(got, 'g', 9)));                 \
    } while (false)

double rmsOf(std::span<const float> samples) {
    return std::sqrt(std::inner_product(samples.begin(), samples.end(), samples.begin(), 0.0) / double(samples.size()));
}

/// From the first and last upward zero crossings.
double hertzOf(std::span<const float> samples) {
    std::vector<double> crossings;
    for (std::size_t i = 1; i < samples.size(); ++i)
        if (samples[i - 1] < 0 && samples[i] >= 0)
            crossings.push_back(double(i) - samples[i] / (samples[i] - samples[i - 1]));
    return crossings.size() < 2 ? 0 : 48000 * double(crossings.size() - 1) / (crossings.back() - crossings.front());
}

double largestStep(const Samples& samples, float before) {
    double largest = 0;
    for (const float sample : samples)
        largest = std::max<double>(largest, std::abs(sample - std::exchange(before, sample)));
    return largest;
}

std::size_t onsetOf(const Samples& samples, float threshold = 0) {
    return std::size_t(std::ranges::find_if(samples, [&](float x) { return std::abs(x) > threshold; }) -
                       samples.begin());
}

/// Half a second of a 1 kHz sine at 44.1 kHz, in the left channel only.
void writeTone(const QTemporaryDir& folder) {
    Samples frames(44100);
    for (std::size_t i = 0; i < frames.size() / 2; ++i)
        frames[2 * i] = float(std::sin(tau * 1000 * double(i) / 44100));
    SoundWriter(folder.filePath("tone.wav").toStdString(), {}, 2, 44100).write(frames);
}

} // namespace

class InstrumentTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    void envelopeFollowsItsStages() {
        Rig rig;
        const int box = rig.watch("adsr~ 10 20 0.5 40 0 3 -2");
        rig.send(box, 0, "0.8");
        const Samples held = rig.record(box, 0, 1920);
        VERIFY_NEAR(held[239], 0.4, 1e-6);
        VERIFY_NEAR(held[479], 0.8, 1e-6);
        VERIFY_NEAR(held[959], 0.8 - 0.4 * std::expm1(-1.5) / std::expm1(-3), 1e-6);
        VERIFY_NEAR(held[1919], 0.4, 1e-6);
        rig.send(box, 0, "0");
        const Samples released = rig.record(box, 0, 1920);
        VERIFY_NEAR(released[959], 0.4 - 0.4 * std::expm1(1) / std::expm1(2), 1e-6);
        QCOMPARE(released[1919], 0.0F);
        QVERIFY(rig.heard().empty());
        QVERIFY(rig.wait(3) == "1: bang");
    }

    void envelopeRetriggersFromItsLevelAtTheExactSample() {
        Rig rig;
        const int delay = rig.chain({"delay 2.5", "float 1", "adsr~ 10 10 0.5 10"});
        rig.send(delay, 0, "bang");
        const Samples first = rig.record(delay + 2, 0, 1280);
        QCOMPARE(onsetOf(first), std::size_t{120});
        rig.send(delay + 2, 0, "1");
        VERIFY_NEAR(largestStep(rig.record(delay + 2, 0, 480), first.back()), 0.5 / 480, 1e-6);
    }

    void envelopeHasAChannelForEachGate() {
        Rig rig;
        const int gates = rig.chain({"snake~ in 2", "adsr~ 1 1 1 1"});
        rig.feed(gates, 1, Samples(100, 0.5F));
        const Samples second = rig.record(gates + 1, 0, 256, 1);
        VERIFY_NEAR(second[99], 0.5, 1e-6);
        QCOMPARE(second[147], 0.0F);
    }

    void pinkNoiseHasEqualOctavesAndUnrelatedChannels() {
        constexpr std::size_t size = 1 << 20;
        Rig rig;
        const int box = rig.add("pink~ 2");
        rig.send(box, 0, "seed 5");
        const Samples left = rig.record(box, 0, size);
        VERIFY_NEAR(rmsOf(left), 0.2, 0.01);
        Samples real(size / 2 + 1), imaginary(size / 2 + 1);
        dsp::Fourier(size).analyse(left, real, imaginary);
        const auto octave = [&](std::size_t bin) {
            return 10 * std::log10(double(bin) * (std::pow(rmsOf({&real[bin], bin}), 2) +
                                                  std::pow(rmsOf({&imaginary[bin], bin}), 2)));
        };
        for (std::size_t bin = 850; bin < size / 4; bin *= 2) // from 39 Hz to 20 kHz
            VERIFY_NEAR(octave(bin), octave(13600), 0.5);

        rig.send(box, 0, "seed 5");
        QVERIFY(std::ranges::equal(rig.record(box, 0, 640), std::span(left).first(640)));
        rig.send(box, 0, "seed 5");
        const Samples right = rig.record(box, 0, size, 1);
        VERIFY_NEAR(std::inner_product(left.begin(), left.end(), right.begin(), 0.0) / size / 0.04, 0, 0.05);
    }

    void pannersKeepThePowerAndGlide() {
        Rig rig;
        const int pan = rig.chain({"sig~ 1", "pan~ -0.5"}) + 1;
        VERIFY_NEAR(rig.record(pan, 0, 64)[0], std::cos(tau / 16), 1e-6);
        VERIFY_NEAR(rig.record(pan, 1, 64)[0], std::sin(tau / 16), 1e-6);
        rig.send(pan, 1, "1");
        const Samples left = rig.record(pan, 0, 4800);
        QVERIFY(largestStep(left, float(std::cos(tau / 16))) < 0.01);
        QCOMPARE(left.back(), 0.0F);

        for (const bool linear : {false, true}) {
            const int fade = rig.add(linear ? "xfade~ -linear 0.25" : "xfade~ 0.25");
            rig.send(fade, 0, "1");
            rig.send(fade, 1, "2");
            VERIFY_NEAR(rig.record(fade, 0, 64)[0], linear ? 1.25 : std::cos(tau / 16) + 2 * std::sin(tau / 16), 1e-6);
        }
    }

    void mixerHasGainPanMuteAndSolo() {
        Rig rig;
        const int mix = rig.add("mix~ 3");
        const auto after = [&](std::initializer_list<const char*> messages, int side) {
            for (const char* message : messages)
                rig.send(mix, 0, message);
            return rig.record(mix, side, 4800).back();
        };
        for (int inlet = 0; inlet < 3; ++inlet)
            rig.send(mix, inlet, std::to_string(1 << inlet));
        VERIFY_NEAR(after({}, 0), 7 / std::numbers::sqrt2, 1e-5);
        VERIFY_NEAR(after({"pan 1 -1", "pan 2 1", "pan 3 1", "gain 3 0.5"}, 1), 4, 1e-5);
        VERIFY_NEAR(after({"mute 2 1", "master 2"}, 1), 4, 1e-5);
        VERIFY_NEAR(after({"solo 1 1"}, 1), 0, 1e-5);
        VERIFY_NEAR(after({"gain 4 1"}, 0), 2, 1e-5);
        QCOMPARE(rig.errors().size(), std::size_t{1});
    }

    void voicesAreStolenSustainedAndBent() {
        Rig rig;
        const int box = rig.watch("midivoices 2");
        const auto bytes = [&](std::initializer_list<int> all) {
            std::string heard;
            for (const int byte : all)
                heard += rig.send(box, 0, std::to_string(byte));
            return QString::fromStdString(heard);
        };
        QVERIFY(bytes({0x90, 60, 127}).endsWith("0: 1 0 pitch 60; 0: 1 0 gate 1"));
        bytes({62, 127, 0xB0, 64, 127});
        QCOMPARE(bytes({0x80, 62, 0}), "");
        QVERIFY(bytes({0x91, 70, 127}).startsWith("0: 1 1 gate -1; 1: 2 active 1"));
        rig.send(box, 1, "1 1");
        bytes({0xB1, 101, 0, 100, 0, 6, 12});
        QCOMPARE(bytes({0xE1, 0, 0}), "0: 2 1 pitch 58");
        QCOMPARE(bytes({0x80, 60, 0, 0xB0, 64, 0}), "0: 1 0 gate 0; 0: 1 all control 64 0");
        QVERIFY(rig.send(box, 1, "1 0") == "1: 1 active 0");
    }

    void soundIsResampledAndPitched() {
        const QTemporaryDir folder;
        writeTone(folder);
        Rig rig({}, folder.path().toStdString());
        const int box = rig.watch("sound~ tone.wav");
        rig.send(box, 0, "bang");
        const Samples plain = rig.record(box, 0, 9600);
        QVERIFY(rig.heard() == "2: 500");
        for (std::size_t i = 1000; i < plain.size(); ++i)
            VERIFY_NEAR(plain[i], std::sin(tau * double(i) / 48), 1e-4);
        QVERIFY(rig.record(box, 0, 64, 1) == Samples(64));
        rig.send(box, 0, "pitch 1.5");
        VERIFY_NEAR(hertzOf(rig.record(box, 0, 4800)), 1500, 0.01);
        QVERIFY(rig.wait(95).empty());
        QVERIFY(rig.wait(8) == "1: bang");
    }

    void soundLoopsPausesAndFilters() {
        const QTemporaryDir folder;
        writeTone(folder);
        Rig rig({}, folder.path().toStdString());
        const int box = rig.watch("sound~ -loop -channels 1 tone.wav");
        for (const char* message : {"volume 0.5", "cutoff 1000", "bang"})
            rig.send(box, 0, message);
        rig.wait(1100);
        const Samples looped = rig.record(box, 0, 4800);
        VERIFY_NEAR(rmsOf(looped), 0.5 * 0.5 * 0.5, 1e-4); // mixed down, turned down, and a sine at -3 dB
        rig.send(box, 0, "pause");
        const Samples paused = rig.record(box, 0, 4800);
        QVERIFY(largestStep(paused, looped.back()) < 0.025);
        VERIFY_NEAR(paused.back(), 0, 1e-9);
        rig.send(box, 0, "loop 0");
        rig.send(box, 0, "resume");
        QVERIFY(rig.wait(285).empty());
        QVERIFY(rig.wait(15) == "1: bang");
    }

    void soundLoadsInTheBackground() {
        const QTemporaryDir folder;
        SoundWriter(folder.filePath("long.wav").toStdString(), {}, 1, 48000).write(Samples(48000 * 30, 0.5F));
        Rig rig({.offline = false}, folder.path().toStdString());
        const int box = rig.watch("sound~ long.wav");
        rig.send(box, 0, "bang");
        std::string heard;
        for (int round = 0; round < 30'000 && (heard = rig.wait(2)).empty(); ++round)
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        QVERIFY(heard == "2: 30000");
        QCOMPARE(rig.record(box, 0, 64).back(), 0.5F);
    }

    void motionShiftsThePitch_data() {
        QTest::addColumn<QString>("box");
        QTest::addColumn<QString>("motion");
        QTest::addColumn<double>("ratio");
        QTest::newRow("source approaches") << "spatial~"
                                           << "source 0 20 0 2000" << 343.0 / (343 - 40);
        QTest::newRow("source recedes") << "spatial~"
                                        << "source 0 180 0 2000" << 343.0 / (343 + 40);
        QTest::newRow("listener approaches") << "spatial~"
                                             << "listener 0 80 0 2000" << (343.0 + 40) / 343;
        QTest::newRow("no Doppler") << "spatial~ -nodoppler"
                                    << "source 0 20 0 2000" << 1.0;
    }

    void motionShiftsThePitch() {
        QFETCH(QString, box);
        QFETCH(QString, motion);
        QFETCH(double, ratio);
        Rig rig;
        const int space = rig.chain({"osc~ 1000", box.toStdString(), "dac~"}) + 1;
        rig.send(space, 0, "source 0 100 0");
        rig.send(space, 0, motion.toStdString());
        rig.wait(500);
        VERIFY_NEAR(hertzOf(rig.record(space, 0, 48000)), 1000 * ratio, 0.01);
    }

    void distanceDelaysAndSoftens() {
        Rig rig;
        const int space = rig.add("spatial~");
        rig.feed(space, 0, {1});
        rig.send(space, 0, "source 34.3 0 0");
        const Samples right = rig.record(space, 0, 6400, 1);
        QCOMPARE(onsetOf(right, 1e-4F), std::size_t{4800});
        VERIFY_NEAR(right[4800], 1 / 34.3, 1e-6);
    }

    void speakersShareASourceAsTheListenerTurns() {
        Rig rig;
        const int space = rig.chain({"sig~ 1", "spatial~ 0 90 180 -90", "dac~"}) + 1;
        const auto verify = [&](const char* message, std::array<double, 4> gains) {
            rig.send(space, 0, message);
            rig.wait(200);
            for (int speaker = 0; speaker < 4; ++speaker)
                VERIFY_NEAR(rig.record(space, 0, 64, speaker)[0], gains[std::size_t(speaker)], 1e-4);
        };
        const double half = std::sqrt(0.5);
        verify("source 0.5 0.5 0", {half, half, 0, 0});
        verify("facing 135", {0, 0, 0, 1});
        verify("source 0 0 2", {0.25, 0.25, 0.25, 0.25});
    }

    void theNearEarHearsSoonerAndLouder() {
        std::array<Samples, 2> ears;
        Rig rig;
        const int space = rig.add("spatial~ -binaural");
        rig.send(space, 0, "source 1 0 0");
        for (std::size_t ear = 0; ear < 2; ++ear) {
            rig.feed(space, 0, {1});
            ears[ear] = rig.record(space, 0, 1024, int(ear));
        }
        QVERIFY(rig.errors().empty());
        QVERIFY(rmsOf(ears[1]) > 2 * rmsOf(ears[0]));
        // Round a head of radius 8.75 cm, the far ear is r (1 + pi/2) / c = 0.66 ms later.
        const auto likeness = [&](int lag) {
            return std::inner_product(ears[0].begin() + lag, ears[0].end(), ears[1].begin(), 0.0);
        };
        int best = 0;
        for (int lag = 1; lag < 200; ++lag)
            best = likeness(lag) > likeness(best) ? lag : best;
        VERIFY_NEAR(best / 48.0, 0.66, 0.15);
    }

    void headphonesHaveOneLevelAtEveryRate() {
        const auto heardAt = [](double rate) {
            Rig rig({.sampleRate = rate});
            const int space = rig.chain({"osc~ 1000", "spatial~ -binaural"}) + 1;
            rig.record(space, 0, 4096);
            return 20 * std::log10(rmsOf(rig.record(space, 0, static_cast<std::size_t>(rate / 50))));
        };
        const double usual = heardAt(48000);
        QVERIFY(usual > -30);
        for (const double rate : {22050, 44100, 96000, 192000})
            VERIFY_NEAR(heardAt(rate), usual, 0.1);
    }
};

QTEST_GUILESS_MAIN(InstrumentTest)
#include "InstrumentTest.moc"
