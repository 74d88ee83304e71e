// Builds random patches from the whole registry, and sends random messages to every inlet. It is meant to be run under
// the sanitizers too. CORDAGE_RANDOM_PATCHES sets how many patches; a row's name is its seed.
//
// A patch cannot write outside its temporary folder. No word in the vocabulary has a slash. A command such as `write`
// goes only straight to a box that declares it, so it cannot meet a path that the patch has made up, and no cord leads
// into a [file] box.

#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Registry.h"
#include "core/message/Text.h"
#include "core/patch/PatchFile.h"
#include "core/patch/TextFile.h"
#include "core/patch/pd/PdRecord.h"
#include "objects/Builtins.h"
#include "objects/flow/StandardOutput.h"
#include "tests/support/Rig.h"

#include <QDir>
#include <QTemporaryDir>
#include <QTest>

#include <limits>
#include <random>

using namespace cordage;

// Huge numbers ask for huge arrays and delay lines, so the test behaves as a machine with little memory.
void* operator new(std::size_t size) {
    constexpr std::size_t largest = std::size_t{1} << 27;
    void* memory = size <= largest ? std::malloc(size) : nullptr;
    if (memory == nullptr)
        throw std::bad_alloc();
    return memory;
}
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*unused*/) noexcept {
    return std::malloc(size + 1);
}
void operator delete(void* memory) noexcept {
    std::free(memory);
}
void operator delete(void* memory, std::size_t /*size*/) noexcept {
    std::free(memory);
}

namespace {

class RandomPatch : public test::Rig {
public:
    RandomPatch(unsigned seed, const std::string& folder) : Rig({}, folder), chance_(seed) {
        engine().service<objects::StandardOutput>().listener = [](const Message&) {};
        // Half of the boxes come from one family, since relatives work together.
        const auto classes = builtinObjects().classes();
        const std::string_view favourite = pick(classes)->family;
        for (const auto& type : classes) {
            const bool canBeMade = !type->isHidden || !type->boxType.empty();
            if (canBeMade && !type->name.starts_with("net")) {
                all_.push_back(type.get());
                if (type->family == favourite)
                    relatives_.push_back(type.get());
            }
        }
    }

    void play() {
        add("table a 16");
        add("text define b");
        for (int count = 0; count < 24; ++count)
            canvas().apply({edit::InsertBox{randomBox(canvas().freshId())}});
        for (int count = 0; count < 50; ++count)
            addCord();
        engine().interrupt();
        canvas().loadbang();
        for (int round = 0; round < 6 && !hasRunAway_; ++round) {
            for (std::size_t box = 0; box < canvas().objects().size() && !hasRunAway_; ++box)
                disturb(*canvas().objects()[box]);
            wait(3);
            changePatch();
        }
    }

    /// Each loop that is stopped is reported, so asking again here keeps every loop short.
    void report(const Problem& problem) override {
        engine().interrupt();
        hasRunAway_ |= problem.text.starts_with("lists of more than") || problem.text.ends_with("were dropped");
    }
    void print(std::string_view line) override { lastLine = line; }

    std::string lastLine;

private:
    /// The engine forgets an interruption at the start of each tick.
    struct Impatience : Service {
        explicit Impatience(Engine& owner) : engine(owner) {}
        void poll() override { engine.interrupt(); }
        Engine& engine;
    };

    std::size_t below(std::size_t limit) { return chance_() % limit; }
    bool oneIn(std::size_t count) { return below(count) == 0; }
    template <class Range> auto pick(const Range& range) -> decltype(range[0]) { return range[below(range.size())]; }

    Atom number() {
        using Limits = std::numeric_limits<double>;
        static const Atoms usual{0, 0, 1, 1, 2, 3, 4, 7, 0.5, -1, 64, 100};
        static const Atoms extreme{Limits::quiet_NaN(),
                                   Limits::infinity(),
                                   -Limits::infinity(),
                                   1e300,
                                   -1e30,
                                   1e-300,
                                   0x1p31,
                                   -0x1p31,
                                   0x1p63,
                                   -3};
        return pick(oneIn(5) ? extreme : usual);
    }
    Atom symbol() {
        static const Atoms words = parseAtoms("a a a b b c f s p x y float symbol list bang voice sec permin %s %d "
                                              "pd-a -k 1+ $f1 $v1*2 $x1[-1] \\$1 \\; \\,");
        return oneIn(30) ? Symbol() : pick(words);
    }
    Atom atom() { return oneIn(3) ? symbol() : number(); }
    Atoms atoms(std::size_t most) {
        Atoms list(below(most + 1));
        std::ranges::generate(list, [this] { return atom(); });
        return list;
    }

    Atoms argumentsFor(const Class& type) {
        Atoms words;
        for (const FlagSpec& flag : type.flags) {
            if (!oneIn(4))
                continue;
            const Atoms usage = parseAtoms(flag.usage);
            words.push_back(usage[0]);
            std::generate_n(std::back_inserter(words), usage.size() - 1, [this] { return atom(); });
        }
        for (const ArgumentSpec& argument : type.arguments) {
            if (oneIn(6))
                break;
            const Atoms more = argument.type == Arg::Rest     ? atoms(4)
                               : argument.type == Arg::Number ? Atoms{number()}
                               : argument.type == Arg::Symbol ? Atoms{symbol()}
                                                              : Atoms{atom()};
            words.insert(words.end(), more.begin(), more.end());
        }
        return words;
    }

    Box randomBox(BoxId id) {
        const Class& type = *pick(oneIn(2) && !relatives_.empty() ? relatives_ : all_);
        Box box = boxFromText(std::string(type.name) + ' ' + formatAtoms(argumentsFor(type), Digits::All));
        if (oneIn(12))
            box = {.id = {}, .type = "message", .text = formatAtoms(atoms(3)) + (oneIn(2) ? " $1" : ", $2; a $1-b")};
        else if (oneIn(25))
            box = boxFromText(oneIn(2) ? "voice 1" : "clone voice 3");
        else if (type.isHidden)
            box = {.id = {}, .type = std::string(type.boxType)};
        box.id = std::move(id);
        return box;
    }

    void addCord() {
        const Object& from = *pick(canvas().objects());
        const Object& to = *pick(canvas().objects());
        if (from.outlets().empty() || to.inlets().empty() || to.declaration().family == "file")
            return;
        canvas().apply({edit::InsertCord{{{from.box().id, static_cast<int>(below(from.outlets().size()))},
                                          {to.box().id, static_cast<int>(below(to.inlets().size()))}}}});
    }

    void changePatch() {
        const BoxId id = pick(canvas().objects())->box().id;
        const Box replacement = randomBox(id);
        if (oneIn(2) || replacement.text.starts_with("file")) // a replacement inherits the cords
            canvas().apply({edit::RemoveBox{id}, edit::InsertBox{replacement}});
        else
            canvas().apply({edit::ReplaceBox{replacement}});
        addCord();
    }

    /// The selector comes first.
    Atoms messageFor(const InletSpec& inlet) {
        static const Atoms plain = parseAtoms("bang float symbol list a");
        const Method* method = inlet.methods.empty() || oneIn(4) ? nullptr : &pick(inlet.methods);
        Atoms words = atoms(oneIn(10) ? 60 : 4);
        if (oneIn(2))
            std::generate(words.begin() + (words.empty() ? 0 : std::ptrdiff_t(below(2))), words.end(),
                          [this] { return number(); });
        words.insert(words.begin(), method != nullptr ? method->selector : pick(plain));
        return words;
    }

    void disturb(Object& object) {
        for (std::size_t inlet = object.inlets().size(); inlet-- > 0;)
            if (inlet < object.inlets().size() && !object.retired())
                object.receive(static_cast<int>(inlet), Message::from(messageFor(*object.inlets()[inlet])));
        for (const auto& inner : object.canvases())
            sendByName(*inner->controller());
        if (oneIn(4))
            sendByName(object);
        if (oneIn(4) && !object.retired())
            object.gesture({Symbol("click"), {}});
        object.view();
    }

    void sendByName(Object& object) {
        if (!object.declaration().byName.methods.empty() && !object.retired())
            object.receiveByName(Message::from(messageFor(object.declaration().byName)));
    }

    std::mt19937 chance_;
    /// The patch has piled up as much as is allowed. That takes a while, so it is not provoked again.
    bool hasRunAway_ = false;
    std::vector<const Class*> all_;
    std::vector<const Class*> relatives_;
    const Impatience& impatience_ = engine().service<Impatience>();
};

} // namespace

class RandomPatchTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void initTestCase() {
        QVERIFY(QDir::setCurrent(folder_.path()));
        writeTextFile("voice.pd", "#N canvas 0 0 400 300 12; #X obj 0 0 inlet; #X obj 9 0 inlet~; #X obj 0 0 lop~ \\$1;"
                                  "#X obj 0 0 outlet; #X obj 9 0 outlet~; #X obj 0 0 savestate;"
                                  "#X connect 0 0 3 0; #X connect 1 0 2 0; #X connect 2 0 4 0; #X connect 5 1 3 0;");
    }

    void theEngineCarriesOn_data() {
        QTest::addColumn<unsigned>("seed");
        const int wanted = qEnvironmentVariableIntValue("CORDAGE_RANDOM_PATCHES");
        for (unsigned seed = 1; seed <= static_cast<unsigned>(wanted > 0 ? wanted : 200); ++seed)
            QTest::addRow("%u", seed) << seed;
    }

    void theEngineCarriesOn() {
        QFETCH(unsigned, seed);
        RandomPatch patch(seed, folder_.path().toStdString());
        patch.play();

        const Patch saved = patch.canvas().document(true);
        for (const PatchFormat format : {PatchFormat::Json, PatchFormat::Pd})
            QCOMPARE(parsePatch(formatPatch(saved, format), format, "saved").patch.boxes.size(), saved.boxes.size());
        patch.send(patch.chain({"+ 1", "print sum"}), 0, "2");
        QCOMPARE(patch.lastLine, "sum: 3");
    }

private:
    QTemporaryDir folder_;
};

QTEST_GUILESS_MAIN(RandomPatchTest)
#include "RandomPatchTest.moc"
