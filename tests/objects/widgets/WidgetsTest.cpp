#include "core/patch/model/Widgets.h"
#include "core/engine/canvas/Canvas.h"
#include "core/message/Text.h"
#include "core/patch/pd/PdRecord.h"
#include "tests/support/Rig.h"

#include <QTest>

using namespace cordage;

namespace {

/// One widget, whose outlets and whose send name `out` are watched.
class WidgetRig : public test::Rig {
public:
    /// `record` is a box as a .pd file has it, without its position.
    explicit WidgetRig(const std::string& record) {
        Atoms words = parseAtoms(record);
        words.insert(words.begin() + 1, {0, 0});
        Box box = words[0].is("typed") ? boxFromText(words[3].symbol().text())
                                       : *boxFromRecord(words[0].symbol(), after(words, 1));
        box.id = "widget";
        canvas().apply({edit::InsertBox{box}});
        for (int outlet = 0; outlet < std::ssize(widget().outlets()); ++outlet)
            connect(0, outlet, add("print " + std::to_string(outlet)));
        chain({"r out", "print out"});
    }

    Object& widget() { return object(0); }

    /// Sends messages that are separated by commas.
    std::string play(const QString& messages) {
        for (const QString& message : messages.split(',')) {
            const Atoms atoms = parseAtoms(message.toStdString());
            if (widget().inlets().empty())
                widget().receiveByName(Message::from(atoms));
            else
                widget().receive(0, Message::from(atoms));
        }
        return heard();
    }

    std::string gesture(std::string_view message) {
        widget().gesture(Message::from(parseAtoms(message)));
        return heard();
    }

    Property shown(std::string_view name) { return widget().view().fields()[name]; }
    Property stored(std::string_view name) { return widget().box().properties[name]; }
};

} // namespace

class WidgetsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    /// The expected output is what Pd 0.53 prints.
    void answersAsPdDoes_data() {
        QTest::addColumn<QString>("box");
        QTest::addColumn<double>("compatibility");
        QTest::addColumn<QString>("messages");
        QTest::addColumn<QString>("expected");
        const auto row = [](const char* box, const char* messages, const char* expected, double version = 0.56) {
            QTest::addRow("%s: %s", box, messages) << box << version << messages << expected;
        };
        row("floatatom", "bang,3,list,4 5,symbol x,set 7,set,bang", "0: 0; 0: 3; 0: 3; 0: 4; 0: 0; 0: 7");
        row("symbolatom", "3,list a b,set c d,bang", "0: symbol float; 0: symbol a; 0: symbol c");
        row("listbox", "bang,3,list,list a b,set,bang", "0: bang; 0: 3; 0: 3; 0: list a b; 0: bang");
        row("floatatom 5 0 1 0 - in out", "3,set 4,bang", "out: 3; out: 4");
        row("obj bng", "foo,size 9,loadbang,init 1,loadbang", "0: bang; 0: bang");
        row("obj bng", "send out,1,receive out,bang,bang", "0: bang; out: bang; 0: bang");
        row("obj tgl", "bang,5,bang,nonzero 0,bang,nonzero 4,bang,bang", "0: 1; 0: 5; 0: 0; 0: 1; 0: 0; 0: 4");
        row("obj tgl", "5,bang,bang", "0: 5; 0: 0; 0: 5", 0.45);
        row("obj hsl", "bang,200,range 0 10,bang", "0: 0; 0: 200; 0: 200");
        row("obj vsl", "send out,1,receive out,2,bang", "0: 1; out: 1; 0: 2; out: 2");
        row("obj hsl 128 15 0 127 0 1 empty empty empty 0 0 0 10 0 0 0 6350 1", "loadbang", "0: 63");
        row("obj hsl", "200,3.33", "0: 127; 0: 2.85393", 0.45);
        row("obj nbx", "200,range 0 10,bang,0,log,bang", "0: 200; 0: 10; 0: 0; 0: 0.1");
        row("obj nbx", "range 0 10,50", "0: 10", 0.45);
        row("obj hradio", "2.5,20,number 4,bang", "0: 2.5; 0: 20; 0: 20");
        row("obj hradio", "20,2.5", "0: 7; 0: 2", 0.45);
        row("obj hdl", "2.5,2,set 4,20,single_change,1", "0: 0 0; 0: 2 1; 0: 2 1; 0: 2 0; 0: 7 1; 0: 1 1");
        row("obj vu", "bang,-1.236,-200,3.456 4.567", "1: -101; 0: -101; 0: -1.24; 0: -199.99; 1: 4.57; 0: 3.46");
        row("obj cnv 15 100 60 out in empty 0 0 0 10 0 0 0", "pos 10 20,delta 1.5 2,get_pos", "out: 11 22");
    }

    void answersAsPdDoes() {
        QFETCH(QString, box);
        QFETCH(double, compatibility);
        QFETCH(QString, messages);
        WidgetRig rig(box.toStdString());
        rig.engine().setCompatibility(compatibility);
        QTEST(QString::fromStdString(rig.play(messages)), "expected");
        QCOMPARE(rig.errors(), test::Lines());
    }

    void messagesChangeTheProperties() {
        WidgetRig rig("obj vsl");
        rig.play("size 30 1,color #102030 13 -16711681,label \\$0-x,label_font 2 20,log,steady 0");
        QCOMPARE(rig.stored("thickness").number(), 30.0);
        QCOMPARE(rig.stored("length").number(), 2.0);
        QCOMPARE(rig.stored("background").text(), "#102030");
        QCOMPARE(rig.stored("foreground").text(), "#fc2828");
        QCOMPARE(rig.stored("labelColor").text(), "#ff0000");
        QCOMPARE(rig.stored("font").text(), "times");
        QCOMPARE(rig.stored("min").number(), 1.27);
        QCOMPARE(rig.shown("label").text(), "1003-x");
        rig.play("label empty,orientation 0");
        QVERIFY(rig.stored("label").isNull() && rig.stored("vertical").isNull());
    }

    void onlyInitSavesTheValue() {
        WidgetRig rig("typed knob");
        rig.play("0.25");
        QVERIFY(rig.canvas().document(true).boxes[0].properties["value"].isNull());
        rig.play("init 1");
        QCOMPARE(initialValue(rig.canvas().document(true).boxes[0]), 0.25);
    }

    void theMouseOutputsEvenWithEqualNames() {
        WidgetRig slider("obj hsl");
        slider.play("send out,receive out");
        QCOMPARE(slider.gesture("5"), "0: 5; out: 5");
        QCOMPARE(slider.shown("value").number(), 5.0);

        WidgetRig button("obj bng");
        button.play("send out,receive out");
        QCOMPARE(button.gesture("click"), "0: bang; out: bang");
        button.wait(3);
        QCOMPARE(button.play("bang"), "0: bang");
        QCOMPARE(button.shown("flashes").number(), 2.0);
    }

    void namesTakeAnAtomBoxsPorts() {
        WidgetRig rig("floatatom");
        rig.canvas().apply({edit::SetBoxProperty{"widget", "send", "out"}});
        QVERIFY(rig.widget().outlets().empty());
        QCOMPARE(rig.play("1"), "out: 1");
        rig.canvas().apply({edit::SetBoxProperty{"widget", "receive", "out"}});
        rig.errors();
        QCOMPARE(rig.gesture("2"), "");
        QCOMPARE(rig.errors().size(), 1U);
        rig.canvas().apply({edit::SetBoxProperty{"widget", "send", {}}});
        QCOMPARE(rig.sendTo("out", "3"), "0: 3; out: 3");
    }

    void variablesMayStandForNumbers() {
        WidgetRig rig("obj hsl 128 15 $0 2000 0 0 out empty empty 0 0 0 10 0 0 0 0 1");
        QCOMPARE(rig.play("bang,send empty,bang"), "0: 1003; out: 1003; 0: 1003");
    }

    void theKeyboardHoldsNotes() {
        WidgetRig rig("typed keyboard");
        QCOMPARE(rig.gesture("64 90"), "0: 64 90");
        QCOMPARE(rig.play("set 60 100,67 80,67 0,500 1"), "0: 67 80; 0: 67 0; 0: 500 1");
        QVERIFY(rig.shown("keys") == (Property::List{60, 64}));
        QCOMPARE(rig.play("flush,flush"), "0: 60 0; 0: 64 0");
    }
};

QTEST_GUILESS_MAIN(WidgetsTest)
#include "WidgetsTest.moc"
