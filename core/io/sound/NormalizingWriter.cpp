#include "core/io/sound/NormalizingWriter.h"

#include <cmath>
#include <cstring>
#include <vector>

namespace cordage {
namespace {

void requireTemporaryFile(bool works) {
    if (!works)
        throw SoundFileError(std::string("cannot use a temporary file to normalise: ") + std::strerror(errno));
}

} // namespace

NormalizingWriter::NormalizingWriter() : waiting_(std::tmpfile(), std::fclose) {
    requireTemporaryFile(waiting_ != nullptr);
}

void NormalizingWriter::write(std::span<const float> interleaved) {
    for (const float sample : interleaved)
        if (std::isfinite(sample))
            peak_ = std::max(peak_, std::abs(sample));
    requireTemporaryFile(std::fwrite(interleaved.data(), sizeof(float), interleaved.size(), waiting_.get()) ==
                         interleaved.size());
}

void NormalizingWriter::copyTo(SoundWriter& writer) {
    requireTemporaryFile(std::fseek(waiting_.get(), 0, SEEK_SET) == 0);
    const float divisor = peak_ > 0 ? peak_ : 1;
    std::vector<float> samples(8192 * static_cast<std::size_t>(writer.info().channels));
    while (const std::size_t count = std::fread(samples.data(), sizeof(float), samples.size(), waiting_.get())) {
        for (float& sample : std::span(samples).first(count))
            sample /= divisor;
        writer.write(std::span(samples).first(count));
    }
    requireTemporaryFile(std::ferror(waiting_.get()) == 0);
}

} // namespace cordage
