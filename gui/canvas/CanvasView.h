#pragma once

#include "core/patch/model/Patch.h"
#include "core/protocol/Addresses.h"

#include <QWidget>

namespace cordage {

class CanvasModel;
struct Theme;

namespace canvas {
class Workbench;
}

enum class CanvasMode { Edit, Run, Present };

/// The user's choices that hold for every canvas.
struct CanvasOptions {
    bool showGrid = true;
    bool snapToGrid = false;
    bool curvedCords = true;
    bool showOrder = true;
    bool showMinimap = true;
    bool showCosts = false;
    bool operator==(const CanvasOptions&) const = default;
};

/// Shows one canvas of a document, and lets the user edit and play it.
class CanvasView : public QWidget {
    Q_OBJECT

public:
    /// Something that a menu or the command palette can offer.
    struct Command {
        QString id;    ///< such as `put.object`
        QString menu;  ///< `Edit`, `Put`, `Arrange` or `View`
        int group = 0; ///< a separator goes between neighbours of different groups
        QString title;
        QString keys; ///< in QKeySequence's portable text; alternatives are separated by `; `
    };
    /// In menu order. Undo, redo, the mode and the options belong to the window.
    static const std::vector<Command>& commands();

    explicit CanvasView(std::shared_ptr<CanvasModel> model, QWidget* parent = nullptr);
    ~CanvasView() override;

    CanvasModel& model() const;
    /// The geometry and the selection.
    canvas::Workbench& workbench() const;

    bool canRun(const QString& commandId) const;
    void run(const QString& commandId);

    CanvasMode mode() const;
    void setMode(CanvasMode mode);
    /// The theme must outlive the view.
    void setTheme(const Theme& theme);
    void setOptions(const CanvasOptions& options);

    double zoom() const;
    void setZoom(double zoom);

    /// In creation order.
    std::vector<BoxId> selectedBoxes() const;
    void select(const std::vector<BoxId>& boxes);
    /// Selects the box and scrolls to it.
    void reveal(const BoxId& box);
    /// Adds a box, with a new id, at a point of this widget or else where the user is working. Selects it.
    void place(Box box, std::optional<QPoint> position = std::nullopt);
    /// Makes what is being typed take effect. Call it before saving, undoing or closing.
    void finishTyping();

Q_SIGNALS:
    void selectionChanged();
    void modeChanged(cordage::CanvasMode mode);
    void zoomChanged(double zoom);
    void scrolled();
    /// The user wants to see inside a subpatch, an abstraction or a clone.
    void openRequested(const cordage::BoxId& box);
    void helpRequested(const cordage::BoxId& box);
    void propertiesRequested(const cordage::BoxId& box);
    void learnRequested(const cordage::Address& widget);
    /// A sentence for the status bar, such as why a cord cannot be made.
    void notice(const QString& text);

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

} // namespace cordage
