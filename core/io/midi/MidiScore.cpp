#include "core/io/midi/MidiScore.h"

#include "core/io/midi/MidiStream.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

namespace cordage {
namespace {

void appendNumber(std::string& bytes, std::size_t value, int size) {
    while (size-- > 0)
        bytes += static_cast<char>(value >> (8 * size));
}

void appendVariableNumber(std::string& bytes, std::uint64_t value) {
    if (value >> 28 != 0)
        throw std::runtime_error("a pause is too long for a MIDI file");
    for (int shift = 21; shift > 0; shift -= 7)
        if (value >> shift != 0)
            bytes += static_cast<char>(0x80 | value >> shift);
    bytes += static_cast<char>(value & 0x7F);
}

class TrackWriter {
public:
    void addMeta(std::uint64_t tick, char type, std::size_t value, int size) {
        advanceTo(tick);
        bytes_ += {'\xFF', type, static_cast<char>(size)};
        appendNumber(bytes_, value, size);
    }

    void add(std::uint64_t tick, const MidiFileEvent& event) {
        if (event.port != port_)
            addMeta(tick, 0x21, static_cast<std::size_t>(event.port), 1);
        port_ = event.port;
        advanceTo(tick);
        std::span<const std::uint8_t> data = event.bytes;
        if (data[0] == midi_status::sysex) {
            bytes_ += static_cast<char>(midi_status::sysex);
            data = data.subspan(1);
            appendVariableNumber(bytes_, data.size());
        } else if (!isMidiStatus(data[0]) || data[0] > midi_status::sysex ||
                   data.size() != 1 + midiDataLength(data[0])) {
            bytes_ += static_cast<char>(midi_status::endOfSysex);
            appendVariableNumber(bytes_, data.size());
        }
        bytes_.append(data.begin(), data.end());
    }

    void finish(std::uint64_t tick, std::string& file) {
        addMeta(tick, 0x2F, 0, 0);
        file += "MTrk";
        appendNumber(file, bytes_.size(), 4);
        file += bytes_;
    }

private:
    void advanceTo(std::uint64_t tick) {
        appendVariableNumber(bytes_, std::max(tick, tick_) - tick_);
        tick_ = std::max(tick, tick_);
    }

    std::string bytes_;
    std::uint64_t tick_ = 0;
    int port_ = 0;
};

} // namespace

std::string encodeMidiFile(const MidiScore& score, bool trackPerChannel) {
    std::map<int, TrackWriter> tracks;
    TrackWriter& conductor = tracks[0];
    TempoChange tempo;
    std::uint64_t tempoTick = 0;
    auto nextTempo = score.tempos.begin();
    const auto atThisTempo = [&](double milliseconds) {
        const double quarters = (milliseconds - tempo.milliseconds) * 1000 / tempo.microsecondsPerQuarter;
        return tempoTick + static_cast<std::uint64_t>(std::llround(quarters * score.ticksPerQuarter));
    };
    // Times are asked for in order, and the changes of tempo up to each are written on the way.
    const auto reach = [&](double milliseconds) {
        for (; nextTempo != score.tempos.end() && nextTempo->milliseconds <= milliseconds; ++nextTempo) {
            tempoTick = atThisTempo(nextTempo->milliseconds);
            tempo = *nextTempo;
            conductor.addMeta(tempoTick, 0x51, tempo.microsecondsPerQuarter, 3);
        }
        return atThisTempo(milliseconds);
    };
    for (const MidiFileEvent& event : score.events) {
        const bool hasTrack = trackPerChannel && isMidiStatus(event.bytes[0]) && event.bytes[0] < midi_status::sysex;
        tracks[hasTrack ? 1 + 16 * event.port + (event.bytes[0] & 0x0F) : 0].add(reach(event.milliseconds), event);
    }
    const std::uint64_t end = reach(score.milliseconds);

    std::string file = "MThd";
    appendNumber(file, 6, 4);
    appendNumber(file, trackPerChannel ? 1 : 0, 2);
    appendNumber(file, tracks.size(), 2);
    appendNumber(file, score.ticksPerQuarter, 2);
    for (auto& [number, track] : tracks)
        track.finish(end, file);
    return file;
}

} // namespace cordage
