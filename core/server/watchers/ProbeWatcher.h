#pragma once

#include "core/dsp/Processor.h"
#include "core/engine/object/Outlet.h"
#include "core/protocol/ProbeReading.h"
#include "core/server/watchers/Watcher.h"

#include <array>

namespace cordage {

/// Watches one outlet. Listening allocates nothing.
class ProbeWatcher : public Watcher, private MessageObserver, private dsp::Processor {
public:
    ProbeWatcher(RequestId id, Address box, int outlet) : Watcher(id), box_(std::move(box)), outlet_(outlet) {}

    void publish(Engine& engine, Outbox& outbox) override;
    MessageObserver* observer() override { return isSignal_ ? nullptr : this; }
    void detach(Engine& engine) override;

private:
    struct KeptMessage {
        Symbol selector;
        std::array<Atom, 16> atoms;
        std::size_t size = 0;
    };

    void willDeliver(const Outlet& from, const Target& to, const Message& message) override;
    void didDeliver() override {}
    void process(const dsp::Block& block) override;
    void attach(Engine& engine);
    ProbeReading readMessages() const;
    ProbeReading readSignal() const;

    Address box_;
    int outlet_;
    /// Only ever compared: the box may have gone since the last frame.
    const Object* source_ = nullptr;
    bool isSignal_ = false;
    bool hasNews_ = true;

    std::array<KeptMessage, ProbeReading::messagesKept> messages_;
    std::size_t messageCount_ = 0;

    std::array<std::array<float, ProbeReading::framesKept>, ProbeReading::channelsKept> rings_{};
    std::size_t frameCount_ = 0;
    int channels_ = 0;
};

} // namespace cordage
