#pragma once

#include "api/calls/Calls.h"
#include "core/engine/Engine.h"

#include <map>

namespace cordage::api {

/// The embedding program's subscriptions. Each is an object without a box, so it hears what a [receive] would.
class Subscribers : public Service {
public:
    explicit Subscribers(Engine& engine) : engine_(engine) {}

    cordage_subscription add(Symbol name, cordage_message_callback callback, void* user);
    /// Returns whether there was one. It is safe during a callback, even the subscription's own.
    bool remove(cordage_subscription subscription);
    void clear();

private:
    class Subscriber;

    Engine& engine_;
    std::map<cordage_subscription, std::shared_ptr<Subscriber>> subscribers_;
    cordage_subscription latest_ = 0;
};

} // namespace cordage::api
