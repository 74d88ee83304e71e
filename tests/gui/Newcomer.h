#pragma once

#include "gui/canvas/Workbench.h"
#include "tests/gui/Desk.h"

#include <QWindow>

namespace cordage::test {

/// Works a Desk with nothing but mouse and keyboard. The events enter where the window system's do, so that Qt finds
/// the widget, the shortcut and the double click for itself. Boxes are named by their text.
class Newcomer {
public:
    using Side = canvas::Side;

    explicit Newcomer(Desk& desk) : desk_(desk) {}

    void press(const char* keys) {
        const QKeyCombination key = QKeySequence(keys)[0];
        QTest::keyClick(front(), key.key(), key.keyboardModifiers());
        settle();
    }
    void type(const QString& text) {
        for (const QChar letter : text)
            QTest::keyClick(front(), letter.toLatin1());
        settle();
    }
    /// The text, then Return.
    void enter(const QString& text) {
        type(text);
        press("Return");
    }

    /// The points are in the widget, which is the canvas unless another is given.
    void click(const QWidget& widget, QPoint at) {
        QTest::mouseClick(widget.window()->windowHandle(), Qt::LeftButton, {}, widget.mapTo(widget.window(), at));
        settle();
    }
    void click(const QWidget& widget) { click(widget, widget.rect().center()); }
    void click(QPoint at) {
        hover(at);
        click(desk_.view(), at);
    }
    void doubleClick(QPoint at) {
        hover(at);
        QTest::mouseDClick(front(), Qt::LeftButton, {}, inWindow(at));
        settle();
    }
    void hover(QPoint at) { QTest::mouseMove(front(), inWindow(at)); }
    void drag(QPoint from, QPoint to) {
        hover(from);
        QTest::mousePress(front(), Qt::LeftButton, {}, inWindow(from));
        hover((from + to) / 2);
        hover(to);
        QTest::mouseRelease(front(), Qt::LeftButton, {}, inWindow(to));
        settle();
    }

    const canvas::Item& item(std::string_view text) const {
        for (const canvas::Item* item : bench().scene().items())
            if (item->box.text == text)
                return *item;
        throw std::runtime_error("there is no box " + std::string(text));
    }
    QRect box(std::string_view text) const { return bench().viewport().toWidget(item(text).bounds).toRect(); }
    QPoint inlet(std::string_view text, int index = 0) const { return port(text, Side::In, index); }
    QPoint outlet(std::string_view text) const { return port(text, Side::Out, 0); }
    canvas::Workbench& bench() const { return desk_.view().workbench(); }

private:
    QPoint port(std::string_view text, Side side, int index) const {
        return bench().viewport().toWidget(item(text).portAt(side, index)).toPoint();
    }
    QPoint inWindow(QPoint at) const { return desk_.view().mapTo(&desk_.window, at); }

    /// Does what a window manager would: the keyboard goes to a dialog, and comes back.
    QWindow* front() const {
        QWidget* window = &desk_.window;
        for (QWidget* other : QApplication::topLevelWidgets())
            if (other->isVisible() && other->inherits("QDialog"))
                window = other;
        if (!window->isActiveWindow()) {
            window->activateWindow();
            (void)QTest::qWaitForWindowActive(window);
        }
        return window->windowHandle();
    }
    /// Twice, since laying out a graph asks the engine about what is inside it.
    void settle() {
        for (int round = 0; round < 2; ++round) {
            desk_.workspace.settle();
            QApplication::processEvents();
        }
    }

    Desk& desk_;
};

/// The left and the right of what the engine computes next.
inline std::array<std::vector<float>, 2> listen(Workspace& workspace, double seconds) {
    const auto play = [seconds](Engine& engine) {
        constexpr std::size_t frames = 64;
        std::array<std::vector<float>, 2> sides;
        std::array<float, 2 * frames> tick{};
        while (static_cast<double>(sides[0].size()) < seconds * engine.settings().sampleRate) {
            engine.tick({}, tick);
            sides[0].insert(sides[0].end(), tick.begin(), tick.begin() + frames);
            sides[1].insert(sides[1].end(), tick.begin() + frames, tick.end());
        }
        return sides;
    };
    return askEngine(workspace, play);
}

/// The frequency of each cycle at 48 kHz, for a wave that rises through zero once in each.
inline std::vector<double> cyclesOf(std::span<const float> wave) {
    std::vector<double> hertz;
    std::optional<double> previous;
    for (std::size_t at = 1; at < wave.size(); ++at) {
        if (wave[at - 1] >= 0 || wave[at] < 0)
            continue;
        const double crossing = static_cast<double>(at) - wave[at] / (wave[at] - wave[at - 1]);
        if (const auto last = std::exchange(previous, crossing))
            hertz.push_back(48000 / (crossing - *last));
    }
    return hertz;
}

/// The median of those; 0 for silence.
inline double pitchOf(std::span<const float> wave) {
    std::vector<double> hertz = cyclesOf(wave);
    std::ranges::sort(hertz);
    return hertz.empty() ? 0 : hertz[hertz.size() / 2];
}

} // namespace cordage::test
