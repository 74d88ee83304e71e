#pragma once

#include "core/engine/Engine.h"
#include "core/message/Text.h"
#include "core/patch/model/Property.h"

namespace cordage::objects {

/// A box whose contents can be edited as text in a window.
///
/// The gesture `click` makes it request `edit-text` from the host; from then on view() holds the string `text`.
/// It requests `close-text` when the patch closes the window, and the gesture `close` tells it that the user has.
/// The gesture `replace-text SYMBOL` stores what the user typed.
class TextWindow : public Object {
public:
    using Object::Object;

    Property view() const override {
        Properties fields;
        if (isOpen_)
            fields.set("text", shownText());
        return fields;
    }
    unsigned viewVersion() const override { return Object::viewVersion() + (isOpen_ ? textVersion() : 0); }

    void gesture(const Message& message) override {
        if (message.selector == "click")
            openWindow();
        else if (message.selector == "close")
            isOpen_ = false;
        else if (message.selector == "replace-text")
            replaceText(parseAtoms(atomAt(message.arguments, 0).symbol().text()));
    }

    void openWindow() {
        isOpen_ = true;
        viewChanged();
        engine().host().request(*this, {Symbol("edit-text"), {}});
    }
    void closeWindow() {
        isOpen_ = false;
        engine().host().request(*this, {Symbol("close-text"), {}});
    }

private:
    virtual std::string shownText() const = 0;
    virtual unsigned textVersion() const = 0;
    virtual void replaceText(AtomSpan atoms) = 0;

    bool isOpen_ = false;
};

} // namespace cordage::objects
