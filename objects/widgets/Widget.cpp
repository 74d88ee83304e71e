#include "objects/widgets/Widget.h"

#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/data/Panel.h"
#include "core/message/AtomBuffer.h"
#include "core/patch/pd/PdRecord.h"
#include "core/patch/pd/PdWidgets.h"
#include "objects/widgets/ControllerMap.h"

#include <charconv>
#include <fmt/format.h>

namespace cordage::objects {
namespace {

std::unique_ptr<Box> typedWidget(const Setup& setup) {
    if (setup.box->type != box_type::object)
        return nullptr;
    if (setup.declaration.isAddition) {
        if (setup.has(0))
            throw BadArguments("this widget takes no arguments; it is set up through its properties");
        return std::make_unique<Box>(boxFromText(setup.declaration.name));
    }
    AtomBuffer record(std::array<Atom, 3>{0, 0, Symbol(setup.declaration.name)});
    record.append(setup.arguments);
    Box widget = boxFromRecord(Symbol("obj"), record).value_or(Box());
    return std::make_unique<Box>(widget.type == box_type::object ? boxFromText(setup.declaration.name) : widget);
}

/// What has been learnt on a panel counts before what the abstraction's file says, and an outer panel before an inner.
std::optional<ControllerMap::Source> controllerOf(const Object& widget) {
    if (!canFollowController(widget.box()))
        return std::nullopt;
    const Properties* learnt = &widget.box().properties;
    for (const auto& [holder, key] : panelsShowing(widget))
        if (const Property& tie = holder->box().properties[controllersKey].fields()[key]; !tie.isNull())
            learnt = &tie.fields();
    const int controller = toInt((*learnt)["controller"].number(-1));
    return controller >= 0 ? std::optional<ControllerMap::Source>({toInt((*learnt)["channel"].number()), controller})
                           : std::nullopt;
}

std::string colourOf(const Atom& colour) {
    if (colour.isNumber())
        return pd::colourFromNumber(colour.number(), 8);
    const std::string_view text = colour.symbol().text();
    unsigned rgb = 0;
    if (text.starts_with('#'))
        std::from_chars(text.data() + 1, text.data() + text.size(), rgb, 16);
    return fmt::format("#{:06x}", rgb & 0xFFFFFF);
}

} // namespace

Widget::Widget(const Setup& setup) : Object(setup), typed_(typedWidget(setup)) {
    readNames();
    followController();
}

Widget::~Widget() {
    if (followsController_)
        engine().service<ControllerMap>().remove(*this);
}

void Widget::followController() {
    const auto source = controllerOf(*this);
    if (std::exchange(followsController_, source.has_value()))
        engine().service<ControllerMap>().remove(*this);
    if (source)
        engine().service<ControllerMap>().add(*this, *source);
}

Symbol Widget::expanded(std::string_view property) const {
    const std::string_view pattern = settings().properties[property].text();
    return pattern.empty() ? Symbol() : canvas().scope().dollars().expandName(pattern);
}

void Widget::readNames() {
    const Symbol send = expanded("send");
    const Symbol receive = expanded("receive");
    send_ = send.empty() ? nullptr : &nameIn(*this, send);
    if (receive != receive_.symbol())
        receive_.rename(receive);
    feedsItself_ = send_ != nullptr && send == receive;
}

void Widget::propertyChanged(std::string_view name) {
    if (name == "send" || name == "receive")
        readNames();
    if (name == "controller" || name == "channel")
        followController();
    viewChanged();
}

Property Widget::view() const {
    Properties shown;
    shown.set("label", expanded("label").string());
    describe(shown);
    return shown;
}

void Widget::change(Changes changes) {
    std::vector<edit::Step> steps;
    for (const auto& [name, wanted] : changes) {
        Property stored = storedProperty(settings().type, name, wanted);
        if (stored == settings().properties[name])
            continue;
        if (typed_) {
            typed_->properties.set(name, std::move(stored));
            propertyChanged(name);
        } else {
            steps.emplace_back(edit::SetBoxProperty{box().id, name, std::move(stored)});
        }
    }
    if (!steps.empty() && !retired())
        canvas().apply(std::move(steps));
}

void Widget::sendByName(const Message& message) {
    if (send_ != nullptr)
        send_->send(message);
}

void Widget::emit(const Message& message) {
    outlet().send(message);
    sendByName(message);
}

void Widget::emit(double number) {
    outlet().send(number);
    const Atom atom(number);
    sendByName({selectors::number, {&atom, 1}});
}

bool Widget::olderThan(double version) const {
    constexpr double halfAVersion = 0.005;
    return engine().compatibility() < version - halfAVersion;
}

void Widget::setName(const char* property, Symbol name) {
    change({{property, name == "empty" ? "" : name.string()}});
}

void Widget::setColours(AtomSpan colours) {
    const bool secondIsLabel = colours.size() == 2 && olderThan(0.47);
    const std::array names{"background", secondIsLabel ? "labelColor" : "foreground", "labelColor"};
    for (std::size_t at = 0; at < std::min(colours.size(), names.size()); ++at)
        if (widgetType(settings().type)->find(names[at]) != nullptr)
            change({{names[at], colourOf(colours[at])}});
}

void Widget::setLabelFont(int font, double size) {
    change({{"font", font == 1 ? "helvetica" : font == 2 ? "times" : "patch"}, {"fontSize", size}});
}

void Widget::moveTo(int x, int y) {
    place({static_cast<double>(x), static_cast<double>(y)});
}

void Widget::moveBy(int x, int y) {
    place({box().at.x + x, box().at.y + y});
}

void Widget::place(Point at) {
    if (at != box().at && !retired())
        canvas().apply({edit::PlaceBox{box().id, at, box().width}});
}

ValueWidget::ValueWidget(const Setup& setup)
    : Widget(setup), isSetByHand_(!givenSetting().isNull() && !box().properties[data_key::quiet].flag()),
      awaitingOutput_(isSetByHand_ ? givenSetting() : Property()) {}

void ValueWidget::gesture(const Message& message) {
    isSetByHand_ = true;
    play(message);
}

void ValueWidget::addData(Properties& data) {
    data.set(data_key::setting, setting());
    if (!isSetByHand_)
        data.set(data_key::quiet, true);
}

void ValueWidget::addSetting(Properties& data) {
    if (isSetByHand_)
        data.set(data_key::setting, setting());
}

void ValueWidget::outputSetting() {
    const Property awaited = std::exchange(awaitingOutput_, {});
    const bool hasBeenOutput = settings().properties["init"].flag() && awaited == setting();
    if (!awaited.isNull() && !hasBeenOutput)
        recall(awaited);
}

NumberWidget::NumberWidget(const Setup& setup)
    : ValueWidget(setup), value_(givenSetting().number(initialValue(settings()))) {}

void NumberWidget::addSetting(Properties& data) {
    ValueWidget::addSetting(data);
    if (widgetFlag(settings(), "init") && value_ != initialValue(settings()))
        data.set(data_key::setting, value_);
}

void NumberWidget::recall(const Property& setting) {
    set(setting.number());
    output();
}

void NumberWidget::loadbang() {
    if (widgetFlag(settings(), "init"))
        output();
}

void NumberWidget::save(Box& box) {
    if (widgetFlag(box, "init"))
        setWidgetProperty(box, "value", value_);
}

void NumberWidget::propertyChanged(std::string_view name) {
    Widget::propertyChanged(name);
    if (name == "value")
        set(widgetNumber(settings(), "value"));
}

void NumberWidget::play(const Message& gesture) {
    if (!gesture.isData() || gesture.arguments.empty())
        click();
    else
        recall(gesture.arguments[0].number());
}

void NumberWidget::set(double value) {
    value_ = value;
    viewChanged();
}

void NumberWidget::pass(double value) {
    set(value);
    if (!feedsItself())
        output();
}

} // namespace cordage::objects
