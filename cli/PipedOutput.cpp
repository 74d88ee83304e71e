#include "cli/PipedOutput.h"

#include "core/io/sound/WaveHeader.h"

#include <fmt/format.h>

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

} // namespace

PipedOutput::PipedOutput(RenderJob& job, int channels, double sampleRate) {
    SoundFormat& format = job.format;
    // Raw bytes are signed, and those of a WAV file are not.
    if (format.container == Container::Wave && format.samples != Samples::Int8) {
        const auto width = static_cast<std::size_t>(channels);
        const std::size_t dataBytes = job.framesAt(sampleRate) * width * SoundFormat::bytesOf(format.samples);
        put(waveHeader(format, channels, static_cast<int>(sampleRate), job.framesAt(sampleRate)));
        needsPadding_ = dataBytes % 2 != 0;
        format.container = Container::Raw;
        format.byteOrder = SoundFormat::ByteOrder::Little;
    }
    if (format.container == Container::Raw) {
        job.file = std::string(standardOutput);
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
