#include "gui/export/PictureFile.h"

#include "core/patch/PatchFile.h"
#include "gui/canvas/Picture.h"
#include "gui/theme/Theme.h"

#include <QFileInfo>
#include <QImageWriter>
#include <QPainter>
#include <QSaveFile>
#include <QSvgGenerator>
#include <cmath>

namespace cordage {
namespace {

constexpr double mostPixels = 64e6;
constexpr double longestSide = 30000;

void writeSvg(const Picture& picture, const Theme& theme, QIODevice& out) {
    QSvgGenerator svg;
    svg.setOutputDevice(&out);
    svg.setTitle("A Cordage patch");
    svg.setDescription({});
    svg.setResolution(96);
    svg.setSize(picture.size().toSize());
    svg.setViewBox(QRectF({}, picture.size()));
    QPainter painter(&svg);
    picture.paint(painter, theme);
}

QImage rasterised(const Picture& picture, const Theme& theme, double scale) {
    const QSizeF size = picture.size();
    scale = std::min({scale, std::sqrt(mostPixels / (size.width() * size.height())),
                      longestSide / std::max(size.width(), size.height())});
    QImage image((size * scale).toSize().expandedTo({1, 1}), QImage::Format_RGB32);
    image.fill(theme.canvas);
    QPainter painter(&image);
    painter.scale(scale, scale);
    picture.paint(painter, theme);
    return image;
}

} // namespace

void savePicture(const Picture& picture, const QString& file, const Theme& theme, double scale) {
    const auto fail = [&](const QString& cause) { throw FileError((file + ": " + cause).toStdString()); };
    const QByteArray format = QFileInfo(file).suffix().toLower().toLatin1();
    if (format != "svg" && format != "png")
        fail("the name of a picture must end in .png or .svg");
    QSaveFile out(file);
    if (!out.open(QIODevice::WriteOnly))
        fail(out.errorString());
    if (format == "svg")
        writeSvg(picture, theme, out);
    else if (QImageWriter writer(&out, format); !writer.write(rasterised(picture, theme, scale)))
        fail(writer.errorString());
    if (!out.commit())
        fail(out.errorString());
}

} // namespace cordage
