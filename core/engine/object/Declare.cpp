#include "core/engine/object/Declare.h"

#include "core/engine/object/SignalObject.h"
#include "core/message/Text.h"

#include <algorithm>

namespace cordage {
namespace {

void receiveNumber(Object& object, int inlet, double number) {
    const Atom atom(number);
    object.receive(inlet, {selectors::number, {&atom, 1}});
}

void receiveBang(Object& object, int inlet) {
    object.receive(inlet, {});
}

void storeSteadyInput(Object& object, int inlet, double number) {
    const auto before = object.inlets().first(static_cast<std::size_t>(inlet));
    const auto signalInlet = std::ranges::count_if(before, &InletSpec::isSignal);
    static_cast<SignalObject&>(object).setSteadyInput(static_cast<std::size_t>(signalInlet), number);
}

void storeSteadyMessage(Object& object, int inlet, const Message& message) {
    storeSteadyInput(object, inlet, atomAt(message.arguments, 0).number());
}

} // namespace

bool handler::accepts(const Object& object, const Message& message, std::string_view types) {
    for (std::size_t index = 0; index < types.size() && index < message.arguments.size(); ++index) {
        const Atom& atom = message.arguments[index];
        const char* wanted = types[index] == 'f' && !atom.isNumber()    ? "a number"
                             : types[index] == 's' && !atom.isSymbol()  ? "a symbol"
                             : types[index] == 'p' && !atom.isPointer() ? "a pointer"
                                                                        : nullptr;
        if (wanted != nullptr) {
            object.error("argument {} of '{}' must be {}, not '{}'", index + 1, message.selector.text(), wanted,
                         formatAtom(atom));
            return false;
        }
    }
    return true;
}

ClassBuilder::ClassBuilder(std::string_view name, std::string_view description,
                           std::function<std::unique_ptr<Object>(const Setup&)> create)
    : class_{.name = name, .description = description, .create = std::move(create)} {}

ClassBuilder::~ClassBuilder() = default;

void ClassBuilder::addAlias(std::string_view name) {
    class_.aliases.push_back(name);
}

void ClassBuilder::addFlag(std::string_view usage, std::string_view description) {
    class_.flags.push_back({usage, description});
}

void ClassBuilder::addArgument(std::string_view name, Arg type, std::string_view description) {
    class_.arguments.push_back({name, type, description});
}

void ClassBuilder::addInlet(std::string_view name, std::string_view description, bool isSignal) {
    class_.inlets.push_back({.name = name,
                             .description = description,
                             .isSignal = isSignal,
                             .onlyStores = isSignal,
                             .onNumber = receiveNumber,
                             .onBang = receiveBang});
    if (isSignal)
        addMethod("float", "Stands in for the signal while no cord brings one.", storeSteadyMessage, storeSteadyInput,
                  nullptr);
}

void ClassBuilder::addOutlet(std::string_view name, std::string_view description, bool isSignal) {
    class_.outlets.push_back({name, description, isSignal});
}

void ClassBuilder::addMethod(std::string_view usage, std::string_view description, decltype(Method::call) call,
                             decltype(InletSpec::onNumber) onNumber, decltype(InletSpec::onBang) onBang) {
    InletSpec& inlet = class_.inlets.empty() ? class_.byName : class_.inlets.back();
    const Symbol selector(usage.substr(0, usage.find(' ')));
    std::erase_if(inlet.methods, [selector](const Method& method) { return method.selector == selector; });
    inlet.methods.push_back({selector, usage, description, call});

    const bool catchesAll = selector == "anything";
    if (catchesAll)
        inlet.otherwise = call;
    // A shortcut must lead where the full search would: to the exact method, else to `list`, else to `anything`.
    const auto leadsHere = [&](Symbol kind) {
        return selector == kind || (inlet.find(kind) == nullptr &&
                                    (selector == selectors::list || (catchesAll && !inlet.find(selectors::list))));
    };
    if (leadsHere(selectors::number))
        inlet.onNumber = onNumber != nullptr ? onNumber : receiveNumber;
    if (leadsHere(selectors::bang))
        inlet.onBang = onBang != nullptr ? onBang : receiveBang;
}

} // namespace cordage
