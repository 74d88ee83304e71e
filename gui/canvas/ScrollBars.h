#pragma once

#include <QObject>
#include <array>

class QScrollBar;

namespace cordage::canvas {

class Workbench;

/// The two bars that lie over the edges of a view, each while part of the patch is out of sight that way.
class ScrollBars : public QObject {
public:
    explicit ScrollBars(Workbench& bench);

    /// Call it when the viewport, the view's size or the patch's extent may have changed.
    void follow();

private:
    Workbench& bench_;
    std::array<QScrollBar*, 2> bars_;
};

} // namespace cordage::canvas
