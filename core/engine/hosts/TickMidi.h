#pragma once

#include "core/engine/Engine.h"
#include "core/io/midi/MidiStream.h"

namespace cordage {

/// The MIDI that a driver carries with the audio. Whoever calls Engine::tick fills and empties it.
struct TickMidi : Service {
    /// Neither list grows past this, so neither allocates.
    static constexpr std::size_t capacity = 16384;

    TickMidi() {
        received.reserve(capacity);
        sent.reserve(capacity);
    }

    /// Whether the present driver carries any.
    bool isCarried = false;
    /// The time of frame 0: the start of the tick that is running, or else of the next.
    Time start = 0;
    /// Both in the order of their frames.
    std::vector<MidiEvent> received;
    std::vector<MidiEvent> sent;
};

} // namespace cordage
