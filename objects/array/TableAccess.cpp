#include "core/dsp/Cubic.h"
#include "core/engine/object/Array.h"
#include "objects/array/Arrays.h"
#include "objects/array/PointValue.h"

#include <algorithm>

namespace cordage::objects {
namespace {

class TableAccess : public Object {
public:
    explicit TableAccess(const Setup& setup) : Object(setup), name_(&nameIn(*this, setup.symbol(0))) {}

    static Class declareRead() {
        return begin("tabread", "Reads a point of an array.")
            .on<&TableAccess::read>("float", "The index, which is truncated and kept within the array.")
            .outlet("value", "The point at that index.");
    }

    static Class declareInterpolate() {
        return begin("tabread4", "Reads between the points of an array, with four-point interpolation.")
            .on<&TableAccess::interpolate>("float", "The position, which is kept from 1 to the size less 2.")
            .outlet("value", "The curve's value at that position.");
    }

    static Class declareWrite() {
        return begin("tabwrite", "Writes a point of an array.")
            .on<&TableAccess::write>("float", "The value to write.")
            .numberInlet<&TableAccess::index_>("index", "Where to write. It is truncated and kept within the array.");
    }

private:
    static Declare<TableAccess> begin(std::string_view name, std::string_view description) {
        return std::move(Declare<TableAccess>(name, description)
                             .argument("array", Arg::Symbol, "The name of the array.")
                             .inlet("in", "Numbers, and the choice of array.")
                             .on<&TableAccess::choose>("set array", "Turns to another array."));
    }

    static std::size_t indexIn(const Array& array, double position) {
        return std::min(static_cast<std::size_t>(std::max(0, toInt(position))), array.size() - 1);
    }

    void choose(Symbol name) { name_ = &nameIn(*this, name); }

    void read(double position) {
        if (const Array* array = findArray(*this, *name_))
            outlet().send(pointValue(array->samples()[indexIn(*array, position)]));
    }

    void write(double value) {
        if (Array* array = findArray(*this, *name_))
            array->edit()[indexIn(*array, index_)] = static_cast<float>(value);
    }

    void interpolate(double position) {
        if (const Array* array = findArray(*this, *name_))
            outlet().send(dsp::cubicAt(array->samples(), position));
    }

    const Name* name_;
    double index_ = 0;
};

} // namespace

void addTableAccess(Registry& registry) {
    registry.add(TableAccess::declareRead());
    registry.add(TableAccess::declareInterpolate());
    registry.add(TableAccess::declareWrite());
}

} // namespace cordage::objects
