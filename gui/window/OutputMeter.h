#pragma once

#include <QWidget>

class QTimer;

namespace cordage {

class ServerLink;

/// The peak of each output channel, with a lamp that stays lit after clipping until it is clicked.
class OutputMeter : public QWidget {
public:
    explicit OutputMeter(ServerLink& link);

    /// While no sound is expected, it stops looking once the bars have fallen.
    void setListening(bool listening);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    void read();

    ServerLink& link_;
    QTimer* timer_;
    /// As shares of the full length.
    std::vector<double> bars_{0, 0};
    bool hasClipped_ = false;
    bool isListening_ = false;
};

} // namespace cordage
