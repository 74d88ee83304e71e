#include "core/engine/canvas/Canvas.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/formula/ifl/Player.h"
#include "core/patch/TextFile.h"
#include "objects/formula/Formulas.h"
#include "tests/support/DirectFilters.h"
#include "tests/support/Rig.h"

#include <QTemporaryDir>
#include <QTest>
#include <cstring>
#include <random>

using namespace cordage;
using namespace cordage::test;
namespace ifl = formula::ifl;

namespace {

QString programFault(const std::string& source) {
    try {
        ifl::parseProgram(source, 48000);
        return {};
    } catch (const formula::SyntaxError& fault) {
        const objects::TextPosition at = objects::positionIn(source, fault.offset());
        return QString("%1:%2 %3").arg(at.line).arg(at.column).arg(fault.what());
    }
}

std::string repeated(const std::string& text, int count) {
    std::string all;
    while (count-- > 0)
        all += text;
    return all;
}

void retypeProgram(Rig& rig, int box, const std::string& text) {
    const Atom argument{Symbol(text)};
    rig.object(box).gesture({Symbol("replace-text"), {&argument, 1}});
}

bool hasOneError(Rig& rig, const std::string& part) {
    const Lines errors = rig.errors();
    return errors.size() == 1 && errors[0].find(part) != std::string::npos;
}

template <class Filter> void compareWithDirect(const std::string& file) {
    for (const auto jit : {dsp::Options::Jit::Off, dsp::Options::Jit::Wait, dsp::Options::Jit::Background}) {
        Rig rig({.sampleRate = direct::rate}, "patches/help");
        rig.engine().signals().setOptions({.jit = jit});
        const Samples heard = rig.record(rig.add("ifl~ " + file), 0, 44100);
        QCOMPARE(heard.size(), 44100U);
        Filter filter{};
        for (int t = 0; const float sample : heard)
            QVERIFY2(std::abs(sample - filter(t++, 0)) < 1e-6, file.c_str());
    }
}

std::string randomExpression(std::mt19937& random, int depth) {
    const auto pick = [&](std::initializer_list<std::string> choices) {
        return choices.begin()[random() % choices.size()];
    };
    if (depth == 0)
        return pick({"y", "t", "n", "x", "S1", "0", "3", "0.3", "-7", "2147483647", "1e300", "n++"});
    const std::string a = randomExpression(random, depth - 1);
    const std::string b = randomExpression(random, depth - 1);
    return pick({"(" + a + pick({" + ", " - ", " * ", " / ", " < ", " >= ", " == ", " != ", " && ", " || "}) + b + ")",
                 "(" + a + pick({" + ", " - ", " * ", " / "}) + b + ")",
                 "((int)" + a + pick({"%", "<<", ">>", "&", "|", "^"}) + "(int)" + b + ")",
                 pick({"min", "max", "pow", "fmod"}) + "(" + a + "," + b + ")",
                 pick({"sin", "abs", "sqrt", "floor", "isnan", "!", " -", "~(int)"}) + "(" + a + ")",
                 "(t % 3 ? " + a + " : " + b + ")"});
}

} // namespace

class IflTest : public QObject {
    Q_OBJECT

    dsp::jit::CodeMaker maker_;

    /// The interpreter's output. It is empty unless machine code, taking over after any sample, gives the same bits.
    Samples play(const std::string& source, const Samples& input) {
        ifl::Executable executable(ifl::parseProgram(source, 48000));
        Samples expected(input.size());
        ifl::Player(executable).play(input, expected);

        std::vector<ifl::Player> players(std::min<std::size_t>(input.size(), 5), ifl::Player(executable));
        std::vector<Samples> outputs(players.size(), Samples(input.size()));
        for (std::size_t split = 0; split < players.size(); ++split)
            players[split].play(std::span(input).first(split), std::span(outputs[split]).first(split));
        ifl::compile(executable, maker_);
        for (std::size_t split = 0; split < players.size(); ++split) {
            players[split].play(std::span(input).subspan(split), std::span(outputs[split]).subspan(split));
            if (std::memcmp(outputs[split].data(), expected.data(), expected.size() * sizeof(float)) != 0)
                return {};
        }
        return executable.code != nullptr ? expected : Samples();
    }

    float valueOf(const std::string& source) { return play(source, {0}).at(0); }

public:
    static void initMain() { qputenv("CORDAGE_CODE_CACHE", ""); }

private Q_SLOTS:
    void thePapersProgramsMatchTheirDifferenceEquations() {
        compareWithDirect<direct::Pluck>("pluck.ifl");
        compareWithDirect<direct::Vibrato>("vibrato.ifl");
        compareWithDirect<direct::Brass>("brass.ifl");
        compareWithDirect<direct::Reverb<direct::PaperComb>>("reverb.ifl");
    }

    void theExamplesDieAway() {
        for (const std::string name : {"pluck", "vibrato", "brass", "reverb"}) {
            Rig rig({}, "patches/help");
            const int box = rig.add("ifl~ " + name + ".ifl");
            QCOMPARE_GT(std::ranges::max(rig.record(box, 0, 12 * 48000)), 0.1F);
            QCOMPARE_LT(std::ranges::max(rig.record(box, 0, 4800)), 1e-4F);
        }
    }

    void tapsFollowThePapersRules() {
        const Samples ramp{1, 2, 3, 4, 5, 6, 7, 8};
        const auto late = [&](int delay) {
            Samples samples(static_cast<std::size_t>(delay));
            samples.insert(samples.end(), ramp.begin(), ramp.end() - delay);
            return samples;
        };
        for (int delay = 0; delay <= 5; ++delay) {
            const std::string tap = "\ntap 7 " + std::to_string(delay) + '\n';
            QCOMPARE(play(tap + "y = S7;", ramp), late(delay));
            if (delay > 0) {
                QCOMPARE(play("double before = S7;" + tap + "y = before;", ramp), late(delay));
                QCOMPARE(play("double before = S7;" + tap + "y = S7;", ramp), late(delay - 1));
            }
        }
        QCOMPARE(play("if (t % 2 == 0) { tap 1 1 } y = S1;", ramp), Samples({0, 0, 1, 1, 3, 3, 5, 5}));
    }

    void numbersBehaveAsInC() {
        QCOMPARE(valueOf("y = 7 / 2 + 7 / 2.0 + (double)1 / 4;"), 6.75F);
        QCOMPARE(valueOf("int a = -7.9, b = 2; y = a / b * 10 + a % b;"), -31.0F);
        QCOMPARE(valueOf("y = (0.1 < 0.2) / 2 + (0.5 && 0.5) + !0.5;"), 1.0F);
        QCOMPARE(valueOf("int a = 2147483647; a++; y = a == -2147483647 - 1;"), 1.0F);
        QCOMPARE(valueOf("int a = 1103515245; a *= a; y = a & 0xffff;"), float(1103515245U * 1103515245U & 0xffff));
        QCOMPARE(valueOf("int a; y = a++; y += 10 * ++a; 0 && a++; 1 || a++; y += 100 * a;"), 220.0F);
        QCOMPARE(valueOf("y = (t ? 1.0 : 3) / 2 + (t ? 1 : 3) / 2;"), 2.5F);
        QCOMPARE(valueOf("y = fabs(-2) * cos(M_PI) + log2(8) + sr;"), 48001.0F);
    }

    void variablesLastAndHaveScopes() {
        const Samples silence(3);
        QCOMPARE(play("int n; y = ++n;", silence), Samples({1, 2, 3}));
        QCOMPARE(play("int n = 5; y = ++n;", silence), Samples({6, 6, 6}));
        QCOMPARE(play("static int n = 5; y = ++n;", silence), Samples({6, 7, 8}));
        QCOMPARE(valueOf("int n = 1; { int n = 2; y = n; } /* a */ y += n; // b"), 3.0F);
        QCOMPARE(valueOf("double sr = 8; y = sr;"), 8.0F);
    }

    void loopsRun() {
        QCOMPARE(valueOf("for (int i = 0; i < 4; i++) for (int j = i; j > 0; j--) y += j;"), 10.0F);
        QCOMPARE(valueOf("for (int i = 0;; i++) { if (i % 2) continue; if (i > 6) break; y += i; }"), 12.0F);
        QCOMPARE(valueOf("while (y < 5) y += 2;"), 6.0F);
        QCOMPARE(play("for (int i = 0; i < 1000; i++) y++;", Samples(64)), Samples(64, 1000));
    }

    void macrosExpandAsInC() {
        QCOMPARE(valueOf("#define sr 100\n#define SUM(a, b) a + \\\n b\ny = SUM(sr, max(1, 2)) * 3;"), 106.0F);
        QCOMPARE(valueOf("#define f(x) (2 * (x))\n#define g f\n#define h() (1)\ny = g(f(h()));"), 4.0F);
        QCOMPARE(valueOf("int a, b;\n#define a (b + 1)\n#define b (a + 2)\n#define f(x) x\ny = f(a);"), 3.0F);
    }

    void machineCodeAgreesOnRandomPrograms() {
        std::mt19937 random(6);
        Samples input(48);
        std::ranges::generate(input, [&] { return std::uniform_real_distribution(-9.0F, 9.0F)(random); });
        for (int round = 0; round < 60; ++round) {
            const std::string source = "int n; double x; n = " + randomExpression(random, 2) +
                                       "; x = " + randomExpression(random, 3) +
                                       ";\ntap 1 5\ny = n % 100 + (finite(x) ? sin(x) : 0);";
            QVERIFY2(!play(source, input).empty(), source.c_str());
        }
    }

    void dangerousArithmeticIsHarmless() {
        QCOMPARE(valueOf("y = 1 + 5 / t + 5 % t + 5 / 0;"), 1.0F);
        QCOMPARE(valueOf("int a = -1e99; y = a / (t - 1);"), 0x1p31F);
        QCOMPARE(valueOf("y = 1 / y;"), 0.0F);
        QCOMPARE(valueOf("y = (int)(y / y) + 1;"), 1.0F);
        QCOMPARE(valueOf("y = 1; for (;;) for (;;) while (1);"), 0.0F);
    }

    void faultsHaveTheirPlaceAndCause() {
        QCOMPARE(programFault("y = 1;\n/* é */ y = z;"), "2:13 'z' is not declared");
        QCOMPARE(programFault("y = 1"), "1:6 expected ';', but the program ends");
        QCOMPARE(programFault("y = S1;\ntap 1 0"), "2:7 S1 is fed back, so its delay must be at least 1");
        QCOMPARE(programFault("y = S2;"), "1:5 there is no 'tap 2' to give S2 its signal");
        QCOMPARE(programFault("tap 1 1\ntap 1 2"), "2:5 there is a tap 1 already");
        QCOMPARE(programFault("tap 1 t"), "1:7 the delay of a tap must be a constant");
        QCOMPARE(programFault("tap 1 1e30"), "1:7 all the taps together may delay only 4000000 samples");
        QCOMPARE(programFault("t = 0;"), "1:1 't' cannot be changed by the program");
        QCOMPARE(programFault("#define A y % 2\ny = A;"), "2:5 '%' needs an int, not a double");
        QCOMPARE(programFault("#include <math.h>"), "1:2 the only directive is #define, not #include");
    }

    void monstrousProgramsAreRefused() {
        for (const char* opening : {"(", "{", "- ", "y=", "if(y)", "(int)", "y?y:", "for(;;)", "sin("})
            QVERIFY2(programFault(repeated(opening, 5000) + "y" + repeated(")", 5000)).contains("nest only"), opening);
        QVERIFY(programFault("#define f(x) x x\n" + repeated("f(", 60) + "1" + repeated(")", 60)).contains("too long"));
        QVERIFY(!programFault("#define f(x) x\n" + repeated("f(", 20000) + "1" + repeated(")", 20000)).isEmpty());
        QVERIFY(programFault(repeated("y *= y;", 11000)).contains("20000 operations"));
    }

    void damagedTextsNeverCrash() {
        std::mt19937 random(1);
        const std::string whole = readTextFile("patches/help/reverb.ifl");
        int refused = 0;
        for (int round = 0; round < 1000; ++round) {
            std::string text = whole;
            text.replace(random() % text.size(), random() % 9, whole.substr(random() % whole.size(), random() % 9));
            refused += programFault(text).isEmpty() ? 0 : 1;
        }
        QVERIFY(refused > 0 && refused < 1000);
    }

    void paramsOutlastBangsAndEdits() {
        Rig rig;
        const int box = rig.add("ifl~");
        retypeProgram(rig, box, "param a -2\nparam b 10\ny += a * t + b;");
        rig.send(box, 0, "1");
        QCOMPARE(rig.record(box, 0, 2), Samples({11, 9}));
        rig.send(box, 2, "20");
        QCOMPARE(rig.record(box, 0, 1), Samples({21 - 2 * 64}));
        rig.send(box, 0, "bang");
        QCOMPARE(rig.record(box, 0, 2), Samples({21, 19}));
        retypeProgram(rig, box, "param b 0\ny = b;");
        QCOMPARE(rig.object(box).inlets().size(), 2U);
        QCOMPARE(rig.record(box, 0, 1), Samples({20}));
        QVERIFY(rig.errors().empty());
    }

    void aCordWaitsForItsParamToReturn() {
        Rig rig;
        const int number = rig.add("float");
        const int box = rig.add("ifl~");
        retypeProgram(rig, box, "param a 1\ny = a;");
        rig.connect(number, 0, box, 1);
        retypeProgram(rig, box, "y = 2;");
        rig.send(number, 0, "5");
        QCOMPARE(rig.record(box, 0, 1), Samples({2}));
        retypeProgram(rig, box, "param a 1\ny = a;");
        rig.send(number, 0, "7");
        QCOMPARE(rig.record(box, 0, 1), Samples({7}));
    }

    void theLastGoodProgramPlaysOn() {
        Rig rig;
        const int box = rig.add("ifl~");
        retypeProgram(rig, box, "y = t;");
        rig.record(box, 0, 64);
        rig.object(box).gesture({Symbol("click"), {}});
        retypeProgram(rig, box, "\ny = t +;");
        QVERIFY(hasOneError(rig, "line 2, column 8: expected a value"));
        QCOMPARE(rig.object(box).view().fields()["column"].number(), 8.0);
        QCOMPARE(rig.record(box, 0, 1), Samples({64}));
    }

    void anEndlessLoopStopsOnlyItsBox() {
        Rig rig;
        const int box = rig.add("ifl~");
        retypeProgram(rig, box, "y = 1; while (t > 70);");
        const Samples heard = rig.record(box, 0, 640);
        QCOMPARE(std::ranges::count(heard, 1.0F), 64);
        QVERIFY(hasOneError(rig, "until a bang"));
        rig.send(box, 0, "bang");
        QCOMPARE(rig.record(box, 0, 1), Samples({1}));
    }

    void eachChannelHasItsOwnState() {
        Rig rig;
        const int join = rig.chain({"snake~ in 2", "ifl~"});
        retypeProgram(rig, join + 1, "y += S1;\ntap 1 1");
        rig.connect(rig.add("sig~ 1"), 0, join, 0);
        rig.connect(rig.add("sig~ 5"), 0, join, 1);
        QCOMPARE(rig.record(join + 1, 0, 2, 1), Samples({5, 10}));
        QCOMPARE(rig.record(join + 1, 0, 2, 0), Samples({65, 66}));
    }

    void theRateFollowsTheEngine() {
        Rig rig;
        const int box = rig.add("ifl~");
        retypeProgram(rig, box, "y = sr;");
        rig.engine().setAudioFormat(44100, 2, 2);
        QCOMPARE(rig.record(box, 0, 1), Samples({44100}));
    }

    void aProgramIsKeptInItsPatch() {
        Rig rig;
        retypeProgram(rig, rig.add("ifl~"), "param a 1\ny = a;");
        const Canvas& copy = rig.engine().open(rig.canvas().document(true), "copy.json");
        QCOMPARE(copy.objects()[0]->inlets().size(), 2U);
    }

    void aFileIsSharedWrittenAndReadAgain() {
        const QTemporaryDir folder;
        const std::string file = folder.filePath("new.ifl").toStdString();
        Rig rig({}, folder.path().toStdString());
        const int first = rig.add("ifl~ new.ifl");
        QVERIFY(hasOneError(rig, "cannot find the file 'new.ifl'"));
        const int second = rig.add("ifl~ new.ifl");
        retypeProgram(rig, first, "y = 2;");
        QVERIFY(readTextFile(file) == "y = 2;");
        QCOMPARE(rig.record(second, 0, 1), Samples({2}));
        writeTextFile(file, "y = 3;");
        rig.send(second, 0, "read");
        QCOMPARE(rig.record(second, 0, 1), Samples({3}));
    }
};

QTEST_GUILESS_MAIN(IflTest)
#include "IflTest.moc"
