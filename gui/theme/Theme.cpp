#include "gui/theme/Theme.h"

#include <QFont>
#include <QPalette>

#include <algorithm>
#include <cmath>

namespace cordage {

namespace {

double luminance(const QColor& colour) {
    const auto linear = [](double part) {
        return part <= 0.04045 ? part / 12.92 : std::pow((part + 0.055) / 1.055, 2.4);
    };
    return 0.2126 * linear(colour.redF()) + 0.7152 * linear(colour.greenF()) + 0.0722 * linear(colour.blueF());
}

} // namespace

const Theme& Theme::light() {
    static const Theme theme{
        .isDark = false,
        .window = QRgb{0xf1f2f4},
        .surface = QRgb{0xffffff},
        .hover = QRgb{0xe4e6ea},
        .divider = QRgb{0xdcdee3},
        .text = QRgb{0x1d2129},
        .quietText = QRgb{0x656c79},
        .accent = QRgb{0x2468e5},
        .accentWash = QRgb{0xdfeafd},
        .onAccent = QRgb{0xffffff},
        .good = QRgb{0x1d9a5b},
        .warning = QRgb{0xa86400},
        .error = QRgb{0xd12f35},
        .canvas = QRgb{0xf9f9fa},
        .grid = QRgb{0xcfd2d9},
        .box = QRgb{0xffffff},
        .messageBox = QRgb{0xebeef3},
        .outline = QRgb{0xa7aebb},
        .comment = QRgb{0x3b414c},
        .controlCord = QRgb{0x7c8594},
        .signalCord = QRgb{0xe28a1b},
        .guide = QRgb{0xe5459b},
    };
    return theme;
}

const Theme& Theme::dark() {
    static const Theme theme{
        .isDark = true,
        .window = QRgb{0x212329},
        .surface = QRgb{0x292c33},
        .hover = QRgb{0x343841},
        .divider = QRgb{0x33363e},
        .text = QRgb{0xe6e8ec},
        .quietText = QRgb{0x99a0ad},
        .accent = QRgb{0x62a0ff},
        .accentWash = QRgb{0x243a5c},
        .onAccent = QRgb{0x0d1522},
        .good = QRgb{0x48c78a},
        .warning = QRgb{0xf0b752},
        .error = QRgb{0xff7075},
        .canvas = QRgb{0x18191d},
        .grid = QRgb{0x383b44},
        .box = QRgb{0x26282f},
        .messageBox = QRgb{0x333741},
        .outline = QRgb{0x515764},
        .comment = QRgb{0xbcc2cc},
        .controlCord = QRgb{0x818a99},
        .signalCord = QRgb{0xeda646},
        .guide = QRgb{0xff6fb9},
    };
    return theme;
}

QPalette Theme::palette() const {
    QPalette result(text, window, surface, divider, outline, text, surface, surface, window);
    result.setColor(QPalette::AlternateBase, window);
    result.setColor(QPalette::Highlight, accent);
    result.setColor(QPalette::HighlightedText, onAccent);
    result.setColor(QPalette::Link, accent);
    result.setColor(QPalette::PlaceholderText, quietText);
    result.setColor(QPalette::ToolTipBase, surface);
    result.setColor(QPalette::ToolTipText, text);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText})
        result.setColor(QPalette::Disabled, role, mix(quietText, window, 0.35));
    return result;
}

QFont patchFont(int pixelSize) {
    QFont font;
    font.setFamilies({"DejaVu Sans Mono", "Menlo", "Consolas"});
    font.setStyleHint(QFont::Monospace);
    font.setPixelSize(pixelSize);
    return font;
}

QColor mix(const QColor& from, const QColor& to, double amount) {
    const auto part = [amount](float a, float b) { return a + (b - a) * static_cast<float>(amount); };
    return QColor::fromRgbF(part(from.redF(), to.redF()), part(from.greenF(), to.greenF()),
                            part(from.blueF(), to.blueF()), part(from.alphaF(), to.alphaF()));
}

QColor withAlpha(QColor colour, double alpha) {
    colour.setAlphaF(static_cast<float>(alpha));
    return colour;
}

double contrast(const QColor& a, const QColor& b) {
    const double first = luminance(a) + 0.05;
    const double second = luminance(b) + 0.05;
    return std::max(first, second) / std::min(first, second);
}

QColor readable(const QColor& ink, const QColor& paper, double ratio) {
    if (contrast(ink, paper) >= ratio)
        return ink;
    const QColor extreme = contrast(Qt::white, paper) > contrast(Qt::black, paper) ? Qt::white : Qt::black;
    constexpr int steps = 16;
    for (int step = 1; step < steps; ++step) {
        const QColor candidate = mix(ink, extreme, static_cast<double>(step) / steps);
        if (contrast(candidate, paper) >= ratio)
            return candidate;
    }
    return extreme;
}

} // namespace cordage
