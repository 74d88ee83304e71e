#include "gui/style/Icons.h"

#include <QApplication>
#include <QFile>
#include <QIconEngine>
#include <QPainter>
#include <QSvgRenderer>

namespace cordage {
namespace {

class TintedIcon : public QIconEngine {
public:
    explicit TintedIcon(QByteArray drawing) : drawing_(std::move(drawing)) {}

    QIconEngine* clone() const override { return new TintedIcon(drawing_); }

    void paint(QPainter* painter, const QRect& area, QIcon::Mode mode, QIcon::State state) override {
        const QPalette palette = QApplication::palette();
        const QColor colour = mode == QIcon::Disabled ? palette.color(QPalette::Disabled, QPalette::Text)
                              : state == QIcon::On    ? palette.color(QPalette::Highlight)
                              : mode == QIcon::Active ? palette.color(QPalette::Text)
                                                      : palette.color(QPalette::PlaceholderText);
        QSvgRenderer(QByteArray(drawing_).replace("currentColor", colour.name().toLatin1())).render(painter, area);
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        QPixmap pixmap(size);
        pixmap.fill(Qt::transparent);
        QPainter painter(&pixmap);
        paint(&painter, pixmap.rect(), mode, state);
        return pixmap;
    }

private:
    QByteArray drawing_;
};

} // namespace

QIcon icon(const QString& name) {
    QFile file(":/icons/" + name + ".svg");
    return file.open(QIODevice::ReadOnly) ? QIcon(new TintedIcon(file.readAll())) : QIcon();
}

} // namespace cordage
