#include "core/io/sound/SoundFile.h"
#include "core/patch/SearchPath.h"
#include "gui/help/BoxHelp.h"
#include "gui/model/Catalogue.h"
#include "gui/model/Debugger.h"
#include "tests/gui/Newcomer.h"

#include <QDropEvent>
#include <QLabel>
#include <QLineEdit>
#include <QMimeData>
#include <QTabBar>
#include <QTextBrowser>
#include <QThread>
#include <QToolButton>
#include <numbers>

using namespace cordage;
using namespace cordage::test;

namespace {

constexpr int patience = 30'000;

/// Qt's own fields claim such keys only under X11 and Wayland.
class EmacsField : public QLineEdit {
public:
    using QLineEdit::QLineEdit;

    bool event(QEvent* event) override {
        if (event->type() != QEvent::ShortcutOverride || static_cast<QKeyEvent*>(event)->key() != Qt::Key_E)
            return QLineEdit::event(event);
        event->accept();
        return true;
    }
};

QStringList commentsIn(const BoxHelp& help) {
    QStringList comments;
    for (const Box& box : help.generated.value().boxes)
        if (box.type == box_type::comment)
            comments << QString::fromStdString(box.text);
    return comments;
}

} // namespace

/// What a new user tries, besides the tutorial.
class FirstHourTest : public QObject {
    Q_OBJECT

    Office office_;
    std::unique_ptr<Desk> desk;
    std::optional<Newcomer> user;

    bool isInSight(std::string_view box) const { return desk->view().rect().contains(user->box(box)); }

private Q_SLOTS:
    void init() {
        desk = office_.newDesk();
        user.emplace(*desk);
    }
    void cleanup() { desk.reset(); }

    void aClickOrADoubleClickBangsLoadbangOnce() {
        desk->open(sketch({"loadbang", "print", "#again"}, "ab cb"));
        desk->heard();
        user->click(user->box("loadbang").center());
        QCOMPARE(desk->heard(), QStringList("print: bang"));
        user->doubleClick(user->box("loadbang").center());
        QCOMPARE(desk->heard(), QStringList("print: bang"));
        user->doubleClick(user->box("again").center());
        QCOMPARE(desk->heard(), QStringList("print: again x2"));
    }

    void aDoubleClickOnASubpatchPlaysNothingInsideIt() {
        Patch inside = sketch({"#" + std::string(200, 'x'), "print"}, "ab");
        inside.boxes[0].at = {0, 0};
        inside.boxes[1].at.y = 200;
        Patch patch = sketch({"pd inner"});
        patch.boxes[0].patch = std::make_shared<Patch>(inside);
        desk->open(patch);
        user->doubleClick(user->box("pd inner").center());
        QCOMPARE(desk->window.area().currentPage()->title(), "pd inner");
        QCOMPARE(desk->heard(), QStringList());
    }

    void aDroppedSoundKeepsItsPitch_data() {
        QTest::addColumn<int>("rate");
        QTest::addColumn<QString>("name");
        QTest::newRow("lower") << 44100 << "a take, $1.wav";
        QTest::newRow("equal") << 48000 << "-loop.wav";
        QTest::newRow("higher") << 96000 << "a.wav";
    }
    void aDroppedSoundKeepsItsPitch() {
        QFETCH(const int, rate);
        QFETCH(const QString, name);
        std::vector<float> frames;
        for (int frame = 0; frame < 20 * rate; ++frame)
            for (const double hertz : {440, 660})
                frames.push_back(static_cast<float>(0.5 * std::sin(2 * std::numbers::pi * hertz * frame / rate)));
        SoundWriter writer(desk->folder.filePath(name).toStdString(), {}, 2, rate);
        writer.write(frames);
        writer.close();

        const CanvasModel& model = desk->open(sketch({"f"}));
        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(desk->folder.filePath(name))});
        QDragEnterEvent enter({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QDropEvent drop({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(&desk->window, &enter);
        QApplication::sendEvent(&desk->window, &drop);
        desk->workspace.settle();
        QCOMPARE(model.patch().boxes.size(), 4U);
        user->press("Ctrl+1");
        user->enter("dac~");
        user->press("Ctrl+/");
        user->press("Ctrl+E");
        user->click(user->box("bang").center());
        const auto sounds = [&] { return pitchOf(listen(desk->workspace, 0.01)[1]) > 0; };
        QVERIFY(QTest::qWaitFor(sounds, patience));
        const auto sides = listen(desk->workspace, 0.5);
        QCOMPARE_LT(std::abs(pitchOf(sides[0]) - 440), 0.01);
        QCOMPARE_LT(std::abs(pitchOf(sides[1]) - 660), 0.01);
        user->click(user->box("stop").center());
        listen(desk->workspace, 0.1);
        QVERIFY(!sounds());
        QCOMPARE(desk->heard(), QStringList());
    }

    void aBreakpointIsNoSlowTick() {
        CanvasModel& model = desk->open(sketch({"#bang", "delay 1", "print"}, "ab bc"));
        model.setBreakpoint(model.patch().cords[1], true);
        desk->click(model.addressOf("a"));
        QTRY_VERIFY_WITH_TIMEOUT(desk->workspace.debugger().isPaused(), patience);
        const ServerLink& live = desk->workspace.link();
        const int pause = 1000 + toInt(live.status().longestTick);
        QTest::qWait(pause);
        user->press("F8");
        QCOMPARE(desk->heard(), QStringList("print: bang"));
        QCOMPARE_LT(live.status().longestTick, pause);
    }

    void fieldsLeaveTheWindowItsKeys() {
        CanvasModel& model = desk->open(sketch({"f"}));
        model.edit({edit::RemoveBox{"a"}}, "Delete");
        user->press("F6");
        user->press("Ctrl+Z");
        QCOMPARE(model.patch().boxes.size(), 1U);
        user->press("Ctrl+E");
        QCOMPARE(desk->view().mode(), CanvasMode::Edit);

        EmacsField field(&desk->window);
        field.show();
        field.setFocus();
        user->type("soft");
        for (const char* keys : {"Ctrl+A", "Ctrl+X", "Ctrl+V", "Ctrl+V"})
            user->press(keys);
        QCOMPARE(field.text(), "softsoft");
        user->press("Ctrl+Z");
        QCOMPARE(field.text(), "soft");
        user->press("Ctrl+E");
        QCOMPARE(desk->view().mode(), CanvasMode::Run);
    }

    void manyTabsScrollAndKeepTheirNames() {
        desk->window.resize(1400, 800);
        for (int number = 1; number <= 15; ++number)
            desk->open(sketch({"f"}), QString("voice-%1.json").arg(number));
        desk->open(sketch({"f"}), QString(200, 'x') + ".json");
        const auto& tabs = desk->shown<QTabBar>();
        for (int step = 0; step < 15; ++step) {
            user->press("Ctrl+PgDown");
            const QRect tab = tabs.tabRect(step);
            const QWidget& close = *tabs.tabButton(step, QTabBar::RightSide);
            QCOMPARE_GT(close.x() - tab.left(), tabs.fontMetrics().horizontalAdvance(tabs.tabText(step)));
            QVERIFY(tabs.rect().contains(tab));
        }
        QCOMPARE_LT(tabs.tabRect(15).width(), 400);
        QCOMPARE(desk->window.width(), 1400);
        const int before = tabs.tabRect(0).left();
        user->click(desk->shown<QToolButton>("ScrollLeftButton"));
        QCOMPARE_GT(tabs.tabRect(0).left(), before);
    }

    void zoomingKeepsThePatchInSight_data() {
        QTest::addColumn<QPoint>("place");
        QTest::addColumn<QPoint>("pointer");
        QTest::newRow("top left") << QPoint(40, 40) << QPoint(600, 450);
        QTest::newRow("bottom right") << QPoint(500, 380) << QPoint(20, 20);
    }
    void zoomingKeepsThePatchInSight() {
        QFETCH(const QPoint, place);
        QFETCH(const QPoint, pointer);
        desk->window.resize(1240, 780);
        Patch patch = sketch({"osc~", "dac~"});
        for (Box& box : patch.boxes)
            box.at = {1.0 * place.x(), place.y() + box.at.y - 40};
        desk->open(patch);
        user->hover(pointer);
        for (const char* keys : {"Ctrl++", "Ctrl+-"}) {
            for (int step = 0; step < 10; ++step) {
                user->press(keys);
                QVERIFY(isInSight("osc~") && isInSight("dac~"));
            }
            QCOMPARE(desk->view().zoom(), keys[5] == '+' ? std::exp2(2.5) : 1);
        }
    }

    void zoomingIntoAWidePatchFollowsThePointer() {
        desk->window.resize(1240, 780);
        Patch patch = sketch({"osc~", "dac~"});
        patch.boxes[1].at = {700, 500};
        desk->open(patch);
        user->hover({620, 560});
        for (int step = 0; step < 4; ++step)
            user->press("Ctrl++");
        QVERIFY(isInSight("dac~"));
        const QPoint onBox = user->box("dac~").center();
        user->hover(onBox);
        user->press("Ctrl++");
        QCOMPARE_LE((user->box("dac~").center() - onBox).manhattanLength(), 2);
    }

    void helpKeepsItsPunctuation() {
        Catalogue& catalogue = desk->workspace.catalogue();
        const QString reverb = QString::fromStdString((dataFolder() / "abstractions" / "reverb~.json").string());
        QVERIFY(commentsIn(helpForAbstraction(reverb, catalogue)).join('\n').contains("From 0 to 1; 0.6 at first"));

        Patch own = sketch({"inlet gain, in dB", "outlet"});
        own.boxes.push_back({"about", "comment", "Costs $5; sends `bang`, {a} -> \"b\" & a lone ` too;"});
        const QStringList comments = commentsIn(helpForAbstraction(desk->write("own.json", own), catalogue));
        QCOMPARE(comments.front(), "Costs $5; sends bang, {a} -> \"b\" & a lone ` too;");
        QCOMPARE(comments.back(), "outlet");
    }

    void theHelpPageStaysWhileABoxIsNamed() {
        desk->open(sketch({"moses"}));
        user->press("Ctrl+A");
        user->press("F1");
        user->doubleClick({300, 300});
        QVERIFY(desk->shown<QTextBrowser>().toPlainText().startsWith("moses"));
    }

    void anExportIsNamedBesideItsPatch() {
        desk->open(sketch({"osc~", "dac~"}, "ab"));
        user->press("Ctrl+Shift+E");
        user->type("take");
        QCOMPARE(QApplication::focusWidget()->property("text").toString(), desk->folder.filePath("take.wav"));
        user->press("Ctrl+A");
        user->enter("other.flac");
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(desk->folder.filePath("other.flac")), patience);
    }

    void theDesktopEntryIsNamed() {
        QVERIFY(QFile::exists("resources/desktop/" + QGuiApplication::desktopFileName() + ".desktop"));
    }

    void aPatchWaitsForAStuckEngine() {
        const QString file = desk->write("late.json", sketch({"loadbang", "#0.5", "sig~", "dac~"}, "ab bc cd"));
        user->press("Ctrl+/");
        {
            const Jam jam(desk->workspace);
            // Each of these returns while the engine is still held.
            desk->window.files().open(file);
            QTRY_VERIFY_WITH_TIMEOUT(desk->shown<QLabel>("remark").toolTip().contains("late.json"), patience);
            desk->window.files().open(file);
            desk->window.files().create();
            desk->window.files().openCopy(desk->write("example.json", sketch({"loadbang", "print"}, "ab")));
            QVERIFY(desk->workspace.documents().empty());
        }
        QCOMPARE(desk->heard(), QStringList("print: bang"));
        QStringList opened;
        for (const Page* page : desk->window.area().pages())
            opened << page->title() + ":" + page->model().document()->file();
        QCOMPARE(opened, QStringList({"late.json:" + file, "Untitled-1:", "example.json:"}));
        QCOMPARE(Files::recent().front(), file);
        QCOMPARE(listen(desk->workspace, 0.5)[0].back(), 0.5F);
    }
};

QTEST_MAIN(FirstHourTest)
#include "FirstHourTest.moc"
