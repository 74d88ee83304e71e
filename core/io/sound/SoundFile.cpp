#include "core/io/sound/SoundFile.h"

#include "core/io/sound/OpenSoundFile.h"
#include "core/io/sound/WaveHeader.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <vector>

namespace cordage {

namespace {

using Container = SoundFormat::Container;
using SampleType = SoundFormat::Samples;
using Use = OpenSoundFile::Use;

struct ContainerEntry {
    Container container;
    int code;
    std::array<std::string_view, 3> names;
};

constexpr std::array containerTable{
    ContainerEntry{Container::Wave, SF_FORMAT_WAV, {"wav", "wave"}},
    ContainerEntry{Container::Aiff, SF_FORMAT_AIFF, {"aif", "aiff", "aifc"}},
    ContainerEntry{Container::Caf, SF_FORMAT_CAF, {"caf"}},
    ContainerEntry{Container::Next, SF_FORMAT_AU, {"snd", "au", "next"}},
    ContainerEntry{Container::Rf64, SF_FORMAT_RF64, {"rf64"}},
    ContainerEntry{Container::Wave64, SF_FORMAT_W64, {"w64"}},
    ContainerEntry{Container::Flac, SF_FORMAT_FLAC, {"flac"}},
    ContainerEntry{Container::Ogg, SF_FORMAT_OGG | SF_FORMAT_VORBIS, {"ogg", "oga"}},
    ContainerEntry{Container::Opus, SF_FORMAT_OGG | SF_FORMAT_OPUS, {"opus"}},
    ContainerEntry{Container::Mp3, SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III, {"mp3"}},
    ContainerEntry{Container::Raw, SF_FORMAT_RAW, {"raw"}},
};

struct SampleEntry {
    SampleType type;
    int code;
    int bytes;
    std::string_view name;
};

constexpr std::array sampleTable{
    SampleEntry{SampleType::Int8, SF_FORMAT_PCM_S8, 1, "int8"},
    SampleEntry{SampleType::Int8, SF_FORMAT_PCM_U8, 1, "int8"},
    SampleEntry{SampleType::Int16, SF_FORMAT_PCM_16, 2, "int16"},
    SampleEntry{SampleType::Int24, SF_FORMAT_PCM_24, 3, "int24"},
    SampleEntry{SampleType::Int32, SF_FORMAT_PCM_32, 4, "int32"},
    SampleEntry{SampleType::Float, SF_FORMAT_FLOAT, 4, "float"},
    SampleEntry{SampleType::Double, SF_FORMAT_DOUBLE, 8, "double"},
};

const ContainerEntry& entryFor(Container container) {
    return *std::ranges::find(containerTable, container, &ContainerEntry::container);
}

int codeFor(SampleType type) {
    return std::ranges::find(sampleTable, type, &SampleEntry::type)->code;
}

bool hasWaveHeader(Container container) {
    return container == Container::Wave || container == Container::Rf64;
}

bool isLossy(Container container) {
    return container == Container::Ogg || container == Container::Opus || container == Container::Mp3;
}

/// The nearest thing to `format` that libsndfile can write.
int codeFor(SoundFormat format) {
    const int container = entryFor(format.container).code;
    if (isLossy(format.container))
        return container;
    const auto accepts = [](int code) {
        const SF_INFO info{
            .frames = 0, .samplerate = 48000, .channels = 1, .format = code, .sections = 0, .seekable = 0};
        return sf_format_check(&info) != 0;
    };
    int code = container | codeFor(format.samples);
    if (!accepts(code))
        code = container | (format.samples == SampleType::Int8 ? SF_FORMAT_PCM_U8 : SF_FORMAT_PCM_24);
    // Asking AIFF for the order that it has anyway would make it AIFF-C.
    const int big = format.container == Container::Aiff || format.container == Container::Wave ? 0 : SF_ENDIAN_BIG;
    const int order = format.byteOrder == SoundFormat::ByteOrder::Little ? SF_ENDIAN_LITTLE
                      : format.byteOrder == SoundFormat::ByteOrder::Big  ? big
                                                                         : 0;
    return accepts(code | order) ? code | order : code;
}

SoundInfo describeSound(OpenSoundFile& file, const SF_INFO& info) {
    const auto* entry = std::ranges::find(sampleTable, info.format & SF_FORMAT_SUBMASK, &SampleEntry::code);
    const int bytes = entry != sampleTable.end() ? entry->bytes : 0;
    const bool isPlain = bytes != 0 && (info.format & SF_FORMAT_TYPEMASK) != SF_FORMAT_FLAC;
    const bool swaps = sf_command(file.sound(), SFC_RAW_DATA_NEEDS_ENDSWAP, nullptr, 0) == SF_TRUE;
    return {.sampleRate = info.samplerate,
            .channels = info.channels,
            .frames = info.frames,
            .headerBytes = isPlain ? static_cast<int>(file.position()) : 0,
            .bytesPerSample = bytes,
            .bigEndian = isPlain && swaps == (std::endian::native == std::endian::little)};
}

std::unique_ptr<OpenSoundFile> reopen(const OpenSoundFile& file) {
    SF_INFO info{};
    return std::make_unique<OpenSoundFile>(file.name(), Use::Read, SFM_READ, info);
}

/// Decodes up to `most` frames and drops them. Returns how many there were.
std::int64_t passOver(const OpenSoundFile& file, int channels, std::int64_t most) {
    constexpr std::int64_t framesAtOnce = 4096;
    std::vector<float> piece(static_cast<std::size_t>(framesAtOnce * channels));
    std::int64_t passed = 0;
    for (sf_count_t frames = 1; frames > 0 && passed < most; passed += std::max<sf_count_t>(frames, 0))
        frames = sf_readf_float(file.sound(), piece.data(), std::min(framesAtOnce, most - passed));
    file.checkStream();
    return passed;
}

/// A FLAC or MP3 header goes on giving the whole length of a file that has been cut. One from a pipe, or from a
/// recorder that died, gives none.
bool hasFalseLength(const OpenSoundFile& file, const SF_INFO& info) {
    if (info.frames == SF_COUNT_MAX)
        return true;
    const int container = info.format & SF_FORMAT_TYPEMASK;
    if (info.frames == 0 || (container != SF_FORMAT_FLAC && container != SF_FORMAT_MPEG))
        return false;
    const auto probe = reopen(file);
    return sf_seek(probe->sound(), info.frames - 1, SEEK_SET) != info.frames - 1 ||
           passOver(*probe, info.channels, 1) != 1;
}

/// The encoders refuse some rates and widths only when they are given their first frame.
void rehearse(const std::string& file, SF_INFO info) {
    OpenSoundFile nowhere(file, Use::Rehearse, SFM_WRITE, info);
    const std::vector<float> silence(static_cast<std::size_t>(info.channels));
    const bool isTaken = sf_writef_float(nowhere.sound(), silence.data(), 1) == 1;
    nowhere.check();
    if (!isTaken)
        nowhere.fail(fmt::format("its format cannot have {} channels at {} Hz", info.channels, info.samplerate));
}

} // namespace

std::optional<Container> SoundFormat::containerNamed(std::string_view name) {
    std::string lower(name);
    for (char& letter : lower)
        if (letter >= 'A' && letter <= 'Z')
            letter = static_cast<char>(letter - 'A' + 'a');
    for (const ContainerEntry& entry : containerTable)
        if (!lower.empty() && std::ranges::count(entry.names, lower) != 0)
            return entry.container;
    return {};
}

std::optional<Container> SoundFormat::containerOf(std::string_view file) {
    const std::size_t dot = file.rfind('.');
    return dot == std::string_view::npos ? std::nullopt : containerNamed(file.substr(dot + 1));
}

std::string_view SoundFormat::extensionOf(Container container) {
    return entryFor(container).names[0];
}

std::optional<SampleType> SoundFormat::samplesNamed(std::string_view name) {
    const auto* entry = std::ranges::find(sampleTable, name, &SampleEntry::name);
    return entry != sampleTable.end() ? std::optional(entry->type) : std::nullopt;
}

std::size_t SoundFormat::bytesOf(SampleType samples) {
    return static_cast<std::size_t>(std::ranges::find(sampleTable, samples, &SampleEntry::type)->bytes);
}

SoundReader::SoundReader(const std::string& file, const std::optional<RawLayout>& raw) {
    SF_INFO info{};
    if (raw) {
        info.samplerate = raw->sampleRate;
        info.channels = raw->channels;
        info.format = SF_FORMAT_RAW | codeFor(raw->samples) | (raw->bigEndian ? SF_ENDIAN_BIG : SF_ENDIAN_LITTLE);
    }
    const int skipped = raw ? std::max(raw->headerBytes, 0) : 0;
    file_ = std::make_unique<OpenSoundFile>(file, Use::Read, SFM_READ, info, skipped);
    info_ = describeSound(*file_, info);
    info_.headerBytes += skipped;
    wasCounted_ = hasFalseLength(*file_, info);
    if (wasCounted_)
        info_.frames = passOver(*reopen(*file_), info.channels, SF_COUNT_MAX);
}

SoundReader::SoundReader(SoundReader&&) noexcept = default;
SoundReader& SoundReader::operator=(SoundReader&&) noexcept = default;
SoundReader::~SoundReader() = default;

void SoundReader::seek(std::int64_t frame) {
    position_ = std::clamp<std::int64_t>(frame, 0, info_.frames);
    if (position_ == info_.frames || sf_seek(file_->sound(), position_, SEEK_SET) >= 0)
        return;
    if (!wasCounted_)
        return file_->check();
    // The decoder finds its way by the length in the header.
    file_ = reopen(*file_);
    passOver(*file_, info_.channels, position_);
}

std::size_t SoundReader::read(std::span<float> interleaved) {
    const std::int64_t wanted =
        std::min<std::int64_t>(std::ssize(interleaved) / info_.channels, info_.frames - position_);
    if (wanted == 0)
        return 0;
    const sf_count_t frames = std::max<sf_count_t>(sf_readf_float(file_->sound(), interleaved.data(), wanted), 0);
    // A damaged file gives what it has before it gives its fault.
    if (frames == 0)
        file_->check();
    position_ += frames;
    return static_cast<std::size_t>(frames);
}

SoundWriter::SoundWriter(const std::string& file, SoundFormat format, int channels, int sampleRate, Replaces replaces)
    : format_(format) {
    SF_INFO info{};
    info.samplerate = sampleRate;
    info.channels = channels;
    info.format = codeFor(format);
    if (sampleRate < 1 || channels < 1 || sf_format_check(&info) == 0)
        throw SoundFileError(fmt::format("cannot write '{}': {} files cannot have {} channels at {} Hz", file,
                                         SoundFormat::extensionOf(format.container), channels, sampleRate));
    rehearse(file, info);
    std::string header;
    if (hasWaveHeader(format.container)) {
        header = waveHeader(format, channels, sampleRate, 0);
        info.format = SF_FORMAT_RAW | SF_ENDIAN_LITTLE | (info.format & SF_FORMAT_SUBMASK);
    }
    // Opened for writing alone, a file of floats would get a chunk of peaks, with the time of day in it.
    const bool mayGetPeaks = format.container == Container::Aiff || format.container == Container::Caf;
    file_ = std::make_unique<OpenSoundFile>(file, replaces == Replaces::AtOnce ? Use::WriteInPlace : Use::WriteDraft,
                                            mayGetPeaks ? SFM_RDWR : SFM_WRITE, info, std::ssize(header));
    info_ = describeSound(*file_, info);
    info_.frames = 0;
    info_.headerBytes += static_cast<int>(header.size());
    if ((info.format & SF_FORMAT_SUBMASK) == SF_FORMAT_PCM_24)
        format_.samples = SampleType::Int24;
    writeWaveHeader();
    file_->check();
}

SoundWriter::~SoundWriter() {
    if (file_)
        writeWaveHeader();
}

void SoundWriter::writeWaveHeader() {
    if (!hasWaveHeader(format_.container))
        return;
    if (const std::int64_t bytes = info_.frames * info_.channels * info_.bytesPerSample; bytes % 2 != 0)
        file_->writeAt(info_.headerBytes + bytes, {"\0", 1});
    file_->writeAt(0, waveHeader(format_, info_.channels, info_.sampleRate, static_cast<std::uint64_t>(info_.frames)));
}

void SoundWriter::write(std::span<const float> interleaved) {
    const sf_count_t frames = std::ssize(interleaved) / info_.channels;
    const bool hasShortSizes = format_.container == Container::Wave || format_.container == Container::Aiff;
    if (hasShortSizes &&
        info_.headerBytes + (info_.frames + frames) * info_.channels * info_.bytesPerSample > UINT32_MAX)
        file_->fail("this format ends at 4 GB; .rf64, .w64 and .caf files may be longer");

    const bool lossy = isLossy(format_.container);
    const bool isFloat = format_.samples == SampleType::Float || format_.samples == SampleType::Double;
    constexpr std::size_t pieceSize = 8192;
    const auto channels = static_cast<std::size_t>(info_.channels);
    while (!interleaved.empty()) {
        const auto piece = interleaved.first(std::min(interleaved.size(), pieceSize / channels * channels));
        sf_count_t written = 0;
        if (lossy) {
            std::array<float, pieceSize> held; // The encoders cannot take NaN or huge samples.
            std::ranges::transform(piece, held.begin(), [this](float x) { return quantizer_.held(x); });
            written = sf_write_float(file_->sound(), held.data(), std::ssize(piece));
        } else if (isFloat) {
            written = sf_write_float(file_->sound(), piece.data(), std::ssize(piece));
        } else {
            std::array<int, pieceSize> whole;
            std::ranges::transform(piece, whole.begin(),
                                   [&](float x) { return quantizer_.whole(x, info_.bytesPerSample, format_.dither); });
            written = sf_write_int(file_->sound(), whole.data(), std::ssize(piece));
        }
        info_.frames += written / info_.channels;
        file_->check();
        interleaved = interleaved.subspan(piece.size());
    }
}

void SoundWriter::updateHeader() {
    writeWaveHeader();
    // Compressed streams are readable up to any point as they are.
    if (info_.headerBytes != 0)
        sf_command(file_->sound(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
    file_->check();
}

void SoundWriter::close() {
    if (!file_)
        return;
    writeWaveHeader();
    std::exchange(file_, {})->close();
}

} // namespace cordage
