#include "gui/panels/SettingsPanel.h"
#include "tests/gui/Desk.h"

#include <QDesktopServices>
#include <QLineEdit>
#include <QPushButton>

using namespace cordage;
using namespace cordage::test;

class PersonalFolderTest : public QObject {
    Q_OBJECT

    Office office_;
    QUrl opened_;

public Q_SLOTS:
    void open(const QUrl& url) { opened_ = url; }

private Q_SLOTS:
    void itIsSearchedShownAndOpenedButNotSaved() {
        const QTemporaryDir personal;
        savePatch(sketch({"inlet"}), personal.filePath("mine.json").toStdString());
        const auto desk = office_.newDesk();
        Devices devices(desk->workspace, {.audio = {.enabled = false},
                                          .midi = {.enabled = false},
                                          .searchPaths = {},
                                          .personalFolder = personal.path().toStdString()});
        devices.setSearchPaths({"/nowhere"});
        QCOMPARE(Preferences::load().searchPaths, std::vector<std::string>{"/nowhere"});
        QCOMPARE(desk->open(sketch({"mine"})).info("a")->fault, "");

        SettingsPanel panel(devices);
        panel.show();
        const auto named = [&](const QString& name) -> QWidget* {
            const auto widgets = panel.findChildren<QWidget*>();
            const auto found = std::ranges::find(widgets, name, &QWidget::accessibleName);
            return found != widgets.end() ? *found : nullptr;
        };
        QTRY_VERIFY(named("Personal folder") != nullptr);
        QCOMPARE(qobject_cast<QLineEdit*>(named("Personal folder"))->text(), personal.path());
        QDesktopServices::setUrlHandler("file", this, "open");
        QTest::mouseClick(named("Open the personal folder"), Qt::LeftButton);
        QDesktopServices::unsetUrlHandler("file");
        QCOMPARE(opened_.toLocalFile(), personal.path());
    }
};

QTEST_MAIN(PersonalFolderTest)
#include "PersonalFolderTest.moc"
