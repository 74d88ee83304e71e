#pragma once

#include "core/patch/model/Widgets.h"
#include "gui/boxes/Faces.h"
#include "gui/boxes/TextBlock.h"

namespace cordage::canvas {

/// What the widgets share: a label, colours, a value, and ports that give way to send and receive names.
class WidgetFace : public Face {
public:
    explicit WidgetFace(const FaceSetup& setup);

    QRectF extent() const override { return bounds() | labelArea_; }
    QRectF labelArea() const override { return labelArea_; }
    bool hidesInlets() const override { return hidesInlets_; }
    bool hidesOutlets() const override { return hidesOutlets_; }

    void paint(Ink& ink, const Look& look) const final;
    void show(const Property& view) override;
    QString value() const override;
    bool isPlayable(QPointF at) const override { return bounds().contains(at); }

protected:
    struct Colours {
        QColor body;
        QColor edge;
        /// The moving part.
        QColor mark;
        QColor text;
    };

    virtual void paintBody(Ink& ink, const Colours& colours, const Look& look) const = 0;
    double number() const { return number_; }
    /// The Edit that sets these whole-number properties.
    static Edit sized(const Box& box, std::initializer_list<std::pair<std::string_view, double>> sizes);

private:
    void setLabel(const QString& text);
    Colours coloursIn(const Theme& theme, bool isSelected) const;

    bool isPd_;
    bool hidesInlets_;
    bool hidesOutlets_;
    double number_;
    QColor background_;
    QColor foreground_;
    QColor labelColour_;
    QFont labelFont_;
    QRectF labelArea_;
    QPointF labelAnchor_;
    TextBlock label_;
};

/// A colour that was chosen for Pd's white canvas, as it should look in this theme.
QColor importedColour(const QColor& colour, const Theme& theme);

/// Green, then amber, then red beyond full scale.
QColor levelColour(double decibels, const Theme& theme);

} // namespace cordage::canvas
