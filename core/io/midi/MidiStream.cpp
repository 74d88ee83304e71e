#include "core/io/midi/MidiStream.h"

namespace cordage {

std::optional<MidiBytes> MidiParser::feed(std::uint8_t byte) {
    if (byte >= midi_status::firstRealTime)
        return MidiBytes{{byte}, 1};
    if (isMidiStatus(byte))
        message_ = {{byte}, 1};
    const std::uint8_t status = message_.data[0];
    if (status == 0 || status == midi_status::sysex || status == midi_status::endOfSysex)
        return std::nullopt;
    if (!isMidiStatus(byte))
        message_.data[message_.size++] = byte;
    if (message_.size <= midiDataLength(status))
        return std::nullopt;
    const MidiBytes complete = message_;
    message_ = status < midi_status::sysex ? MidiBytes{{status}, 1} : MidiBytes{};
    return complete;
}

bool MidiParser::continuesSysex(std::uint8_t byte) const {
    return byte == midi_status::sysex ||
           (message_.data[0] == midi_status::sysex && (!isMidiStatus(byte) || byte == midi_status::endOfSysex));
}

std::span<const std::uint8_t> MidiAssembler::feed(std::uint8_t byte) {
    if (byte == midi_status::sysex)
        sysex_.clear();
    const bool extendsSysex = parser_.continuesSysex(byte) && sysex_.size() < longestSysex;
    message_ = parser_.feed(byte).value_or(MidiBytes());
    if (extendsSysex)
        sysex_.push_back(byte);
    return extendsSysex && byte == midi_status::endOfSysex ? sysex_ : message_.span();
}

MidiBytes MidiWordReader::read(std::uint32_t word) {
    MidiBytes bytes;
    for (std::size_t index = 0; index < bytes.data.size(); ++index)
        bytes.data[index] = static_cast<std::uint8_t>(word >> (8 * index));
    const std::uint8_t first = bytes.data[0];
    if (first >= midi_status::firstRealTime)
        return {{first}, 1};
    // Any other status cuts an unfinished sysex short.
    if (isMidiStatus(first) && first != midi_status::endOfSysex)
        isInSysex_ = first == midi_status::sysex;
    if (!isInSysex_) {
        bytes.size = isMidiStatus(first) ? 1 + midiDataLength(first) : 0;
        return bytes;
    }
    while (isInSysex_ && bytes.size < bytes.data.size())
        isInSysex_ = bytes.data[bytes.size++] != midi_status::endOfSysex;
    return bytes;
}

} // namespace cordage
