#include "gui/canvas/Accessibility.h"

#include "gui/canvas/Tips.h"
#include "gui/canvas/Workbench.h"

#include <QAccessibleWidget>
#include <QWindow>

namespace cordage::canvas {

namespace {

using Subject = std::variant<BoxId, Ends>;

class AccessiblePart : public QAccessibleInterface, public QAccessibleActionInterface {
public:
    AccessiblePart(CanvasView& view, Subject subject) : view_(view), subject_(std::move(subject)) {}

    const Subject& subject() const { return subject_; }

    bool isValid() const override { return item() != nullptr || wire() != nullptr; }
    QObject* object() const override { return nullptr; }
    QWindow* window() const override { return view_.window()->windowHandle(); }
    QAccessibleInterface* parent() const override { return QAccessible::queryAccessibleInterface(&view_); }
    QAccessibleInterface* child(int /*index*/) const override { return nullptr; }
    QAccessibleInterface* childAt(int /*x*/, int /*y*/) const override { return nullptr; }
    int childCount() const override { return 0; }
    int indexOfChild(const QAccessibleInterface* /*child*/) const override { return -1; }
    void setText(QAccessible::Text /*kind*/, const QString& /*text*/) override {}
    void* interface_cast(QAccessible::InterfaceType type) override {
        return type == QAccessible::ActionInterface ? static_cast<QAccessibleActionInterface*>(this) : nullptr;
    }

    QString text(QAccessible::Text kind) const override {
        if (const Wire* cord = wire(); cord != nullptr && kind == QAccessible::Name)
            return QString("%1 cord from outlet %2 of %3 to inlet %4 of %5")
                .arg(cord->channels > 1 ? QString("%1-channel signal").arg(cord->channels)
                     : cord->isSignal   ? "signal"
                                        : "message",
                     QString::number(cord->ends.from.index + 1), nameOf(*cord->from),
                     QString::number(cord->ends.to.index + 1), nameOf(*cord->to));
        const Item* box = item();
        if (box == nullptr)
            return {};
        if (kind == QAccessible::Description)
            return tipFor(bench().scene(), {Hit::Kind::Box, box->box.id}, true).text;
        return kind == QAccessible::Name ? nameOf(*box) : kind == QAccessible::Value ? box->face->value() : QString();
    }

    QRect rect() const override {
        const Item* box = item();
        const Wire* cord = wire();
        const QRectF area = box != nullptr ? box->bounds : cord != nullptr ? cord->path(true).extent() : QRectF();
        return bench().viewport().toWidget(area).toRect().translated(view_.mapToGlobal(QPoint()));
    }

    QAccessible::Role role() const override {
        static const std::map<std::string_view, QAccessible::Role> roles{
            {"comment", QAccessible::StaticText}, {"message", QAccessible::Button}, {"bang", QAccessible::Button},
            {"toggle", QAccessible::CheckBox},    {"slider", QAccessible::Slider},  {"knob", QAccessible::Dial},
            {"number", QAccessible::SpinBox},     {"number2", QAccessible::SpinBox}};
        const Item* box = item();
        if (box == nullptr)
            return QAccessible::Link;
        const auto known = roles.find(box->box.type);
        return known != roles.end() ? known->second : QAccessible::ListItem;
    }

    QAccessible::State state() const override {
        const Item* box = item();
        QAccessible::State state;
        state.selectable = state.focusable = true;
        state.selected = box != nullptr ? bench().selection().boxes.contains(box->box.id)
                                        : wire() != nullptr && bench().selection().cords.contains(wire()->ends);
        state.focused = state.selected && view_.hasFocus();
        state.invisible = box != nullptr && !box->isShown;
        state.checkable = role() == QAccessible::CheckBox;
        state.checked = state.checkable && box != nullptr && box->face->value() != "0";
        return state;
    }

    QStringList actionNames() const override { return {setFocusAction(), pressAction()}; }
    QStringList keyBindingsForAction(const QString& /*action*/) const override { return {}; }
    void doAction(const QString& action) override {
        if (const Wire* cord = wire())
            bench().select({.cords = {cord->ends}});
        else if (const Item* box = item(); box != nullptr && action == pressAction())
            view_.model().gesture(box->box.id, {Symbol("click")});
        else if (box != nullptr)
            view_.reveal(box->box.id);
    }

private:
    Workbench& bench() const { return view_.workbench(); }
    const Item* item() const {
        const auto* id = std::get_if<BoxId>(&subject_);
        return id != nullptr ? bench().scene().find(*id) : nullptr;
    }
    const Wire* wire() const {
        const auto* ends = std::get_if<Ends>(&subject_);
        return ends != nullptr ? bench().scene().find(*ends) : nullptr;
    }

    CanvasView& view_;
    Subject subject_;
};

/// Its children are the boxes, then the cords, then the view's own widgets.
class AccessibleCanvas : public QAccessibleWidget {
public:
    explicit AccessibleCanvas(CanvasView& view) : QAccessibleWidget(&view, QAccessible::Canvas), view_(view) {}
    ~AccessibleCanvas() override {
        for (const auto& [subject, id] : parts_)
            QAccessible::deleteAccessibleInterface(id);
    }

    int childCount() const override { return partCount() + QAccessibleWidget::childCount(); }

    QAccessibleInterface* child(int index) const override {
        if (index < 0 || index >= partCount())
            return QAccessibleWidget::child(index - partCount());
        const auto at = static_cast<std::size_t>(index);
        const auto& items = scene().items();
        return partFor(at < items.size() ? Subject(items[at]->box.id)
                                         : Subject(scene().wires()[at - items.size()].ends));
    }

    int indexOfChild(const QAccessibleInterface* child) const override {
        const auto* part = dynamic_cast<const AccessiblePart*>(child);
        if (part == nullptr) {
            const int index = QAccessibleWidget::indexOfChild(child);
            return index < 0 ? -1 : partCount() + index;
        }
        if (!part->isValid())
            return -1;
        const auto& items = scene().items();
        if (const auto* id = std::get_if<BoxId>(&part->subject()))
            return static_cast<int>(std::ranges::find(items, scene().find(*id)) - items.begin());
        return static_cast<int>(std::ssize(items) +
                                (scene().find(std::get<Ends>(part->subject())) - scene().wires().data()));
    }

    QAccessibleInterface* focusChild() const override {
        const Selection& selection = view_.workbench().selection();
        if (!view_.hasFocus() || selection.empty())
            return QAccessibleWidget::focusChild();
        return partFor(selection.boxes.empty() ? Subject(*selection.cords.begin()) : Subject(*selection.boxes.begin()));
    }

private:
    Scene& scene() const { return view_.workbench().scene(); }
    int partCount() const { return static_cast<int>(scene().items().size() + scene().wires().size()); }

    QAccessibleInterface* partFor(const Subject& subject) const {
        QAccessible::Id& id = parts_[subject];
        if (id == 0)
            id = QAccessible::registerAccessibleInterface(new AccessiblePart(view_, subject));
        return QAccessible::accessibleInterface(id);
    }

    CanvasView& view_;
    mutable std::map<Subject, QAccessible::Id> parts_;
};

QAccessibleInterface* makeAccessible(const QString& /*className*/, QObject* object) {
    auto* view = qobject_cast<CanvasView*>(object);
    return view != nullptr ? new AccessibleCanvas(*view) : nullptr;
}

} // namespace

void installAccessibility() {
    QAccessible::installFactory(makeAccessible);
}

void announceSelection(CanvasView& view) {
    if (!QAccessible::isActive() || !view.hasFocus())
        return;
    if (QAccessibleInterface* part = QAccessible::queryAccessibleInterface(&view)->focusChild()) {
        QAccessibleEvent event(part, QAccessible::Focus);
        QAccessible::updateAccessibility(&event);
    }
}

} // namespace cordage::canvas
