#pragma once

#include "core/io/midi/MidiFile.h"

namespace cordage {

struct TempoChange {
    double milliseconds = 0;
    std::uint32_t microsecondsPerQuarter = 500'000;
};

/// A MIDI file's events with their tempo map. Both are in order of time, and the tempo begins at 120.
struct MidiScore {
    std::vector<MidiFileEvent> events;
    std::vector<TempoChange> tempos;
    std::uint32_t ticksPerQuarter = 960;
    /// Where the longest track ends.
    double milliseconds = 0;
    /// What was wrong with the file that it was read from, each with the file's name and the byte.
    std::vector<std::string> warnings{};
};

/// Throws as parseMidiFile does.
MidiScore readMidiScore(const std::string& file);

/// The bytes of a Standard MIDI File: type 0, or with `trackPerChannel` type 1. Throws std::runtime_error.
std::string encodeMidiFile(const MidiScore& score, bool trackPerChannel);

} // namespace cordage
