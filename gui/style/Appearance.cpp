#include "gui/style/Appearance.h"

#include "gui/theme/Theme.h"

#include <QApplication>
#include <QFile>
#include <QPalette>
#include <QRegularExpression>
#include <QSettings>
#include <QToolTip>
#include <QtDBus/QDBusConnection>
#include <QtDBus/QDBusMessage>
#include <QtDBus/QDBusPendingReply>
#include <map>

namespace cordage {
namespace {

// The desktop portal is where GNOME and KDE both publish the preference. Qt reads it itself only from 6.5 on.
constexpr auto portalService = "org.freedesktop.portal.Desktop";
constexpr auto portalPath = "/org/freedesktop/portal/desktop";
constexpr auto portalSettings = "org.freedesktop.portal.Settings";
constexpr auto appearanceGroup = "org.freedesktop.appearance";
constexpr auto schemeKey = "color-scheme";
constexpr uint prefersDark = 1;

constexpr auto themeKey = "window/theme";

QStringList choiceNames() {
    return {"system", "light", "dark"};
}

bool paletteIsDark() {
    const QPalette palette = QApplication::palette();
    return palette.color(QPalette::Window).lightness() < palette.color(QPalette::WindowText).lightness();
}

QString styleSheetFor(const Theme& theme) {
    const std::map<QString, QColor> colours{{"window", theme.window},
                                            {"surface", theme.surface},
                                            {"hover", theme.hover},
                                            {"divider", theme.divider},
                                            {"text", theme.text},
                                            {"quietText", theme.quietText},
                                            {"faintText", mix(theme.quietText, theme.window, 0.35)},
                                            {"accent", theme.accent},
                                            {"accentWash", theme.accentWash},
                                            {"onAccent", theme.onAccent},
                                            {"warning", theme.warning},
                                            {"error", theme.error},
                                            {"canvas", theme.canvas},
                                            {"outline", theme.outline},
                                            {"edge", mix(theme.divider, theme.outline, 0.4)}};
    QFile file(":/themes/editor.qss");
    QString sheet = file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
    for (const auto& [name, colour] : colours)
        sheet.replace(QRegularExpression("@" + name + "\\b"), colour.name());
    return sheet;
}

} // namespace

Appearance::Appearance()
    : choice_(
          static_cast<Choice>(std::max<qsizetype>(0, choiceNames().indexOf(QSettings().value(themeKey).toString())))),
      systemIsDark_(paletteIsDark()) {
    // Wayland takes a window's icon from the desktop entry of this name.
    QApplication::setDesktopFileName("org.example.cordage");
    QApplication::setStyle("Fusion");
    QApplication::setAttribute(Qt::AA_DontShowIconsInMenus);
    apply();
    if (qEnvironmentVariableIsSet("DBUS_SESSION_BUS_ADDRESS") && QApplication::platformName() != "offscreen")
        followDesktop();
}

const Theme& Appearance::theme() const {
    return isDark() ? Theme::dark() : Theme::light();
}

bool Appearance::isDark() const {
    return choice_ == Choice::System ? systemIsDark_ : choice_ == Choice::Dark;
}

void Appearance::choose(Choice choice) {
    choice_ = choice;
    QSettings().setValue(themeKey, choiceNames()[static_cast<int>(choice)]);
    apply();
}

void Appearance::followDesktop() {
    QDBusConnection bus = QDBusConnection::sessionBus();
    bus.connect(portalService, portalPath, portalSettings, "SettingChanged", this,
                SLOT(desktopSettingChanged(QString, QString, QDBusVariant)));
    QDBusMessage read = QDBusMessage::createMethodCall(portalService, portalPath, portalSettings, "Read");
    read << appearanceGroup << schemeKey;
    auto* call = new QDBusPendingCallWatcher(bus.asyncCall(read), this);
    connect(call, &QDBusPendingCallWatcher::finished, this, [this, call] {
        // This method wraps its value in two variants.
        if (const QDBusPendingReply<QDBusVariant> reply = *call; reply.isValid())
            desktopSettingChanged(appearanceGroup, schemeKey, reply.value().variant().value<QDBusVariant>());
    });
}

void Appearance::desktopSettingChanged(const QString& group, const QString& key, const QDBusVariant& value) {
    if (group != appearanceGroup || key != schemeKey)
        return;
    if (const bool dark = value.variant().toUInt() == prefersDark; dark != std::exchange(systemIsDark_, dark))
        apply();
}

void Appearance::apply() {
    QApplication::setPalette(theme().palette());
    QToolTip::setPalette(theme().palette());
    qApp->setStyleSheet(styleSheetFor(theme()));
    Q_EMIT changed();
}

const Theme& currentTheme() {
    return paletteIsDark() ? Theme::dark() : Theme::light();
}

} // namespace cordage
