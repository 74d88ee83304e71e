#include "gui/boxes/WidgetFace.h"

#include <QPainter>
#include <QTimer>

namespace cordage::canvas {

namespace {

QRectF shrunk(const QRectF& area, double share) {
    const double margin = std::round(area.height() * share);
    return area.adjusted(margin, margin, -margin, -margin);
}

/// A square that is worked by a click.
class SquareFace : public WidgetFace {
public:
    explicit SquareFace(const FaceSetup& setup) : WidgetFace(setup) {
        const double side = widgetNumber(setup.box, "size");
        setBounds({0, 0, side, side});
    }

    Play press(const Touch& /*touch*/) override {
        remote().send({Symbol("click")});
        return {};
    }
    Edit resized(const Box& box, QSizeF size) const override { return sized(box, {{"size", size.width()}}); }
};

class BangFace : public SquareFace {
public:
    explicit BangFace(const FaceSetup& setup) : SquareFace(setup), hold_(widgetInteger(setup.box, "hold")) {
        flash_.setSingleShot(true);
        flash_.callOnTimeout([this] { changed(); });
    }

    void show(const Property& view) override {
        WidgetFace::show(view);
        const double flashes = view.fields()["flashes"].number();
        if (std::exchange(flashes_, flashes).value_or(flashes) != flashes)
            flash_.start(hold_);
    }
    QString value() const override { return {}; }

private:
    void paintBody(Ink& ink, const Colours& colours, const Look& /*look*/) const override {
        ink.body(bounds(), Outline::Rounded, colours.body, colours.edge);
        const bool isLit = flash_.isActive();
        ink.body(shrunk(bounds(), 0.15), Outline::Pill, isLit ? colours.mark : colours.body,
                 isLit ? colours.mark : mix(colours.body, colours.text, 0.5));
    }

    int hold_;
    std::optional<double> flashes_;
    QTimer flash_;
};

class ToggleFace : public SquareFace {
public:
    using SquareFace::SquareFace;

private:
    void paintBody(Ink& ink, const Colours& colours, const Look& /*look*/) const override {
        ink.body(bounds(), Outline::Rounded, colours.body, colours.edge);
        if (!ink.isDetailed())
            return;
        const QRectF cross = shrunk(bounds(), 0.27);
        const QColor colour = number() != 0 ? colours.mark : mix(colours.body, colours.text, 0.08);
        const double width = std::max(1.5, bounds().width() / 10);
        ink.line(QList{cross.topLeft(), cross.bottomRight()}, colour, width);
        ink.line(QList{cross.bottomLeft(), cross.topRight()}, colour, width);
    }
};

class RadioFace : public WidgetFace {
public:
    explicit RadioFace(const FaceSetup& setup)
        : WidgetFace(setup), side_(widgetNumber(setup.box, "size")), count_(widgetInteger(setup.box, "count")),
          isVertical_(widgetFlag(setup.box, "vertical")) {
        setBounds(cell(0) | cell(count_ - 1));
    }

    Play press(const Touch& touch) override {
        remote().send({std::clamp(toInt((isVertical_ ? touch.at.y() : touch.at.x()) / side_), 0, count_ - 1)});
        return {};
    }
    Edit resized(const Box& box, QSizeF size) const override {
        return sized(box, {{"size", isVertical_ ? size.width() : size.width() / count_}});
    }

private:
    QRectF cell(int index) const {
        return {isVertical_ ? 0 : index * side_, isVertical_ ? index * side_ : 0, side_, side_};
    }

    void paintBody(Ink& ink, const Colours& colours, const Look& /*look*/) const override {
        ink.body(bounds(), Outline::Rounded, colours.body, colours.edge);
        for (int index = 1; index < count_; ++index)
            ink.fill(isVertical_ ? QRectF(1, index * side_, side_ - 2, 1) : QRectF(index * side_, 1, 1, side_ - 2),
                     mix(colours.body, colours.text, 0.16));
        ink.body(shrunk(cell(std::clamp(toInt(number()), 0, count_ - 1)), 0.22), Outline::Rounded, colours.mark,
                 Qt::transparent);
    }

    double side_;
    int count_;
    bool isVertical_;
};

class PanelFace : public WidgetFace {
public:
    explicit PanelFace(const FaceSetup& setup)
        : WidgetFace(setup), handle_(widgetNumber(setup.box, "handle")),
          isPlain_(widgetText(setup.box, "background").empty()) {
        setBounds({0, 0, widgetNumber(setup.box, "panelWidth"), widgetNumber(setup.box, "panelHeight")});
        const double rim = setup.metrics.isPd ? 1 : 0;
        filled_ = bounds().adjusted(0, 0, rim, rim);
    }

    QRectF extent() const override { return WidgetFace::extent() | grip(); }
    QRectF grip() const override { return {0, 0, handle_, handle_}; }
    bool isPlayable(QPointF /*at*/) const override { return false; }
    QString value() const override { return {}; }
    Edit resized(const Box& box, QSizeF size) const override {
        return sized(box, {{"panelWidth", size.width()}, {"panelHeight", size.height()}});
    }

private:
    void paintBody(Ink& ink, const Colours& colours, const Look& look) const override {
        const QColor colour = isPlain_ ? ink.theme().messageBox : colours.body;
        ink.fill(filled_, colour);
        ink.addPaper(bounds(), colour);
        if (look.isSelected) {
            ink.body(bounds(), Outline::Rounded, Qt::transparent, colours.edge);
            ink.body(grip(), Outline::Dashed, Qt::transparent, colours.edge);
        } else if (look.isEditable && bounds().contains(grip())) {
            ink.body(grip(), Outline::Dashed, Qt::transparent, mix(colour, colours.text, 0.2));
        }
    }

    double handle_;
    bool isPlain_;
    /// Pd colours one pixel more, across and down, than the size says.
    QRectF filled_;
};

} // namespace

std::unique_ptr<Face> makeBangFace(const FaceSetup& setup) {
    return std::make_unique<BangFace>(setup);
}

std::unique_ptr<Face> makeToggleFace(const FaceSetup& setup) {
    return std::make_unique<ToggleFace>(setup);
}

std::unique_ptr<Face> makeRadioFace(const FaceSetup& setup) {
    return std::make_unique<RadioFace>(setup);
}

std::unique_ptr<Face> makePanelFace(const FaceSetup& setup) {
    return std::make_unique<PanelFace>(setup);
}

} // namespace cordage::canvas
