#include "core/formula/Ports.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace cordage::formula {
namespace {

/// In lower case.
char letterOf(std::string_view port) {
    return port.size() > 1 && port[0] == '$' ? static_cast<char>(port[1] | ' ') : '\0';
}

/// 0 if it has none that is valid.
std::size_t numberOf(std::string_view port) {
    if (port.size() <= 2)
        return Ports::hasHistory(port) ? 1 : 0;
    std::size_t number = 0;
    const char* end = port.data() + port.size();
    return std::from_chars(port.data() + 2, end, number).ptr == end && number <= maxPorts ? number : 0;
}

} // namespace

Ports::Ports(Builder& builder, Dialect dialect) : builder_(builder), dialect_(dialect) {
    if (dialect != Dialect::Control)
        inlet({}, 0, Input::Kind::Signal);
}

bool Ports::isTextInlet(std::string_view text) {
    return letterOf(text) == 's' && numberOf(text) != 0;
}

bool Ports::hasHistory(std::string_view port) {
    return letterOf(port) == 'x' || letterOf(port) == 'y';
}

Operand Ports::read(const Token& port, const std::optional<Operand>& index) {
    const char letter = letterOf(port.text);
    const std::string_view letters = dialect_ == Dialect::Control  ? "fis"
                                     : dialect_ == Dialect::Vector ? "fisv"
                                                                   : "fisxy";
    if (letters.find(letter) == std::string_view::npos) {
        std::string choices;
        for (const char each : letters)
            choices += fmt::format("{}${}1",
                                   each == letters.front()  ? ""
                                   : each == letters.back() ? " or "
                                                            : ", ",
                                   each);
        throw SyntaxError(port.offset, fmt::format("'{}' cannot be used here; write {}", port.text, choices));
    }
    const std::size_t number = numberOf(port.text);
    if (number == 0)
        throw SyntaxError(port.offset, fmt::format("'{}' must end in a number from 1 to {}", port.text, maxPorts));

    if (letter == 'y') {
        if (number > outletsUsed_) {
            outletsUsed_ = number;
            lastOutlet_ = port;
        }
        return builder_.past(history(true, number - 1), {}, index.value_or(Operand{}));
    }
    const Operand value = inlet(port, number - 1,
                                letter == 'f'   ? Input::Kind::Real
                                : letter == 'i' ? Input::Kind::Integer
                                : letter == 's' ? Input::Kind::Text
                                                : Input::Kind::Signal);
    return index ? builder_.past(history(false, number - 1), value, *index) : value;
}

Operand Ports::inlet(const Token& port, std::size_t index, Input::Kind kind) {
    std::vector<Input>& inputs = builder_.formula().inputs;
    inputs.resize(std::max(inputs.size(), index + 1));
    inlets_.resize(inputs.size());
    std::optional<Operand>& value = inlets_[index];
    if (!value) {
        const Type type = kind == Input::Kind::Integer ? Type::Integer
                          : kind == Input::Kind::Text  ? Type::Text
                                                       : Type::Real;
        value = builder_.variable(type, kind == Input::Kind::Signal);
        inputs[index] = {kind, value->place};
    }
    if (inputs[index].kind != kind)
        throw SyntaxError(port.offset,
                          index == 0 && dialect_ != Dialect::Control
                              ? fmt::format("the first inlet is a signal, so it cannot be '{}'", port.text)
                              : fmt::format("inlet {} is already of another type than '{}'", index + 1, port.text));
    return *value;
}

std::size_t Ports::history(bool ofOutput, std::size_t port) {
    std::vector<HistorySpec>& histories = builder_.formula().histories;
    for (std::size_t index = 0; index < histories.size(); ++index)
        if (histories[index].ofOutput == ofOutput && histories[index].port == port)
            return index;
    histories.push_back({.ofOutput = ofOutput, .port = port});
    return histories.size() - 1;
}

void Ports::checkName(const Token& user, const Operand& name) const {
    const Formula& formula = builder_.formula();
    if (dialect_ != Dialect::Control && !formula.registers[name.place].isConstant &&
        std::ranges::count(formula.inputs, name.place, &Input::place) == 0)
        throw SyntaxError(user.offset, "in a signal formula, a name must be written out or come from an inlet");
}

void Ports::addOutput(const Token& first, Operand result) {
    if (builder_.formula().outputs.size() == maxPorts)
        throw SyntaxError(first.offset, fmt::format("a box may hold only {} expressions", maxPorts));
    if (dialect_ != Dialect::Control && result.type == Type::Text)
        throw SyntaxError(first.offset, "a signal cannot carry a symbol");
    // An integer is never -0.
    if (dialect_ == Dialect::Control && result.type == Type::Integer)
        result = builder_.arithmetic(Op::Add, result, {});
    builder_.addOutput(result);
}

void Ports::finish() {
    Formula& formula = builder_.formula();
    if (formula.outputs.empty())
        builder_.addOutput({});
    if (outletsUsed_ > formula.outputs.size())
        throw SyntaxError(lastOutlet_.offset,
                          fmt::format("there is no expression {} for '{}'", outletsUsed_, lastOutlet_.text));
    // An inlet that the formula does not mention takes numbers, and ignores them.
    for (std::size_t index = 0; index < std::max<std::size_t>(inlets_.size(), 1); ++index)
        if (index == inlets_.size() || !inlets_[index])
            inlet({}, index, Input::Kind::Real);
}

} // namespace cordage::formula
