#pragma once

#include <QObject>
#include <QtDBus/QDBusVariant>

namespace cordage {

struct Theme;

/// Chooses the theme, and dresses the whole application in it.
class Appearance : public QObject {
    Q_OBJECT

public:
    enum class Choice { System, Light, Dark };

    /// It starts with the choice that was last made.
    Appearance();

    const Theme& theme() const;
    bool isDark() const;
    Choice choice() const { return choice_; }
    void choose(Choice choice);

Q_SIGNALS:
    void changed();

private Q_SLOTS:
    void desktopSettingChanged(const QString& group, const QString& key, const QDBusVariant& value);

private:
    void followDesktop();
    void apply();

    Choice choice_;
    bool systemIsDark_;
};

/// The theme that the application is dressed in.
const Theme& currentTheme();

} // namespace cordage
