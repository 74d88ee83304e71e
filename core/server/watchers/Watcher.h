#pragma once

#include "core/patch/BoxTraits.h"
#include "core/server/Outbox.h"

#include <unordered_map>

namespace cordage {

class Engine;
class MessageObserver;

/// A change that has just been made to a live canvas.
struct EditNotice {
    const Canvas& canvas;
    Address address;
    const std::vector<edit::Step>& steps;
    /// The client asked for it, and so has it already.
    bool isEcho = false;

    /// Whether it puts another canvas, or none, in the place of the one at `inner`.
    bool replaces(const Address& inner) const;
};

using BoxCosts = std::unordered_map<const Object*, double>;

/// Keeps an eye on something for the client. Only the engine's thread may touch it.
class Watcher {
public:
    explicit Watcher(RequestId id) : id_(id) {}
    virtual ~Watcher() = default;

    /// That of the request that began it, and of its reports.
    RequestId id() const { return id_; }

    /// Sends what is new. It is called at screen rate, but only once the client has taken the previous news.
    virtual void publish(Engine& engine, Outbox& outbox) = 0;
    virtual void edited(const EditNotice& /*notice*/, Outbox& /*outbox*/) {}
    /// New figures, as shares of one core, for publish() to send.
    virtual void measured(Engine& /*engine*/, const BoxCosts& /*costs*/) {}
    /// Non-null while it needs to see messages, which slows them.
    virtual MessageObserver* observer() { return nullptr; }
    virtual void detach(Engine& /*engine*/) {}

private:
    RequestId id_;
};

} // namespace cordage
