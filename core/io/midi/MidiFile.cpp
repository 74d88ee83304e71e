#include "core/io/midi/MidiFile.h"

#include "core/io/midi/MidiScore.h"
#include "core/io/midi/MidiStream.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <memory>

namespace cordage {
namespace {

constexpr std::size_t largestMidiFile = std::size_t{64} << 20;

class MidiCursor {
public:
    MidiCursor(std::span<const std::uint8_t> bytes, const std::string& origin, std::size_t offset = 0)
        : bytes_(bytes), origin_(origin), offset_(offset) {}

    std::size_t left() const { return bytes_.size(); }
    [[noreturn]] void fail(std::string_view cause) const {
        throw std::runtime_error(fmt::format("{}: byte {}: {}", origin_, offset_, cause));
    }

    std::span<const std::uint8_t> take(std::size_t count) {
        if (count > left())
            fail("the data is cut short");
        const auto taken = bytes_.first(count);
        bytes_ = bytes_.subspan(count);
        offset_ += count;
        return taken;
    }
    MidiCursor part(std::size_t count) {
        const std::size_t start = offset_;
        return {take(count), origin_, start};
    }
    std::uint8_t peek() const { return MidiCursor(*this).take(1)[0]; }
    bool skipTag(std::string_view tag) {
        const bool isThere = left() >= tag.size() && std::ranges::equal(bytes_.first(tag.size()), tag);
        if (isThere)
            take(tag.size());
        return isThere;
    }
    std::uint32_t number(std::size_t size) {
        std::uint32_t value = 0;
        for (const std::uint8_t byte : take(size))
            value = value << 8 | byte;
        return value;
    }
    std::uint32_t variableNumber() {
        std::uint32_t value = 0;
        for (int length = 0; length < 4; ++length) {
            const std::uint32_t byte = number(1);
            value = value << 7 | (byte & 0x7F);
            if (byte < 0x80)
                return value;
        }
        fail("a length has more than four bytes");
    }

private:
    std::span<const std::uint8_t> bytes_;
    const std::string& origin_;
    std::size_t offset_;
};

struct TrackEvent {
    std::uint64_t tick = 0;
    /// In microseconds a quarter note; 0 unless the event is a change of tempo.
    std::uint32_t tempo = 0;
    MidiFileEvent event{};
};

/// Returns the tick at which the track ends.
std::uint64_t readTrack(MidiCursor track, std::uint64_t tick, std::vector<TrackEvent>& events) {
    enum : std::uint8_t { portMeta = 0x21, endMeta = 0x2F, tempoMeta = 0x51, meta = 0xFF };
    std::uint8_t running = 0;
    int port = 0;
    while (track.left() > 0) {
        tick += track.variableNumber();
        const std::uint8_t status = isMidiStatus(track.peek()) ? track.take(1)[0] : running;
        if (status == 0)
            track.fail("a data byte has no status before it");
        if (status == meta) {
            const std::uint32_t type = track.number(1);
            MidiCursor data = track.part(track.variableNumber());
            if (type == endMeta)
                break;
            if (type == tempoMeta)
                events.push_back({tick, data.number(3)});
            if (type == portMeta)
                port = static_cast<int>(data.number(1));
            continue;
        }
        // After 0xF7 comes the rest of a divided sysex, or any other bytes that are to be sent as they are.
        const bool hasLength = status == midi_status::sysex || status == midi_status::endOfSysex;
        const auto data = track.take(hasLength ? track.variableNumber() : midiDataLength(status));
        if (!hasLength && std::ranges::any_of(data, isMidiStatus))
            track.fail("a message is cut short by another");
        std::vector<std::uint8_t> bytes(status == midi_status::endOfSysex ? 0 : 1, status);
        std::ranges::copy(data, std::back_inserter(bytes));
        events.push_back({tick, 0, {0, port, std::move(bytes)}});
        if (status < midi_status::sysex)
            running = status;
    }
    return tick;
}

MidiScore placeInTime(std::vector<TrackEvent> events, std::uint32_t division) {
    const bool isSmpte = division >= 0x8000;
    const double frameRate = 0x100 - (division >> 8) == 29 ? 30000.0 / 1001 : 0x100 - (division >> 8);
    // A beat is a quarter note, or a second of SMPTE time.
    const double ticksPerBeat = isSmpte ? frameRate * (division & 0xFF) : division;
    double millisecondsPerBeat = isSmpte ? 1000 : 500;
    std::uint64_t tempoTick = 0;
    double tempoTime = 0;

    std::ranges::stable_sort(events, {}, &TrackEvent::tick);
    MidiScore score;
    if (!isSmpte)
        score.ticksPerQuarter = division;
    for (auto& [tick, tempo, event] : events) {
        event.milliseconds = tempoTime + static_cast<double>(tick - tempoTick) * millisecondsPerBeat / ticksPerBeat;
        if (tempo != 0 && !isSmpte) {
            tempoTick = tick;
            tempoTime = event.milliseconds;
            millisecondsPerBeat = tempo / 1000.0;
            score.tempos.push_back({tempoTime, tempo});
        }
        score.milliseconds = event.milliseconds;
        if (!event.bytes.empty())
            score.events.push_back(std::move(event));
    }
    return score;
}

MidiScore parseMidiScore(std::span<const std::uint8_t> contents, const std::string& origin) {
    MidiCursor file(contents, origin);
    if (file.skipTag("RIFF")) // an .rmi file is a MIDI file in a wrapper
        file.take(16);
    if (!file.skipTag("MThd"))
        file.fail("this is not a MIDI file");
    MidiCursor header = file.part(file.number(4));
    const bool tracksTakeTurns = header.number(2) == 2;
    const std::uint32_t tracks = header.number(2);
    const std::uint32_t division = header.number(2);
    if (division == 0 || (division >= 0x8000 && (division & 0xFF) == 0))
        header.fail("the unit of time is zero");

    std::vector<TrackEvent> events;
    std::uint64_t end = 0;
    for (std::uint32_t found = 0; found < tracks;) {
        const bool isTrack = file.skipTag("MTrk");
        if (!isTrack)
            file.take(4);
        // A program that was stopped while it recorded leaves a length that is too large.
        const std::size_t length = file.number(4);
        const MidiCursor chunk = file.part(std::min(length, file.left()));
        if (isTrack) {
            end = readTrack(chunk, tracksTakeTurns ? end : 0, events);
            events.push_back({end}); // silence at the end counts toward the length
            ++found;
        }
    }
    return placeInTime(std::move(events), division);
}

} // namespace

std::vector<MidiFileEvent> parseMidiFile(std::span<const std::uint8_t> contents, const std::string& origin) {
    return parseMidiScore(contents, origin).events;
}

std::vector<MidiFileEvent> readMidiFile(const std::string& file) {
    return readMidiScore(file).events;
}

MidiScore readMidiScore(const std::string& file) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(file.c_str(), "rb"), std::fclose);
    std::vector<std::uint8_t> contents;
    for (int byte = 0; stream != nullptr && (byte = std::getc(stream.get())) != EOF;) {
        if (contents.size() == largestMidiFile)
            throw std::runtime_error(
                fmt::format("{}: a MIDI file may have {} MB at most", file, largestMidiFile >> 20));
        contents.push_back(static_cast<std::uint8_t>(byte));
    }
    if (stream == nullptr || std::ferror(stream.get()) != 0)
        throw std::runtime_error(fmt::format("{}: {}", file, std::strerror(errno)));
    return parseMidiScore(contents, file);
}

} // namespace cordage
