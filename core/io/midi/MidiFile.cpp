#include "core/io/midi/MidiFile.h"

#include "core/io/midi/MidiScore.h"
#include "core/io/midi/MidiStream.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <map>
#include <memory>

namespace cordage {
namespace {

constexpr std::size_t largestMidiFile = std::size_t{64} << 20;
constexpr std::size_t chunkHeadBytes = 8;
constexpr std::size_t mostWarnings = 10;

class MidiCursor {
public:
    MidiCursor(std::span<const std::uint8_t> bytes, const std::string& origin, std::size_t offset = 0)
        : bytes_(bytes), origin_(origin), offset_(offset) {}

    std::size_t left() const { return bytes_.size(); }
    std::string describe(std::string_view cause) const {
        return fmt::format("{}: byte {}: {}", origin_, offset_, cause);
    }
    [[noreturn]] void fail(std::string_view cause) const { throw std::runtime_error(describe(cause)); }
    /// How many bytes stand before the tag: all that are left, if it does not come.
    std::size_t distanceTo(std::string_view tag) const {
        return static_cast<std::size_t>(std::ranges::search(bytes_, tag).begin() - bytes_.begin());
    }
    /// Whether a chunk of any kind begins here, and ends within the file.
    bool isAtChunk() const {
        MidiCursor chunk = *this;
        const auto isLetter = [](std::uint8_t byte) { return byte >= ' ' && byte <= '~'; };
        if (left() < chunkHeadBytes || !std::ranges::all_of(chunk.take(4), isLetter))
            return false;
        const std::size_t length = chunk.number(4);
        return length <= chunk.left();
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

/// Moves `tick` on to the end of the track, or as far as it gets before it throws.
void readTrack(MidiCursor track, std::uint64_t& tick, std::vector<TrackEvent>& events) {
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
            if (type == tempoMeta && data.left() >= 3)
                events.push_back({tick, data.number(3)});
            if (type == portMeta && data.left() >= 1)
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
}

/// The rest of a damaged track would have ended the notes that are sounding, which are among those from `first` on.
void endNotes(std::vector<TrackEvent>& events, std::size_t first, std::uint64_t tick) {
    std::map<std::tuple<int, std::uint8_t, std::uint8_t>, int> sounding;
    for (const TrackEvent& each : std::span(events).subspan(first)) {
        const std::vector<std::uint8_t>& bytes = each.event.bytes;
        const int kind = bytes.size() == 3 ? bytes[0] & 0xF0 : 0;
        if (kind != midi_status::noteOn && kind != midi_status::noteOff)
            continue;
        int& count = sounding[{each.event.port, midi_status::noteOff | (bytes[0] & 0x0F), bytes[1]}];
        count = kind == midi_status::noteOn && bytes[2] > 0 ? count + 1 : std::max(count - 1, 0);
    }
    for (const auto& [note, count] : sounding) {
        const auto [port, noteOff, pitch] = note;
        events.insert(events.end(), static_cast<std::size_t>(count), {tick, 0, {0, port, {noteOff, pitch, 0}}});
    }
}

/// Finds the tracks that follow a file's header, and reads each as far as it is whole.
class TrackFinder {
public:
    TrackFinder(MidiCursor file, bool tracksTakeTurns) : file_(file), tracksTakeTurns_(tracksTakeTurns) {}

    void readAll(std::uint32_t counted) {
        std::uint32_t found = 0;
        for (; found < counted ? skipToTrack() : file_.skipTag("MTrk") && file_.left() >= 4; ++found)
            read(found + 1);
        if (found != counted)
            warn(file_.describe(fmt::format("the header counts {} tracks, but the file has {}", counted, found)));
    }

    std::vector<TrackEvent> events;
    std::vector<std::string> warnings;

private:
    void warn(std::string warning) {
        if (warnings.size() < mostWarnings)
            warnings.push_back(std::move(warning));
    }

    bool skipToTrack() {
        while (!file_.skipTag("MTrk")) {
            if (file_.isAtChunk()) {
                file_.take(4);
                file_.take(file_.number(4));
                continue;
            }
            const std::size_t stray = file_.distanceTo("MTrk");
            if (stray == file_.left())
                return false;
            warn(file_.describe(fmt::format("skipped {} byte{} before a track", stray, stray == 1 ? "" : "s")));
            file_.take(stray);
        }
        return file_.left() >= 4;
    }

    /// A length that does not lead to a chunk or to the end may be false, as a program leaves it that is stopped while
    /// it records. It must not swallow the next track.
    MidiCursor takeTrack() {
        const std::size_t length = file_.number(4);
        MidiCursor rest = file_;
        rest.take(std::min(length, rest.left()));
        if (length == file_.left() || rest.isAtChunk())
            return file_.part(length);
        const std::size_t room = file_.distanceTo("MTrk");
        return file_.part(length == 0 ? room : std::min(length, room));
    }

    void read(std::uint32_t number) {
        const std::size_t first = events.size();
        tick_ = tracksTakeTurns_ ? tick_ : 0;
        try {
            readTrack(takeTrack(), tick_, events);
        } catch (const std::runtime_error& fault) {
            warn(fmt::format("{}, so track {} ends there", fault.what(), number));
            endNotes(events, first, tick_);
        }
        events.push_back({tick_}); // silence at the end counts toward the length
    }

    MidiCursor file_;
    bool tracksTakeTurns_;
    std::uint64_t tick_ = 0;
};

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
    constexpr std::size_t longestWrapper = 128; // MacBinary's; that of an .rmi file is shorter
    if (const std::size_t wrapper = file.distanceTo("MThd"); wrapper <= longestWrapper && wrapper < file.left())
        file.take(wrapper);
    if (!file.skipTag("MThd"))
        file.fail("this is not a MIDI file");
    MidiCursor header = file.part(file.number(4));
    const bool tracksTakeTurns = header.number(2) == 2;
    const std::uint32_t tracks = header.number(2);
    const std::uint32_t division = header.number(2);
    if (division == 0 || (division >= 0x8000 && (division & 0xFF) == 0))
        header.fail("the unit of time is zero");

    TrackFinder finder(file, tracksTakeTurns);
    finder.readAll(tracks);
    MidiScore score = placeInTime(std::move(finder.events), division);
    if (score.events.empty() && !finder.warnings.empty())
        throw std::runtime_error(finder.warnings.front());
    score.warnings = std::move(finder.warnings);
    return score;
}

} // namespace

std::vector<MidiFileEvent> parseMidiFile(std::span<const std::uint8_t> contents, const std::string& origin) {
    return parseMidiScore(contents, origin).events;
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
