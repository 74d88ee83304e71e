// Times the canvas on a patch of 5,000 boxes, in software rendering on a view of 1920 by 1080 pixels.
// Times are those of the processor, so that other programs disturb them less. The status is 1 if a limit is missed.

#include "core/patch/PatchFile.h"
#include "gui/canvas/Workbench.h"
#include "gui/model/Workspace.h"
#include "tests/gui/Waiting.h"

#include <QApplication>
#include <QMouseEvent>
#include <QTemporaryDir>
#include <QTimer>

#include <cstdio>
#include <ctime>

using namespace cordage;
using namespace cordage::test;

namespace {

constexpr int boxCount = 5000;
constexpr int frameCount = 40;

/// Closely packed chains of ten boxes. Most cords run aslant, which is the dearer kind to draw.
Patch crowdedPatch() {
    const std::array<std::pair<const char*, const char*>, 10> chain{{{"toggle", ""},
                                                                     {"object", "metro 250"},
                                                                     {"message", "60 0.5"},
                                                                     {"object", "unpack f f"},
                                                                     {"number", ""},
                                                                     {"object", "mtof"},
                                                                     {"object", "osc~ 440"},
                                                                     {"object", "lop~ 1200"},
                                                                     {"object", "*~ 0.001"},
                                                                     {"object", "dac~"}}};
    Patch patch;
    for (int index = 0; index < boxCount; ++index) {
        const auto [type, text] = chain[static_cast<std::size_t>(index) % chain.size()];
        const int column = index / 100;
        const Point at{20.0 + column * 130 + index % 3 * 14, 20.0 + index % 100 * 44};
        patch.boxes.push_back({.id = "b" + std::to_string(index + 1), .type = type, .text = text, .at = at});
        if (index % 10 != 0)
            patch.cords.push_back({{"b" + std::to_string(index), 0}, {patch.boxes.back().id, 0}});
    }
    return patch;
}

template <class Work> double millisecondsOf(Work work) {
    const std::clock_t start = std::clock();
    work();
    return 1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

class Bench {
public:
    explicit Bench(const QString& file) {
        report("open", 500, "ms", millisecondsOf([&] {
                   view_ = std::make_unique<CanvasView>(workspace_.canvas(openNow(workspace_, file)->root()));
                   view_->resize(1920, 1080);
                   view_->show();
                   workspace_.settle();
                   QApplication::processEvents();
                   view_->repaint();
               }));
        view_->setMode(CanvasMode::Edit);
    }

    void pan(double zoom) {
        frames(QString("pan at %1%").arg(zoom * 100), [&](int frame) { look(zoom, {-3.0 * frame, -2.0 * frame}); });
    }

    void zoom(double from, double to) {
        frames(QString("zoom from %1% to %2%").arg(from * 100).arg(to * 100),
               [&](int frame) { look(from * std::pow(to / from, frame / (frameCount - 1.0)), {}); });
    }

    void drag(double zoom, bool all) {
        look(zoom, {});
        all ? view_->run("edit.selectAll") : view_->select({});
        const QPointF start = view_->workbench().scene().find("b4")->bounds.center() * zoom;
        mouse(QEvent::MouseButtonPress, start);
        frames(QString("drag %1 at %2%").arg(all ? "all" : "one").arg(zoom * 100),
               [&](int frame) { mouse(QEvent::MouseMove, start + QPointF(5 + 3 * frame, 2 * frame)); });
        view_->finishTyping();
        view_->select({});
    }

    void idle() {
        constexpr int milliseconds = 4000;
        QEventLoop loop;
        QApplication::processEvents();
        QTimer::singleShot(milliseconds, &loop, &QEventLoop::quit);
        report("idle", 1, "% of a core", 100 * millisecondsOf([&] { loop.exec(); }) / milliseconds);
    }

    bool hasMissed() const { return hasMissed_; }

private:
    void look(double zoom, QPointF offset) { view_->workbench().setViewport({zoom, offset}); }

    void mouse(QEvent::Type type, QPointF at) {
        QMouseEvent event(type, at, at, type == QEvent::MouseMove ? Qt::NoButton : Qt::LeftButton, Qt::LeftButton, {});
        QApplication::sendEvent(view_.get(), &event);
    }

    /// Reports the time that nine frames in ten keep within.
    template <class Step> void frames(const QString& name, Step step) {
        std::array<double, frameCount> times{};
        for (int frame = 0; frame < frameCount; ++frame) {
            times[static_cast<std::size_t>(frame)] = millisecondsOf([&] {
                step(frame);
                QApplication::processEvents();
            });
        }
        std::ranges::sort(times);
        report(name, 16, "ms", times[frameCount * 9 / 10 - 1]);
    }

    void report(const QString& name, double limit, const char* unit, double value) {
        std::printf("%-26s %7.1f %s%s\n", qPrintable(name), value, unit, value < limit ? "" : "  (over the limit)");
        hasMissed_ = hasMissed_ || value >= limit;
    }

    Workspace workspace_;
    std::unique_ptr<CanvasView> view_;
    bool hasMissed_ = false;
};

} // namespace

int main(int count, char** words) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(count, words);
    const QTemporaryDir folder;
    const QString file = folder.filePath("crowded.json");
    savePatch(crowdedPatch(), file.toStdString());

    Bench bench(file);
    for (const double zoom : {2.0, 1.0, 0.75, 0.6, 0.5, 0.4, 0.3, 0.15})
        bench.pan(zoom);
    bench.zoom(0.15, 0.5);
    bench.zoom(0.5, 1);
    bench.zoom(1, 4);
    for (const double zoom : {1.0, 0.15}) {
        bench.drag(zoom, false);
        bench.drag(zoom, true);
    }
    bench.idle();
    return bench.hasMissed() ? 1 : 0;
}
