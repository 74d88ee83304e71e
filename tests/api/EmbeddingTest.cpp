#include <cordage/cordage.hpp>

#include <QTemporaryDir>
#include <QTest>

#include <atomic>
#include <numeric>
#include <thread>

namespace {

using cordage::embed::Atoms;
using cordage::embed::Engine;
using cordage::embed::Patch;
using cordage::embed::Settings;
using Samples = std::vector<float>;

const std::string emptyPatch = R"({"format": "cordage-patch", "version": 1, "boxes": []})";

Settings mono(unsigned flags = 0) {
    Settings settings;
    settings.input_channels = settings.output_channels = 1;
    settings.flags = flags;
    return settings;
}

/// Opens a patch of boxes called 0, 1, 2 and so on, each feeding the next.
Patch chain(Engine& engine, std::initializer_list<const char*> texts) {
    const Patch patch = engine.openText(emptyPatch, "chain.json");
    int count = 0;
    for (const char* text : texts) {
        engine.putBox(patch, std::to_string(count).c_str(), text);
        if (count > 0)
            engine.connect(patch, std::to_string(count - 1).c_str(), 0, std::to_string(count).c_str(), 0);
        ++count;
    }
    return patch;
}

Samples run(Engine& engine, std::size_t frames) {
    Samples output(frames * static_cast<std::size_t>(engine.settings().output_channels));
    engine.process({}, output);
    return output;
}

void record(Engine& engine, const char* name, QStringList& heard) {
    engine.subscribe(name, [&heard](std::string_view selector, Atoms atoms) {
        QString line = QString::fromUtf8(selector.data());
        for (const cordage_atom& atom : atoms)
            line += ' ' + (atom.symbol != nullptr ? QString(atom.symbol) : QString::number(atom.number));
        heard << line;
    });
}

/// Noise, a random melody, a table and a bus, all under names that every such engine uses.
Samples perform(float level) {
    Engine engine(mono());
    chain(engine, {"r go", "metro 3", "random 40", "+ 50", "mtof", "osc~", "throw~ bus"});
    chain(engine, {"noise~", "*~ 1000", "tabread~ levels", "throw~ bus"});
    chain(engine, {"catch~ bus", "lop~ 3000", "dac~ 1"});
    chain(engine, {"table levels 1000"});
    engine.writeArray("levels", 0, Samples(1000, level));
    engine.send("go", 1);
    return run(engine, 96000);
}

} // namespace

class EmbeddingTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void anyNumberOfFramesGivesTheSameSamples() {
        Engine whole, pieces;
        for (Engine* engine : {&whole, &pieces})
            chain(*engine, {"noise~", "dac~ 2"});
        Samples joined;
        for (const std::size_t frames : {1U, 0U, 62U, 1U, 64U, 65U, 300U, 7U})
            std::ranges::copy(run(pieces, frames), std::back_inserter(joined));
        QCOMPARE(joined, run(whole, 500));
        QVERIFY(joined[0] == 0 && joined[1] != 0);
    }

    void inputIsOneTickLateUnlessTicksAreWhole() {
        Samples ramp(256);
        std::iota(ramp.begin(), ramp.end(), 1.0F);
        Engine late(mono()), prompt(mono(CORDAGE_WHOLE_TICKS));
        for (Engine* engine : {&late, &prompt})
            chain(*engine, {"adc~ 1", "dac~ 1"});

        Samples buffer = ramp;
        prompt.process(buffer, buffer);
        QCOMPARE(buffer, ramp);
        QCOMPARE(cordage_process(prompt.get(), nullptr, buffer.data(), 100), CORDAGE_INVALID);

        for (const std::span<float> piece : {std::span(buffer).first(100), std::span(buffer).subspan(100)})
            late.process(piece, piece);
        ramp.insert(ramp.begin(), 64, 0);
        ramp.resize(256);
        QCOMPARE(buffer, ramp);
    }

    void messagesGoBothWays() {
        Engine engine;
        QStringList heard;
        record(engine, "out", heard);
        chain(engine, {"r in", "s out"});
        engine.send("in");
        engine.send("in", 0);
        engine.send("in", 1, "two");
        engine.send("in", "set", 0.5);
        engine.send("in", std::vector<cordage_atom>(100, {"x", 0}));
        QCOMPARE(heard, QStringList({"bang", "float 0", "list 1 two", "set 0.5", "x" + QString(" x").repeated(99)}));
        QCOMPARE(cordage_send(engine.get(), "nobody", nullptr, 0), CORDAGE_NOT_FOUND);
        QCOMPARE(cordage_error(), "nothing receives 'nobody'");
    }

    void aPatchTakesArgumentsAndIsKnownByItsInstanceNumber() {
        Engine engine;
        QStringList heard;
        record(engine, "out", heard);
        const Patch patch = engine.openText("#N canvas 0 0 9 9 10; #X obj 0 0 loadbang; #X obj 0 0 list \\$0 \\$1 \\$2;"
                                            "#X obj 0 0 s out; #X connect 0 0 1 0; #X connect 1 0 2 0;",
                                            "text.pd", "440 left");
        QCOMPARE(heard, QStringList(QString("list %1 440 left").arg(patch)));
        engine.close(patch);
        QCOMPARE(cordage_close(engine.get(), patch), CORDAGE_NOT_FOUND);
    }

    void postsFromManyThreadsArriveInOrder() {
        constexpr int each = 3000;
        Engine engine;
        std::array<int, 2> next{};
        int disorders = 0;
        engine.subscribe("in", [&](std::string_view, Atoms atoms) {
            disorders += atoms[1].number != next.at(static_cast<std::size_t>(atoms[0].number))++;
        });
        const auto postAll = [&](double sender) {
            for (double count = 0; count < each;) {
                const std::array<cordage_atom, 2> atoms{{{nullptr, sender}, {nullptr, count}}};
                cordage_post(engine.get(), "in", atoms.data(), 2) == CORDAGE_OK ? void(++count)
                                                                                : std::this_thread::yield();
            }
        };
        const std::jthread first(postAll, 0), second(postAll, 1);
        while (next[0] + next[1] < 2 * each)
            run(engine, 64);
        QCOMPARE(disorders, 0);
    }

    void aFullMailboxSaysSo() {
        Engine engine;
        QStringList heard;
        record(engine, "in", heard);
        for (int count = 0; count < 1024; ++count)
            engine.post("in");
        QCOMPARE(cordage_post(engine.get(), "in", nullptr, 0), CORDAGE_FULL);
        QVERIFY(heard.isEmpty());
        run(engine, 1);
        QCOMPARE(heard.size(), 1024);
    }

    void midiGoesBothWays() {
        Engine engine;
        const Patch patch = chain(engine, {"notein", "+ 12", "noteout 18"});
        engine.connect(patch, "0", 1, "2", 1);
        std::vector<int> sent;
        engine.onMidi([&](int port, std::span<const unsigned char> bytes) {
            sent.push_back(port);
            sent.insert(sent.end(), bytes.begin(), bytes.end());
        });
        engine.sendMidi(0, std::array<unsigned char, 3>{0x90, 60, 100});
        engine.postMidi(0, std::array<unsigned char, 2>{62, 90});
        QCOMPARE(sent, std::vector({1, 0x91, 72, 100}));
        run(engine, 64);
        QCOMPARE(sent, std::vector({1, 0x91, 72, 100, 1, 0x91, 74, 90}));
        QCOMPARE(cordage_send_midi(engine.get(), 256, nullptr, 0), CORDAGE_INVALID);
    }

    void arraysAreReadWrittenAndResized() {
        Engine engine(mono());
        chain(engine, {"table t 3"});
        chain(engine, {"sig~ 4", "tabread~ t", "dac~ 1"});
        engine.resizeArray("t", 5);
        engine.writeArray("t", 3, Samples{0.25F, 0.5F});
        Samples points(engine.arraySize("t"), 1);
        engine.readArray("t", 0, points);
        QCOMPARE(points, Samples({0, 0, 0, 0.25F, 0.5F}));
        QCOMPARE(run(engine, 1), Samples{0.5F});
        QCOMPARE(cordage_array_write(engine.get(), "t", 1, points.data(), 5), CORDAGE_INVALID);
        QCOMPARE(cordage_array_read(engine.get(), "t", SIZE_MAX, points.data(), 2), CORDAGE_INVALID);
        QCOMPARE(cordage_array_read(engine.get(), "u", 0, points.data(), 1), CORDAGE_NOT_FOUND);
    }

    void editsKeepStateAndAreSaved() {
        Engine engine(mono());
        const Patch patch = chain(engine, {"phasor~ 187.5", "*~ 1", "dac~ 1"}); // 256 samples to a cycle
        run(engine, 64);
        engine.putBox(patch, "1", "*~ 2");
        QCOMPARE(run(engine, 64)[0], 0.5F);
        engine.disconnect(patch, "0", 0, "1", 0);
        engine.putBox(patch, "sub", "pd inner");
        engine.putBox(patch, "sub/level", "sig~ 0.125");
        engine.putBox(patch, "sub/out", "outlet~");
        engine.connect(patch, "sub/level", 0, "sub/out", 0);
        engine.connect(patch, "sub", 0, "1", 0);
        QCOMPARE(run(engine, 64)[0], 0.25F);

        const QTemporaryDir folder;
        const std::string file = folder.filePath("saved.json").toStdString();
        engine.save(patch, file);
        engine.removeBox(patch, "sub");
        QCOMPARE(run(engine, 64)[0], 0.0F);
        engine.openFile(file);
        QCOMPARE(run(engine, 64)[0], 0.25F);
    }

    void editsThatDoNotFitAreRefused() {
        Engine engine;
        QStringList log;
        engine.onLog([&](cordage_log_kind, std::string_view line) { log << line.data(); });
        const Patch patch = chain(engine, {"osc~", "dac~"});
        engine.putBox(patch, "m", "1", CORDAGE_MESSAGE_BOX);
        cordage_engine* const raw = engine.get();
        QCOMPARE(cordage_connect(raw, patch, "0", 0, "1", 0), CORDAGE_FAILED);
        QCOMPARE(cordage_connect(raw, patch, "0", 1, "1", 0), CORDAGE_FAILED);
        QCOMPARE(cordage_connect(raw, patch, "0", 0, "1", 2), CORDAGE_FAILED);
        QCOMPARE(cordage_connect(raw, patch, "0", 0, "m", 0), CORDAGE_FAILED);
        QCOMPARE(cordage_connect(raw, patch, "0", -1, "1", 0), CORDAGE_INVALID);
        QCOMPARE(cordage_disconnect(raw, patch, "0", 0, "1", 1), CORDAGE_NOT_FOUND);
        QCOMPARE(cordage_remove_box(raw, patch, "none"), CORDAGE_NOT_FOUND);
        QCOMPARE(cordage_put_box(raw, patch, "0/inside", CORDAGE_OBJECT_BOX, "f"), CORDAGE_NOT_FOUND);
        QCOMPARE(log, QStringList());
        QCOMPARE(cordage_put_box(raw, patch, "2", CORDAGE_OBJECT_BOX, "nonsense"), CORDAGE_FAILED);
        QVERIFY(QString(cordage_error()).contains("no object or abstraction named 'nonsense'"));
        QCOMPARE(log.size(), 1);
    }

    void badArgumentsAreRefused() {
        cordage_engine* none = nullptr;
        Settings settings;
        settings.sample_rate = std::nan("");
        QCOMPARE(cordage_create(&settings, &none), CORDAGE_INVALID);
        const cordage_settings zeroed{};
        QCOMPARE(cordage_create(&zeroed, &none), CORDAGE_INVALID);
        QCOMPARE(cordage_process(none, nullptr, nullptr, 1), CORDAGE_INVALID);
        QCOMPARE(cordage_destroy(none), CORDAGE_OK);
        Engine engine;
        QCOMPARE(cordage_process(engine.get(), nullptr, nullptr, 1), CORDAGE_INVALID);
        QCOMPARE(cordage_send(engine.get(), "pd", nullptr, 1), CORDAGE_INVALID);
        QCOMPARE(cordage_open_text(engine.get(), "{\n\n!", "bad.json", nullptr, nullptr), CORDAGE_FAILED);
        QVERIFY(QString(cordage_error()).startsWith("bad.json:3"));
        QVERIFY_THROWS_EXCEPTION(cordage::embed::Error, engine.openFile("no such file.pd"));
    }

    void callbacksMayUseTheEngineWithinLimits() {
        Engine engine;
        const Patch patch = chain(engine, {"r in", "print"});
        std::vector<cordage_status> statuses;
        engine.onLog(
            [&](cordage_log_kind, std::string_view) { statuses.push_back(cordage_close(engine.get(), patch)); });
        engine.send("in");
        const cordage_subscription own = engine.subscribe("in", [&](std::string_view, Atoms) {
            statuses.push_back(cordage_process(engine.get(), nullptr, nullptr, 0));
            statuses.push_back(cordage_destroy(engine.get()));
            std::thread([&] { statuses.push_back(cordage_close(engine.get(), patch)); }).join();
            statuses.push_back(cordage_close(engine.get(), patch));
            statuses.push_back(cordage_unsubscribe(engine.get(), own));
        });
        engine.post("in");
        run(engine, 64);
        QCOMPARE(statuses,
                 std::vector({CORDAGE_BUSY, CORDAGE_BUSY, CORDAGE_BUSY, CORDAGE_BUSY, CORDAGE_OK, CORDAGE_OK}));
        QCOMPARE(cordage_send(engine.get(), "in", nullptr, 0), CORDAGE_NOT_FOUND);
    }

    void aLoopCanBeInterruptedFromAnotherThread() {
        Engine engine;
        std::string error;
        engine.onLog([&](cordage_log_kind, std::string_view line) { error = line; });
        chain(engine, {"r go", "until", "s round"});
        bool hasAsked = false;
        engine.subscribe("round", [&](std::string_view, Atoms) {
            if (!std::exchange(hasAsked, true))
                std::thread([&] { engine.interrupt(); }).join();
        });
        engine.send("go");
        QVERIFY2(error.ends_with("interrupted"), error.c_str());
    }

    void twoEnginesOnTwoThreadsDoNotDisturbEachOther() {
        Samples first, second;
        {
            const std::jthread one([&] { first = perform(0.25F); }), other([&] { second = perform(0.5F); });
        }
        QVERIFY(first == perform(0.25F));
        QVERIFY(second == perform(0.5F));
        QVERIFY(std::abs(second.back() - first.back() - 0.25F) < 1e-5F);
    }
};

QTEST_APPLESS_MAIN(EmbeddingTest)
#include "EmbeddingTest.moc"
