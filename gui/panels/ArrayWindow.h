#pragma once

#include "core/protocol/views/ArrayView.h"
#include "gui/model/Stroke.h"
#include "gui/panels/BoxWindow.h"

namespace cordage {

/// Plots the array of a [table] or an [array define], and lets the mouse draw in it.
class ArrayWindow : public BoxWindow {
public:
    ArrayWindow(Workspace& workspace, Address box, QWidget* parent);

protected:
    void paintEvent(QPaintEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    void present(const Property& view) override;
    QRectF plotArea() const;
    /// The index and the value at a point of the window.
    QPointF pointAt(QPointF position) const;

    ArrayView array_;
    double top_ = 1;
    double bottom_ = -1;
    QPointF lastDrawn_;
    std::optional<Stroke> stroke_;
};

} // namespace cordage
