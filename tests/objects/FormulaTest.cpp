#include "core/engine/canvas/Canvas.h"
#include "core/formula/Lowering.h"
#include "core/formula/Parser.h"
#include "objects/formula/Formulas.h"
#include "tests/support/FormulaChecks.h"

#include <QTest>
#include <cmath>
#include <random>

using namespace cordage;
using namespace cordage::test;

namespace {

std::string faultIn(const std::string& text) {
    Rig rig;
    return std::string(faultOf(rig.object(rig.add(text))));
}

std::string answerOf(const std::string& text, std::string_view message = "bang") {
    Rig rig;
    return rig.send(rig.watch(text), 0, message);
}

bool isKernel(std::string_view source) {
    return formula::lower(formula::parse(source, formula::Dialect::Sample)).has_value();
}

/// Added to a formula, this changes nothing but has it interpreted.
const std::string interpreted = " + random(0, 0)";

} // namespace

class FormulaTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void numbersKeepAllTheirDigits() {
        QCOMPARE(answerOf("expr ( 3.14159265 - 3.14159 ) * 1e6"), "0: 2.65");
        QCOMPARE(answerOf("expr $f1 - 16777216", "16777217"), "0: 1");
    }

    void expressionsRunFromLastToFirst() {
        Rig rig;
        rig.add("value n");
        const int box = rig.watch("expr n * 2; n = n + $f1");
        QCOMPARE(rig.send(box, 0, "3"), "1: 3; 0: 6");
        QCOMPARE(rig.send(box, 0, "bang"), "1: 6; 0: 12");
    }

    void onlyTheChosenBranchRuns() {
        Rig rig;
        rig.add("value a");
        rig.add("value b");
        const int box = rig.watch("expr a; b; if($f1, a = a + 1, b = b + 1)");
        QCOMPARE(rig.send(box, 0, "1"), "2: 1; 1: 0; 0: 1");
        QCOMPARE(rig.send(box, 0, "0"), "2: 1; 1: 1; 0: 1");
    }

    void arraysAreReadAndWrittenWithinBounds() {
        Rig rig;
        addTable(rig, "t", {1, 2, 4, 8});
        const auto answer = [&](const std::string& text, std::string_view message = "bang") {
            return rig.send(rig.watch("expr " + text), 0, message);
        };
        QCOMPARE(answer("t[-3] + t[1.9] + t[1e30]"), "0: 11");
        QCOMPARE(answer(R"(size("t"); sum("t"); Sum("t", 1, 2); Avg("t", -1, 9))"), "3: 3.75; 2: 6; 1: 15; 0: 4");
        QCOMPARE(answer(R"($s1[3] + size("$s1"))", "symbol t"), "0: 12");
        QCOMPARE(answer(R"(tabread4("t", 1.5))"), "0: 2.8125"); // (-1 + 9 * 2 + 9 * 4 - 8) / 16
        QCOMPARE(answer("t[9] = $f1", "5"), "0: 5");
        QCOMPARE(tableContents(rig, "t"), (Samples{1, 2, 4, 5}));
        QCOMPARE(rig.errors(), Lines{});
        QCOMPARE(answer("missing[0] + absent + 1"), "0: 1");
        QCOMPARE(rig.errors().size(), 2U);
    }

    void symbolsAreComputed() {
        QCOMPARE(answerOf(R"(expr strcat($s1, "-", symbol(7, 3), toupper("x")))", "symbol a"), "0: symbol a-007X");
        QCOMPARE(answerOf("expr symbol($f1, 2)", "3.14159"), "0: symbol 3.14");
        QCOMPARE(answerOf(R"(expr if(strcasecmp($s1, "AB"), "no", "yes"))", "symbol ab"), "0: symbol yes");
        QCOMPARE(answerOf(R"(expr strlen($s1); strspn($s1, "ab"); strpbrk($s1, "c"))", "symbol abcd"),
                 "2: symbol cd; 1: 2; 0: 4");
        QCOMPARE(answerOf("expr strlen(strcat(symbol(1, 900), symbol(1, 1e9, 1e9)))"), "0: 1000");
        Rig rig;
        rig.send(rig.add("value v2"), 0, "9");
        QCOMPARE(rig.send(rig.watch(R"(expr var(strcat("v", symbol($i1))))"), 0, "2"), "0: 9");
    }

    void faultsGiveTheirColumn() {
        QCOMPARE(faultIn("expr 1 + * 2"), "column 10: expected a value, but found '*'");
        QCOMPARE(faultIn("expr~ sine($v1)"), "column 7: there is no function named 'sine'");
        QCOMPARE(faultIn("fexpr~ $x1 + $y2"), "column 14: there is no expression 2 for '$y2'");
        QCOMPARE(faultIn("expr~ $f1"), "column 7: the first inlet is a signal, so it cannot be '$f1'");
        QVERIFY(faultIn("expr " + std::string(900, '(')).ends_with("may nest only 200 deep"));
    }

    void aLongFormulaNeedsNoDeepStack() {
        std::string text = "expr $f1";
        for (int term = 1; term < 50000; ++term)
            text += " + $f1";
        QCOMPARE(answerOf(text, "2"), "0: 100000");
    }

    void anyRunOfTokensWorksOrIsRefused() {
        const std::vector<std::string> tokens{"$f2", "$s3", "$x1",   "$y1",  "1",    "-",       "0.5",     "t",    "(",
                                              ")",   "[",   "]",     ",",    "/",    "=",       "if(",     "sum(", "<<",
                                              "%",   ";",   "\"t\"", "1e30", "var(", "symbol(", "strcat(", "pow("};
        std::mt19937 random(1);
        Rig rig;
        addTable(rig, "t", {1, 2});
        int made = 0;
        for (int round = 0; round < 4000; ++round) {
            std::string text = round % 2 == 0 ? "expr" : "fexpr~";
            for (auto count = random() % 7; count > 0; --count)
                text += ' ' + tokens[random() % tokens.size()];
            const int box = rig.add(text);
            if (faultOf(rig.object(box)).empty()) {
                ++made;
                rig.send(box, 0, "1e30");
            } else {
                QVERIFY2(faultOf(rig.object(box)).starts_with("column "), text.c_str());
            }
        }
        rig.wait(1);
        QVERIFY(made > 500);
    }

    void vectorFormsFollowTheLibrary() {
        const Samples x = randomSamples(2048, 1, -20, 20);
        const std::vector<std::pair<std::string, double (*)(double)>> cases{
            {"sin($v1)", [](double v) { return std::sin(v); }},
            {"cos($v1 * 64)", [](double v) { return std::cos(v * 64); }},
            {"sin($v1 / 65536) * 65536", [](double v) { return std::sin(v / 65536) * 65536; }},
            {"tan($v1)", [](double v) { return std::tan(v); }},
            {"tanh($v1 / 4)", [](double v) { return std::tanh(v / 4); }},
            {"tanh($v1 / 65536) * 65536", [](double v) { return std::tanh(v / 65536) * 65536; }},
            {"exp($v1)", [](double v) { return std::exp(v); }},
            {"log(abs($v1))", [](double v) { return std::log(std::abs(v)); }},
            {"pow($v1, 5)", [](double v) { return std::pow(v, 5); }},
            {"pow($v1, -2)", [](double v) { return std::pow(v, -2); }},
            {"pow(1.5, $v1)", [](double v) { return std::pow(1.5, v); }},
            {"mtof($v1)", [](double v) { return 440 * std::exp2((v - 69) / 12); }},
        };
        for (const auto& [text, function] : cases) {
            const Formula expected = [&, f = function](int t) { return f(padded(x)(t)); };
            const std::string fault = mismatch(respond("expr~ " + text, {x}), expected, 2e-6);
            QVERIFY2(fault.empty(), (text + ": " + fault).c_str());
        }
    }

    void kernelsAgreeWithTheInterpreter() {
        const Samples a = tabulate(640, [](int t) { return (t % 37 - 18) / 4.0; });
        const Samples b = tabulate(640, [](int t) { return (t % 17 - 8) / 2.0; });
        for (const std::string text :
             {"$v1 / $v2", "$v1 % $v2", "($v1 < $v2) + 2 * ($v1 >= $v2) + 4 * ($v1 == $v2) + 8 * ($v1 != $v2)",
              "($v1 > $v2) + 2 * ($v1 <= $v2)", "($v1 && $v2) + 2 * ($v1 || $v2) + 4 * !$v2", "($v1 & $v2) + ~$v1",
              "($v1 | $v2) * ($v1 ^ $v2)", "($v1 << abs($v2)) + ($v1 >> abs($v2))", "min($v1, $v2) * max($v1, $v2)",
              "round($v1) + 8 * rint($v2)", "floor($v1) * ceil($v2) + int($v1)", "modf($v1) + imodf($v2)",
              "copysign($v1, $v2)", "if($v1, 1, $v2) / 2", "sqrt($v1 * $v1 - $v1 * $v1) + $v2", "atan2($v1, $v2)",
              "isnan(log($v1)) + 2 * isinf(log($v2)) + 4 * finite(log($v2))", "$v1 - 3 * $v2 + 7 / 2"}) {
            const Formula expected = padded(respond("expr~ (" + text + ")" + interpreted, {a, b}));
            const std::string fault = mismatch(respond("expr~ " + text, {a, b}), expected, 1e-6);
            QVERIFY2(fault.empty(), (text + ": " + fault).c_str());
        }
    }

    void whatCanBeAKernelIs() {
        QVERIFY(isKernel("0.05 * ($x1[0] - $x1[-2]) + 1.7553711 * $y1[-1] - 0.9025 * $y1[-2]"));
        QVERIFY(isKernel("if($f2, $x1[-1.5], tanh($y2)); $x1[1 - 3]"));
        for (const char* source : {"$x1[$f2]", "t[0]", "a", "random(0, 2)", "$x1[-1000]"})
            QVERIFY2(!isKernel(source), source);
    }

    void equalFormulasAreShared() {
        Rig rig;
        const auto parsed = [&](int number) {
            const Atoms words{Symbol("$v1*"), number};
            const Class& declaration = *rig.engine().registry().find("expr~");
            return &objects::formulaOf({rig.canvas(), declaration, {}, {}, {}, words}, formula::Dialect::Vector);
        };
        QVERIFY(parsed(2) == parsed(2));
        QVERIFY(parsed(2) != parsed(3));
    }

    void historiesMakeFilters() {
        const Samples input = randomSamples(512, 2);
        const Formula x = padded(input);
        for (const std::string& tail : {std::string(), interpreted}) {
            std::array<double, 2> y{};
            COMPARE_SIGNAL(
                respond("fexpr~ $x1 - $x1[-2] + 1.2 * $y1 - 0.8 * $y1[-2]" + tail, {input}),
                [&](int t) {
                    y = {x(t) - x(t - 2) + 1.2 * y[0] - 0.8 * y[1], y[0]};
                    return y[0];
                },
                1e-5);
            COMPARE_SIGNAL(
                respond("fexpr~ $x1[-1.25]" + tail, {input}), [&](int t) { return 0.75 * x(t - 1) + 0.25 * x(t - 2); },
                1e-6);
            COMPARE_SIGNAL(
                respond("fexpr~ $x1; $y1[-3]" + tail, {input}, 1), [&](int t) { return x(t - 3); }, 0);
        }
        COMPARE_SIGNAL(
            respond("fexpr~ $x1[-300]", {input}), [&](int t) { return x(t - 300); }, 0);
        const Samples index = tabulate(512, [](int t) { return 5 - t % 100; });
        COMPARE_SIGNAL(
            respond("fexpr~ $x1[$x2]", {input, index}), [&](int t) { return x(t + std::clamp(5 - t % 100, -64, 0)); },
            0);
    }

    void thePastCanBeSetClearedAndHeld() {
        for (const std::string& tail : {std::string(), interpreted}) {
            Rig rig;
            const int box = rig.add("fexpr~ $y1[-2] + $x1[-1] + $i2" + tail);
            rig.send(box, 0, "set y1 7 8");
            rig.send(box, 0, "set x1 100");
            QCOMPARE(rig.record(box, 0, 4), (Samples{108, 7, 108, 7}));
            rig.send(box, 0, "stop");
            QCOMPARE(rig.record(box, 0, 2), (Samples{0, 0}));
            rig.send(box, 0, "start");
            QCOMPARE(rig.record(box, 0, 2), (Samples{108, 7}));
            rig.send(box, 0, "clear");
            rig.send(box, 0, "set 5");
            rig.send(box, 0, "10 1.9");
            QCOMPARE(rig.record(box, 0, 3), (Samples{1, 16, 12}));
            QCOMPARE(rig.errors(), Lines{});
            rig.send(box, 0, "clear y2");
            QCOMPARE(rig.errors().size(), 1U);
        }
    }

    void everyChannelHasAPastOfItsOwn() {
        for (const std::string& tail : {std::string(), interpreted}) {
            Rig rig;
            const int source = rig.chain({"sig~ 1 2 3", "fexpr~ $y1 + $x1" + tail});
            QCOMPARE(rig.record(source + 1, 0, 3, 2), (Samples{3, 6, 9}));
            QCOMPARE(rig.record(source + 1, 0, 1, 1), (Samples{130}));
        }
    }

    void whatIsSteadyIsComputedOnceABlock() {
        Rig rig;
        rig.add("value n");
        addTable(rig, "t", {10, 20});
        const int box = rig.add("expr~ (n = n + 1) + $s2[$v1]");
        rig.send(box, 1, "symbol t");
        rig.send(box, 0, "1");
        COMPARE_SIGNAL(
            rig.record(box, 0, 192), [](int t) { return 21 + t / 64; }, 0);
    }
};

QTEST_GUILESS_MAIN(FormulaTest)
#include "FormulaTest.moc"
