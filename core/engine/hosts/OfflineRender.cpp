#include "core/engine/hosts/OfflineRender.h"

#include "core/dsp/Format.h"
#include "core/engine/Engine.h"
#include "core/io/Interleave.h"
#include "core/io/sound/NormalizingWriter.h"
#include "core/io/sound/ResampledReader.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace cordage {
namespace {

/// Runs an engine over interleaved pieces of sound.
class PieceRenderer {
public:
    PieceRenderer(Engine& engine, const RenderJob& job)
        : engine_(engine), job_(job),
          inputs_(job.input != nullptr ? static_cast<std::size_t>(job.input->channels()) : 0),
          outputs_(static_cast<std::size_t>(engine.settings().outputChannels)),
          pieceFrames_(std::max<std::size_t>(pieceSamples / outputs_ / tick, 1) * tick), tickIn_(tick * inputs_),
          tickOut_(tick * outputs_), pieceIn_(pieceFrames_ * inputs_), pieceOut_(pieceFrames_ * outputs_) {}

    std::size_t pieceFrames() const { return pieceFrames_; }

    std::span<const float> next(std::size_t frames) {
        if (job_.input != nullptr)
            job_.input->read(pieceIn_);
        std::size_t frame = 0;
        for (; frame < frames && (job_.hasQuit == nullptr || !*job_.hasQuit); frame += tick) {
            deinterleave<tick>(pieceIn_.data() + frame * inputs_, tickIn_.data(), inputs_);
            engine_.tick(tickIn_, tickOut_);
            interleave<tick>(tickOut_.data(), pieceOut_.data() + frame * outputs_, outputs_);
        }
        std::ranges::fill(std::span(pieceOut_).subspan(frame * outputs_), 0.0F);
        return std::span(pieceOut_).first(frames * outputs_);
    }

private:
    static constexpr std::size_t tick = dsp::tickSize;
    /// Large enough that files cost few calls, and small enough to stay in the cache.
    static constexpr std::size_t pieceSamples = 32768;

    Engine& engine_;
    const RenderJob& job_;
    std::size_t inputs_;
    std::size_t outputs_;
    std::size_t pieceFrames_;
    std::vector<float> tickIn_;
    std::vector<float> tickOut_;
    std::vector<float> pieceIn_;
    std::vector<float> pieceOut_;
};

SoundFormat withRoomFor(SoundFormat format, std::size_t samples) {
    if (format.container == SoundFormat::Container::Wave && samples * SoundFormat::bytesOf(format.samples) > 0xFFFF0000)
        format.container = SoundFormat::Container::Rf64;
    return format;
}

std::string describeClipping(const Clipping& clipping) {
    return fmt::format(
        "the output clipped in {} sample{}, by up to {:.2f} dB; lower the level, normalize, or write floats",
        clipping.samples, clipping.samples == 1 ? "" : "s", 20 * std::log10(clipping.peak));
}

} // namespace

std::size_t RenderJob::framesAt(double sampleRate) const {
    return static_cast<std::size_t>(std::round(std::max(0.0, seconds) * sampleRate));
}

void renderToFile(Engine& engine, const RenderJob& job) {
    const int channels = engine.settings().outputChannels;
    const double rate = engine.settings().sampleRate;
    const std::size_t frames = job.framesAt(rate);
    SoundFormat format = withRoomFor(job.format, frames * static_cast<std::size_t>(channels));
    format.dither = job.dither;
    SoundWriter writer(job.file, format, channels, toInt(rate), SoundWriter::Replaces::OnClose);
    const auto normalizer = job.normalize ? std::make_unique<NormalizingWriter>() : nullptr;
    PieceRenderer renderer(engine, job);
    for (std::size_t done = 0; done < frames;) {
        const std::size_t piece = std::min(renderer.pieceFrames(), frames - done);
        if (normalizer != nullptr)
            normalizer->write(renderer.next(piece));
        else
            writer.write(renderer.next(piece));
        done += piece;
        if (job.progress && !job.progress(static_cast<double>(done) / static_cast<double>(frames)))
            return;
    }
    if (normalizer != nullptr)
        normalizer->copyTo(writer);
    writer.close();
    if (writer.clipping().samples > 0)
        engine.host().report({.isError = false, .text = describeClipping(writer.clipping())});
}

} // namespace cordage
