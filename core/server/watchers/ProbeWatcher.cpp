#include "core/server/watchers/ProbeWatcher.h"

#include "core/engine/Engine.h"
#include "core/engine/object/Object.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/message/Text.h"

#include <algorithm>
#include <cmath>

namespace cordage {

void ProbeWatcher::publish(Engine& engine, Outbox& outbox) {
    attach(engine);
    if (std::exchange(hasNews_, false))
        outbox.send(id(), isSignal_ ? readSignal() : readMessages());
}

void ProbeWatcher::attach(Engine& engine) {
    source_ = engine.findObject(box_);
    const auto index = static_cast<std::size_t>(outlet_);
    isSignal_ = source_ != nullptr && index < source_->outlets().size() && source_->outlets()[index].spec().isSignal;
    const dsp::Processor* listener = this;
    const auto taps = engine.signals().taps();
    // Retyping the box removes the tap.
    if (isSignal_ && std::ranges::find(taps, listener, &SignalEngine::Tap::listener) == taps.end())
        engine.signals().addTap(*source_, outlet_, *this);
}

void ProbeWatcher::detach(Engine& engine) {
    if (isSignal_)
        engine.signals().removeTap(*this);
}

void ProbeWatcher::willDeliver(const Outlet& from, const Target& to, const Message& message) {
    if (&from.owner() != source_ || from.index() != outlet_ || from.targets().empty())
        return;
    // A message that fans out counts once.
    if (const Target& first = from.targets().front(); to.object != first.object || to.inlet != first.inlet)
        return;
    KeptMessage& kept = messages_[messageCount_++ % messages_.size()];
    kept.selector = message.selector;
    kept.size = message.arguments.size();
    std::copy_n(message.arguments.begin(), std::min(kept.size, kept.atoms.size()), kept.atoms.begin());
    hasNews_ = true;
}

void ProbeWatcher::process(const dsp::Block& block) {
    channels_ = block.inputChannels;
    for (int channel = 0; channel < std::min(channels_, static_cast<int>(rings_.size())); ++channel) {
        auto& ring = rings_[static_cast<std::size_t>(channel)];
        std::size_t position = frameCount_;
        for (const float sample : block.in(0, channel))
            ring[position++ % ring.size()] = sample;
    }
    frameCount_ += static_cast<std::size_t>(block.frames);
    hasNews_ = true;
}

ProbeReading ProbeWatcher::readMessages() const {
    ProbeReading reading;
    reading.count = messageCount_;
    for (std::size_t i = messageCount_ - std::min(messageCount_, messages_.size()); i < messageCount_; ++i) {
        const KeptMessage& kept = messages_[i % messages_.size()];
        const std::size_t shown = std::min(kept.size, kept.atoms.size());
        reading.messages.push_back(formatMessage({kept.selector, {kept.atoms.data(), shown}}) +
                                   (shown < kept.size ? " …" : ""));
    }
    return reading;
}

ProbeReading ProbeWatcher::readSignal() const {
    ProbeReading reading;
    reading.isSignal = true;
    reading.channels = channels_;
    const std::size_t frames = std::min(frameCount_, ProbeReading::framesKept);
    double energy = 0;
    for (const auto& ring : std::span(rings_).first(std::min(rings_.size(), static_cast<std::size_t>(channels_)))) {
        std::vector<float>& waveform = reading.waveforms.emplace_back();
        waveform.reserve(frames);
        for (std::size_t i = frameCount_ - frames; i < frameCount_; ++i) {
            const float sample = waveform.emplace_back(ring[i % ring.size()]);
            reading.peak = std::max(reading.peak, std::abs(sample));
            energy += static_cast<double>(sample) * sample;
        }
    }
    if (const std::size_t samples = frames * reading.waveforms.size(); samples > 0)
        reading.rms = static_cast<float>(std::sqrt(energy / static_cast<double>(samples)));
    return reading;
}

} // namespace cordage
