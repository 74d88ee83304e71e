#pragma once

#include "core/patch/PatchFile.h"
#include "gui/canvas/Workbench.h"
#include "gui/model/Workspace.h"
#include "tests/gui/Waiting.h"

#include <QApplication>
#include <QTest>
#include <QUndoStack>

namespace cordage::test {

/// A canvas in a window of its own, and the hands that work it. Boxes are named by their ids.
class Patcher {
public:
    using Side = canvas::Side;

    /// From the records of a .pd file, after its first. Its boxes are b1, b2 and so on.
    explicit Patcher(const std::string& records = {}) {
        Patch patch = parsePatch("#N canvas 0 0 450 300 12; " + records, PatchFormat::Pd, "test").patch;
        patch.properties.set("dialect", {});
        show(createNow(workspace, std::move(patch))->root());
    }

    void show(const Address& address) {
        document_ = workspace.documentHolding(address);
        view = std::make_unique<CanvasView>(workspace.canvas(address));
        view->resize(900, 700);
        view->setMode(CanvasMode::Edit);
        view->show();
        view->activateWindow();
        view->setFocus();
        QVERIFY(QTest::qWaitForWindowActive(view.get()));
        settle();
    }

    /// Twice, since laying out a graph asks the engine about what is inside it.
    void settle() {
        for (int round = 0; round < 2; ++round) {
            QVERIFY(workspace.settle());
            scene().extent();
            QApplication::processEvents();
        }
    }

    canvas::Workbench& bench() const { return view->workbench(); }
    canvas::Scene& scene() const { return bench().scene(); }
    CanvasModel& model() const { return view->model(); }
    const Patch& patch() const { return model().patch(); }
    Document& document() const { return *document_; }
    QUndoStack& history() const { return document().history(); }

    const canvas::Item& item(const BoxId& box) const {
        if (const canvas::Item* found = scene().find(box))
            return *found;
        throw std::runtime_error("there is no box " + box);
    }
    QPointF middle(const BoxId& box) const { return item(box).bounds.center(); }
    QPointF inlet(const BoxId& box, int index = 0) const { return item(box).portAt(Side::In, index); }
    QPointF outlet(const BoxId& box, int index = 0) const { return item(box).portAt(Side::Out, index); }
    QPointF onCord(std::size_t index) const { return scene().wires().at(index).path(true).at(0.5); }

    /// The points are on the canvas.
    void hover(QPointF at) { mouse(QEvent::MouseMove, at, Qt::NoButton, {}); }
    void press(QPointF at, Qt::KeyboardModifiers keys = {}) {
        mouse(QEvent::MouseButtonPress, at, Qt::LeftButton, keys);
    }
    void pull(QPointF at, Qt::KeyboardModifiers keys = {}) { mouse(QEvent::MouseMove, at, Qt::LeftButton, keys); }
    void release(QPointF at, Qt::KeyboardModifiers keys = {}) {
        mouse(QEvent::MouseButtonRelease, at, Qt::NoButton, keys);
        settle();
    }
    void click(QPointF at, Qt::KeyboardModifiers keys = {}) {
        press(at, keys);
        release(at, keys);
    }
    void doubleClick(QPointF at) {
        click(at);
        mouse(QEvent::MouseButtonDblClick, at, Qt::LeftButton, {});
        release(at);
    }
    /// The keys go down once the drag has begun.
    void drag(QPointF from, QPointF to, Qt::KeyboardModifiers keys = {}) {
        press(from);
        pull((from + to) / 2, keys);
        pull(to, keys);
        release(to, keys);
    }
    void select(std::initializer_list<BoxId> boxes) {
        key("Esc");
        for (const BoxId& box : boxes)
            click(middle(box), Qt::ShiftModifier);
    }

    void key(const char* keys) {
        const QKeyCombination combination = QKeySequence(keys)[0];
        QTest::keyClick(focus(), combination.key(), combination.keyboardModifiers());
        settle();
    }
    void type(const QString& text) {
        for (const QChar letter : text)
            QTest::keyClick(focus(), letter.toLatin1());
    }
    /// Ctrl+1, the text, Return.
    void addObject(const QString& text) {
        key("Ctrl+1");
        type(text);
        key("Return");
    }

    /// The boxes' texts, or for widgets their types, with `|` between them.
    static QString textsOf(const Patch& patch) {
        QStringList texts;
        for (const Box& box : patch.boxes)
            texts << QString::fromStdString(box.text.empty() ? box.type : box.text);
        return texts.join('|');
    }
    /// In order, each as `b1:0>b2:1`.
    static QString cordsOf(const Patch& patch) {
        QStringList cords;
        for (const Cord& cord : patch.cords)
            cords << QString("%1:%2>%3:%4")
                         .arg(cord.from.box.c_str())
                         .arg(cord.from.index)
                         .arg(cord.to.box.c_str())
                         .arg(cord.to.index);
        return cords.join(' ');
    }
    QString texts() const { return textsOf(patch()); }
    QString cords() const { return cordsOf(patch()); }

    Workspace workspace;
    std::unique_ptr<CanvasView> view;

private:
    QWidget* focus() const { return view->focusWidget() != nullptr ? view->focusWidget() : view.get(); }

    void mouse(QEvent::Type type, QPointF at, Qt::MouseButtons held, Qt::KeyboardModifiers keys) {
        const QPointF point = bench().viewport().toWidget(at);
        QMouseEvent event(type, point, view->mapToGlobal(point),
                          type == QEvent::MouseMove ? Qt::NoButton : Qt::LeftButton, held, keys);
        QApplication::sendEvent(view.get(), &event);
    }

    /// A model lets go of its document once its canvas has gone.
    std::shared_ptr<Document> document_;
};

} // namespace cordage::test
