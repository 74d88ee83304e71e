#include "objects/soundfiles/Transfers.h"

#include "core/engine/object/Array.h"
#include "core/message/Text.h"
#include "core/patch/TextFile.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

namespace cordage::objects {
namespace {

constexpr std::size_t framesAtOnce = 4096;

SoundInfo textInfo(int sampleRate, std::size_t channels) {
    return {.sampleRate = sampleRate, .channels = static_cast<int>(channels), .bytesPerSample = sizeof(float)};
}

} // namespace

Load::Load(FileOptions options, SearchPath path, std::size_t arrays, std::size_t length)
    : options_(std::move(options)), path_(std::move(path)), length_(length) {
    channels.resize(arrays);
}

bool Load::work() {
    const std::string file = findSoundFile(path_, options_.name);
    if (options_.ascii)
        readText(file);
    else
        readSound(file);
    // A file may hold less than its header says.
    for (std::vector<float>& channel : channels)
        channel.resize(options_.resize ? static_cast<std::size_t>(std::max<std::int64_t>(frames, 1)) : length_);
    return false;
}

std::size_t Load::makeRoom(std::int64_t available) {
    const auto limit =
        std::min<std::int64_t>(options_.mostFrames, std::int64_t(options_.resize ? Array::maxSize : length_));
    wasCutShort_ = options_.resize && available > limit;
    const auto count = static_cast<std::size_t>(std::clamp<std::int64_t>(available, 0, limit));
    for (std::vector<float>& channel : channels)
        channel.reserve(count);
    return count;
}

void Load::distribute(std::span<const float> interleaved, std::size_t width) {
    const std::size_t count = interleaved.size() / width;
    for (std::size_t index = 0; index < std::min(width, channels.size()); ++index) {
        channels[index].resize(channels[index].size() + count);
        const auto added = std::span(channels[index]).last(count);
        for (std::size_t frame = 0; frame < count; ++frame)
            added[frame] = interleaved[frame * width + index];
    }
    frames += static_cast<std::int64_t>(count);
}

void Load::readSound(const std::string& file) {
    SoundReader reader(file, options_.raw);
    const std::int64_t available = std::max<std::int64_t>(reader.info().frames - options_.skip, 0);
    info = reader.info();
    if (channels.empty()) {
        frames = available;
        return;
    }
    if (options_.skip > 0)
        reader.seek(options_.skip);
    const auto width = static_cast<std::size_t>(info.channels);
    std::vector<float> piece(framesAtOnce * width);
    for (std::size_t left = makeRoom(available); left > 0;) {
        const std::size_t count = reader.read(std::span(piece).first(std::min(left, framesAtOnce) * width));
        if (count == 0)
            break;
        distribute(std::span(piece).first(count * width), width);
        left -= count;
    }
}

void Load::readText(const std::string& file) {
    if (channels.empty())
        throw SoundFileError(fmt::format("cannot read '{}': text needs at least one array to go into", file));
    const std::string text = readTextFile(file);
    constexpr std::string_view gaps = " \t\n\r,;";
    std::vector<float> numbers;
    for (std::size_t begin = text.find_first_not_of(gaps); begin != std::string::npos;) {
        const std::size_t end = text.find_first_of(gaps, begin);
        numbers.push_back(
            static_cast<float>(parseNumber(std::string_view(text).substr(begin, end - begin)).value_or(0)));
        begin = text.find_first_not_of(gaps, end);
    }
    const std::size_t width = channels.size();
    const std::size_t skipped = std::min(static_cast<std::size_t>(options_.skip), numbers.size() / width);
    const std::size_t count = makeRoom(static_cast<std::int64_t>(numbers.size() / width - skipped));
    distribute(std::span(numbers).subspan(skipped * width, count * width), width);
    info = textInfo(options_.sampleRate, width);
}

Save::Save(const FileOptions& options, Destination destination)
    : destination_(std::move(destination)), normalize_(options.normalize), ascii_(options.ascii) {}

bool Save::work() {
    if (ascii_)
        writeText(gain());
    else
        writeSound(gain());
    frames = std::ssize(channels.front());
    return false;
}

double Save::gain() {
    float peak = 0;
    for (const std::vector<float>& channel : channels)
        for (const float sample : channel)
            if (std::isfinite(sample))
                peak = std::max(peak, std::abs(sample));
    if (!normalize_ && peak > 1 && destination_.clips())
        reducedFrom_ = peak;
    constexpr double fullScale = 32767.0 / 32768;
    return (normalize_ && peak > 0) || reducedFrom_ > 0 ? fullScale / peak : 1;
}

void Save::writeSound(double gain) {
    SoundWriter writer(destination_.file, destination_.format, static_cast<int>(channels.size()),
                       destination_.sampleRate, SoundWriter::Replaces::OnClose);
    const std::size_t length = channels.front().size();
    std::vector<float> piece;
    for (std::size_t first = 0; first < length; first += framesAtOnce) {
        piece.clear();
        for (std::size_t frame = first; frame < std::min(first + framesAtOnce, length); ++frame)
            for (const std::vector<float>& channel : channels)
                piece.push_back(static_cast<float>(channel[frame] * gain));
        destination_.quantize(piece);
        writer.write(piece);
    }
    writer.close();
    info = writer.info();
}

void Save::writeText(double gain) {
    std::string text;
    for (std::size_t frame = 0; frame < channels.front().size(); ++frame)
        for (const std::vector<float>& channel : channels)
            text += fmt::format("{}{}", static_cast<float>(channel[frame] * gain),
                                &channel == &channels.back() ? '\n' : ' ');
    writeTextFile(destination_.file, text);
    info = textInfo(destination_.sampleRate, channels.size());
}

} // namespace cordage::objects
