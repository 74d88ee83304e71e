#include "core/io/sound/WaveHeader.h"

#include <algorithm>

namespace cordage {
namespace {

using namespace std::string_literals;

/// A number that does not fit becomes all ones, which readers of streams take for "until the end".
std::string littleEndian(std::uint64_t number, std::size_t bytes) {
    std::string text;
    for (number = std::min(number, UINT64_MAX >> (64 - 8 * bytes)); text.size() < bytes; number >>= 8)
        text.push_back(static_cast<char>(number & 0xff));
    return text;
}

std::string chunk(const std::string& tag, const std::string& contents) {
    return tag + littleEndian(contents.size(), 4) + contents;
}

/// Mono, stereo, quadraphonic, 5.1 and 7.1. Other numbers of channels have no usual layout, which 0 says.
std::uint32_t speakerMask(int channels) {
    switch (channels) {
    case 1: return 0x4;
    case 2: return 0x3;
    case 4: return 0x33;
    case 6: return 0x3F;
    case 8: return 0x63F;
    default: return 0;
    }
}

} // namespace

std::string waveHeader(const SoundFormat& sound, int channels, int sampleRate, std::uint64_t frames) {
    constexpr std::uint64_t integerTag = 1;
    constexpr std::uint64_t floatTag = 3;
    constexpr std::uint64_t extensibleTag = 0xFFFE;
    const SoundFormat::Samples samples = sound.samples;
    const bool isFloat = samples == SoundFormat::Samples::Float || samples == SoundFormat::Samples::Double;
    const std::uint64_t tag = isFloat ? floatTag : integerTag;
    const std::uint64_t bits = 8 * SoundFormat::bytesOf(samples);
    const auto width = static_cast<std::uint64_t>(channels);
    const auto rate = static_cast<std::uint64_t>(sampleRate);
    const std::uint64_t frameBytes = width * bits / 8;
    // Mono and stereo floats have a plain form that is valid, and that more programs read.
    const bool isExtensible = channels > 2 || (!isFloat && bits > 16);

    std::string format = littleEndian(isExtensible ? extensibleTag : tag, 2) + littleEndian(width, 2) +
                         littleEndian(rate, 4) + littleEndian(rate * frameBytes, 4) + littleEndian(frameBytes, 2) +
                         littleEndian(bits, 2);
    if (isExtensible) {
        const std::string subformat = littleEndian(tag, 4) + "\x00\x00\x10\x00\x80\x00\x00\xAA\x00\x38\x9B\x71"s;
        const std::string extension = littleEndian(bits, 2) + littleEndian(speakerMask(channels), 4) + subformat;
        format += littleEndian(extension.size(), 2) + extension;
    }
    // The size of an extension that floats do not have. sox looks for it even after the extensible one.
    if (isFloat)
        format += littleEndian(0, 2);

    const std::uint64_t dataBytes = frames * frameBytes;
    const std::string chunks = chunk("fmt ", format) + (isFloat ? chunk("fact", littleEndian(frames, 4)) : "") + "data";
    const std::uint64_t formBytes = 4 + chunks.size() + 4 + dataBytes + dataBytes % 2;
    if (sound.container == SoundFormat::Container::Wave)
        return "RIFF" + littleEndian(formBytes, 4) + "WAVE" + chunks + littleEndian(dataBytes, 4);
    // RF64 has its sizes in a chunk of their own, and all ones in their usual places.
    constexpr std::uint64_t sizesChunkBytes = 36;
    const std::string sizes = littleEndian(formBytes + sizesChunkBytes, 8) + littleEndian(dataBytes, 8) +
                              littleEndian(frames, 8) + littleEndian(0, 4);
    const std::string elsewhere(4, '\xFF');
    return "RF64" + elsewhere + "WAVE" + chunk("ds64", sizes) + chunks + elsewhere;
}

} // namespace cordage
