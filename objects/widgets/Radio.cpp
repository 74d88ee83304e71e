#include "objects/widgets/Widget.h"

#include <algorithm>
#include <array>

namespace cordage::objects {
namespace {

class Radio : public NumberWidget {
public:
    explicit Radio(const Setup& setup) : NumberWidget(setup) {
        readSettings();
        lastOutput_ = chosen();
    }

    static Class declare(Declare<Radio>& named) {
        return withPorts(named)
            .on<&Radio::output>("bang", "Outputs the value again.")
            .on<&Radio::setCount>("number count", "Sets how many buttons there are, up to 128.")
            .on<&Radio::setSide>("size pixels", "Sets the side of one button.")
            .on<&Radio::setOrientation>("orientation vertical", "0 lays it flat, and any other number stands it up.")
            .on("single_change", "In hdl and vdl, outputs only the new button.",
                [](Radio& self) {
                    self.change({{"releases", false}});
                })
            .on("double_change", "In hdl and vdl, first outputs the previous button and 0.", [](Radio& self) {
                self.change({{"releases", true}});
            });
    }

    void propertyChanged(std::string_view name) override {
        NumberWidget::propertyChanged(name);
        readSettings();
        if (name == "count")
            lastOutput_ = chosen();
    }

private:
    int chosen() const { return std::clamp(toInt(value()), 0, count_ - 1); }

    void output() override {
        if (!pairs_) {
            emit(olderThan(0.46) ? chosen() : value());
            return;
        }
        const int pressed = chosen();
        const int released = std::exchange(lastOutput_, pressed);
        if (releases_ && released != pressed)
            emit({selectors::list, std::array<Atom, 2>{released, 0}});
        emit({selectors::list, std::array<Atom, 2>{pressed, 1}});
    }

    void setCount(double count) { change({{"count", count}}); }

    void readSettings() {
        count_ = widgetInteger(settings(), "count");
        pairs_ = widgetFlag(settings(), "pairs");
        releases_ = widgetFlag(settings(), "releases");
    }

    int count_ = 1;
    int lastOutput_ = 0;
    bool pairs_ = false;
    bool releases_ = false;
};

} // namespace

void addRadios(Registry& registry) {
    registry.add(Radio::declare(Declare<Radio>("hradio", "A row of buttons, of which one is chosen.")
                                    .alias("rdb")
                                    .alias("radiobut")
                                    .alias("radiobutton")
                                    .boxType(box_type::radio)));
    Declare<Radio> column("vradio", "A column of buttons, of which one is chosen.");
    Declare<Radio> oldRow("hdl", "An old form of hradio that outputs a button's number and whether it is on.");
    Declare<Radio> oldColumn("vdl", "An old form of vradio that outputs a button's number and whether it is on.");
    registry.add(Radio::declare(column));
    registry.add(Radio::declare(oldRow));
    registry.add(Radio::declare(oldColumn));
}

} // namespace cordage::objects
