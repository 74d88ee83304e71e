#include "objects/widgets/Widget.h"

#include "core/engine/Engine.h"

namespace cordage::objects {
namespace {

class BangButton : public Widget {
public:
    using Widget::Widget;

    static Class declare() {
        return withSend(
            Declare<BangButton>("bng", "A button that flashes and outputs a bang.")
                .boxType(box_type::bang)
                .outlet("bang", "A bang for each click and each message.")
                .inlet("trigger", "Any message that is not one of the settings.")
                .on<&BangButton::trigger>("bang", "Flashes and outputs a bang.")
                .on<&BangButton::trigger>("anything", "Does the same.")
                .on<&BangButton::press>("click", "Acts as the mouse does.")
                .on<&BangButton::loadbang>("loadbang", "Outputs a bang if init is on.")
                .on<&BangButton::setInit>("init on", "Any number but 0 makes it output a bang on loading.")
                .on<&BangButton::setSide>("size pixels", "Sets the width and height.")
                .on<&BangButton::setFlashTimes>("flashtime interrupt hold",
                                                "Sets the milliseconds between flashes that overlap, and of a flash."));
    }

    void loadbang() override {
        if (widgetFlag(settings(), "init"))
            press();
    }
    void gesture(const Message& /*message*/) override { press(); }

private:
    /// How long a button with equal send and receive names ignores its input after firing.
    static constexpr Time deafTime = 2 * timePerMillisecond;

    void describe(Properties& view) const override { view.set("flashes", flashes_); }

    void flash() {
        ++flashes_;
        viewChanged();
        if (feedsItself())
            deafUntil_ = engine().scheduler().now() + deafTime;
        outlet().bang();
    }

    void trigger() {
        if (deafUntil_ != 0 && engine().scheduler().now() < deafUntil_)
            return;
        flash();
        if (!feedsItself())
            sendByName({});
    }

    void press() {
        flash();
        sendByName({});
    }

    void setFlashTimes(double interrupt, double hold) {
        change({{"interrupt", std::min(interrupt, hold)}, {"hold", std::max(interrupt, hold)}});
    }

    double flashes_ = 0;
    Time deafUntil_ = 0;
};

class Toggle : public NumberWidget {
public:
    explicit Toggle(const Setup& setup) : NumberWidget(setup) { readNonzero(); }

    static Class declare() {
        return withPorts(Declare<Toggle>("tgl", "A switch between zero and another number.")
                             .alias("toggle")
                             .boxType(box_type::toggle))
            .on<&Toggle::click>("bang", "Switches over, and outputs the new value.")
            .on<&Toggle::click>("click", "Does the same.")
            .on<&Toggle::setNonzero>("nonzero value", "Sets the value that switching on gives.")
            .on<&Toggle::setSide>("size pixels", "Sets the width and height.");
    }

    void propertyChanged(std::string_view name) override {
        NumberWidget::propertyChanged(name);
        readNonzero();
    }

private:
    void set(double value) override {
        NumberWidget::set(value);
        if (olderThan(0.46))
            setNonzero(value);
    }

    void click() override {
        NumberWidget::set(value() == 0 ? nonzero_ : 0);
        output();
    }

    void setNonzero(double value) {
        if (value != 0)
            change({{"nonzero", value}});
    }

    void readNonzero() {
        const double stored = widgetNumber(settings(), "nonzero");
        nonzero_ = stored != 0 ? stored : 1;
    }

    double nonzero_ = 1;
};

} // namespace

void addButtons(Registry& registry) {
    registry.add(BangButton::declare());
    registry.add(Toggle::declare());
}

} // namespace cordage::objects
