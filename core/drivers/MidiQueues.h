#pragma once

#include "core/io/Queue.h"
#include "core/io/midi/MidiStream.h"

namespace cordage::drivers {

/// MIDI that travels with the audio, between a callback and the engine. Each queue is in the order of its frames.
struct MidiQueues {
    static constexpr std::size_t capacity = 16384;

    moodycamel::ReaderWriterQueue<MidiEvent> received{capacity};
    moodycamel::ReaderWriterQueue<MidiEvent> toSend{capacity};
    /// Set by whoever had no room for an event.
    std::atomic<bool> hasOverflowed = false;
};

} // namespace cordage::drivers
