#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace cordage {

namespace midi_status {
inline constexpr std::uint8_t noteOff = 0x80;
inline constexpr std::uint8_t noteOn = 0x90;
inline constexpr std::uint8_t keyPressure = 0xA0;
inline constexpr std::uint8_t control = 0xB0;
inline constexpr std::uint8_t program = 0xC0;
inline constexpr std::uint8_t channelPressure = 0xD0;
inline constexpr std::uint8_t bend = 0xE0;
inline constexpr std::uint8_t sysex = 0xF0;
inline constexpr std::uint8_t endOfSysex = 0xF7;
inline constexpr std::uint8_t firstRealTime = 0xF8;
} // namespace midi_status

constexpr bool isMidiStatus(std::uint8_t byte) {
    return byte >= 0x80;
}

/// How many data bytes follow a status byte. Sysex has no set number, and gives 0.
constexpr std::size_t midiDataLength(std::uint8_t status) {
    if (status < midi_status::sysex)
        return status >= midi_status::program && status < midi_status::bend ? 1 : 2;
    return status == 0xF2 ? 2 : status == 0xF1 || status == 0xF3 ? 1 : 0;
}

/// A few bytes of a stream: a whole short message, or a piece of a sysex.
struct MidiBytes {
    std::array<std::uint8_t, 4> data{};
    std::size_t size = 0;

    std::span<const std::uint8_t> span() const { return std::span(data).first(size); }
};

/// Cuts a message of any length into MidiBytes.
template <class Take> void forEachMidiPiece(std::span<const std::uint8_t> message, const Take& take) {
    for (MidiBytes piece; !message.empty(); message = message.subspan(piece.size)) {
        piece.size = std::min(message.size(), piece.data.size());
        std::copy_n(message.begin(), piece.size, piece.data.begin());
        take(piece);
    }
}

/// Bytes that belong to a sample.
struct MidiEvent {
    std::int64_t frame = 0;
    /// Counted from 0.
    int port = 0;
    MidiBytes bytes;
};

/// Finds the short messages in a byte stream, with running status, and with real-time bytes anywhere.
class MidiParser {
public:
    /// Returns the message that this byte completes. Sysex completes none.
    std::optional<MidiBytes> feed(std::uint8_t byte);
    /// Whether `byte`, if it came next, would be part of a sysex, counting its first and last bytes.
    bool continuesSysex(std::uint8_t byte) const;

private:
    /// Its first byte is the running status, or 0 if there is none.
    MidiBytes message_;
};

/// Makes a byte stream into whole messages, which is how devices take it. Only the constructor allocates.
class MidiAssembler {
public:
    /// A longer sysex is left out.
    static constexpr std::size_t longestSysex = std::size_t{1} << 20;

    MidiAssembler() { sysex_.reserve(longestSysex); }
    /// The message that this byte completes, if any. It lasts until the next call.
    std::span<const std::uint8_t> feed(std::uint8_t byte);

private:
    MidiParser parser_;
    MidiBytes message_;
    std::vector<std::uint8_t> sysex_;
};

/// Takes the bytes out of PortMidi's events: words that hold, from the low byte up, a short message or four bytes of
/// a sysex.
class MidiWordReader {
public:
    MidiBytes read(std::uint32_t word);

private:
    bool isInSysex_ = false;
};

} // namespace cordage
