#include "core/protocol/views/ScalarView.h"

namespace cordage {
namespace {

// A view may hold thousands of these, so each is a list of values in a fixed order and not a set of named ones.
constexpr std::size_t shapeHeaderSize = 8;
constexpr std::size_t handleSize = 4;

Property packShape(const ScalarView::Shape& shape) {
    Property::List values{static_cast<int>(shape.kind),
                          shape.color,
                          shape.lineWidth,
                          shape.isFilled,
                          shape.fill,
                          shape.text,
                          shape.isClickable,
                          shape.isSelectable};
    values.reserve(shapeHeaderSize + 2 * shape.points.size());
    for (const Point point : shape.points) {
        values.emplace_back(point.x);
        values.emplace_back(point.y);
    }
    return values;
}

ScalarView::Shape unpackShape(const Property::List& values) {
    ScalarView::Shape shape{static_cast<ScalarView::Shape::Kind>(static_cast<int>(values[0].number())),
                            {},
                            std::string(values[1].text()),
                            values[2].number(),
                            values[3].flag(),
                            std::string(values[4].text()),
                            std::string(values[5].text()),
                            values[6].flag(),
                            values[7].flag()};
    for (std::size_t at = shapeHeaderSize; at + 1 < values.size(); at += 2)
        shape.points.push_back({values[at].number(), values[at + 1].number()});
    return shape;
}

} // namespace

ScalarView ScalarView::from(const Property& view) {
    ScalarView unpacked;
    for (const Property& shape : view.fields()["shapes"].list())
        if (shape.list().size() >= shapeHeaderSize)
            unpacked.shapes.push_back(unpackShape(shape.list()));
    const Property::List& values = view.fields()["handles"].list();
    for (std::size_t at = 0; at + handleSize <= values.size(); at += handleSize)
        unpacked.handles.push_back({static_cast<Handle::Kind>(static_cast<int>(values[at].number())),
                                    {values[at + 1].number(), values[at + 2].number()},
                                    values[at + 3].flag()});
    return unpacked;
}

Property ScalarView::toProperty() const {
    Property::List packedShapes;
    for (const Shape& shape : shapes)
        packedShapes.push_back(packShape(shape));
    Property::List packedHandles;
    for (const Handle& handle : handles)
        packedHandles.insert(packedHandles.end(),
                             {static_cast<int>(handle.kind), handle.at.x, handle.at.y, handle.isElement});
    Properties fields;
    fields.set("shapes", std::move(packedShapes));
    fields.set("handles", std::move(packedHandles));
    return fields;
}

} // namespace cordage
