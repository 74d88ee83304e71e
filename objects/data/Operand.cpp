#include "objects/data/Operand.h"

#include "core/message/Text.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {

Operand::Operand(const Atom& word) : constant_(word.number()) {
    const std::string_view text = word.symbol().text();
    const std::size_t bracket = std::min(text.find('('), text.size());
    field_ = Symbol(text.substr(0, bracket));

    std::string suffix(text.substr(bracket));
    std::ranges::replace_if(
        suffix, [](char c) { return c == '(' || c == ')' || c == ':'; }, ' ');
    const Atoms numbers = parseAtoms(suffix);
    const auto number = [&](std::size_t index) { return atomAt(numbers, index).number(); };
    values_ = {number(0), number(1)};
    coordinates_ = numbers.size() >= 4 ? Span{number(2), number(3)} : values_;
    step_ = number(4);
}

double Operand::Span::clip(double number) const {
    return std::clamp(number, std::min(from, to), std::max(from, to));
}

double Operand::value(const Records& records, std::size_t index) const {
    return field_.empty() ? constant_ : records.numberNamed(index, field_);
}

double Operand::coordinate(const Records& records, std::size_t index) const {
    const double number = value(records, index);
    if (values_.from == values_.to)
        return number;
    const double scale = (coordinates_.to - coordinates_.from) / (values_.to - values_.from);
    return coordinates_.clip(coordinates_.from + (number - values_.from) * scale);
}

void Operand::setCoordinate(Records& records, std::size_t index, double coordinate) const {
    const auto field = records.find(field_, Field::Type::Number);
    if (!field)
        return;
    double number = coordinate;
    if (coordinates_.from != coordinates_.to) {
        const double scale = (values_.to - values_.from) / (coordinates_.to - coordinates_.from);
        number = values_.from + (coordinate - coordinates_.from) * scale;
        number = values_.clip(step_ != 0 ? std::round(number / step_) * step_ : number);
    }
    records.setPlain(index, *field, number);
}

} // namespace cordage::objects
