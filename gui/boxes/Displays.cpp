#include "gui/boxes/Traces.h"
#include "gui/boxes/WidgetFace.h"

#include <QPainter>

namespace cordage::canvas {

namespace {

/// An object box that shows a signal in place of its text.
class DisplayFace : public Face {
public:
    DisplayFace(const FaceSetup& setup, QSizeF size) : Face(setup) {
        const Property& stored = setup.box.properties["size"];
        setBounds({{}, limited({numberAt(stored, 0, size.width()), numberAt(stored, 1, size.height())})});
    }

    void show(const Property& view) override { view_ = view.fields(); }

    void paint(Ink& ink, const Look& look) const final {
        ink.body(bounds(), Outline::Rounded, ink.theme().box,
                 look.isSelected ? ink.theme().accent : ink.theme().outline);
        paintSignal(ink, view_, bounds().adjusted(3, 3, -3, -3));
    }

    Edit resized(const Box& box, QSizeF size) const override {
        size = limited(size);
        return {{},
                {edit::SetBoxProperty{box.id, "size",
                                      Property::List{std::round(size.width()), std::round(size.height())}}}};
    }

private:
    static QSizeF limited(QSizeF size) { return size.expandedTo({12, 12}).boundedTo({4000, 4000}); }
    virtual void paintSignal(Ink& ink, const Properties& view, const QRectF& area) const = 0;

    Properties view_;
};

class ScopeFace : public DisplayFace {
public:
    explicit ScopeFace(const FaceSetup& setup) : DisplayFace(setup, {200, 100}) {}

private:
    void paintSignal(Ink& ink, const Properties& view, const QRectF& area) const override {
        const Theme& theme = ink.theme();
        for (const double share : {0.25, 0.5, 0.75})
            ink.fill({area.left(), area.top() + share * area.height(), area.width(), 1},
                     withAlpha(theme.grid, share == 0.5 ? 1 : 0.4));
        const std::array colours{theme.signalCord, theme.accent, theme.good, theme.guide};
        std::size_t channel = 0;
        for (const Property& trace : view["traces"].list())
            if (const Property::Samples samples = trace.samples())
                ink.line(waveformTrace(*samples, area), colours[channel++ % colours.size()], 1.5, true);
    }
};

class SpectrumFace : public DisplayFace {
public:
    explicit SpectrumFace(const FaceSetup& setup) : DisplayFace(setup, {260, 110}) {}

private:
    static constexpr double lowest = 20;
    static constexpr double floor = -96;

    void paintSignal(Ink& ink, const Properties& view, const QRectF& area) const override {
        const Theme& theme = ink.theme();
        const double nyquist = std::max(2 * lowest, view["nyquist"].number(24000));
        const double octaves = std::log2(nyquist / lowest);
        double hertz = 100;
        for (const TextBlock& mark : marks_) {
            const double x = area.left() + area.width() * std::log2(hertz / lowest) / octaves;
            if (hertz < nyquist)
                ink.fill({x, area.top(), 1, area.height()}, withAlpha(theme.grid, 0.6));
            if (x + 22 < area.right() && area.height() > 30)
                mark.paint(ink, {x + 3, area.top()}, theme.quietText);
            hertz *= 10;
        }
        const Property::Samples bins = view["decibels"].samples();
        if (!bins || bins->size() < 2)
            return;

        const auto last = static_cast<double>(bins->size() - 1);
        const auto binAt = [&](double x) { return std::min(last, last * std::exp2(octaves * (x / area.width() - 1))); };
        QPolygonF curve;
        for (int x = 0; x <= area.width(); ++x) {
            // Between bins the curve is interpolated. Where a pixel covers several, the loudest shows.
            const double from = std::min(binAt(x), last - 1);
            const auto bin = bins->begin() + static_cast<std::ptrdiff_t>(from);
            double level = std::lerp(bin[0], bin[1], from - std::floor(from));
            for (auto next = bin + 1; next <= bins->begin() + static_cast<std::ptrdiff_t>(binAt(x + 1)); ++next)
                level = std::max<double>(level, *next);
            const double depth = level > floor ? std::max(0.0, level / floor) : 1;
            curve << QPointF(area.left() + x, area.top() + depth * area.height());
        }
        QPainter& painter = ink.painter();
        painter.setPen(Qt::NoPen);
        painter.setBrush(withAlpha(theme.signalCord, 0.2));
        painter.drawPolygon(QPolygonF(curve) << area.bottomRight() << area.bottomLeft());
        ink.line(curve, theme.signalCord, 1.2, true);
    }

    std::array<TextBlock, 3> marks_{
        {{{"100"}, patchFont(9), 11}, {{"1k"}, patchFont(9), 11}, {{"10k"}, patchFont(9), 11}}};
};

class MeterFace : public DisplayFace {
public:
    explicit MeterFace(const FaceSetup& setup) : DisplayFace(setup, {24, 120}) {}

private:
    void paintSignal(Ink& ink, const Properties& view, const QRectF& area) const override {
        constexpr double quietest = -60;
        constexpr double loudest = 3;
        const Theme& theme = ink.theme();
        const std::size_t channels = std::max<std::size_t>(1, view["peak"].list().size());
        const bool isUpright = area.height() >= area.width();
        const QSizeF size = isUpright ? area.size().transposed() : area.size();
        const double pitch = (size.height() + 1) / static_cast<double>(channels);
        for (std::size_t channel = 0; channel < channels; ++channel) {
            const auto bar = [&](double from, double to, const QColor& colour) {
                const auto along = [&](double decibels) {
                    return size.width() * std::clamp((decibels - quietest) / (loudest - quietest), 0.0, 1.0);
                };
                const double side = static_cast<double>(channel) * pitch;
                const double length = along(to) - along(from);
                ink.fill(isUpright ? QRectF(area.left() + side, area.bottom() - along(to), pitch - 1, length)
                                   : QRectF(area.left() + along(from), area.top() + side, length, pitch - 1),
                         colour);
            };
            const double level = toDecibels(numberAt(view["rms"], channel));
            const double peak = toDecibels(numberAt(view["peak"], channel));
            bar(quietest, loudest, withAlpha(theme.grid, 0.35));
            for (const auto& [from, to] : {std::pair(quietest, -12.0), {-12, 0}, {0, loudest}})
                bar(from, std::min(to, level), levelColour(to, theme));
            bar(std::min(peak, loudest) - 1, peak, levelColour(peak, theme));
        }
    }
};

} // namespace

std::unique_ptr<Face> makeScopeFace(const FaceSetup& setup) {
    return std::make_unique<ScopeFace>(setup);
}

std::unique_ptr<Face> makeSpectrumFace(const FaceSetup& setup) {
    return std::make_unique<SpectrumFace>(setup);
}

std::unique_ptr<Face> makeMeterFace(const FaceSetup& setup) {
    return std::make_unique<MeterFace>(setup);
}

} // namespace cordage::canvas
