#include "core/message/Text.h"
#include "tests/support/FormulaChecks.h"

#include <QTemporaryDir>
#include <QTest>
#include <cmath>

using namespace cordage;
using namespace cordage::test;

namespace {

struct Event {
    double milliseconds;
    std::vector<double> numbers;
};
using Events = std::vector<Event>;

/// Plays a sound to a watched box, and gathers what one outlet sends.
Events listen(Rig& rig, int box, const Samples& sound, int outlet = 0) {
    rig.feed(box, 0, sound);
    Events events;
    for (std::size_t frame = 0; frame <= sound.size(); frame += 64) {
        for (const QString& line : QString::fromStdString(rig.wait(1)).split("; ")) {
            if (!line.startsWith(QString("%1: ").arg(outlet)))
                continue;
            Event& event = events.emplace_back(Event{static_cast<double>(frame) / 48, {}});
            for (const Atom& atom : parseAtoms(line.mid(3).toStdString()))
                event.numbers.push_back(atom.number());
        }
    }
    return events;
}

Events listen(const std::string& text, const Samples& sound, int outlet = 0) {
    Rig rig;
    return listen(rig, rig.watch(text), sound, outlet);
}

/// `harmonics` are amplitudes, from the fundamental up.
double toneAt(int t, double pitch, const std::vector<double>& harmonics) {
    const double step = twoPi * 440 * std::exp2((pitch - 69) / 12) / defaultRate;
    double sum = 0;
    for (double number = 1; const double amplitude : harmonics) {
        sum += amplitude * std::sin(step * number * t + number * number);
        ++number;
    }
    return sum;
}

const std::vector<double> sawtooth{0.4, 0.2, 0.133, 0.1, 0.08, 0.067};

/// A plucked note every 200 ms.
Samples melody(const std::vector<double>& pitches) {
    return tabulate(static_cast<int>(pitches.size()) * 9600, [&](int t) {
        return std::exp(-(t % 9600) / 3000.0) * toneAt(t, pitches[static_cast<std::size_t>(t / 9600)], sawtooth);
    });
}

/// A hit every 250 ms, from 100 ms on, over faint noise: `h` is a hiss and `t` a thump.
Samples drums(const std::string& hits, double gain = 1) {
    const int frames = static_cast<int>(hits.size()) * 12000;
    const Formula noise = padded(randomSamples(frames, static_cast<unsigned>(hits.size())));
    return tabulate(frames, [&](int t) {
        const int age = t % 12000 - 4800;
        const double hit =
            hits[static_cast<std::size_t>(t / 12000)] == 'h' ? (noise(t) - noise(t - 1)) / 2 : std::sin(age * 0.03);
        return 1e-4 * noise(t) + (age < 0 ? 0 : gain * hit * std::exp(-age / 1000.0));
    });
}

} // namespace

#define VERIFY_NEAR(actual, expected, tolerance)                                                                       \
    QVERIFY2(std::abs((actual) - (expected)) <= (tolerance),                                                           \
             qPrintable(QString("%1 is not %2").arg(double(actual)).arg(double(expected))))

class AnalysisTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void pitchesAreFoundToAFewCents() {
        const std::vector<std::vector<double>> timbres{
            {0.5}, sawtooth, {0.5, 0, 0.17, 0, 0.1}, {0.05, 0.5, 0.1, 0.2}, {0, 0, 0.3, 0.3, 0.3}};
        for (const std::vector<double>& timbre : timbres) {
            for (const double pitch : {47.0, 52.3, 60.0, 69.5, 84.0, 100.2}) {
                const Samples sound = tabulate(2048, [&](int t) { return toneAt(t, pitch, timbre); });
                const Events pitches = listen("sigmund~", sound);
                QCOMPARE(pitches.size(), 3U);
                for (const Event& event : pitches)
                    VERIFY_NEAR(event.numbers[0], pitch, 0.05);
                VERIFY_NEAR(listen("fiddle~", sound, 2).back().numbers[0], pitch, 0.05);
            }
        }
    }

    void aPitchSurvivesNoiseAndAnOffset() {
        const Formula noise = padded(randomSamples(9600, 1, -0.1, 0.3));
        const Samples sound = tabulate(9600, [&](int t) { return toneAt(t, 57, sawtooth) + noise(t); });
        for (const Event& event : listen("sigmund~", sound))
            VERIFY_NEAR(event.numbers[0], 57, 0.1);
    }

    void noiseAndSilenceHaveNoPitch() {
        for (const Samples& sound : {randomSamples(24000, 2), Samples(2048), Samples(2048, NAN)})
            for (const Event& event : listen("sigmund~", sound))
                QCOMPARE(event.numbers[0], -1500);
    }

    void peaksGiveFrequencyAmplitudeAndPhase() {
        const Samples sound = tabulate(1024, [](int t) {
            return 0.5 * std::cos(twoPi * 440 * t / defaultRate) + 0.25 * std::sin(twoPi * 580 * t / defaultRate);
        });
        const Events peaks = listen("sigmund~ peaks env -npeak 2", sound);
        QCOMPARE(peaks.size(), 2U);
        const std::vector<std::vector<double>> expected{{0, 440, 0.5, 0.5, 0}, {1, 580, 0.25, 0, 0.25}};
        for (std::size_t peak = 0; peak < 2; ++peak)
            for (std::size_t field = 0; field < 5; ++field)
                VERIFY_NEAR(peaks[peak].numbers[field], expected[peak][field], field == 1 ? 0.1 : 0.002);
        VERIFY_NEAR(listen("sigmund~ env", sound)[0].numbers[0], 100 + 10 * std::log10(0.125 + 0.03125), 0.02);
    }

    void aTrackKeepsItsNumberWhenAnotherGrowsLouder() {
        const Samples sound =
            tabulate(9600, [](int t) { return toneAt(t, 69, {0.3}) + toneAt(t, 90, {0.1 + t / 16000.0}); });
        const Events tracks = listen("sigmund~ -npeak 2 tracks", sound);
        QCOMPARE(tracks.size(), 34U);
        for (std::size_t index = 0; index < tracks.size(); ++index) {
            VERIFY_NEAR(tracks[index].numbers[1], index % 2 == 0 ? 440 : 1480, 2);
            QCOMPARE(tracks[index].numbers[3], index < 2 ? 1 : 0);
        }
    }

    void arraysAreAnalysedOnRequest() {
        Rig rig;
        addTable(rig, "t", tabulate(1000, [](int t) { return std::sin(twoPi * t / 20); }));
        const int box = rig.watch("sigmund~ -t pitch");
        VERIFY_NEAR(std::stod(rig.send(box, 0, "list t 512 100 8800 0").substr(3)), 69, 0.001);
        QCOMPARE(rig.send(box, 0, "list t 512 600 8800 0"), "");
        QCOMPARE(rig.errors().size(), 1U);
    }

    void eachNoteIsHeardOnceEvenIfRepeated() {
        const std::vector<double> pitches{60, 64, 64, 72, 55};
        for (const char* text : {"sigmund~ notes", "fiddle~"}) {
            const Events notes = listen(text, melody(pitches));
            QCOMPARE(notes.size(), pitches.size());
            for (std::size_t index = 0; index < notes.size(); ++index) {
                VERIFY_NEAR(notes[index].numbers[0], pitches[index], 0.15);
                VERIFY_NEAR(notes[index].milliseconds - 200 * static_cast<double>(index), 65, 20);
            }
        }
        QCOMPARE(listen("fiddle~", melody(pitches), 1).size(), pitches.size());
    }

    void vibratoIsOneNote() {
        double phase = 0;
        const Samples sound = tabulate(24000, [&](int t) {
            return 0.5 * std::sin(phase += twoPi * 440 * std::exp2(0.4 * std::sin(twoPi * 6 * t / defaultRate) / 12) /
                                           defaultRate);
        });
        QCOMPARE(listen("sigmund~ notes", sound).size(), 1U);
    }

    void twoVoicesAreToldApart() {
        const Samples sound = tabulate(4096, [](int t) {
            return toneAt(t, 67, {0.4, 0.2, 0.1}) + toneAt(t, 73, {0.3, 0.15, 0.1});
        });
        const double first = listen("fiddle~ 2048 2", sound, 2).back().numbers[0];
        const double second = listen("fiddle~ 2048 2", sound, 3).back().numbers[0];
        VERIFY_NEAR(std::min(first, second), 67, 0.05);
        VERIFY_NEAR(std::max(first, second), 73, 0.05);
    }

    void piqueReadsAnUnwindowedTransform() {
        const Samples sound = tabulate(256, [](int t) { return 0.5 * std::cos(twoPi * 10.3 * t / 256); });
        Rig rig;
        addTable(rig, "re", tabulate(129, [&](int bin) { return spectrumAt(sound, bin / 256.0).real(); }));
        addTable(rig, "im", tabulate(129, [&](int bin) { return spectrumAt(sound, bin / 256.0).imag(); }));
        const Atoms peak = parseAtoms(rig.send(rig.watch("pique"), 0, "256 re im 1").substr(3));
        const std::vector<double> expected{0, 10.3 * 187.5, 0.5, 0.5 * std::cos(twoPi * 0.3),
                                           0.5 * std::sin(twoPi * 0.3)};
        QCOMPARE(peak.size(), expected.size());
        for (std::size_t field = 0; field < expected.size(); ++field)
            VERIFY_NEAR(peak[field].number(), expected[field], field == 1 ? 0.05 : 0.001);
    }

    void everyHitIsHeardOnceAndSoon() {
        for (const double gain : {1.0, 0.05}) {
            const Events attacks = listen("bonk~", drums("hthhtt", gain), 1);
            QCOMPARE(attacks.size(), 6U);
            for (std::size_t index = 0; index < attacks.size(); ++index)
                VERIFY_NEAR(attacks[index].milliseconds - 250 * static_cast<double>(index), 106, 6);
            QVERIFY(attacks[0].numbers[2] > attacks[1].numbers[2] + 2);
        }
    }

    void aSteadySoundIsNotStruckAgainAndAgain() {
        // Noise does now and then grow in every band at once. Pd hears about ten attacks in each second of it.
        VERIFY_NEAR(std::ssize(listen("bonk~", randomSamples(48000, 3), 1)), 1, 1);
        QCOMPARE(listen("bonk~", tabulate(24000, [](int t) { return toneAt(t, 48, sawtooth); }), 1).size(), 1U);
    }

    void instrumentsAreLearntAndKept() {
        const QTemporaryDir folder;
        Rig rig({}, folder.path().toStdString());
        const int teacher = rig.watch("bonk~");
        rig.send(teacher, 0, "learn 2");
        listen(rig, teacher, drums("tthh"), 1);
        rig.send(teacher, 0, "write kit.txt");
        const int pupil = rig.watch("bonk~");
        rig.send(pupil, 0, "read kit.txt");
        std::string heard;
        for (const Event& attack : listen(rig, pupil, drums("hthht", 0.3), 1))
            heard += attack.numbers[0] == 1 ? 'h' : 't';
        QCOMPARE(heard, "hthht");
    }
};

QTEST_GUILESS_MAIN(AnalysisTest)
#include "AnalysisTest.moc"
