#include "gui/boxes/WidgetFace.h"

#include <set>

namespace cordage::canvas {

namespace {

struct PianoKey {
    int pitch;
    bool isBlack;
    QRectF area;
};

/// White keys first, in the order of painting.
std::vector<PianoKey> layKeys(const Box& box) {
    const double width = widgetNumber(box, "keyWidth");
    const double height = widgetNumber(box, "height");
    const int lowest = widgetInteger(box, "lowest");
    std::vector<PianoKey> keys;
    double x = 0;
    for (int pitch = lowest; pitch < std::min(128, lowest + 12 * widgetInteger(box, "octaves")); ++pitch) {
        const int degree = pitch % 12;
        if ((degree % 2 == 1) == (degree < 5)) {
            keys.push_back({pitch, true, {std::max(0.0, std::round(x - width * 0.3)), 0, width * 0.62, height * 0.6}});
        } else {
            keys.push_back({pitch, false, {x, 0, width, height}});
            x += width;
        }
    }
    std::ranges::stable_sort(keys, {}, &PianoKey::isBlack);
    return keys;
}

/// The pitch and the velocity at a point. A key is louder toward its front.
std::optional<std::pair<int, int>> noteAt(const std::vector<PianoKey>& keys, QPointF at) {
    for (auto key = keys.rbegin(); key != keys.rend(); ++key)
        if (key->area.contains(at))
            return std::pair(key->pitch, 27 + toInt(100 * at.y() / key->area.height()));
    return std::nullopt;
}

class KeyboardFace : public WidgetFace {
public:
    explicit KeyboardFace(const FaceSetup& setup)
        : WidgetFace(setup), keys_(layKeys(setup.box)), latches_(widgetFlag(setup.box, "latch")) {
        for (const PianoKey& key : keys_)
            setBounds(bounds() | key.area);
    }

    void show(const Property& view) override {
        WidgetFace::show(view);
        down_.clear();
        for (const Property& pitch : view.fields()["keys"].list())
            down_.insert(toInt(pitch.number()));
    }

    QString value() const override {
        QStringList pitches;
        for (const int pitch : down_)
            pitches << QString::number(pitch);
        return pitches.join(u' ');
    }

    Play press(const Touch& touch) override {
        const auto note = noteAt(keys_, touch.at);
        if (!note)
            return {};
        remote().send({note->first, latches_ && down_.contains(note->first) ? 0 : note->second});
        if (latches_)
            return {};
        auto held = std::make_shared<int>(note->first);
        const auto release = [remote = remote(), held] { remote.send({*held, 0}); };
        const auto glide = [remote = remote(), keys = keys_, held, release, start = touch.at](QPointF moved, bool) {
            if (const auto next = noteAt(keys, start + moved); next && next->first != *held) {
                release();
                *held = next->first;
                remote.send({next->first, next->second});
            }
        };
        return {.drag = glide, .release = release};
    }

    Edit resized(const Box& box, QSizeF size) const override {
        return sized(box, {{"keyWidth", widgetNumber(box, "keyWidth") * size.width() / bounds().width()},
                           {"height", size.height()}});
    }

private:
    void paintBody(Ink& ink, const Colours& colours, const Look& /*look*/) const override {
        const QColor ivory = ink.theme().isDark ? QRgb{0xd5d8de} : QRgb{0xffffff};
        const QColor ebony = QRgb{0x282b33};
        ink.body(bounds(), Outline::Rounded, ivory, colours.edge);
        for (const PianoKey& key : keys_) {
            const bool isDown = down_.contains(key.pitch);
            if (key.isBlack) {
                ink.fill(key.area.adjusted(0, 1, 0, 0), isDown ? colours.mark : ebony);
                continue;
            }
            if (isDown)
                ink.fill(key.area.adjusted(1, 1, key.area.right() < bounds().right() ? 0 : -1, -1), colours.mark);
            if (key.area.left() > 0)
                ink.fill({key.area.left(), 1, 1, key.area.height() - 2}, mix(ivory, ebony, 0.3));
            if (key.pitch == 60)
                ink.body({key.area.center().x() - 1.5, key.area.bottom() - 9, 4, 4}, Outline::Pill,
                         mix(ivory, ebony, 0.4), Qt::transparent);
        }
    }

    std::vector<PianoKey> keys_;
    bool latches_;
    std::set<int> down_;
};

} // namespace

std::unique_ptr<Face> makeKeyboardFace(const FaceSetup& setup) {
    return std::make_unique<KeyboardFace>(setup);
}

} // namespace cordage::canvas
