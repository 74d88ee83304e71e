#include "gui/canvas/typing/Typing.h"

#include "gui/canvas/Workbench.h"
#include "gui/canvas/commands/Put.h"
#include "gui/canvas/gestures/Mouse.h"
#include "gui/canvas/painting/ScenePainter.h"
#include "gui/canvas/patching/Boxes.h"
#include "gui/canvas/typing/AdviceList.h"
#include "gui/canvas/typing/TextField.h"

#include <QCoreApplication>
#include <QKeyEvent>
#include <QRegularExpression>
#include <QUndoStack>

namespace cordage::canvas {

namespace {

/// A box breaks its line after each semicolon. The field needs a line end there, and the file does not.
QString withLineEnds(QString text) {
    static const QRegularExpression semicolon(R"((?<!\\);\s?(?=.))");
    return text.replace(semicolon, ";\n");
}

std::string storedText(QString text, const Box& box) {
    text = text.trimmed();
    return text.replace(box.type == box_type::comment ? ";\n" : "\n", box.type == box_type::comment ? "; " : " ")
        .toStdString();
}

} // namespace

Typing::Typing(Workbench& bench)
    : bench_(bench), field_(new TextField(&bench.view(), {[this](QKeyEvent& event) { return key(event); },
                                                          [this] { finish(); }, [this] { doubleClicked(); }})),
      advice_(new AdviceList(&bench.view(), [this](const QString& name) { complete(name); })) {
    QObject::connect(field_, &QTextEdit::textChanged, field_, [this] { textChanged(); });
}

Typing::~Typing() {
    // The view would delete these later, when they could no longer tell this of their losing the focus.
    draft_.reset();
    isEnteringValue_ = false;
    delete field_;
    delete advice_;
}

void Typing::begin(const BoxId& box, Start start, std::optional<BoxId> source) {
    const BoxId id = box;
    finish();
    const Item* item = bench_.scene().find(id);
    if (item == nullptr || !item->hasText() || bench_.model().document() == nullptr)
        return;
    Box draft{.id = id, .type = item->box.type, .text = item->box.text};
    if (draft.type == box_type::subpatch)
        draft.type = box_type::object;
    if (draft.type == box_type::object)
        completer_.emplace(bench_.model());
    start_ = start;
    source_ = std::move(source);
    historyIndex_ = bench_.model().document()->history().index();
    original_ = withLineEnds(toQString(draft.text));
    bench_.select({.boxes = {id}});
    field_->open(original_);
    draft_ = std::move(draft);
    bench_.scene().setDraft(draft_);
    follow();
}

void Typing::beginAt(const BoxId& box, QPointF point) {
    begin(box, Start::Afresh);
    if (draft_)
        field_->setTextCursor(field_->cursorForPosition(point.toPoint() - field_->pos()));
}

void Typing::beginLastWord(const BoxId& box) {
    begin(box, Start::Continuing);
    field_->moveCursor(QTextCursor::End);
    field_->moveCursor(QTextCursor::StartOfWord, QTextCursor::KeepAnchor);
}

void Typing::textChanged() {
    if (draft_) {
        draft_->text = field_->toPlainText().toStdString();
        bench_.scene().setDraft(draft_);
    }
    if (draft_ && completer_)
        advice_->offer(completer_->advise(field_->toPlainText().left(field_->textCursor().position())), bench_.theme());
    follow();
    bench_.view().update();
}

void Typing::follow() {
    const Item* item = draft_ ? bench_.scene().find(draft_->id) : nullptr;
    if (item == nullptr && !isEnteringValue_)
        return;
    const Metrics& metrics = bench_.scene().metrics();
    if (isEnteringValue_)
        entry_->field.setWidth(
            std::max(entry_->field.width(), metrics.boxSize(field_->toPlainText().size() + 1, 1).width()));
    const QRectF area = bench_.viewport().toWidget(item != nullptr ? item->bounds : entry_->field);
    const int columns = item == nullptr ? 1000 : item->box.width > 0 ? item->box.width : Metrics::defaultColumns;
    field_->fit(area, metrics, bench_.viewport().zoom, columns, bench_.theme());
    advice_->standBy(area.toRect(), field_->x());
}

bool Typing::key(const QKeyEvent& event) {
    bench_.mouse().cancel();
    const bool suggests = advice_->hasSuggestions();
    switch (event.key()) {
    case Qt::Key_Up:
    case Qt::Key_Down:
        if (suggests)
            advice_->steer(event.key() == Qt::Key_Down ? 1 : -1);
        return suggests;
    case Qt::Key_Tab:
    case Qt::Key_Backtab: suggests ? advice_->choose() : finish(); return true;
    case Qt::Key_Return:
    case Qt::Key_Enter:
        if (event.modifiers().testFlag(Qt::ShiftModifier) && draft_ && !completer_)
            return false;
        if (suggests && advice_->isSteered()) {
            advice_->choose();
        } else if (isEnteringValue_) {
            entry_->text = field_->toPlainText().trimmed();
            entry_->enter(entry_->text.toStdString());
            close();
        } else {
            finish();
        }
        return true;
    case Qt::Key_Escape:
        if (suggests) {
            advice_->hide();
        } else {
            finish();
            bench_.select({});
        }
        return true;
    default: return false;
    }
}

void Typing::complete(const QString& name) {
    QTextCursor cursor = field_->textCursor();
    cursor.movePosition(QTextCursor::Start, QTextCursor::KeepAnchor);
    cursor.insertText(name + u' ');
    field_->setTextCursor(cursor);
    textChanged();
}

void Typing::close() {
    draft_.reset();
    completer_.reset();
    isEnteringValue_ = false;
    advice_->hide();
    if (field_->hasFocus())
        bench_.view().setFocus();
    field_->hide();
    bench_.view().update();
}

void Typing::finish() {
    if (std::exchange(entry_, std::nullopt))
        close();
    if (!draft_)
        return;
    const Box draft = *draft_;
    const QString text = field_->toPlainText();
    close();
    bench_.mouse().cancel();
    bench_.scene().setDraft(std::nullopt);
    if (text != original_ || start_ == Start::NewBox)
        commit(draft.id, storedText(text, draft));
}

void Typing::commit(const BoxId& id, const std::string& text) {
    const Box* found = bench_.model().patch().find(id);
    if (found == nullptr)
        return;
    const Box box = *found;
    QUndoStack& history = bench_.model().document()->history();
    const bool continues = start_ != Start::Afresh && history.index() == historyIndex_;
    const Merge merge = continues ? Merge::WithPrevious : Merge::No;

    const bool isAbandoned = start_ == Start::NewBox && box.type != box_type::message;
    if (text.empty() && (isAbandoned || box.type == box_type::comment)) {
        if (continues)
            history.undo();
        else
            bench_.perform({.steps = {edit::RemoveBox{id}}}, "Delete");
        if (source_ && bench_.model().patch().find(*source_) != nullptr)
            bench_.select({.boxes = {*source_}});
        return;
    }
    // A new subpatch gets an inlet for each cord, so its cord comes first.
    const bool isSubpatch = patching::retyped(box, text).type == box_type::subpatch;
    if (source_ && isSubpatch)
        bench_.perform({.steps = {edit::InsertCord{{{*source_, 0}, {id, 0}}}}}, "Connect", merge);
    bench_.perform(patching::retype(bench_.situation(), box, text), "Typing", merge);
    if (source_ && !isSubpatch)
        autopatch(bench_, *source_, id);
}

void Typing::doubleClicked() {
    const Item* item = bench_.scene().find(box());
    if (item == nullptr || !item->info || item->info->canvases == 0) {
        field_->selectAll();
        return;
    }
    const BoxId id = box();
    finish();
    Q_EMIT bench_.view().openRequested(id);
}

void Typing::offerValue(Entry entry) {
    entry_ = std::move(entry);
}

bool Typing::editValueAt(QPointF at) {
    if (!entry_ || !entry_->field.contains(at))
        return false;
    isEnteringValue_ = true;
    field_->open(entry_->text);
    follow();
    return true;
}

bool Typing::takeValueKey(const QKeyEvent& event, bool isPrintable) {
    if (!entry_)
        return false;
    if (event.key() == Qt::Key_Return || event.key() == Qt::Key_Enter) {
        entry_->enter({});
    } else if (event.key() == Qt::Key_Escape || event.key() == Qt::Key_Tab || event.key() == Qt::Key_Backtab) {
        finish();
        return event.key() == Qt::Key_Escape;
    } else if (isPrintable) {
        isEnteringValue_ = true;
        field_->open({});
        forward(event);
    } else {
        return false;
    }
    return true;
}

void Typing::forward(const QKeyEvent& event) {
    QKeyEvent copy(event.type(), event.key(), event.modifiers(), event.text());
    QCoreApplication::sendEvent(field_, &copy);
}

void Typing::letMouseThrough(bool through) {
    field_->setAttribute(Qt::WA_TransparentForMouseEvents, through);
    if (isActive() && !through)
        field_->setFocus();
}

void Typing::paint(Ink& ink) const {
    const Theme& theme = ink.theme();
    if (entry_)
        ink.body(entry_->field, Outline::Atom, isEnteringValue_ ? theme.box : QColor(Qt::transparent), theme.accent);
    const Item* source = draft_ && source_ ? bench_.scene().find(*source_) : nullptr;
    if (const Item* item = source != nullptr ? bench_.scene().find(draft_->id) : nullptr) {
        const PortInfo* outlet = source->portInfo(Side::Out, 0);
        const bool isSignal = outlet != nullptr && outlet->isSignal;
        paintCord(ink, {source->portAt(Side::Out, 0), item->portAt(Side::In, 0), bench_.options().curvedCords},
                  isSignal, withAlpha(cordColour(theme, isSignal), 0.6));
    }
}

} // namespace cordage::canvas
