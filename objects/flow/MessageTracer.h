#pragma once

#include "core/engine/Engine.h"

#include <optional>

namespace cordage::objects {

/// Follows messages for [trace], once `set-tracing 1` has been sent to `pd`.
class Tracer : public Service, private MessageObserver {
public:
    explicit Tracer(Engine& engine) : engine_(engine) {}

    bool enabled() const { return enabled_; }
    /// Takes effect before the next tick, when no message is under way.
    void enable(bool enabled) { wanted_ = enabled; }
    /// Sends the message, printing all that follows from it and then all that led to it.
    void follow(Outlet& outlet, const Message& message);

    void poll() override;

private:
    struct Delivery {
        const Outlet* from;
        Message message;
    };
    void willDeliver(const Outlet& from, const Target& to, const Message& message) override;
    void didDeliver() override;
    void print(const Delivery& delivery, std::size_t indent) const;

    Engine& engine_;
    std::vector<Delivery> underWay_;
    /// How many deliveries were under way when following began.
    std::optional<std::size_t> followedFrom_;
    bool wanted_ = false;
    bool enabled_ = false;
};

} // namespace cordage::objects
