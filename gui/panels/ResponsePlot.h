#pragma once

#include "core/protocol/Addresses.h"
#include "gui/boxes/ResponseChart.h"

#include <QWidget>

namespace cordage {

class Workspace;

/// The measured response of a filter box. While it is visible, it follows the box's settings.
class ResponsePlot : public QWidget {
public:
    ResponsePlot(Workspace& workspace, Address box);

protected:
    void showEvent(QShowEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    void measure();

    Workspace& workspace_;
    Address box_;
    /// That of the box's canvas, as far as it is known.
    double sampleRate_;
    ResponseChart chart_;
    bool isWaiting_ = false;
    bool hasFailed_ = false;
};

} // namespace cordage
