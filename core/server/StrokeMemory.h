#pragma once

#include "core/message/Message.h"

#include <optional>

namespace cordage {

class Object;

/// What one stroke of the mouse has changed in an array or a scalar, or typing in a text. Only the engine's thread may
/// touch it.
class StrokeMemory {
public:
    /// Has the box take the gesture, once what that will change has been noted.
    void draw(Object& box, const Message& gesture);
    /// Exchanges what has been noted with what the box holds, which undoes the stroke, or redoes it.
    void flip(Object& box);

private:
    struct Run {
        std::size_t onset;
        std::vector<float> points;
    };
    std::vector<Run> runs_;
    Atoms scalar_;
    std::optional<std::string> text_;
};

} // namespace cordage
