#include "core/io/SoundFile.h"

#include "core/io/UnfinishedSound.h"

#include <fmt/core.h>
#include <sndfile.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <mutex>

namespace cordage {

/// libsndfile on a stream of our own, which lets us see where the samples begin and why a write failed.
class OpenSoundFile {
public:
    OpenSoundFile(std::string name, int mode, SF_INFO& info, sf_count_t skippedBytes = 0)
        : name_(std::move(name)), verb_(mode == SFM_READ ? "read" : "write"), start_(skippedBytes),
          isPiped_(mode != SFM_READ && name_ == standardOutput) {
        if (!isPiped_)
            openStream(mode == SFM_READ);
        if (mode == SFM_READ && (info.format & SF_FORMAT_TYPEMASK) != SF_FORMAT_RAW)
            unfinished_ = UnfinishedSound::findIn(stream_, length_);
        seek(0, SEEK_SET, this);
        static SF_VIRTUAL_IO callbacks{length, seek, read, write, tell};
        // libsndfile keeps the cause of a failure to open in one variable for the whole process.
        static std::mutex opening;
        const std::scoped_lock lock(opening);
        sound_.reset(sf_open_virtual(&callbacks, mode, &info, this));
        check();
    }

    SNDFILE* sound() const { return sound_.get(); }
    sf_count_t position() const { return position_; }

    [[noreturn]] void fail(std::string_view cause) const {
        throw SoundFileError(fmt::format("cannot {} '{}': {}", verb_, name_, cause));
    }
    void check() const {
        checkStream();
        if (!sound_ || sf_error(sound()) != SF_ERR_NO_ERROR)
            fail(sf_strerror(sound()));
    }
    void close() {
        sound_.reset();
        if (isPiped_ ? std::fflush(stdout) != 0 : stream_.close() == nullptr)
            noteFailure();
        checkStream();
    }

private:
    void openStream(bool reading) {
        using enum std::filesystem::file_type;
        std::error_code ignored;
        const auto type = std::filesystem::status(name_, ignored).type();
        if (type == directory)
            fail("it is a folder");
        // Opening a pipe would wait for its other end.
        if (type == fifo || (reading && type == character))
            fail("it is not an ordinary file");
        stream_.pubsetbuf(nullptr, 0);
        const auto mode = reading ? std::ios::in : std::ios::in | std::ios::out | std::ios::trunc;
        if (stream_.open(name_, mode | std::ios::binary) == nullptr)
            noteFailure();
        checkStream();
        length_ = std::max<sf_count_t>(std::streamoff(stream_.pubseekoff(0, std::ios::end)) - start_, 0);
    }
    void noteFailure() { failure_ = errno != 0 ? errno : EIO; }
    void checkStream() const {
        if (failure_ != 0)
            fail(std::generic_category().message(failure_));
    }

    static OpenSoundFile& self(void* user) { return *static_cast<OpenSoundFile*>(user); }
    static sf_count_t seek(sf_count_t offset, int whence, void* user) {
        OpenSoundFile& file = self(user);
        const sf_count_t to = offset + (whence == SEEK_CUR ? file.position_ : whence == SEEK_END ? file.length_ : 0);
        if (file.isPiped_ ? to != file.position_ : to < 0 || file.stream_.pubseekpos(file.start_ + to) < 0)
            return -1;
        return file.position_ = to;
    }
    static sf_count_t tell(void* user) { return self(user).position_; }
    static sf_count_t length(void* user) { return self(user).length_; }
    static sf_count_t read(void* to, sf_count_t count, void* user) {
        OpenSoundFile& file = self(user);
        try {
            count = file.stream_.sgetn(static_cast<char*>(to), count);
        } catch (const std::ios::failure&) {
            file.noteFailure();
            return 0;
        }
        if (file.unfinished_)
            file.unfinished_->mend(file.position_, {static_cast<char*>(to), static_cast<std::size_t>(count)});
        file.position_ += count;
        return count;
    }
    static sf_count_t write(const void* from, sf_count_t count, void* user) {
        OpenSoundFile& file = self(user);
        const sf_count_t written =
            file.isPiped_ ? static_cast<sf_count_t>(std::fwrite(from, 1, static_cast<std::size_t>(count), stdout))
                          : file.stream_.sputn(static_cast<const char*>(from), count);
        if (written != count)
            file.noteFailure();
        file.position_ += written;
        file.length_ = std::max(file.length_, file.position_);
        return written;
    }

    std::string name_;
    std::string_view verb_;
    sf_count_t start_;
    bool isPiped_;
    // Counted here, because /dev/null does not count.
    sf_count_t position_ = 0;
    sf_count_t length_ = 0;
    int failure_ = 0;
    std::optional<UnfinishedSound> unfinished_;
    std::filebuf stream_;
    std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> sound_{nullptr, sf_close};
};

namespace {

using Container = SoundFormat::Container;
using SampleType = SoundFormat::Samples;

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
    file_ = std::make_unique<OpenSoundFile>(file, SFM_READ, info, skipped);
    info_ = describeSound(*file_, info);
    info_.headerBytes += skipped;
}

SoundReader::SoundReader(SoundReader&&) noexcept = default;
SoundReader& SoundReader::operator=(SoundReader&&) noexcept = default;
SoundReader::~SoundReader() = default;

void SoundReader::seek(std::int64_t frame) {
    atEnd_ = frame >= info_.frames;
    if (!atEnd_ && sf_seek(file_->sound(), std::max<std::int64_t>(frame, 0), SEEK_SET) < 0)
        file_->check();
}

std::size_t SoundReader::read(std::span<float> interleaved) {
    if (atEnd_)
        return 0;
    const sf_count_t frames =
        sf_readf_float(file_->sound(), interleaved.data(), std::ssize(interleaved) / info_.channels);
    // A damaged file gives what it has before it gives its fault.
    if (frames <= 0)
        file_->check();
    return static_cast<std::size_t>(std::max<sf_count_t>(frames, 0));
}

SoundWriter::SoundWriter(const std::string& file, SoundFormat format, int channels, int sampleRate) : format_(format) {
    SF_INFO info{};
    info.samplerate = sampleRate;
    info.channels = channels;
    info.format = codeFor(format);
    if (sampleRate < 1 || channels < 1 || sf_format_check(&info) == 0)
        throw SoundFileError(fmt::format("cannot write '{}': {} files cannot have {} channels at {} Hz", file,
                                         SoundFormat::extensionOf(format.container), channels, sampleRate));
    // Opened for writing alone, a file of floats would get a chunk of peaks, with the time of day in it.
    const bool mayGetPeaks = format.container == Container::Wave || format.container == Container::Aiff ||
                             format.container == Container::Caf;
    file_ = std::make_unique<OpenSoundFile>(file, mayGetPeaks ? SFM_RDWR : SFM_WRITE, info);
    info_ = describeSound(*file_, info);
    info_.frames = 0;
    if ((info.format & SF_FORMAT_SUBMASK) == SF_FORMAT_PCM_24)
        format_.samples = SampleType::Int24;
}

SoundWriter::SoundWriter(SoundWriter&&) noexcept = default;
SoundWriter& SoundWriter::operator=(SoundWriter&&) noexcept = default;
SoundWriter::~SoundWriter() = default;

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
        file_->check();
        info_.frames += written / info_.channels;
        interleaved = interleaved.subspan(piece.size());
    }
}

void SoundWriter::updateHeader() {
    // Compressed streams are readable up to any point as they are.
    if (info_.headerBytes != 0)
        sf_command(file_->sound(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
    file_->check();
}

void SoundWriter::close() {
    if (const auto file = std::move(file_))
        file->close();
}

} // namespace cordage
