#include "core/engine/canvas/Canvas.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/patch/PatchFile.h"
#include "core/patch/pd/PdRecord.h"
#include "objects/midi/MidiService.h"

#include "tests/support/FormulaChecks.h"
#include "tests/support/Rig.h"

#include <QDir>
#include <QTest>
#include <cmath>
#include <numbers>
#include <numeric>

using namespace cordage;
using namespace cordage::test;

namespace {

double peakOf(std::span<const float> samples) {
    double peak = 0;
    for (const float sample : samples)
        peak = std::isfinite(sample) ? std::max<double>(peak, std::abs(sample)) : HUGE_VAL;
    return peak;
}

int addWidget(Rig& rig, std::string_view text, std::initializer_list<Properties::Entry> properties = {}) {
    Box box = boxFromText(text);
    box.id = rig.canvas().freshId();
    for (const auto& [name, value] : properties)
        box.properties.set(name, value);
    rig.canvas().apply({edit::InsertBox{box}});
    return static_cast<int>(rig.canvas().objects().size()) - 1;
}

double valueOf(Rig& rig, int widget) {
    return rig.object(widget).view().fields()["value"].number();
}

} // namespace

/// The examples, and the abstractions, displays and presets that they are made of.
class ExamplesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void exampleSoundsAtASafeLevel_data() {
        QTest::addColumn<QString>("file");
        const QFileInfoList files = QDir("patches").entryInfoList({"*.json"});
        QVERIFY(QFileInfo::exists("patches/welcome.json"));
        for (const QFileInfo& file : files)
            QTest::newRow(qPrintable(file.baseName())) << file.filePath();
    }

    void exampleSoundsAtASafeLevel() {
        QFETCH(QString, file);
        Rig rig;
        rig.engine().signals().setOn(false);
        rig.engine().openFile(file.toStdString()).loadbang();
        QVERIFY2(!rig.engine().signals().isOn(), "opening an example must make no sound by itself");
        rig.engine().signals().setOn(true);
        for (const int channel : {0, 1}) {
            const Samples sound = rig.render(3 * 48000, channel);
            QCOMPARE_LT(peakOf(sound), 0.5);
            QCOMPARE_GT(std::sqrt(energy(sound) / static_cast<double>(sound.size())), 0.01);
        }
        QCOMPARE(rig.errors(), Lines());
        QCOMPARE(rig.heard(), "");
    }

    void euclidSpreadsItsHits() {
        Rig rig;
        const int rhythm = rig.watch("euclid 3 8");
        const auto cycle = [&](int steps) {
            std::string pattern;
            for (int step = 0; step < steps; ++step)
                pattern += rig.send(rhythm, 0, "bang").ends_with("0: bang") ? 'x' : '.';
            return pattern;
        };
        QCOMPARE(cycle(16), "x..x..x.x..x..x.");
        rig.send(rhythm, 1, "2");
        rig.send(rhythm, 2, "5");
        rig.send(rhythm, 0, "0");
        QCOMPARE(cycle(5), "x..x.");
        QCOMPARE(rig.send(rhythm, 0, "bang"), "1: 0; 0: bang");
    }

    void echoBouncesFromSideToSide() {
        for (const int side : {0, 1}) {
            Rig rig;
            const int echo = rig.add("echo~ 100 0.5");
            Canvas::loadbang(rig.object(echo));
            rig.wait(50);
            rig.feed(echo, 0, impulse(1));
            const Samples sound = rig.record(echo, side, 4 * 4800);
            // The filter smears each echo, and keeps its sum.
            const auto sumAt = [&](std::ptrdiff_t repeat) {
                const auto start = sound.begin() + std::max<std::ptrdiff_t>(0, repeat * 4800 - 20);
                return std::accumulate(start, start + 500, 0.0);
            };
            const std::array expected = side == 0 ? std::array{1.0, 0.5, 0.0, 0.125} : std::array{1.0, 0.0, 0.25, 0.0};
            for (std::size_t repeat = 0; repeat < expected.size(); ++repeat)
                QCOMPARE_LT(std::abs(sumAt(static_cast<std::ptrdiff_t>(repeat)) - expected[repeat]), 1e-3);
        }
    }

    void malletPlaysItsPitchAndDiesAway() {
        Rig rig;
        const int mallet = rig.add("mallet~");
        rig.send(mallet, 0, "brightness 0");
        rig.send(mallet, 0, "decay 500");
        rig.send(mallet, 0, "69 127");
        const Samples note = rig.record(mallet, 0, 24400);
        const auto levelAt = [&](double hertz) { return std::abs(spectrumAt(note, hertz / 48000)); };
        QCOMPARE_GT(levelAt(440), 5 * std::max(levelAt(415.3), levelAt(466.2)));
        QCOMPARE_LT(std::abs(peakOf(note) - 0.35), 0.02);
        rig.send(mallet, 0, "69 0");
        QCOMPARE(peakOf(rig.record(mallet, 0, 4800)), 0.0);
    }

    void scopeHoldsAWaveStill() {
        Rig rig;
        const int scope = rig.chain({"osc~ 100", "scope~ 10"}) + 1;
        for (const double milliseconds : {53.0, 17.0}) {
            rig.wait(milliseconds);
            const Samples trace = *rig.object(scope).view().fields()["traces"].list().at(0).samples();
            QCOMPARE(trace.size(), 480U);
            QCOMPARE_LT(worstError(trace, [](int at) { return std::sin(2 * std::numbers::pi * at / 480); }), 0.02);
        }
    }

    void spectrumShowsASineAtItsLevel() {
        Rig rig;
        const int spectrum = rig.chain({"osc~ 3000", "*~ 0.1", "spectrum~ 1024"}) + 2;
        rig.wait(50);
        const Samples bins = *rig.object(spectrum).view().fields()["decibels"].samples();
        QCOMPARE(bins.size(), 513U);
        QCOMPARE_LT(std::abs(bins[64] + 20), 0.01);
        QCOMPARE_LT(std::abs(bins[65] + 26.02), 0.01);
        QCOMPARE_LT(bins[70], -100.0F);
        QVERIFY(!faultOf(rig.object(rig.add("spectrum~ 1000"))).empty());
    }

    void meterShowsPeakAndLevel() {
        Rig rig;
        const int meter = rig.chain({"osc~ 3000", "*~ 0.5", "meter~"}) + 2;
        rig.wait(1500);
        const Properties view = rig.object(meter).view().fields();
        QCOMPARE_LT(std::abs(view["peak"].list().at(0).number() - 0.5), 1e-3);
        QCOMPARE_LT(std::abs(view["rms"].list().at(0).number() - 0.5 / std::sqrt(2)), 1e-3);
    }

    void displaysOfSilenceStopChanging() {
        for (const char* text : {"scope~", "spectrum~", "meter~"}) {
            Rig rig;
            const int display = rig.add(text);
            rig.feed(display, 0, {1, NAN, HUGE_VALF});
            rig.wait(9000);
            const unsigned version = rig.object(display).viewVersion();
            rig.wait(100);
            QCOMPARE(rig.object(display).viewVersion(), version);
        }
    }

    void presetsStoreRecallAndMorph() {
        Rig rig;
        const int pitch = addWidget(rig, "knob", {{"min", 100}, {"max", 400}, {"log", true}});
        const int toggle = addWidget(rig, "tgl");
        const int spared = addWidget(rig, "knob", {{"preset", false}});
        rig.add("table shape 2");
        const int preset = rig.watch("preset");
        const auto store = [&](const char* name, const char* hertz, const char* on, const char* points) {
            rig.send(pitch, 0, hertz);
            rig.send(toggle, 0, on);
            rig.send(spared, 0, on);
            rig.sendTo("shape", points);
            rig.send(preset, 0, std::string("store ") + name);
        };
        store("low", "100", "0", "0 0 1");
        store("2", "400", "1", "0 1 3");

        QCOMPARE(rig.send(preset, 0, "recall low"), "0: symbol low");
        QCOMPARE(valueOf(rig, pitch), 100.0);
        QCOMPARE(valueOf(rig, spared), 1.0);
        rig.send(preset, 0, "morph low 2 0.5");
        QCOMPARE(valueOf(rig, pitch), 200.0);
        QCOMPARE(valueOf(rig, toggle), 1.0);
        QCOMPARE(tableContents(rig, "shape"), Samples({0.5, 2}));
        QCOMPARE(rig.send(preset, 0, "names"), "1: list low 2");
        QCOMPARE(rig.errors(), Lines());

        const Patch saved = rig.canvas().document(true);
        const Patch reopened = parsePatch(formatPatch(saved, PatchFormat::Json), PatchFormat::Json, "saved").patch;
        QVERIFY(reopened.properties["presets"] == saved.properties["presets"]);
        rig.send(preset, 0, "remove low");
        rig.send(preset, 0, "recall low");
        QCOMPARE(rig.errors().size(), 1U);
    }

    void aWidgetMayChooseThePresetThatHoldsIt() {
        Rig rig;
        const int chooser = addWidget(rig, "hradio");
        const int preset = rig.add("preset");
        rig.send(preset, 0, "store 0");
        rig.connect(chooser, 0, preset);
        rig.send(chooser, 0, "0");
        QCOMPARE(rig.errors(), Lines());
    }

    void widgetsFollowTheirControllers() {
        Rig rig;
        const int knob = addWidget(rig, "knob", {{"max", 254}, {"controller", 7}, {"channel", 2}});
        const int radio = addWidget(rig, "hradio", {{"controller", 7}});
        const auto control = [&](std::uint8_t status, std::uint8_t controller, std::uint8_t value) {
            rig.engine().service<objects::MidiService>().receive(0, std::array{status, controller, value});
        };
        control(0xB1, 7, 100);
        control(0xB1, 8, 1);
        QCOMPARE(valueOf(rig, knob), 200.0);
        control(0xB0, 7, 127);
        QCOMPARE(valueOf(rig, knob), 200.0);
        QCOMPARE(valueOf(rig, radio), 7.0);
        rig.canvas().apply({edit::RemoveBox{rig.object(radio).box().id}});
        control(0xB1, 7, 0);
        QCOMPARE(valueOf(rig, knob), 0.0);
    }
};

QTEST_GUILESS_MAIN(ExamplesTest)
#include "ExamplesTest.moc"
