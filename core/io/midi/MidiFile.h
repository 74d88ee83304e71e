#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace cordage {

struct MidiFileEvent {
    double milliseconds = 0;
    /// Counted from 0.
    int port = 0;
    std::vector<std::uint8_t> bytes;
};

/// The events of all tracks of a Standard MIDI File, in order of time. A damaged file gives the events that are whole.
/// If it has none, this throws std::runtime_error, whose text names the file, the byte and the cause.
///
/// libsmf is not used for this because it refuses SMPTE time, and aborts the process on a track with no end marker.
std::vector<MidiFileEvent> parseMidiFile(std::span<const std::uint8_t> contents, const std::string& origin);

} // namespace cordage
