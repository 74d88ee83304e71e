#include "core/io/network/Osc.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace cordage {
namespace {

constexpr int deepestBundle = 32;

constexpr std::size_t padded(std::size_t size) {
    return (size + 3) / 4 * 4;
}

void appendOscWord(std::string& packet, std::uint32_t word) {
    for (int shift = 24; shift >= 0; shift -= 8)
        packet += static_cast<char>(word >> shift);
}

void appendOscString(std::string& packet, std::string_view text) {
    packet.append(text).append(padded(text.size() + 1) - text.size(), '\0');
}

/// Returns the values after the blob.
AtomSpan appendBlob(std::string& packet, const Atom& count, AtomSpan values) {
    // A count that is negative or too large takes all that there is.
    const std::size_t size = std::min(static_cast<std::size_t>(toInt(count.number())), values.size());
    appendOscWord(packet, static_cast<std::uint32_t>(size));
    for (const Atom& value : values.first(size))
        packet += value.symbol().empty() ? static_cast<char>(toInt(value.number())) : value.symbol().text().front();
    packet.resize(padded(packet.size()));
    return values.subspan(size);
}

class OscReader {
public:
    explicit OscReader(std::string_view bytes) : bytes_(bytes) {}

    bool atEnd() const { return bytes_.empty(); }
    /// Skips the padding too, which some senders leave off the end.
    std::string_view take(std::size_t size) {
        if (size > bytes_.size())
            throw OscError("the packet is cut short");
        const std::string_view taken = bytes_.substr(0, size);
        bytes_.remove_prefix(std::min(padded(size), bytes_.size()));
        return taken;
    }
    std::string_view string() {
        const std::size_t length = std::min(bytes_.find('\0'), bytes_.size());
        return take(length + 1).substr(0, length);
    }
    template <class Word> Word word() {
        Word value = 0;
        for (const char byte : take(sizeof(Word)))
            value = value << 8 | static_cast<unsigned char>(byte);
        return value;
    }

private:
    std::string_view bytes_;
};

void readOscValue(OscReader& reader, char type, Atoms& atoms) {
    const auto appendBytes = [&](std::string_view bytes) {
        for (const char byte : bytes)
            atoms.emplace_back(static_cast<unsigned char>(byte));
    };
    switch (type) {
    case 'i':
    case 'c': return atoms.push_back(static_cast<std::int32_t>(reader.word<std::uint32_t>()));
    case 'h': return atoms.push_back(static_cast<std::int64_t>(reader.word<std::uint64_t>()));
    case 'f': return atoms.push_back(std::bit_cast<float>(reader.word<std::uint32_t>()));
    case 'd': return atoms.push_back(std::bit_cast<double>(reader.word<std::uint64_t>()));
    case 't': return atoms.push_back(static_cast<double>(reader.word<std::uint64_t>()) / 0x1p32);
    case 's':
    case 'S': return atoms.push_back(Symbol(reader.string()));
    case 'T':
    case 'F': return atoms.push_back(type == 'T' ? 1 : 0);
    case 'm':
    case 'r': return appendBytes(reader.take(4));
    case 'b': {
        const std::string_view blob = reader.take(reader.word<std::uint32_t>());
        atoms.emplace_back(blob.size());
        return appendBytes(blob);
    }
    case 'N':
    case 'I':
    case '[':
    case ']': return;
    default: throw OscError(fmt::format("there is no OSC type with the code {}", static_cast<unsigned char>(type)));
    }
}

OscMessage readOscMessage(OscReader reader) {
    OscMessage message;
    for (std::string_view address = reader.string(); !address.empty();) {
        const std::size_t length = std::min(address.find('/'), address.size());
        if (length > 0)
            message.atoms.emplace_back(Symbol(address.substr(0, length)));
        address.remove_prefix(std::max<std::size_t>(length, 1));
    }
    if (message.atoms.empty())
        message.atoms.emplace_back(Symbol());
    message.addressLength = message.atoms.size();
    const std::string_view types = reader.atEnd() ? "," : reader.string();
    if (!types.starts_with(','))
        throw OscError("the address is not followed by a comma and the types");
    for (const char type : types.substr(1))
        readOscValue(reader, type, message.atoms);
    return message;
}

/// Each element of a bundle has its length before it, so a fault in one does not reach the next.
void readOscPacket(std::string_view packet, int depth, OscPacket& result) try {
    OscReader reader(packet);
    if (packet.starts_with('/'))
        return result.messages.push_back(readOscMessage(reader));
    if (!packet.starts_with("#bundle"))
        throw OscError("this is not OSC, which begins with / or #bundle");
    if (depth == deepestBundle)
        throw OscError(fmt::format("bundles are nested more than {} deep", deepestBundle));
    reader.take(16);
    while (!reader.atEnd())
        readOscPacket(reader.take(reader.word<std::uint32_t>()), depth + 1, result);
} catch (const OscError& error) {
    if (result.fault.empty())
        result.fault = error.what();
}

} // namespace

std::string formatOsc(std::string_view address, std::string_view types, AtomSpan values) {
    std::string tags = ",";
    std::string data;
    for (std::size_t index = 0; !values.empty(); ++index) {
        const Atom value = values.front();
        values = values.subspan(1);
        tags += index < types.size() ? types[index] : value.isSymbol() ? 's' : 'f';
        if (tags.back() == 'i')
            appendOscWord(data, static_cast<std::uint32_t>(toInt(value.number())));
        else if (tags.back() == 'f')
            appendOscWord(data, std::bit_cast<std::uint32_t>(static_cast<float>(value.number())));
        else if (tags.back() == 'b')
            values = appendBlob(data, value, values);
        else if (value.isSymbol())
            appendOscString(data, value.symbol().text());
        else
            throw OscError(fmt::format("value {} must be a symbol, as the format says", index + 1));
    }
    std::string packet;
    appendOscString(packet, address);
    appendOscString(packet, tags);
    return packet + data;
}

OscPacket parseOsc(std::string_view bytes) {
    OscPacket packet;
    readOscPacket(bytes, 0, packet);
    return packet;
}

} // namespace cordage
