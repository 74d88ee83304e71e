#include "core/message/Text.h"
#include "core/patch/SearchPath.h"
#include "core/patch/TextFile.h"
#include "core/patch/model/Widgets.h"
#include "core/patch/pd/PdLosses.h"
#include "core/patch/pd/PdRecord.h"

#include <QTemporaryDir>
#include <QTest>
#include <cmath>
#include <random>

using namespace cordage;
using namespace std::string_literals;
namespace fs = std::filesystem;

namespace {

const fs::path sampleFolder = "tests/core/patch/samples";
const std::string pdHead = "#N canvas 0 50 450 300 12;\n";
const std::string jsonHead = "{\"format\": \"cordage-patch\", \"version\": 1,\n";

LoadedPatch fromPd(const std::string& text) {
    return parsePatch(text, PatchFormat::Pd, "a.pd");
}

Patch through(PatchFormat format, const Patch& patch) {
    return parsePatch(formatPatch(patch, format), format, "copy").patch;
}

template <class Action> QString failureOf(Action action) {
    try {
        action();
    } catch (const FileError& error) {
        return error.what();
    }
    return "no error";
}

QString parseFailure(const std::string& text, PatchFormat format) {
    return failureOf([&] { parsePatch(text, format, "a"); });
}

std::string repeatText(const std::string& text, int times) {
    std::string all;
    while (times-- > 0)
        all += text;
    return all;
}

Properties fieldsOf(std::initializer_list<Properties::Entry> entries) {
    Properties properties;
    for (const auto& [name, value] : entries)
        properties.set(name, value);
    return properties;
}

} // namespace

class PatchFileTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void opensFormatVersion1() {
        const LoadedPatch loaded = loadPatch(sampleFolder / "version1.json");
        const Patch& patch = loaded.patch;
        QVERIFY(loaded.warnings.empty());
        QCOMPARE(initialValue(*patch.find("pitch")), 440.0);
        QVERIFY(patch.find("b2")->at == (Point{40.5, 0.1 + 0.2}));
        QVERIFY(patch.canvas({"b3"})->cords[0] == (Cord{{"b1", 0}, {"b2", 1}}));
        const std::vector<float> points = *patch.canvas({"b4"})->boxes[0].properties["samples"].samples();
        QCOMPARE(points, (std::vector<float>{0.1F, 0, 1e-20F, -INFINITY}));
        QVERIFY(std::signbit(points[1]));
        QCOMPARE(formatPatch(patch, PatchFormat::Json), readTextFile(sampleFolder / "version1.json"));
    }

    void readsTheTextOfPdBoxes() {
        const LoadedPatch loaded = loadPatch(sampleFolder / "everything.pd");
        const std::vector<Box>& boxes = loaded.patch.boxes;
        QVERIFY(loaded.warnings.empty());
        QCOMPARE(boxes.size(), 22U);
        QCOMPARE(boxes[1].text, "osc~ 440.123456789");
        QCOMPARE(boxes[1].width, 20);
        QVERIFY(parseAtoms(boxes[2].text) ==
                (Atoms{1, Atom::comma(), Symbol("set"), Atom::dollar(1), Symbol("a b"), Symbol(";"), Atom::semicolon(),
                       Atom::dollarSymbol(Symbol("$2-out")), Symbol("$1"), Symbol("5")}));
        QCOMPARE(boxes[3].text, "Größe, in two lines; of a file");
        QCOMPARE(boxes[20].text, "dot 10 20; 1; 2;; hello \\; world;");
        QVERIFY(loaded.patch.cords[0] == (Cord{{"b2", 0}, {"b16", 0}}));
        QVERIFY(loaded.patch.properties["declare"] == Property::List{"-path lib"});
        QCOMPARE(loaded.patch.properties["structs"].list()[1].text(), "step float y");
        QCOMPARE(loaded.patch.properties["dialect"].text(), "pd");
    }

    void namesTheArgumentsOfPdWidgets() {
        const std::vector<Box> boxes = loadPatch(sampleFolder / "everything.pd").patch.boxes;
        QVERIFY(boxes[5].properties == fieldsOf({{"size", 15},
                                                 {"hold", 300},
                                                 {"interrupt", 40},
                                                 {"init", true},
                                                 {"send", "$0-go"},
                                                 {"label", "go"},
                                                 {"labelX", 17},
                                                 {"labelY", 7},
                                                 {"font", "helvetica"},
                                                 {"fontSize", 10}}));
        // Black stays black on a colour that the author chose.
        QCOMPARE(widgetText(boxes[6], "foreground"), "#000000");
        QCOMPARE(widgetText(boxes[6], "send"), "12");
        QCOMPARE(widgetText(boxes[7], "background"), "#fc2828");
        QCOMPARE(widgetInteger(boxes[7], "length"), 101);
        QCOMPARE(initialValue(boxes[7]), std::sqrt(10.0 * 1000));
        QVERIFY(widgetFlag(boxes[8], "pairs") && !widgetFlag(boxes[8], "releases"));
        QCOMPARE(widgetText(boxes[11], "label"), "Old panel");
        QVERIFY(boxes[12].properties == fieldsOf({{"max", 127},
                                                  {"labelSide", "above"},
                                                  {"label", "pitch"},
                                                  {"receive", "$0-in"},
                                                  {"send", "-out"},
                                                  {"fontSize", 16}}));
        QVERIFY(boxFromText("tgl 30 0 too few").properties == Properties());
    }

    void readsGraphsAndStoredData() {
        const std::vector<Box> boxes = loadPatch(sampleFolder / "everything.pd").patch.boxes;
        QCOMPARE(boxes[15].width, 30);
        QVERIFY(boxes[15].patch->properties["hideName"].flag());
        QVERIFY(boxes[15].patch->properties["graphOrigin"] == (Property::List{100, 100}));
        const Box& array = boxes[16].patch->boxes[0];
        QCOMPARE(*array.properties["samples"].samples(), (std::vector<float>{0.1F, 0, 1e-20F, INFINITY}));
        QCOMPARE(widgetText(array, "style"), "points");
        QCOMPARE(widgetText(array, "color"), "#ff0000");
        QCOMPARE(boxes[17].properties["contents"].text(), "a 1; b $1, c;");
        QCOMPARE(boxes[17].width, 25);
        QCOMPARE(boxes[18].properties["size"].number(), 3.0);
        QVERIFY(boxes[19].properties["saved"] == (Property::List{"1 two", ""}));
        QVERIFY(boxes[21].at == (Point{400, 420}));
        QVERIFY(boxes[21].patch->properties["range"] == (Property::List{0, 1, 99, -1}));
    }

    void pdSurvivesBothFormats() {
        const Patch patch = loadPatch(sampleFolder / "everything.pd").patch;
        QVERIFY(through(PatchFormat::Json, patch) == patch);
        QCOMPARE(formatPatch(through(PatchFormat::Pd, patch), PatchFormat::Json),
                 formatPatch(patch, PatchFormat::Json));
        QVERIFY(lostInPd(patch).empty());
        QVERIFY(formatPatch(patch, PatchFormat::Pd).find(" 5050 0;") != std::string::npos);
    }

    void anyTextKeepsItsAtomsInPd() {
        std::mt19937 random(1);
        const std::string_view letters = "a1.$-e# \n;,\\\\";
        for (int round = 0; round < 5000; ++round) {
            std::string text;
            while (random() % 8 != 0)
                text += letters[random() % letters.size()];
            Patch patch;
            patch.boxes = {{"b1", "message", text + " z"}, {"b2", "toggle"}, {"b3", "number"}};
            setWidgetProperty(patch.boxes[1], "label", text);
            setWidgetProperty(patch.boxes[2], "label", text);
            const Patch copy = through(PatchFormat::Pd, patch);
            QVERIFY2(parseAtoms(copy.boxes[0].text) == parseAtoms(patch.boxes[0].text), text.c_str());
            QVERIFY2(copy.boxes[1] == patch.boxes[1] && copy.boxes[2] == patch.boxes[2], text.c_str());
        }
    }

    void namesWhatPdCannotHold() {
        const Patch patch = loadPatch(sampleFolder / "version1.json").patch;
        QStringList losses;
        for (const std::string& loss : lostInPd(patch))
            losses += QString::fromStdString(loss);
        QCOMPARE(losses.size(), 7);
        for (const char* word : {"future", "bend", "depth", "hologram", "knob", "Line breaks", "$0"})
            QCOMPARE(losses.filter(word).size(), 1);
        const Patch copy = through(PatchFormat::Pd, patch);
        QCOMPARE(copy.cords.size(), patch.cords.size());
        QCOMPARE(copy.boxes[6].type, "slider");
        QCOMPARE(widgetNumber(copy.boxes[6], "max"), 1.0);
    }

    void writesDeclarationsAndTemplatesFirst() {
        Patch patch;
        patch.boxes = {
            {"a", "scalar", "dot 1;"}, {"b", "object", "struct dot float x"}, {"c", "object", "declare -path x"}};
        QVERIFY(formatPatch(patch, PatchFormat::Pd)
                    .starts_with("#N struct dot float x;\n" + pdHead + "#X declare -path x;\n"));
    }

    void typingAndMessagesMakeTheSameBoxesAsFiles() {
        for (const std::string text :
             {"tgl 30 1 s r l 0 0 0 10 0 22 22 1 1", "vsl", "pd foo", "table t", "f 0.123456789"}) {
            Box read = fromPd(pdHead + "#X obj 3 4 " + text + ";").patch.boxes[0];
            read.id.clear();
            QVERIFY(boxFromText(text, {3, 4}) == read);
            QVERIFY(boxFromRecord(Symbol("obj"), parseAtoms("3 4 " + text)) == read);
        }
        QCOMPARE(boxFromRecord(Symbol("msg"), Atoms{0, 0, Symbol(";"), Symbol("$1"), Symbol("a b")})->text,
                 "; $1 a\\ b");
        QVERIFY(!boxFromRecord(Symbol("connect"), {}));
        // In somebody's old patch, `knob` is their abstraction.
        QCOMPARE(boxFromText("knob").type, "knob");
        QCOMPARE(fromPd(pdHead + "#X obj 0 0 knob;").patch.boxes[0].type, "object");
    }

    void damagedPdOpensWithWarnings() {
        const LoadedPatch loaded = fromPd(pdHead + "#X obj 0 0 f;\n#X connect 0 0 7 0;\n#X connect 0 0 0 1;\n"
                                                   "#X connect 0 0 0 1;\nstray;\n#A 2e9 1;\n"
                                                   "#N canvas 0 0 1 1 sub 0;\n#X obj 0 0 os");
        QCOMPARE(loaded.patch.cords.size(), 1U);
        QCOMPARE(loaded.patch.boxes[1].text, "pd sub");
        QCOMPARE(loaded.patch.boxes[1].patch->boxes[0].text, "os");
        std::string places;
        for (const std::string& warning : loaded.warnings)
            places += warning.substr(0, warning.find(' '));
        QCOMPARE(places, "a.pd:3:a.pd:6:a.pd:7:a.pd:9:a.pd:9:a.pd:5:");
    }

    void strayJsonCordsAreSkipped() {
        const LoadedPatch loaded = parsePatch(jsonHead + R"("boxes": [{"id": "a"}], "cords": [
            {"from": ["a", 0], "to": ["gone", 0]},
            {"from": ["a", 1], "to": ["a", 0]},
            {"from": ["a", 1], "to": ["a", 0]}]})",
                                              PatchFormat::Json, "a");
        QVERIFY(loaded.patch.cords == (std::vector<Cord>{{{"a", 1}, {"a", 0}}}));
        QCOMPARE(loaded.warnings, (std::vector<std::string>{"a:3: skipped a cord: there is no box \"gone\"",
                                                            "a:5: skipped a cord: it repeats an earlier one"}));
    }

    void errorsNameTheLineAndTheCause() {
        const auto json = [](const std::string& text) { return parseFailure(text, PatchFormat::Json); };
        QVERIFY(json(jsonHead + "\"boxes\": [\n{,}]}").startsWith("a:3: not valid JSON"));
        QCOMPARE(json(jsonHead + "\"boxes\": [{\"id\": \"x\"},\n{\"id\": \"x\"}]}"),
                 "a:3: two boxes have the id \"x\"");
        QCOMPARE(json(jsonHead + "\"boxes\": [{\"id\": \"x\", \"at\": [1]}]}"),
                 "a:2: \"at\" must be a list of two numbers");
        QVERIFY(json(jsonHead + "\"cords\": [{\"from\": [\"x\", -1]}]}").startsWith("a:2: a cord needs"));
        QVERIFY(json(R"({"boxes": 3, "format": "cordage-patch", "version": 2})").contains("version 2"));
        QVERIFY(json("[1]").contains("not a Cordage patch"));
        QVERIFY(json(pdHead).contains("Pd patch"));
        for (const char* text : {"", "hello", "#X obj 0 0 f;"})
            QVERIFY(parseFailure(text, PatchFormat::Pd).startsWith("a:1: not a Pd patch"));
    }

    void nestingHasALimit() {
        const Patch deepest = fromPd(repeatText(pdHead, 257)).patch;
        QVERIFY(through(PatchFormat::Json, deepest) == deepest);
        QVERIFY(parseFailure(repeatText(pdHead, 258), PatchFormat::Pd).contains("256"));
        QVERIFY(parseFailure(repeatText("[", 100000), PatchFormat::Json).contains("256"));
    }

    void mutatedFilesOpenOrFailCleanly() {
        std::mt19937 random(2);
        for (const char* name : {"everything.pd", "version1.json"}) {
            const std::string whole = readTextFile(sampleFolder / name);
            int opened = 0;
            for (int round = 0; round < 400; ++round) {
                std::string text = whole;
                text.replace(random() % text.size(), random() % 12,
                             whole.substr(random() % whole.size(), random() % 12));
                Patch patch;
                if (failureOf([&] { patch = parsePatch(text, formatOf(name), name).patch; }) != "no error")
                    continue;
                ++opened;
                QVERIFY2(through(PatchFormat::Json, patch) == patch, text.c_str());
                QCOMPARE(through(PatchFormat::Pd, patch).boxes.size(), patch.boxes.size());
            }
            QVERIFY(opened > 10);
        }
    }

    void decodesOtherEncodings() {
        QCOMPARE(decodeText("\xEF\xBB\xBFx\r\ny\rz"), "x\ny\nz");
        QCOMPARE(decodeText("\xE9t\xE9 \xC3\xA9"), "été é");
        QCOMPARE(decodeText("\xFF\xFEx\0\x3C\xD8\xB5\xDF\r\0\n\0"s), "x🎵\n");
        QCOMPARE(decodeText("\xFE\xFF\0x\x20\xAC"s), "x€");
        QCOMPARE(decodeText("#\0N\0"s), "#N");
    }

    void savingKeepsPermissionsAndLinks() {
        const QTemporaryDir temporary;
        const fs::path folder = temporary.path().toStdString();
        const fs::perms mode = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_read;
        writeTextFile(folder / "real.pd", "old");
        fs::permissions(folder / "real.pd", mode);
        fs::create_symlink("real.pd", folder / "link.PD");
        savePatch({}, folder / "link.PD");
        QVERIFY(fs::is_symlink(folder / "link.PD"));
        QCOMPARE(readTextFile(folder / "real.pd"), pdHead);
        QVERIFY(fs::status(folder / "real.pd").permissions() == mode);
        QCOMPARE(std::distance(fs::directory_iterator(folder), {}), 2);
        QVERIFY(failureOf([&] { savePatch({}, folder / "none" / "a.json"); }).contains("a.json: cannot be written"));
        QVERIFY(failureOf([&] { loadPatch(folder); }).contains("cannot be read"));
    }

    void searchesTheNearestFolderFirst() {
        const QTemporaryDir temporary;
        const fs::path folder = temporary.path().toStdString();
        fs::create_directories(folder / "near" / "a");
        for (const char* name : {"near/a/a.pd", "a.json", "b.pd", "b.json"})
            writeTextFile(folder / name, "");
        const SearchPath path{{folder / "near", folder}};
        QVERIFY(path.findAbstraction("a") == folder / "near/a/a.pd");
        QVERIFY(path.findAbstraction("b") == folder / "b.json");
        QVERIFY(!path.findFile("a"));
        QVERIFY(SearchPath().findFile((folder / "b.pd").string()) == folder / "b.pd");
        QVERIFY(fs::equivalent(dataFolder(), "."));
    }

    void mapsRanges() {
        QCOMPARE((WidgetRange{10, 0}.valueAt(0.25)), 7.5);
        QCOMPARE((WidgetRange{10, 1000, true}.fractionOf(100)), 0.5);
        QCOMPARE((WidgetRange{10, 1000, true}.fractionOf(-1)), 0.0);
        QCOMPARE((WidgetRange{3, 3}.fractionOf(3)), 0.0);
        QCOMPARE(WidgetRange::of({.id = "a", .type = "slider", .properties = fieldsOf({{"log", true}})}).min, 1.27);
    }

    void schemaAndManualListEveryWidgetProperty() {
        const std::string manual = readTextFile("docs/file-format.md");
        // The schema is read as a patch's unknown key, which saves this test a JSON library.
        const Patch holder =
            parsePatch(jsonHead + "\"schema\": " + readTextFile("resources/schema/patch.schema.json") + "}",
                       PatchFormat::Json, "schema")
                .patch;
        const Properties& definitions = holder.properties["schema"].fields()["$defs"].fields();
        const auto declared = [&](const Properties& definition, std::string_view name) -> const Properties& {
            return definition["properties"].fields()[name].fields();
        };
        for (const WidgetType& type : widgetTypes()) {
            const Properties& own = definitions[type.name].fields();
            const std::string_view sharedName = own["$ref"].text();
            const Properties& shared = definitions[sharedName.substr(sharedName.rfind('/') + 1)].fields();
            for (const WidgetProperty& property : type.properties) {
                const bool isOwn = !own["properties"].fields()[property.name].isNull();
                QVERIFY2(declared(isOwn ? own : shared, property.name)["default"] == property.fallback,
                         property.name.data());
                QVERIFY2(manual.find(property.description) != std::string::npos, property.description.data());
            }
        }
    }
};

QTEST_GUILESS_MAIN(PatchFileTest)
#include "PatchFileTest.moc"
