#include "core/message/Text.h"
#include "gui/boxes/Faces.h"
#include "gui/boxes/TextBlock.h"
#include "gui/canvas/geometry/Scene.h"
#include "gui/canvas/painting/ScenePainter.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Workspace.h"

namespace cordage::canvas {

namespace {

class GraphFace : public Face {
public:
    explicit GraphFace(const FaceSetup& setup)
        : Face(setup), metrics_(setup.metrics),
          scene_(std::make_unique<Scene>(
              setup.remote.model->workspace().canvas(setup.remote.model->addressOf(setup.box.id)),
              Scene::Role::OnParent, setup.changed)) {
        const Properties& inner = innerProperties(setup.box, setup.info);
        plot_ = plotOf(inner, graphArea(inner));
        setBounds({{}, plot_.area.size()});
        if (!inner["hideName"].flag() && setup.box.text != "graph") {
            const QStringList lines = wrapText(toQString(setup.box.text), metrics_.columnsIn(bounds().width()));
            name_ = TextBlock(lines.first(1), metrics_.font, metrics_.lineHeight);
        }
        for (const bool across : {true, false}) {
            addTicks(parseAtoms(inner[across ? "xticks" : "yticks"].text()), across);
            addLabels(parseAtoms(inner[across ? "xlabel" : "ylabel"].text()), across);
        }
    }

    QRectF extent() const override { return bounds() | labelArea_ | scene_->extent().translated(-corner()); }

    void paint(Ink& ink, const Look& look) const override {
        const Theme& theme = ink.theme();
        ink.body(bounds(), Outline::Rounded, theme.box, look.isSelected ? theme.accent : theme.outline);
        ink.addPaper(bounds(), theme.box);
        for (const QRectF& tick : ticks_)
            ink.fill(tick, theme.outline);
        for (const auto& [at, label] : labels_)
            label.paint(ink, at, theme.quietText);
        name_.paint(ink, metrics_.inset(), theme.quietText);

        const QPointF origin = ink.origin();
        ink.setOrigin(origin - corner());
        paintScene(ink, *scene_, scene_->extent(), {});
        ink.setOrigin(origin);
        if (look.isSelected)
            ink.body(bounds(), Outline::Rounded, withAlpha(theme.accent, 0.08), theme.accent);
    }

    bool isPlayable(QPointF at) const override { return scene_->playableAt(at + corner()) != nullptr; }

    std::optional<Address> widgetAt(QPointF at) const override { return scene_->widgetAt(at + corner()); }

    Play press(const Touch& touch) override {
        Touch inner = touch;
        inner.at += corner();
        Play play = scene_->press(inner);
        if (play.entry)
            play.entry->field.translate(-corner());
        return play;
    }

    Edit resized(const Box& box, QSizeF size) const override {
        if (!box.patch)
            return {};
        size = size.expandedTo({16, 16});
        return {
            {box.id},
            {edit::SetPatchProperty{"graphSize", Property::List{std::round(size.width()), std::round(size.height())}}}};
    }

private:
    QPointF corner() const { return plot_.area.topLeft(); }

    /// The arguments are a value, the step between ticks, and how many ticks make a long one.
    void addTicks(const Atoms& arguments, bool across) {
        const auto along = [across](QPointF point) { return across ? point.x() : point.y(); };
        const double start = atomAt(arguments, 0).number();
        const double first = along(plot_.toPixels({start, start}) - corner());
        const double step = std::abs(atomAt(arguments, 1).number() * along(plot_.pixelsPerUnit));
        const int major = toInt(atomAt(arguments, 2).number());
        if (!(step >= 2 && step < 1e6) || major <= 0)
            return;
        const QSizeF size = bounds().size();
        for (int tick = toInt(std::ceil((2 - first) / step)); first + tick * step < along(bounds().bottomRight()) - 2;
             ++tick) {
            const double at = first + tick * step;
            const double length = tick % major == 0 ? 5 : 3;
            ticks_.push_back(across ? QRectF(at, 0, 1, length) : QRectF(0, at, length, 1));
            ticks_.push_back(across ? QRectF(at, size.height() - length, 1, length)
                                    : QRectF(size.width() - length, at, length, 1));
        }
    }

    /// The arguments are the place on the other axis, and then the values to mark.
    void addLabels(const Atoms& arguments, bool across) {
        for (const Atom& mark : after(arguments, 1)) {
            const QString text = toQString(plainText(mark));
            const QPointF value(mark.number(), arguments.front().number());
            const QPointF at = plot_.toPixels(across ? value : value.transposed()) - corner();
            QRectF area(0, 0, static_cast<double>(text.size()) * metrics_.cellWidth, metrics_.cellHeight);
            area.moveCenter(at);
            if (across)
                area.moveTop(at.y() > bounds().center().y() ? at.y() : at.y() - area.height());
            else
                area.moveLeft(at.x() > bounds().center().x() ? at.x() : at.x() - area.width());
            labels_.emplace_back(area.topLeft(), TextBlock({text}, metrics_.font, metrics_.cellHeight));
            labelArea_ |= area;
        }
    }

    Metrics metrics_;
    std::unique_ptr<Scene> scene_;
    Plot plot_;
    TextBlock name_;
    std::vector<QRectF> ticks_;
    std::vector<std::pair<QPointF, TextBlock>> labels_;
    QRectF labelArea_;
};

} // namespace

std::unique_ptr<Face> makeGraphFace(const FaceSetup& setup) {
    return std::make_unique<GraphFace>(setup);
}

} // namespace cordage::canvas
