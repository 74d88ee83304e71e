#include "objects/space/Renderers.h"

#include <array>
#include <numbers>
#include <numeric>
#include <optional>

namespace cordage::objects {
namespace {

double azimuthOf(const Place& direction) {
    return std::atan2(direction.x, direction.y) * 180 / std::numbers::pi;
}

float progressAt(std::size_t phase) {
    return static_cast<float>(phase + 1) / Renderer::stepSize;
}

class SpeakerRenderer : public Renderer {
public:
    explicit SpeakerRenderer(std::vector<double> azimuths)
        : azimuths_(std::move(azimuths)), from_(azimuths_.size()), to_(azimuths_.size()) {}

    void aim(const Place& direction) override {
        from_ = to_;
        if (direction == direction_)
            return;
        direction_ = direction;
        const double azimuth = azimuthOf(direction);
        std::size_t left = 0, right = 0;
        double toLeft = 361, toRight = 361;
        for (std::size_t speaker = 0; speaker < azimuths_.size(); ++speaker) {
            const double turns = (azimuth - azimuths_[speaker]) / 360;
            const double angle = 360 * (turns - std::floor(turns));
            if (angle < toLeft) {
                toLeft = angle;
                left = speaker;
            }
            if (360 - angle < toRight) {
                toRight = 360 - angle;
                right = speaker;
            }
        }
        // A source overhead, or within the listener's head, has no azimuth and spreads to all speakers.
        constexpr double headRadius = 0.1;
        const double focus =
            std::min(1.0, std::hypot(direction.x, direction.y) / std::max(direction.length(), headRadius));
        const double share =
            left == right ? 0 : std::pow(std::sin(toLeft / (toLeft + toRight) * std::numbers::pi / 2), 2);
        for (std::size_t speaker = 0; speaker < to_.size(); ++speaker) {
            const double power = speaker == left ? 1 - share : speaker == right ? share : 0;
            to_[speaker] = static_cast<float>(std::sqrt(focus * power + (1 - focus) / static_cast<double>(to_.size())));
        }
    }

    void add(std::span<const float> piece, std::size_t phase, const dsp::Block& block, std::size_t frame) override {
        for (std::size_t speaker = 0; speaker < to_.size(); ++speaker) {
            const float from = from_[speaker];
            const float change = to_[speaker] - from;
            if (from == 0 && change == 0)
                continue;
            const auto out = block.out(0, static_cast<int>(speaker)).subspan(frame);
            for (std::size_t index = 0; index < piece.size(); ++index)
                out[index] += piece[index] * (from + change * progressAt(phase + index));
        }
    }

private:
    std::vector<double> azimuths_;
    std::vector<float> from_, to_;
    std::optional<Place> direction_;
};

/// Convolves directly, which adds no delay and works at any block size.
class HeadphoneRenderer : public Renderer {
public:
    explicit HeadphoneRenderer(const HeadResponses& responses)
        : responses_(responses), length_(responses.length()), from_(2 * length_), to_(2 * length_),
          history_(length_ + stepSize) {}

    void aim(const Place& direction) override {
        std::shift_left(history_.begin(), history_.end(), stepSize);
        isTurning_ = direction != direction_;
        if (!isTurning_)
            return;
        direction_ = direction;
        from_.swap(to_);
        const double elevation = std::atan2(direction.z, std::hypot(direction.x, direction.y)) * 180 / std::numbers::pi;
        responses_.blend(azimuthOf(direction), elevation, to_);
    }

    void add(std::span<const float> piece, std::size_t phase, const dsp::Block& block, std::size_t frame) override {
        std::copy_n(piece.data(), piece.size(), &history_[length_ + phase]);
        for (std::size_t ear = 0; ear < 2; ++ear) {
            const auto out = block.out(0, static_cast<int>(ear)).subspan(frame);
            for (std::size_t index = 0; index < piece.size(); ++index) {
                const float* past = &history_[phase + index + 1];
                const float next = dot(past, &to_[ear * length_]);
                const float last = isTurning_ ? dot(past, &from_[ear * length_]) : next;
                out[index] += last + (next - last) * progressAt(phase + index);
            }
        }
    }

private:
    /// Separate sums let the compiler use vector registers without changing the result.
    float dot(const float* samples, const float* taps) const {
        std::array<float, HeadResponses::granule> sums{};
        for (std::size_t first = 0; first < length_; first += sums.size())
#pragma GCC unroll 16
            for (std::size_t lane = 0; lane < sums.size(); ++lane)
                sums[lane] += samples[first + lane] * taps[first + lane];
        return std::accumulate(sums.begin(), sums.end(), 0.0F);
    }

    const HeadResponses& responses_;
    std::size_t length_;
    std::vector<float> from_, to_, history_;
    std::optional<Place> direction_;
    bool isTurning_ = false;
};

} // namespace

std::unique_ptr<Renderer> makeSpeakerRenderer(std::vector<double> azimuths) {
    return std::make_unique<SpeakerRenderer>(std::move(azimuths));
}

std::unique_ptr<Renderer> makeHeadphoneRenderer(const HeadResponses& responses) {
    return std::make_unique<HeadphoneRenderer>(responses);
}

} // namespace cordage::objects
