#pragma once

#include "objects/data/Records.h"

namespace cordage::objects {

/// An argument of a drawing instruction: a constant, or a field. `a(0:100)(10:110)(5)` draws the field `a`, whose
/// values run from 0 to 100, at 10 to 110, and drags it in steps of 5.
class Operand {
public:
    Operand(double constant = 0) : constant_(constant) {}
    explicit Operand(const Atom& word);

    /// Empty for a constant.
    Symbol field() const { return field_; }
    /// Whether it names a number in these records.
    bool isFieldOf(const Records& records) const { return records.find(field_, Field::Type::Number).has_value(); }

    double value(const Records& records, std::size_t index) const;
    /// The value, brought to the range in which it is drawn.
    double coordinate(const Records& records, std::size_t index) const;
    /// Stores the value that is drawn at this coordinate.
    void setCoordinate(Records& records, std::size_t index, double coordinate) const;

private:
    struct Span {
        double from = 0;
        double to = 0;
        double clip(double number) const;
    };

    double constant_ = 0;
    Symbol field_;
    Span values_;
    Span coordinates_;
    double step_ = 0;
};

} // namespace cordage::objects
