#include "cli/PipedOutput.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstring>

namespace cordage::cli {
namespace {

using Container = SoundFormat::Container;
using Samples = SoundFormat::Samples;

void requireOutput(bool works) {
    if (!works)
        throw SoundFileError(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
}

void put(std::string_view bytes) {
    requireOutput(std::fwrite(bytes.data(), 1, bytes.size(), stdout) == bytes.size() && std::fflush(stdout) == 0);
}

/// A number that does not fit becomes all ones, which readers of streams take for "until the end".
std::string littleEndian(std::size_t number, std::size_t bytes) {
    std::string text;
    for (number = std::min(number, (std::size_t{1} << 8 * bytes) - 1); text.size() < bytes; number >>= 8)
        text.push_back(static_cast<char>(number & 0xff));
    return text;
}

std::string waveHeader(Samples samples, std::size_t channels, std::size_t rate, std::size_t dataBytes) {
    const bool isFloat = samples == Samples::Float || samples == Samples::Double;
    const std::size_t bytes = SoundFormat::bytesOf(samples);
    const std::string format = littleEndian(isFloat ? 3 : 1, 2) + littleEndian(channels, 2) + littleEndian(rate, 4) +
                               littleEndian(rate * channels * bytes, 4) + littleEndian(channels * bytes, 2) +
                               littleEndian(8 * bytes, 2) + (isFloat ? littleEndian(0, 2) : "");
    const std::string chunks =
        "WAVEfmt " + littleEndian(format.size(), 4) + format + "data" + littleEndian(dataBytes, 4);
    return "RIFF" + littleEndian(chunks.size() + dataBytes + dataBytes % 2, 4) + chunks;
}

} // namespace

PipedOutput::PipedOutput(RenderJob& job, int channels, double sampleRate) {
    SoundFormat& format = job.format;
    // Raw bytes are signed, and those of a WAV file are not.
    if (format.container == Container::Wave && format.samples != Samples::Int8) {
        const auto width = static_cast<std::size_t>(channels);
        const std::size_t dataBytes = job.framesAt(sampleRate) * width * SoundFormat::bytesOf(format.samples);
        put(waveHeader(format.samples, width, static_cast<std::size_t>(sampleRate), dataBytes));
        needsPadding_ = dataBytes % 2 != 0;
        format.container = Container::Raw;
        format.byteOrder = SoundFormat::ByteOrder::Little;
    }
    if (format.container == Container::Raw) {
        job.file = standardOutput;
        return;
    }
    waiting_.reset(std::tmpfile());
    requireOutput(waiting_ != nullptr);
    job.file = fmt::format("/dev/fd/{}", fileno(waiting_.get()));
}

void PipedOutput::finish() {
    if (needsPadding_)
        put(std::string(1, '\0'));
    std::array<char, 65536> piece{};
    while (const std::size_t count = waiting_ ? std::fread(piece.data(), 1, piece.size(), waiting_.get()) : 0)
        put({piece.data(), count});
    requireOutput(!waiting_ || std::ferror(waiting_.get()) == 0);
}

} // namespace cordage::cli
