#pragma once

#include "core/patch/model/Property.h"

namespace cordage {

/// What Object::view() gives for an `array` box, and for a [table] or an [array define] while its window is open.
///
/// Gestures:
///  - `draw INDEX VALUE [TO_INDEX TO_VALUE]` sets one point, or a straight line of them. Indices are clipped.
///  - `click` on a [table] or an [array define] makes it request `edit-array` from the host and begin to give views.
///    `close` ends them.
struct ArrayView {
    /// The most points that are given one by one, and twice the number of columns for a longer array.
    static constexpr std::size_t mostValues = 4096;

    /// With `$0` expanded.
    std::string name{};
    std::size_t size = 0;
    /// Every point; or, if isSummary(), the lowest and then the highest of each of some equal columns.
    /// The columns of a very long array are first estimated, and become exact over the next few views.
    Property::Samples values{};
    bool isVisible = true;
    bool isEditable = true;
    /// For a [table] or an [array define]: the properties that an `array` box and the graph around it would have.
    Properties box{};
    Properties graph{};

    bool isSummary() const { return size > mostValues; }

    static ArrayView from(const Property& view) {
        const Properties& fields = view.fields();
        return {std::string(fields["name"].text()),
                static_cast<std::size_t>(fields["size"].number()),
                fields["values"].samples(),
                fields["visible"].flag(true),
                fields["editable"].flag(true),
                fields["box"].fields(),
                fields["graph"].fields()};
    }

    Property toProperty() const {
        Properties fields;
        fields.set("name", name);
        fields.set("size", static_cast<double>(size));
        fields.set("values", values);
        fields.set("visible", isVisible);
        fields.set("editable", isEditable);
        fields.set("box", box);
        fields.set("graph", graph);
        return fields;
    }
};

} // namespace cordage
