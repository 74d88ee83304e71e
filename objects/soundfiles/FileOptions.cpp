#include "objects/soundfiles/FileOptions.h"

#include "core/engine/canvas/Canvas.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <fmt/format.h>

namespace cordage::objects {
namespace {

using Container = SoundFormat::Container;

std::optional<SoundFormat::Samples> samplesOfSize(double bytes) {
    using enum SoundFormat::Samples;
    for (const auto& [size, samples] : {std::pair{1, Int8}, {2, Int16}, {3, Int24}, {4, Float}, {8, Double}})
        if (size == toInt(bytes))
            return samples;
    return {};
}

/// Returns whether `flag` is one that stands alone.
bool takeSwitch(FileOptions& options, std::string_view flag) {
    if (flag == "resize")
        options.resize = true;
    else if (flag == "normalize")
        options.normalize = true;
    else if (flag == "ascii")
        options.ascii = true;
    else if (flag == "background")
        options.background = true;
    else if (flag == "big" || flag == "little")
        options.byteOrder = flag == "big" ? SoundFormat::ByteOrder::Big : SoundFormat::ByteOrder::Little;
    else if (const auto container = SoundFormat::containerNamed(flag == "nextstep" ? "next" : flag);
             container && flag != "raw")
        options.container = container;
    else
        return false;
    return true;
}

/// Returns how many of `values` the flag takes. Throws std::invalid_argument.
std::size_t takeFlag(FileOptions& options, std::string_view flag, AtomSpan values) {
    const auto require = [&](bool holds, std::string_view what) {
        if (!holds)
            throw std::invalid_argument(fmt::format("-{} must be followed by {}", flag, what));
    };
    if (takeSwitch(options, flag))
        return 0;
    const double number = !values.empty() && values[0].isNumber() ? values[0].number() : -1;
    if (flag == "raw") {
        options.raw = rawLayoutOf(values, options.sampleRate);
        require(options.raw.has_value(), "the header's size, the channels, the bytes in a sample, and b, l or n");
        return 4;
    }
    if (flag == "skip" || flag == "nframes" || flag == "maxsize") {
        require(number >= 0, "a number of frames");
        (flag == "skip" ? options.skip : options.mostFrames) = frameCount(number);
        options.resize = options.resize || flag == "maxsize";
    } else if (flag == "bytes") {
        require(samplesOfSize(number).has_value(), "1, 2, 3, 4 or 8");
        options.samples = samplesOfSize(number).value_or(options.samples);
    } else if (flag == "rate" || flag == "r") {
        require(number >= 1, "a sample rate");
        options.sampleRate = toInt(number);
    } else {
        throw std::invalid_argument(fmt::format("there is no flag -{}", flag));
    }
    return 1;
}

} // namespace

std::optional<FileOptions> FileOptions::parse(const Object& user, AtomSpan words, double sampleRate) {
    FileOptions options{.name = {}, .sampleRate = toInt(sampleRate)};
    try {
        while (atomAt(words, 0).symbol().text().starts_with('-')) {
            const std::string_view flag = words[0].symbol().text().substr(1);
            words = after(words, 1);
            if (flag == "-")
                break;
            words = after(words, takeFlag(options, flag, words));
        }
    } catch (const std::invalid_argument& fault) {
        user.error("{}", fault.what());
        return {};
    }
    if (atomAt(words, 0).symbol().empty()) {
        user.error("the name of a file must follow the flags");
        return {};
    }
    options.name = words[0].symbol().string();
    options.rest = after(words, 1);
    options.ascii = options.ascii || (!options.container && !options.raw && options.name.ends_with(".txt"));
    return options;
}

std::optional<RawLayout> rawLayoutOf(AtomSpan words, int sampleRate) {
    const auto samples = samplesOfSize(atomAt(words, 2).number());
    const std::string_view order = atomAt(words, 3).symbol().text().substr(0, 1);
    if (!samples || !(words[0].number() >= 0 && words[1].number() >= 1) ||
        (order != "b" && order != "l" && order != "n"))
        return {};
    return RawLayout{.headerBytes = toInt(words[0].number()),
                     .channels = toInt(words[1].number()),
                     .samples = *samples,
                     .bigEndian = order == "n" ? std::endian::native == std::endian::big : order == "b",
                     .sampleRate = sampleRate};
}

std::int64_t frameCount(double number) {
    return number > 0 ? static_cast<std::int64_t>(std::min(number, 0x1p53)) : 0;
}

std::string findSoundFile(const SearchPath& path, const std::string& name) {
    if (const auto found = path.findFile(name))
        return found->string();
    throw SoundFileError(fmt::format("cannot read '{}': there is no such file on the search path", name));
}

Destination::Destination(const Object& user, const FileOptions& options)
    : file(user.canvas().scope().resolve(options.name)), sampleRate(options.sampleRate) {
    const auto named = SoundFormat::containerOf(options.name);
    format = {options.container.value_or(named.value_or(Container::Wave)), options.samples, options.byteOrder};
    const bool isLongWave = named == Container::Wave && format.container == Container::Rf64;
    if (options.ascii) {
        format.samples = SoundFormat::Samples::Float;
        file += file.ends_with(".txt") ? "" : ".txt";
    } else if (named != format.container && !isLongWave) {
        file += fmt::format(".{}", SoundFormat::extensionOf(format.container));
    }
}

bool Destination::clips() const {
    return format.samples != SoundFormat::Samples::Float && format.samples != SoundFormat::Samples::Double;
}

void Destination::quantize(std::span<float> samples) const {
    if (format.samples != SoundFormat::Samples::Int16 && format.samples != SoundFormat::Samples::Int24)
        return;
    const float steps = format.samples == SoundFormat::Samples::Int16 ? 0x1p15F : 0x1p23F;
    for (float& sample : samples)
        sample = std::clamp(std::floor(sample * steps), 1 - steps, steps - 1) / steps;
}

} // namespace cordage::objects
