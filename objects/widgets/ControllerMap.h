#pragma once

#include "core/engine/Engine.h"

#include <functional>

namespace cordage {
struct Box;
}

namespace cordage::objects {

/// Moves widgets from MIDI controllers. A widget names its controller in the properties `controller` and `channel`.
class ControllerMap : public Service {
public:
    struct Source {
        int channel = 0;
        int controller = 0;
    };
    using Learner = std::function<void(Source)>;

    explicit ControllerMap(Engine& engine);

    static bool canFollow(const Box& box);
    void add(Object& widget);
    void remove(Object& widget);
    /// The next controller that moves is told to `learner`, and to no widget.
    void learn(Learner learner) { learner_ = std::move(learner); }

private:
    void move(Source source, int value);

    std::vector<Object*> widgets_;
    Learner learner_;
};

} // namespace cordage::objects
