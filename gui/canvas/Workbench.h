#pragma once

#include "gui/canvas/CanvasView.h"
#include "gui/canvas/geometry/Hit.h"
#include "gui/canvas/geometry/Scene.h"
#include "gui/canvas/geometry/Viewport.h"
#include "gui/model/CanvasModel.h"

namespace cordage::canvas {

class Mouse;
class Probes;
class Typing;

/// The state that a view's gestures, keys and commands share, and their one way of changing the patch.
class Workbench {
public:
    Workbench(CanvasView& view, std::shared_ptr<CanvasModel> model, std::function<void()> wake);
    ~Workbench();

    CanvasView& view() const { return view_; }
    CanvasModel& model() const { return scene_.model(); }
    Scene& scene() { return scene_; }
    Mouse& mouse() const { return *mouse_; }
    Typing& typing() const { return *typing_; }
    Probes& probes() const { return *probes_; }

    const Theme& theme() const { return *theme_; }
    void setTheme(const Theme& theme) { theme_ = &theme; }
    const CanvasOptions& options() const { return options_; }
    void setOptions(const CanvasOptions& options) { options_ = options; }
    CanvasMode mode() const { return mode_; }
    void setMode(CanvasMode mode);
    bool isEditing() const { return mode_ == CanvasMode::Edit; }
    HitRules hitRules() const { return {viewport_.zoom, options_.curvedCords, isEditing()}; }

    const Viewport& viewport() const { return viewport_; }
    /// Never lets the whole patch leave the widget.
    void setViewport(Viewport viewport);
    QRectF visibleArea() const;
    void scrollTo(const QRectF& area);
    void zoomToFit();

    const Selection& selection() const { return selection_; }
    void select(Selection selection);
    /// The selected box, if nothing else is selected.
    Item* soleItem();

    /// Waits briefly for the engine to report the ports of new boxes.
    void catchUp();
    patching::Situation situation();
    patching::Situation situationOf(const Patch& patch);
    /// Makes the change as one step of the history, or tells the user why not. `label` names it in the Edit menu.
    bool perform(patching::Change change, const QString& label, Merge merge = Merge::No);
    /// Moves the selected boxes: on the canvas, or in the presentation if that is showing.
    void moveSelection(QPointF distance, Merge merge = Merge::No);

private:
    void forgetMissing();

    CanvasView& view_;
    Scene scene_;
    const Theme* theme_ = &Theme::light();
    CanvasOptions options_;
    CanvasMode mode_;
    Viewport viewport_;
    Viewport beforePresenting_;
    Selection selection_;
    bool awaitsEngine_ = true;
    std::unique_ptr<Probes> probes_;
    std::unique_ptr<Typing> typing_;
    std::unique_ptr<Mouse> mouse_;
    QObject listener_;
};

} // namespace cordage::canvas
