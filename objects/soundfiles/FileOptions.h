#pragma once

#include "core/engine/object/Object.h"
#include "core/io/sound/SoundFile.h"
#include "core/patch/SearchPath.h"

#include <limits>

namespace cordage::objects {

/// What the flags and the name in a `read`, `write` or `open` message ask for.
struct FileOptions {
    static constexpr std::int64_t unlimited = std::numeric_limits<std::int64_t>::max();

    std::string name;
    /// The words after the name.
    AtomSpan rest{};

    std::optional<SoundFormat::Container> container{};
    SoundFormat::Samples samples = SoundFormat::Samples::Int16;
    SoundFormat::ByteOrder byteOrder = SoundFormat::ByteOrder::Usual;
    std::optional<RawLayout> raw{};
    int sampleRate = 0;
    std::int64_t skip = 0;
    std::int64_t mostFrames = unlimited;
    bool resize = false;
    bool normalize = false;
    bool ascii = false;
    bool background = false;

    /// `user` reports words that make no sense.
    static std::optional<FileOptions> parse(const Object& user, AtomSpan words, double sampleRate);
};

/// From a header size, a number of channels, the bytes in a sample, and `b`, `l` or `n`. Nothing if any is unfit.
std::optional<RawLayout> rawLayoutOf(AtomSpan words, int sampleRate);

/// A count of frames as a user gave it.
std::int64_t frameCount(double number);

/// Throws SoundFileError.
std::string findSoundFile(const SearchPath& path, const std::string& name);

/// Where and how to write. As in Pd, a name that lacks its format's extension is given it.
struct Destination {
    Destination(const Object& user, const FileOptions& options);

    /// Takes samples to the steps that Pd would write, in an integer format: down, and short of -1.
    void quantize(std::span<float> samples) const;
    bool clips() const;

    std::string file;
    SoundFormat format;
    int sampleRate;
};

} // namespace cordage::objects
