#pragma once

#include <QAbstractButton>

namespace cordage {

/// A sliding switch labelled DSP.
class DspSwitch : public QAbstractButton {
public:
    DspSwitch();

    QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;
};

} // namespace cordage
