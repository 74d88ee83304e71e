#include "objects/widgets/Widget.h"

#include "core/engine/canvas/Canvas.h"
#include "core/message/AtomBuffer.h"
#include "core/message/Text.h"

namespace cordage::objects {
namespace {

/// A number, symbol or list box. Unlike other widgets, it gives up a port for each name that it has.
class AtomBox : public ValueWidget {
public:
    /// `selector` is the kind of message that the box holds.
    AtomBox(const Setup& setup, Symbol selector) : ValueWidget(setup), selector_(selector) {
        constexpr std::size_t usualList = 16;
        if (selector == selectors::list)
            atoms_.reserve(usualList);
        else
            atoms_.push_back(selector == selectors::number ? Atom(0) : Atom(Symbol()));
        if (!givenSetting().isNull())
            set(atomsOf(givenSetting()));
        layPorts();
    }

    static Class declare(std::string_view name, std::string_view type, Symbol selector) {
        return Declare<AtomBox>(name, widgetType(type)->description, selector)
            .hidden()
            .boxType(type)
            .inlet("value", "What to show. A box with a receive name has no inlet.")
            .on<&AtomBox::output>("bang", "Outputs the value again.")
            .on<&AtomBox::pass>("float", "Sets the value and outputs it.")
            .on<&AtomBox::pass>("symbol", "Sets the value and outputs it.")
            .on<&AtomBox::pass>("list", "Sets the value and outputs it. Only a list box keeps more than one element.")
            .on<&AtomBox::set>("set value", "Sets the value without output.")
            .outlet("value", "The value. A box with a send name has no outlet.");
    }

    void receiveByName(const Message& message) override {
        if (const Method* method = declaration().inlets[0].find(message.selector))
            method->call(*this, 0, message);
        else
            error("no method for '{}'", message.selector.text());
    }

    void propertyChanged(std::string_view name) override {
        Widget::propertyChanged(name);
        if (inlets().empty() != hasReceiveName() || outlets().empty() != hasSendName()) {
            layPorts();
            canvas().relink(*this);
        }
    }

private:
    void play(const Message& gesture) override { pass(gesture.isData() ? gesture.arguments : AtomSpan()); }
    void recall(const Property& setting) override { pass(atomsOf(setting)); }

    Property setting() const override {
        if (selector_ == selectors::number)
            return atoms_[0].number();
        return selector_ == selectors::list ? formatAtoms(atoms_, Digits::All) : plainText(atoms_[0]);
    }

    Atoms atomsOf(const Property& setting) const {
        if (selector_ != selectors::list)
            return {selector_ == selectors::number ? Atom(setting.number()) : Atom(Symbol(setting.text()))};
        Atoms words = parseAtoms(setting.text());
        for (Atom& word : words)
            if (!word.isNumber())
                word = Symbol(plainText(word));
        return words;
    }

    void layPorts() {
        const std::size_t declared = 0;
        layInlets({&declared, hasReceiveName() ? 0U : 1U});
        layOutlets({&declared, hasSendName() ? 0U : 1U});
    }

    void describe(Properties& view) const override {
        if (selector_ == selectors::number)
            view.set("value", atoms_[0].number());
        else
            view.set("value", selector_ == selectors::list ? formatAtoms(atoms_) : plainText(atoms_[0]));
    }

    void set(AtomSpan atoms) {
        if (selector_ == selectors::list)
            atoms_.assign(atoms.begin(), atoms.end());
        else if (atoms.empty())
            return;
        else if (selector_ == selectors::number)
            atoms_[0] = atoms[0].number();
        else
            atoms_[0] = atoms[0].isSymbol() ? atoms[0].symbol() : selectors::number;
        viewChanged();
    }

    void pass(AtomSpan atoms) {
        if (!atoms.empty())
            set(atoms);
        output();
    }

    void output() {
        if (feedsItself()) {
            error("the send and receive names are the same, which would loop for ever");
        } else if (selector_ == selectors::number && !hasSendName()) {
            outlet().send(atoms_[0].number());
        } else if (const AtomBuffer copy(atoms_); hasSendName()) {
            sendByName({selector_, copy});
        } else {
            outlet().send({selector_, copy});
        }
    }

    Symbol selector_;
    Atoms atoms_;
};

} // namespace

void addAtomBoxes(Registry& registry) {
    registry.add(AtomBox::declare("floatatom", box_type::number, selectors::number));
    registry.add(AtomBox::declare("symbolatom", box_type::symbol, selectors::symbol));
    registry.add(AtomBox::declare("listbox", box_type::list, selectors::list));
}

} // namespace cordage::objects
