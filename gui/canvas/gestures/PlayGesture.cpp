#include "gui/canvas/Workbench.h"
#include "gui/canvas/gestures/Gesture.h"
#include "gui/canvas/typing/Typing.h"

namespace cordage::canvas {

namespace {

class PlayGesture : public Gesture {
public:
    PlayGesture(Workbench& bench, Play play, const Cursor& cursor)
        : bench_(bench), play_(std::move(play)), start_(cursor.onCanvas) {}
    /// However the gesture ends, no key is left down.
    ~PlayGesture() override {
        if (play_.release)
            play_.release();
    }

    void move(const Cursor& cursor) override {
        if (play_.drag)
            play_.drag(cursor.onCanvas - start_, cursor.hasShift());
    }
    bool release(const Cursor& /*cursor*/) override {
        if (play_.entry)
            bench_.typing().offerValue(*play_.entry);
        return true;
    }
    bool scrolls() const override { return false; }

private:
    Workbench& bench_;
    Play play_;
    QPointF start_;
};

} // namespace

std::unique_ptr<Gesture> beginPlay(Workbench& bench, const Cursor& cursor) {
    Scene& scene = bench.scene();
    if (scene.playableAt(cursor.onCanvas) != nullptr) {
        const Touch touch{cursor.onCanvas,
                          cursor.modifiers.testFlag(Qt::AltModifier) ||
                              (!bench.isEditing() && cursor.modifiers.testFlag(Qt::ControlModifier)),
                          bench.model().document()};
        return std::make_unique<PlayGesture>(bench, scene.press(touch), cursor);
    }
    const Item* item = scene.find(hitTest(scene, cursor.onCanvas, bench.hitRules()).box);
    if (item == nullptr || !item->info || item->box.type == box_type::comment)
        return nullptr;
    // A graph is played, not opened, so that a click that misses its widgets does no harm.
    if (item->info->canvases == 0)
        bench.model().gesture(item->box.id, {Symbol("click")});
    else if (!item->face->showsOnParent())
        Q_EMIT bench.view().openRequested(BoxId(item->box.id));
    return nullptr;
}

} // namespace cordage::canvas
