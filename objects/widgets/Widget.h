#pragma once

#include "core/engine/data/DataHolder.h"
#include "core/engine/object/Declare.h"
#include "core/engine/object/Name.h"
#include "core/engine/object/Registry.h"
#include "core/patch/model/Widgets.h"
#include "objects/widgets/WidgetFamily.h"

namespace cordage::objects {

/// What all widgets share: their properties, their send and receive names, and the messages that change their looks.
class Widget : public Object {
public:
    explicit Widget(const Setup& setup);
    ~Widget() override;

    void propertyChanged(std::string_view name) override;
    Property view() const override;

    /// Ends a declaration with the messages that every widget takes.
    template <class T> static Declare<T>& withLooks(Declare<T>& declare);
    template <class T> static Declare<T>& withSend(Declare<T>& declare) {
        return withLooks(declare).template on<&Widget::setSend>("send name",
                                                                "Also sends output to this name. `empty` is no name.");
    }

protected:
    using Changes = std::initializer_list<Properties::Entry>;

    /// The box, or what its text stands for if the widget was typed with variables among its numbers.
    const Box& settings() const { return typed_ ? *typed_ : box(); }
    /// Changes properties through an Edit, so that the editor follows.
    void change(Changes changes);
    /// Adds the widget's own state to what the editor shows.
    virtual void describe(Properties& /*view*/) const {}

    /// Whether output would come straight back, because the send and receive names are the same.
    bool feedsItself() const { return feedsItself_; }
    bool hasSendName() const { return send_ != nullptr; }
    bool hasReceiveName() const { return !receive_.symbol().empty(); }
    void sendByName(const Message& message);
    /// Through the outlet, and then to the send name.
    void emit(const Message& message);
    void emit(double number);

    /// Whether the patch has asked for the behaviour of a Pd older than this.
    bool olderThan(double version) const;

    void setInit(double on) { change({{"init", on != 0}}); }
    void setSide(double pixels) { change({{"size", pixels}}); }
    void setOrientation(double vertical) { change({{"vertical", vertical != 0}}); }

private:
    Symbol expanded(std::string_view property) const;
    void readNames();
    void followController();
    void setName(const char* property, Symbol name);
    void setSend(Symbol name) { setName("send", name); }
    void setReceive(Symbol name) { setName("receive", name); }
    void setLabel(Symbol text) { setName("label", text); }
    void setColours(AtomSpan colours);
    void setLabelPosition(double x, double y) { change({{"labelX", x}, {"labelY", y}}); }
    void setLabelFont(int font, double size);
    void moveTo(int x, int y);
    void moveBy(int x, int y);
    void place(Point at);

    std::unique_ptr<Box> typed_;
    Subscription receive_{*this};
    Name* send_ = nullptr;
    bool feedsItself_ = false;
    bool followsController_ = false;
};

template <class T> Declare<T>& Widget::withLooks(Declare<T>& declare) {
    return declare.argument("settings", Arg::Rest, "Pd's list of settings, which become the box's properties.")
        .template on<&Widget::setReceive>("receive name", "Also takes input under this name. `empty` is no name.")
        .template on<&Widget::setLabel>("label text", "Sets the label. `empty` removes it.")
        .template on<&Widget::setLabelPosition>("label_pos x y", "Places the label, in pixels from the corner.")
        .template on<&Widget::setLabelFont>("label_font font size", "0 is the patch's font, 1 Helvetica and 2 Times.")
        .template on<&Widget::setColours>("color background foreground label",
                                          "Each is #rrggbb, or one of Pd's 30 colours by number.")
        .template on<&Widget::moveTo>("pos x y", "Moves the widget to a place in the canvas.")
        .template on<&Widget::moveBy>("delta x y", "Moves the widget by so many pixels.");
}

/// A widget with a value. One that the user has set is kept for each copy of a panel, and is output again whenever the
/// widget is made anew.
class ValueWidget : public Widget, public DataHolder {
public:
    explicit ValueWidget(const Setup& setup);

    void gesture(const Message& message) final;
    void addData(Properties& data) override;
    void addSetting(Properties& data) override;
    void outputSetting() override;

protected:
    /// For constructors: the value to begin with, or null.
    const Property& givenSetting() const { return box().properties[data_key::setting]; }

private:
    virtual void play(const Message& gesture) = 0;
    virtual Property setting() const = 0;
    /// Sets the value and outputs it.
    virtual void recall(const Property& setting) = 0;

    bool isSetByHand_;
    Property awaitingOutput_;
};

/// A widget that holds one number.
class NumberWidget : public ValueWidget {
public:
    explicit NumberWidget(const Setup& setup);

    void loadbang() override;
    void save(Box& box) override;
    void propertyChanged(std::string_view name) override;
    void addSetting(Properties& data) override;

    /// Declares the inlet and the outlet. More methods for the inlet may follow.
    template <class T> static Declare<T>& withPorts(Declare<T>& declare) {
        declare.outlet("value", "The value, at each change and each bang.")
            .inlet("value", "Numbers to show and pass on, and changes of looks.")
            .template on<&NumberWidget::pass>("float", "Sets the value and outputs it.")
            .template on<&NumberWidget::set>("set value", "Sets the value without output.")
            .template on<&NumberWidget::setInit>("init on",
                                                 "Any number but 0 makes it output its saved value on loading.")
            .template on<&NumberWidget::loadbang>("loadbang", "Outputs the value if init is on.");
        return withSend(declare);
    }

protected:
    double value() const { return value_; }
    virtual void set(double value);
    virtual void output() { emit(value_); }
    virtual void click() { output(); }
    void describe(Properties& view) const override { view.set("value", value_); }

private:
    void play(const Message& gesture) override;
    Property setting() const override { return value_; }
    void recall(const Property& setting) override;
    void pass(double value);

    double value_;
};

} // namespace cordage::objects
