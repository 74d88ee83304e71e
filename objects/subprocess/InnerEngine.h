#pragma once

#include "core/engine/Engine.h"

#include <utility>

namespace cordage::objects {

/// An engine that runs inside a box of another, and speaks through that box.
class InnerEngine : private Host {
public:
    /// `words` are as on Pd's command line. Throws std::runtime_error.
    InnerEngine(const Object& owner, EngineSettings settings, AtomSpan words);

    void tick(std::span<const float> input, std::span<float> output) { engine_.tick(input, output); }
    /// The selector names the receiver.
    void send(const Message& message);

    /// What [stdout] has been given since the last call: each is a selector and its arguments.
    std::vector<Atoms> takeReplies() { return std::exchange(replies_, {}); }
    bool hasQuit() const { return hasQuit_; }

private:
    void print(std::string_view line) override;
    void report(const Problem& problem) override;
    void request(Object& from, const Message& message) override;
    void wantsTrust(const Scope& patch) override;

    const Object& owner_;
    std::vector<Atoms> replies_;
    bool hasQuit_ = false;
    Engine engine_;
};

} // namespace cordage::objects
