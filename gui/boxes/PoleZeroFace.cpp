#include "core/protocol/views/PoleZeroView.h"
#include "gui/boxes/Faces.h"
#include "gui/boxes/ResponseChart.h"
#include "gui/model/CanvasModel.h"

#include <QPainter>

#include <numbers>

namespace cordage::canvas {

namespace {

using dsp::PoleZero;
using dsp::Root;

/// Where the z-plane falls in a box.
struct ZPlane {
    QRectF area;

    /// There is room around the circle for zeros.
    double radius() const { return area.height() / 2.5; }
    QPointF toPixels(Root z) const { return area.center() + QPointF(z.real(), -z.imag()) * radius(); }
    Root toRoot(QPointF pixel) const {
        const QPointF offset = (pixel - area.center()) / radius();
        return {offset.x(), -offset.y()};
    }
    /// A root that is off the plane shows at its edge, where it can still be taken hold of.
    QPointF markFor(Root z) const {
        constexpr double edge = 1.2;
        return toPixels(z / std::max({1.0, std::abs(z.real()) / edge, std::abs(z.imag()) / edge}));
    }
};

/// The changes that one press makes to the box. They are undone together.
struct RootEdit {
    Remote remote;
    std::string text;
    PoleZero design;
    bool isPole = true;
    std::size_t index = 0;
    Merge merge = Merge::No;

    std::vector<Root>& roots() { return isPole ? design.poles : design.zeros; }

    /// `reach` is the distance from which the real axis, and for a zero the circle, pull it in.
    void place(Root z, double reach) {
        if (std::abs(z.imag()) < reach)
            z = z.real();
        z = {std::round(z.real() * 1e5) / 1e5, std::round(z.imag() * 1e5) / 1e5};
        if (!isPole && std::abs(std::abs(z) - 1) < reach)
            z /= std::abs(z);
        // Any nearer the circle, a pole would ring for seconds.
        roots()[index] = rootWithin(z, isPole ? 0.999 : PoleZero::maxZeroRadius);
        store();
    }

    void store() {
        remote.model->edit({edit::SetBoxProperty{remote.box, "poles", rootsToProperty(design.poles)},
                            edit::SetBoxProperty{remote.box, "zeros", rootsToProperty(design.zeros)},
                            edit::SetBoxProperty{remote.box, "draggedFrom", text}},
                           "Change Poles and Zeros", std::exchange(merge, Merge::WithPrevious));
    }
};

class PoleZeroFace : public Face {
public:
    explicit PoleZeroFace(const FaceSetup& setup) : Face(setup), text_(setup.box.text) {
        const Property& stored = setup.box.properties["size"];
        setBounds({{}, fitted({numberAt(stored, 0, 420), numberAt(stored, 1, 180)})});
        plane_.area = {3, 3, bounds().height() - 6, bounds().height() - 6};
    }

    void show(const Property& view) override {
        shown_ = PoleZeroView::from(view);
        locus_.reset();
        chart_ = {shown_.sampleRate, ResponseChart::frequenciesFor(shown_.sampleRate)};
        // Sharp peaks and notches would fall between the evenly spaced frequencies.
        for (const auto* roots : {&shown_.design.poles, &shown_.design.zeros})
            for (const Root root : *roots)
                if (const double frequency = std::abs(std::arg(root)) / (2 * std::numbers::pi);
                    frequency > chart_.frequencies.front())
                    chart_.frequencies.push_back(frequency);
        std::ranges::sort(chart_.frequencies);
        for (const double frequency : chart_.frequencies)
            chart_.gains.push_back(shown_.design.magnitude(frequency));
    }

    QString value() const override {
        return QString("%1 poles, %2 zeros").arg(shown_.design.poles.size()).arg(shown_.design.zeros.size());
    }

    void paint(Ink& ink, const Look& look) const override {
        const Theme& theme = ink.theme();
        ink.body(bounds(), Outline::Rounded, theme.box, look.isSelected ? theme.accent : theme.outline);
        QPainter& painter = ink.painter();
        chart_.paint(painter, bounds().adjusted(plane_.area.right() + 6, 4, -4, -4), theme);
        painter.save();
        painter.setClipRect(plane_.area, Qt::IntersectClip);
        paintPlane(painter, theme);
        paintRoots(painter, theme);
        painter.restore();
    }

    bool isPlayable(QPointF at) const override { return plane_.area.contains(at); }

    /// A press drags a root, or makes a pole. With Alt it removes a root, or makes a zero.
    Play press(const Touch& touch) override {
        const auto change = std::make_shared<RootEdit>(RootEdit{remote(), text_, shown_.design});
        const double reach = 3 / plane_.radius();
        const ZPlane plane = plane_;
        Root start = plane.toRoot(touch.at);
        if (!findRoot(touch.at, *change)) {
            change->isPole = !touch.isAlternative;
            change->index = change->roots().size();
            if (change->index == PoleZero::maxRoots)
                return {};
            change->roots().emplace_back();
            change->place(start, reach);
        } else if (touch.isAlternative) {
            change->roots().erase(change->roots().begin() + static_cast<std::ptrdiff_t>(change->index));
            change->store();
            return {};
        } else {
            start = plane.toRoot(plane.markFor(change->roots()[change->index]));
        }
        return {.drag = [=, last = QPointF(), z = start](QPointF moved, bool isFine) mutable {
            const QPointF step = (moved - std::exchange(last, moved)) / (plane.radius() * (isFine ? 10 : 1));
            z += Root(step.x(), -step.y());
            change->place(z, isFine ? reach / 10 : reach);
        }};
    }

    Edit resized(const Box& box, QSizeF size) const override {
        size = fitted(size);
        return {{},
                {edit::SetBoxProperty{box.id, "size",
                                      Property::List{std::round(size.width()), std::round(size.height())}}}};
    }

private:
    static QSizeF fitted(QSizeF size) {
        const double height = std::clamp(size.height(), 80.0, 2000.0);
        return {std::clamp(size.width(), height + 100, 4000.0), height};
    }

    /// Points the edit at the nearest root within reach, and makes it the one of its pair that was pressed.
    bool findRoot(QPointF at, RootEdit& change) const {
        constexpr double reach = 8;
        double nearest = reach;
        for (const bool isPole : {true, false}) {
            std::vector<Root>& roots = isPole ? change.design.poles : change.design.zeros;
            for (std::size_t index = 0; index < roots.size(); ++index) {
                const Root z(roots[index].real(), std::copysign(roots[index].imag(), plane_.toRoot(at).imag()));
                if (const double distance = QLineF(at, plane_.markFor(z)).length(); distance < nearest) {
                    nearest = distance;
                    roots[index] = z;
                    change.isPole = isPole;
                    change.index = index;
                }
            }
        }
        return nearest < reach;
    }

    void paintPlane(QPainter& painter, const Theme& theme) const {
        const QRectF& area = plane_.area;
        painter.setBrush(Qt::NoBrush);
        painter.setPen(QPen(theme.grid, 1));
        painter.drawLine(QLineF(area.left(), area.center().y(), area.right(), area.center().y()));
        painter.drawLine(QLineF(area.center().x(), area.top(), area.center().x(), area.bottom()));
        painter.setPen(QPen(theme.quietText, 1));
        painter.drawEllipse(area.center(), plane_.radius(), plane_.radius());
        if (shown_.locus == 0)
            return;
        if (!locus_)
            locus_ = shown_.design.locus(shown_.locus);
        painter.setPen(QPen(theme.good, 1.5));
        painter.setBrush(theme.good);
        for (const std::vector<Root>& path : *locus_) {
            QPolygonF points;
            for (const Root z : path)
                points << plane_.toPixels(rootWithin(z, PoleZero::maxZeroRadius));
            painter.drawPolyline(points);
            painter.drawEllipse(points.back(), 1.2, 1.2);
        }
    }

    void paintRoots(QPainter& painter, const Theme& theme) const {
        constexpr double size = 3.5;
        const auto marksOf = [this](const std::vector<Root>& roots) {
            std::vector<QPointF> marks;
            for (const Root z : roots) {
                marks.push_back(plane_.markFor(z));
                if (z.imag() != 0)
                    marks.push_back(plane_.markFor(std::conj(z)));
            }
            return marks;
        };
        painter.setBrush(Qt::NoBrush);
        painter.setPen(QPen(theme.accent, 1.6));
        for (const QPointF at : marksOf(shown_.design.zeros))
            painter.drawEllipse(at, size + 0.5, size + 0.5);
        painter.setPen(QPen(theme.signalCord, 1.8, Qt::SolidLine, Qt::RoundCap));
        for (const QPointF at : marksOf(shown_.design.poles))
            for (const QPointF arm : {QPointF(size, size), QPointF(size, -size)})
                painter.drawLine(at - arm, at + arm);
    }

    std::string text_;
    ZPlane plane_;
    PoleZeroView shown_;
    ResponseChart chart_;
    mutable std::optional<std::vector<std::vector<Root>>> locus_;
};

} // namespace

std::unique_ptr<Face> makePoleZeroFace(const FaceSetup& setup) {
    return std::make_unique<PoleZeroFace>(setup);
}

} // namespace cordage::canvas
