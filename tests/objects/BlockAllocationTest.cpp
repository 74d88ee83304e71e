#include "core/dsp/Format.h"
#include "core/engine/object/BlockObject.h"
#include "core/engine/object/Registry.h"
#include "core/engine/signal/SignalEngine.h"
#include "objects/Builtins.h"
#include "tests/support/SignalBench.h"

#include <QTemporaryDir>
#include <QTest>
#include <set>

using namespace cordage;
using namespace cordage::test;

namespace {

// Other threads, such as the one that reads files, may allocate as they like.
thread_local bool isWatching = false;
thread_local int heapCalls = 0;

void noteHeapCall() {
    heapCalls += isWatching ? 1 : 0;
}

} // namespace

// The C library's functions are watched, and not operator new, so that C libraries such as FFTW are seen too.
// NOLINTBEGIN
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
extern "C" int __sanitizer_install_malloc_and_free_hooks(void (*)(const volatile void*, std::size_t),
                                                         void (*)(const volatile void*));
[[maybe_unused]] static const int hooks = __sanitizer_install_malloc_and_free_hooks(
    [](const volatile void*, std::size_t) { noteHeapCall(); }, [](const volatile void*) { noteHeapCall(); });
#else
#pragma GCC visibility push(default)
extern "C" {
void* __libc_malloc(std::size_t);
void* __libc_calloc(std::size_t, std::size_t);
void* __libc_realloc(void*, std::size_t);
void* __libc_memalign(std::size_t, std::size_t);
void __libc_free(void*);

void* malloc(std::size_t size) noexcept {
    noteHeapCall();
    return __libc_malloc(size);
}
void* calloc(std::size_t count, std::size_t size) noexcept {
    noteHeapCall();
    return __libc_calloc(count, size);
}
void* realloc(void* memory, std::size_t size) noexcept {
    noteHeapCall();
    return __libc_realloc(memory, size);
}
void* memalign(std::size_t alignment, std::size_t size) noexcept {
    noteHeapCall();
    return __libc_memalign(alignment, size);
}
void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
    return memalign(alignment, size);
}
int posix_memalign(void** memory, std::size_t alignment, std::size_t size) noexcept {
    *memory = memalign(alignment, size);
    return *memory != nullptr ? 0 : ENOMEM;
}
void free(void* memory) noexcept {
    if (memory != nullptr)
        noteHeapCall();
    __libc_free(memory);
}
}
#pragma GCC visibility pop
#endif
// NOLINTEND

namespace {

/// Watches the heap from the last moment of each tick's messages until its block has been computed.
class BlockWatch : public Service {
public:
    explicit BlockWatch(Engine& engine) : engine_(engine) {}

    void poll() override {
        const Scheduler& scheduler = engine_.scheduler();
        clock_.setAt(scheduler.now() + (dsp::tickSize - 0.001) * scheduler.timePerSample());
    }

private:
    Engine& engine_;
    Clock clock_{engine_.scheduler(), [this] {
                     engine_.signals().update(); // a message may have asked for a new program
                     isWatching = true;
                 }};
};

int heapCallsInBlocksOf(SignalBench& bench) {
    bench.engine().service<BlockWatch>();
    heapCalls = 0;
    bench.play([] { isWatching = false; });
    return heapCalls;
}

class Culprit : public dsp::Processor {
public:
    explicit Culprit(std::function<void()> deed) : deed_(std::move(deed)) {}
    void process(const dsp::Block& /*block*/) override {
        if (++blocks_ == 20)
            deed_();
    }

private:
    std::function<void()> deed_;
    int blocks_ = 0;
};

bool hasSignals(const Class& type) {
    return type.name.find('~') != std::string_view::npos || std::ranges::any_of(type.inlets, &InletSpec::isSignal) ||
           std::ranges::any_of(type.outlets, &OutletSpec::isSignal);
}

} // namespace

class BlockAllocationTest : public QObject {
    Q_OBJECT

    QTemporaryDir temporary_;
    std::filesystem::path folder_ = temporary_.path().toStdString();

    void sweep(const SignalRecipe& recipe, const BenchSetup& setup) {
        SignalBench bench(recipe, setup, folder_);
        int calls = heapCallsInBlocksOf(bench);
        // A box may be waiting for the disk, or gathering enough to write.
        for (int tries = 0; tries < 30000 && !bench.hasWorked(); ++tries) {
            QTest::qSleep(2);
            calls += heapCallsInBlocksOf(bench);
        }
        for (const Problem& problem : bench.problems)
            QVERIFY2(!problem.isError, problem.describe().c_str());
        QVERIFY(bench.hasWorked());
        QCOMPARE(calls, 0);
    }

private Q_SLOTS:
    void initTestCase() {
        qputenv("CORDAGE_CODE_CACHE", "");
        writeRecipeFiles(folder_);
    }

    void theWatchSeesEachUseOfTheHeap() {
        const SignalRecipe recipe{"osc~"};
        void* memory = nullptr;
        const auto callsOf = [&](std::function<void()> deed) {
            Culprit culprit(std::move(deed));
            SignalBench bench(recipe, {}, folder_);
            bench.engine().signals().addTap(bench.box(), 0, culprit);
            return heapCallsInBlocksOf(bench);
        };
        QCOMPARE(callsOf([] {}), 0);
        QCOMPARE(callsOf([&] { memory = ::operator new(9); }), 1);
        QCOMPARE(callsOf([&] { ::operator delete(memory); }), 1);
        QCOMPARE(callsOf([&] { memory = ::operator new(9, std::align_val_t(64)); }), 1);
        QCOMPARE(callsOf([&] { ::operator delete(memory, std::align_val_t(64)); }), 1);
        // This one is made inside the engine's library.
        QCOMPARE_GT(callsOf([] { Symbol("a name that is too long to be kept in place, and new"); }), 0);
    }

    void everySignalClassHasARecipe() {
        std::set<std::string_view> made;
        for (const SignalRecipe& recipe : signalRecipes())
            made.insert(SignalBench(recipe, {}, folder_).box().declaration().name);
        QStringList leftOut;
        for (const auto& type : builtinObjects().classes())
            if (hasSignals(*type) && !made.contains(type->name))
                leftOut << QString::fromUtf8(type->name);
        QCOMPARE(leftOut.join(", "), "");
    }

    void noBoxUsesTheHeapInABlock_data() {
        QTest::addColumn<int>("index");
        QTest::addColumn<QString>("blocking");
        QTest::addColumn<int>("channels");
        QTest::addColumn<bool>("isOffline");
        // The device has one size of block, and so has a canvas.
        const std::set<std::string> fixed{"adc~", "dac~", "block~", "switch~"};
        const std::set<std::string> acrossBlock{"fft~", "ifft~", "rfft~", "rifft~", "framp~", "lrshift~"};
        for (int index = 0; const SignalRecipe& recipe : signalRecipes()) {
            const char* text = recipe.text.c_str();
            QTest::addRow("%s, offline", text) << index << "" << 1 << true;
            QTest::addRow("%s, live", text) << index << "" << 1 << false;
            QTest::addRow("%s, 3 channels", text) << index << "" << 3 << false;
            const std::string name = recipe.text.substr(0, recipe.text.find(' '));
            const char* smallest = acrossBlock.contains(name) ? "block~ 8" : "block~ 1";
            for (const char* blocking : {smallest, "block~ 16", "block~ 512 4", "block~ 64 1 2", "block~ 64 1 0.5"})
                if (!fixed.contains(name))
                    for (const int channels : {1, 3})
                        QTest::addRow("%s, %s, width %d", text, blocking, channels)
                            << index << blocking << channels << false;
            ++index;
        }
    }
    void noBoxUsesTheHeapInABlock() {
        QFETCH(int, index);
        QFETCH(QString, blocking);
        QFETCH(int, channels);
        QFETCH(bool, isOffline);
        sweep(signalRecipes()[static_cast<std::size_t>(index)],
              {.blocking = blocking.toStdString(), .channels = channels, .isOffline = isOffline});
    }

    void askingForMachineCodeUsesNoHeap() {
        const SignalRecipe recipe{"clone voice 200"};
        SignalBench bench(recipe, {.isOffline = false}, folder_);
        bench.engine().signals().setOptions({.jit = dsp::Options::Jit::Wait});
        QCOMPARE(heapCallsInBlocksOf(bench), 0);
        if (bench.engine().signals().statistics().compiled == 0)
            QSKIP("there is no machine code on this machine");

        SignalBench later(recipe, {.isOffline = false}, folder_);
        later.engine().signals().setOptions({.jit = dsp::Options::Jit::Background});
        int calls = 0;
        const auto isCompiled = [&] {
            calls += heapCallsInBlocksOf(later);
            return later.engine().signals().statistics().compiled > 0;
        };
        QVERIFY(QTest::qWaitFor(isCompiled, 120'000));
        QCOMPARE(calls + heapCallsInBlocksOf(later), 0);
    }
};

QTEST_GUILESS_MAIN(BlockAllocationTest)
#include "BlockAllocationTest.moc"
