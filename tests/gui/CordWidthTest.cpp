#include "gui/canvas/Picture.h"
#include "gui/canvas/Tips.h"
#include "gui/canvas/geometry/Scene.h"
#include "gui/theme/Theme.h"
#include "tests/gui/Desk.h"

#include <QPainter>
#include <QSignalSpy>

using namespace cordage;
using namespace cordage::test;

namespace {

/// How many strands cross a row of the picture, a third of the way down.
int strandsIn(const std::shared_ptr<CanvasModel>& model, const Theme& theme) {
    const Picture picture(model);
    QImage image(picture.size().toSize(), QImage::Format_RGB32);
    QPainter painter(&image);
    picture.paint(painter, theme);
    int strands = 0;
    for (int x = 1, y = image.height() / 3; x < image.width(); ++x)
        strands += image.pixel(x, y) == theme.signalCord.rgb() && image.pixel(x - 1, y) != image.pixel(x, y) ? 1 : 0;
    return strands;
}

} // namespace

class CordWidthTest : public QObject {
    Q_OBJECT

    Office office_;

private Q_SLOTS:
    void widthsFollowEdits_data() {
        QTest::addColumn<bool>("isOn");
        QTest::newRow("DSP on") << true;
        QTest::newRow("DSP off") << false;
    }
    void widthsFollowEdits() {
        QFETCH(bool, isOn);
        const auto desk = office_.newDesk();
        desk->workspace.setDspOn(isOn);
        CanvasModel& model = desk->open(sketch({"catch~ bus 2", "lop~ 100", "env~", "#channels 5"}, "ab bc da"));
        const auto width = [&] { return model.info("b")->outlets.at(0).channels; };
        QTRY_COMPARE(width(), 2);
        desk->click(model.addressOf("d"));
        QTRY_COMPARE(width(), 5);

        canvas::Scene scene(desk->workspace.canvas(model.address()), canvas::Scene::Role::Whole, [] {});
        const canvas::Hit outlet{.kind = canvas::Hit::Kind::Outlet, .box = "b"};
        QVERIFY(canvas::tipFor(scene, outlet, true).title.endsWith("5 channels"));

        model.edit({edit::RemoveCord{{{"a", 0}, {"b", 0}}}}, "Cut");
        QTRY_COMPARE(width(), 1);
        QCOMPARE(desk->heard(), QStringList());
    }

    void lostChannelsAreCountedOnTheConsolesButton() {
        const auto desk = office_.newDesk();
        const QSignalSpy problems(&desk->workspace.console(), &ConsoleLog::problemsArrived);
        desk->workspace.setDspOn(true);
        desk->open(sketch({"sig~ 1 2", "send~ bus"}, "ab"));
        QTRY_COMPARE(problems.size(), 1);
        QCOMPARE(desk->heard(), QStringList{"channels are lost: inlet 1 is given 2 and uses 1"});
    }

    void aWideCordHasTwoStrandsInPictures() {
        for (const auto& [source, strands] : {std::pair("sig~ 1", 1), std::pair("sig~ 1 2", 2)}) {
            const auto desk = office_.newDesk();
            Patch patch = sketch({source, "env~"}, "ab");
            patch.boxes.back().at.y += 150;
            const auto model = desk->workspace.canvas(desk->open(patch).address());
            QCOMPARE(strandsIn(model, Theme::light()), strands);
            QCOMPARE(strandsIn(model, Theme::dark()), strands);
        }
    }
};

QTEST_MAIN(CordWidthTest)
#include "CordWidthTest.moc"
