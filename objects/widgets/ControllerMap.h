#pragma once

#include "core/engine/Engine.h"

#include <functional>

namespace cordage::objects {

/// Moves widgets from MIDI controllers.
class ControllerMap : public Service {
public:
    struct Source {
        int channel = 0;
        int controller = 0;
    };
    using Learner = std::function<void(Source)>;

    explicit ControllerMap(Engine& engine);

    /// Channel 0 stands for any.
    void add(Object& widget, Source source);
    void remove(Object& widget);
    /// The next controller that moves is told to `learner`, and to no widget.
    void learn(Learner learner) { learner_ = std::move(learner); }

private:
    void move(Source source, int value);

    std::vector<std::pair<Object*, Source>> widgets_;
    Learner learner_;
};

} // namespace cordage::objects
