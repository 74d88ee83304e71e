#include "core/protocol/BoxInfo.h"
#include "gui/boxes/Faces.h"
#include "gui/boxes/TextBlock.h"

namespace cordage::canvas {

namespace {

class TextFace : public Face {
public:
    explicit TextFace(const FaceSetup& setup) : Face(setup), metrics_(setup.metrics), kind_(kindOf(setup)) {
        const Box& box = setup.box;
        const bool isKnown = box.type == box_type::object || kind_ == Kind::Message || kind_ == Kind::Comment;
        const int width = std::min(box.width, widest);
        QStringList lines = wrapText(toQString(box.text.empty() && !isKnown ? box.type : box.text),
                                     width > 0 ? width : Metrics::defaultColumns);
        qsizetype columns = width;
        if (columns <= 0) {
            columns = kind_ == Kind::Comment ? 1 : 3;
            for (const QString& line : lines)
                columns = std::max(columns, columnCount(line));
        }
        QSizeF size = metrics_.boxSize(columns, lines.size());
        if (kind_ == Kind::Message)
            size.rwidth() += metrics_.isPd ? 0 : flagWidth;
        if (setup.info != nullptr && !metrics_.isPd) {
            const std::size_t ports = std::max(setup.info->inlets.size(), setup.info->outlets.size());
            size.setWidth(std::max(size.width(), 11.0 * static_cast<double>(ports)));
        }
        setBounds({{}, size});
        text_ = TextBlock(std::move(lines), metrics_.font, metrics_.lineHeight);
    }

    /// In Pd the right edge lies just outside a box, and the flag of a message box juts out further.
    QRectF extent() const override {
        return bounds().adjusted(0, 0, !metrics_.isPd ? 0 : kind_ == Kind::Message ? flagWidth + 1 : 1, 0);
    }
    bool showsOnParent() const override { return kind_ == Kind::Comment; }

    void paint(Ink& ink, const Look& look) const override {
        const Theme& theme = ink.theme();
        QColor text = theme.text;
        const QColor& edge = look.isSelected ? theme.accent : theme.outline;
        const QColor& wash = look.isSelected && !look.isBlank ? theme.accentWash : theme.box;
        switch (kind_) {
        case Kind::Comment:
            if (look.isSelected)
                ink.body(extent(), Outline::Rounded, look.isBlank ? theme.box : wash, edge);
            text = look.isSelected ? theme.text : ink.legible(theme.comment, metrics_.inset() * 3);
            break;
        case Kind::Message:
            ink.body(extent(), Outline::Message,
                     isPressed()       ? theme.accent
                     : look.isSelected ? wash
                                       : theme.messageBox,
                     isPressed() ? theme.accent : edge);
            text = isPressed() ? theme.onAccent : text;
            break;
        case Kind::Broken:
            ink.body(extent(), Outline::Dashed, look.isSelected ? wash : mix(theme.box, theme.error, 0.07),
                     look.isSelected ? edge : theme.error);
            text = theme.error;
            break;
        case Kind::Container:
            ink.body(extent(), Outline::Rounded, wash, look.isSelected ? edge : theme.quietText);
            break;
        case Kind::Object: ink.body(extent(), Outline::Rounded, wash, edge); break;
        }
        if (!look.isBlank && (ink.zoom() > 0.25 || kind_ == Kind::Comment))
            text_.paint(ink, metrics_.inset(), text);
    }

    bool isPlayable(QPointF at) const override { return kind_ == Kind::Message && bounds().contains(at); }

    Play press(const Touch& /*touch*/) override {
        remote().send({Symbol("click")});
        auto pressed = std::make_shared<bool>(true);
        pressed_ = pressed;
        changed();
        return {.release = [pressed] { *pressed = false; }};
    }

    Edit resized(const Box& box, QSizeF size) const override {
        const double flag = kind_ == Kind::Message && !metrics_.isPd ? flagWidth : 0;
        return {{}, {edit::PlaceBox{box.id, box.at, std::min(metrics_.columnsIn(size.width() - flag), widest)}}};
    }

private:
    enum class Kind { Object, Container, Broken, Message, Comment };
    static constexpr double flagWidth = 4;
    static constexpr int widest = 1000;

    static Kind kindOf(const FaceSetup& setup) {
        if (setup.box.type == box_type::message)
            return Kind::Message;
        if (setup.box.type == box_type::comment)
            return Kind::Comment;
        if (setup.info == nullptr)
            return Kind::Object;
        if (!setup.info->fault.empty())
            return Kind::Broken;
        return setup.info->canvases > 0 ? Kind::Container : Kind::Object;
    }

    bool isPressed() const { return pressed_ && *pressed_; }

    Metrics metrics_;
    Kind kind_;
    TextBlock text_;
    std::shared_ptr<const bool> pressed_;
};

} // namespace

std::unique_ptr<Face> makeTextFace(const FaceSetup& setup) {
    return std::make_unique<TextFace>(setup);
}

} // namespace cordage::canvas
