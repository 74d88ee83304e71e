#include "core/io/sound/ResampledReader.h"

#include <soxr.h>

#include <algorithm>

namespace cordage {

ResampledReader::ResampledReader(const std::string& file, double sampleRate)
    : reader_(file), resampler_(nullptr, soxr_delete) {
    if (reader_.info().sampleRate == sampleRate)
        return;
    soxr_error_t error = nullptr;
    resampler_.reset(soxr_create(reader_.info().sampleRate, sampleRate, static_cast<unsigned>(channels()), &error,
                                 nullptr, nullptr, nullptr));
    if (error != nullptr)
        throw SoundFileError(file + ": cannot be resampled: " + error);
    buffer_.resize(4096 * static_cast<std::size_t>(channels()));
}

void ResampledReader::read(std::span<float> interleaved) {
    const std::size_t frames = resampler_ != nullptr ? resample(interleaved) : reader_.read(interleaved);
    std::ranges::fill(interleaved.subspan(frames * static_cast<std::size_t>(channels())), 0.0F);
}

std::size_t ResampledReader::resample(std::span<float> interleaved) {
    const auto width = static_cast<std::size_t>(channels());
    const std::size_t wanted = interleaved.size() / width;
    std::size_t done = 0;
    while (done < wanted) {
        if (unread_.empty())
            unread_ = std::span(buffer_).first(reader_.read(buffer_) * width);
        // No input at all asks for the filter's tail.
        const float* input = unread_.empty() ? nullptr : unread_.data();
        std::size_t taken = 0;
        std::size_t given = 0;
        if (const soxr_error_t error = soxr_process(resampler_.get(), input, unread_.size() / width, &taken,
                                                    &interleaved[done * width], wanted - done, &given))
            throw SoundFileError(std::string("cannot resample the input: ") + error);
        if (input == nullptr && given == 0)
            break;
        unread_ = unread_.subspan(taken * width);
        done += given;
    }
    return done;
}

} // namespace cordage
