#include "core/dsp/Reblocker.h"

#include "core/dsp/Vector.h"
#include "core/dsp/plan/Ordering.h"
#include "core/dsp/run/Denormals.h"
#include "core/dsp/run/Program.h"

#include <algorithm>

namespace cordage::dsp {
namespace {

/// The settings as they can be honoured inside a given format.
Blocking fitted(Blocking blocking, const Format& outside) {
    blocking.size = blocking.size > 0 ? blocking.size : outside.blockSize;
    blocking.overlap = std::min(blocking.overlap, blocking.size);
    blocking.down = std::min(blocking.down, outside.blockSize);
    blocking.up = std::clamp(Blocking::maxSize / outside.blockSize, 1, blocking.up);
    return blocking;
}

/// Visits `count` samples of a ring from `start` on, as at most two stretches, each with its offset from the first.
template <class Visit> void forStretches(std::vector<float>& ring, std::size_t start, std::size_t count, Visit visit) {
    const std::size_t beforeEnd = std::min(count, ring.size() - start);
    visit(std::span(ring).subspan(start, beforeEnd), 0);
    if (beforeEnd < count)
        visit(std::span(ring).first(count - beforeEnd), beforeEnd);
}

/// Into a buffer that is longer or shorter by a whole factor. Going down keeps the first sample of each group.
void resample(std::span<const float> from, std::span<float> to, Upsampling method, float& last) {
    if (to.size() <= from.size()) {
        for (std::size_t index = 0, step = from.size() / to.size(); index < to.size(); ++index)
            to[index] = from[index * step];
        return;
    }
    const std::size_t factor = to.size() / from.size();
    const float perStep = 1 / static_cast<float>(factor);
    auto out = to.begin();
    for (const float sample : from) {
        for (std::size_t step = 1; step <= factor; ++step)
            *out++ = method == Upsampling::Linear ? last + (sample - last) * static_cast<float>(step) * perStep
                     : method == Upsampling::Hold || step == 1 ? sample
                                                               : 0;
        last = sample;
    }
}

} // namespace

Format Blocking::inside(const Format& outside) const {
    const Blocking actual = fitted(*this, outside);
    return {outside.sampleRate * actual.up / actual.down * actual.overlap, actual.size,
            outside.overlap * actual.overlap};
}

void Reblocker::configure(const Format& outside, const Blocking& blocking, std::span<const Upsampling> inputs,
                          std::span<const Upsampling> outputs, std::uint64_t blocksSoFar) {
    if (const Blocking actual = fitted(blocking, outside); actual != blocking_ || outside != outside_) {
        outside_ = outside;
        blocking_ = actual;
        size_ = at(actual.size);
        outerSize_ = at(outside.blockSize * actual.up / actual.down);
        hop_ = size_ / at(actual.overlap);
        ringSize_ = std::max(size_, outerSize_);
        straight_ = actual.overlap == 1 && actual.up == actual.down && outerSize_ % size_ == 0;
        position_ = 0;
        resampled_.resize(outerSize_);
        inputs_.clear();
        outputs_.clear();
        // Regions of one size run in step, whenever each was made.
        const std::size_t period = std::max<std::size_t>(1, hop_ / outerSize_);
        countdown_ = (at(actual.offset) + period - blocksSoFar % period) % period;
    }
    const auto fit = [this](std::vector<Crossing>& crossings, std::span<const Upsampling> methods) {
        crossings.resize(methods.size());
        for (std::size_t index = 0; index < methods.size(); ++index) {
            crossings[index].upsampling = methods[index];
            crossings[index].ring.resize(ringSize_);
        }
    };
    fit(inputs_, inputs);
    fit(outputs_, outputs);
}

bool Reblocker::isTransparent() const {
    return straight_ && !blocking_.switchable;
}

void Reblocker::process(const Block& outer) {
    if (straight_)
        return passStraight(outer);

    for (std::size_t input = 0; input < inputs_.size(); ++input)
        takeIn(inputs_[input], outer.in(static_cast<int>(input)));
    const std::size_t oldest = (position_ + outerSize_) % ringSize_;
    if (on_ && hop_ < outerSize_) {
        for (std::size_t index = 0; index < outerSize_ / hop_; ++index)
            run((oldest + index * size_) % ringSize_, (position_ + index * hop_) % ringSize_);
    } else if (on_ && countdown_-- == 0) {
        run(oldest, position_);
        countdown_ = hop_ / outerSize_ - 1;
    }
    for (std::size_t output = 0; output < outputs_.size(); ++output)
        giveOut(outputs_[output], outer.out(static_cast<int>(output)));
    position_ = oldest;
}

void Reblocker::passStraight(const Block& outer) {
    if (!on_) {
        for (std::size_t output = 0; output < outputs_.size(); ++output)
            std::fill_n(outer.outputs[output], outerSize_, 0.F);
        return;
    }
    const auto copy = [this](const float* from, float* to) {
        if (size_ == 1)
            *to = *from;
        else
            std::copy_n(from, size_, to);
    };
    for (std::size_t first = 0; first < outerSize_; first += size_) {
        for (std::size_t input = 0; input < inputs_.size(); ++input)
            copy(outer.inputs[input] + first, program_->input(input));
        program_->run();
        for (std::size_t output = 0; output < outputs_.size(); ++output)
            copy(program_->output(output), outer.outputs[output] + first);
    }
}

void Reblocker::takeIn(Crossing& crossing, std::span<const float> samples) {
    if (samples.size() != outerSize_) {
        resample(samples, resampled_, crossing.upsampling, crossing.last);
        samples = resampled_;
    }
    forStretches(crossing.ring, position_, outerSize_, [samples](std::span<float> stretch, std::size_t offset) {
        std::copy_n(samples.data() + offset, stretch.size(), stretch.data());
    });
}

void Reblocker::giveOut(Crossing& crossing, std::span<float> samples) {
    float* const target = samples.size() == outerSize_ ? samples.data() : resampled_.data();
    forStretches(crossing.ring, position_, outerSize_, [target](std::span<float> stretch, std::size_t offset) {
        std::copy_n(stretch.data(), stretch.size(), target + offset);
        std::ranges::fill(stretch, 0.F);
    });
    if (samples.size() != outerSize_)
        resample(resampled_, samples, crossing.upsampling, crossing.last);
}

void Reblocker::runFrom(std::size_t readFrom) {
    for (std::size_t input = 0; input < inputs_.size(); ++input)
        forStretches(inputs_[input].ring, readFrom, size_, [&](std::span<float> stretch, std::size_t offset) {
            std::copy_n(stretch.data(), stretch.size(), program_->input(input) + offset);
        });
    program_->run();
}

void Reblocker::run(std::size_t readFrom, std::size_t addAt) {
    runFrom(readFrom);
    for (std::size_t output = 0; output < outputs_.size(); ++output)
        forStretches(outputs_[output].ring, addAt, size_, [&](std::span<float> stretch, std::size_t offset) {
            accumulate(stretch, {program_->output(output) + offset, stretch.size()});
        });
}

void Reblocker::runOnce() {
    const DenormalsFlushed denormalsFlushed;
    if (program_ != nullptr)
        runFrom(position_);
}

} // namespace cordage::dsp
