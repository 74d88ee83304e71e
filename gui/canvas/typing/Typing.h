#pragma once

#include "gui/canvas/geometry/Item.h"
#include "gui/canvas/typing/Completer.h"

class QKeyEvent;

namespace cordage::canvas {

class AdviceList;
class TextField;
class Workbench;

/// Typing the text of a box, or a value into a number box.
class Typing {
public:
    enum class Start {
        Afresh,
        /// The box has just been made, and its text belongs to the same step of the history.
        Continuing,
        /// The same, and an object or a comment that is left empty goes away again.
        NewBox,
    };

    explicit Typing(Workbench& bench);
    ~Typing();

    /// Selects all the text. A `source` is connected to the box once it is known to have an inlet.
    void begin(const BoxId& box, Start start, std::optional<BoxId> source = std::nullopt);
    /// Puts the cursor at a point of the view.
    void beginAt(const BoxId& box, QPointF point);
    /// For naming a box that has just been made.
    void beginLastWord(const BoxId& box);
    /// Makes the text take effect.
    void finish();
    bool isActive() const { return draft_ || isEnteringValue_; }
    /// The box that the canvas should draw without its text.
    BoxId box() const { return draft_ ? draft_->id : BoxId(); }
    const AdviceList& advice() const { return *advice_; }

    /// A widget has been clicked, and will take a value if one is typed now.
    void offerValue(Entry entry);
    /// Opens the value on offer for editing, if its field is at this point of the canvas. Returns whether it did.
    bool editValueAt(QPointF at);
    bool takeValueKey(const QKeyEvent& event, bool isPrintable);

    void forward(const QKeyEvent& event);
    void letMouseThrough(bool through);
    /// Keeps the field over its box.
    void follow();
    void paint(Ink& ink) const;

private:
    bool key(const QKeyEvent& event);
    void textChanged();
    void complete(const QString& name);
    void close();
    void commit(const BoxId& id, const std::string& text);
    void doubleClicked();

    Workbench& bench_;
    TextField* field_;
    AdviceList* advice_;
    std::optional<Completer> completer_;

    std::optional<Box> draft_;
    QString original_;
    Start start_ = Start::Afresh;
    int historyIndex_ = 0;
    std::optional<BoxId> source_;

    std::optional<Entry> entry_;
    bool isEnteringValue_ = false;
};

} // namespace cordage::canvas
