#pragma once

#include "core/engine/Engine.h"

#include <array>
#include <mutex>

namespace cordage::api {

/// Carries messages and MIDI from any thread to the start of the next tick. Senders take turns by a lock, and do all
/// the allocating: the engine's thread only reads a letter and leaves its memory for the next.
class Mailbox : public Service {
public:
    explicit Mailbox(Engine& engine) : engine_(engine) {}

    /// Both return false if it is full.
    bool post(Symbol receiver, AtomSpan atoms);
    bool postMidi(int port, std::span<const std::uint8_t> bytes);

    void poll() override;

private:
    struct Letter {
        /// Empty for MIDI.
        Symbol receiver;
        Atoms atoms;
        int port = 0;
        std::vector<std::uint8_t> bytes;
    };
    template <class Write> bool add(Write write);
    void deliver(const Letter& letter);

    Engine& engine_;
    std::mutex senders_;
    std::array<Letter, 1024> letters_;
    std::atomic<std::size_t> posted_ = 0;
    std::atomic<std::size_t> delivered_ = 0;
};

} // namespace cordage::api
