#pragma once

#include "core/io/sound/Quantizer.h"

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace cordage {

/// The text names the file and the cause.
class SoundFileError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct SoundFormat {
    enum class Container { Wave, Aiff, Caf, Next, Rf64, Wave64, Flac, Ogg, Opus, Mp3, Raw };
    enum class Samples { Int8, Int16, Int24, Int32, Float, Double };
    enum class ByteOrder { Usual, Little, Big };

    Container container = Container::Wave;
    /// FLAC takes the nearest depth that it has. Ogg, Opus and MP3 have no depth.
    Samples samples = Samples::Float;
    /// A wish, which a container with only one order ignores.
    ByteOrder byteOrder = ByteOrder::Usual;
    /// Integer samples are rounded with triangular dither, which turns distortion into steady noise.
    bool dither = false;

    /// By a name or an extension without its dot, in any case: `wav`, `aiff`, `flac` ...
    static std::optional<Container> containerNamed(std::string_view name);
    /// By the file's extension.
    static std::optional<Container> containerOf(std::string_view file);
    /// The usual one, without its dot.
    static std::string_view extensionOf(Container container);
    /// `int8`, `int16`, `int24`, `int32`, `float` or `double`.
    static std::optional<Samples> samplesNamed(std::string_view name);
    static std::size_t bytesOf(Samples samples);
};

struct SoundInfo {
    int sampleRate = 0;
    int channels = 0;
    std::int64_t frames = 0;
    /// Both are 0 for a compressed file that has no such thing.
    int headerBytes = 0;
    int bytesPerSample = 0;
    bool bigEndian = false;
};

/// How to read a file whose header is missing or is to be ignored.
struct RawLayout {
    int headerBytes = 0;
    int channels = 1;
    SoundFormat::Samples samples = SoundFormat::Samples::Int16;
    bool bigEndian = false;
    int sampleRate = 48000;
};

class OpenSoundFile;

/// Reads any format that libsndfile knows, as interleaved floats. Every member throws SoundFileError.
class SoundReader {
public:
    explicit SoundReader(const std::string& file, const std::optional<RawLayout>& raw = {});
    SoundReader(SoundReader&&) noexcept;
    SoundReader& operator=(SoundReader&&) noexcept;
    ~SoundReader();

    const SoundInfo& info() const { return info_; }
    /// A place past the end is the end.
    void seek(std::int64_t frame);
    /// Returns the number of frames read, which is less than fit only at the end of the file.
    std::size_t read(std::span<float> interleaved);

private:
    std::unique_ptr<OpenSoundFile> file_;
    SoundInfo info_;
    std::int64_t position_ = 0;
    /// The header's length was missing or false.
    bool wasCounted_ = false;
};

/// In place of a file's name, for a SoundWriter of raw samples.
inline constexpr std::string_view standardOutput = "-";

/// Writes interleaved floats. Integer samples are rounded and saturate; float ones are left as they are.
/// Every member but the destructor throws SoundFileError.
class SoundWriter {
public:
    /// When an old file gives way. It never does to a format that cannot be written.
    enum class Replaces {
        AtOnce,  ///< for a recording, which must be there to read if the program is killed
        OnClose, ///< without a close() that succeeds, nothing has changed
    };

    SoundWriter(const std::string& file, SoundFormat format, int channels, int sampleRate,
                Replaces replaces = Replaces::AtOnce);
    ~SoundWriter();

    /// `frames` counts what has been written so far.
    const SoundInfo& info() const { return info_; }
    void write(std::span<const float> interleaved);
    const Clipping& clipping() const { return quantizer_.clipping(); }
    /// Makes what has been written so far readable, even if the program goes no further.
    void updateHeader();
    /// The destructor completes a recording too, but cannot report a full disk. Nothing may be written afterwards.
    void close();

private:
    void writeWaveHeader();

    std::unique_ptr<OpenSoundFile> file_;
    SoundFormat format_;
    Quantizer quantizer_;
    SoundInfo info_;
};

} // namespace cordage
