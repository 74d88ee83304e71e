#include "objects/midi/MidiService.h"

#include "core/dsp/Format.h"
#include "core/engine/object/Name.h"

#include <utility>

namespace cordage::objects {
namespace {

/// In milliseconds: longer than any burst of ticks, and short enough to follow two clocks that drift.
constexpr double leadMemory = 1000;

template <class... Numbers> void announceMidi(Name& name, Numbers... numbers) {
    const std::array atoms{Atom(numbers)...};
    name.send({selectors::list, atoms});
}

} // namespace

MidiService::MidiService(Engine& engine)
    : engine_(engine),
      names_{engine.name(Symbol("#notein")), engine.name(Symbol("#ctlin")),   engine.name(Symbol("#pgmin")),
             engine.name(Symbol("#bendin")), engine.name(Symbol("#touchin")), engine.name(Symbol("#polytouchin")),
             engine.name(Symbol("#midiin")), engine.name(Symbol("#sysexin")), engine.name(Symbol("#midirealtimein"))},
      packetClock_(engine.scheduler(),
                   [this] {
                       receive(packet_.port, packet_.bytes.span());
                       takeNextPacket();
                   }),
      tickMidi_(engine.service<TickMidi>()),
      tickEventClock_(engine.scheduler(),
                      [this] {
                          const MidiEvent event = tickMidi_.received[nextTickEvent_++];
                          awaitTickEvent();
                          receive(event.port, event.bytes.span());
                      }),
      eventClock_(engine.scheduler(), [this] { playNextEvent(); }) {}

void MidiService::connect(std::shared_ptr<MidiLink> link) {
    link_ = std::move(link);
    lead_ = recentLead_ = {};
    pollLink();
}

void MidiService::poll() {
    nextTickEvent_ = 0;
    awaitTickEvent();
    pollLink();
}

void MidiService::awaitTickEvent() {
    if (nextTickEvent_ >= tickMidi_.received.size())
        return tickEventClock_.unset();
    const auto frame = static_cast<double>(tickMidi_.received[nextTickEvent_].frame);
    tickEventClock_.setAt(tickMidi_.start + frame * engine_.scheduler().timePerSample());
}

void MidiService::pollLink() {
    if (link_ == nullptr)
        return;
    measureLead();
    if (std::string fault; link_->takeFault(fault))
        engine_.host().report({.text = std::move(fault)});
    if (!packetClock_.isSet())
        takeNextPacket();
}

void MidiService::measureLead() {
    const double now = link_->now();
    if (now - recentSince_ > leadMemory) {
        lead_ = std::exchange(recentLead_, {});
        recentSince_ = now;
    }
    const double lead = logicalMilliseconds() - now;
    // What arrives just after this poll is not seen until the next tick.
    const double tick = dsp::tickSize * engine_.scheduler().timePerSample() / timePerMillisecond;
    for (Lead* range : {&lead_, &recentLead_})
        *range = {std::min(range->least, lead), std::max(range->most, lead + tick)};
}

/// The greatest lead is the smallest delay at which nothing comes too late, so the player's timing is kept.
void MidiService::takeNextPacket() {
    if (link_ != nullptr && link_->receive(packet_))
        packetClock_.setAt((packet_.time + lead_.most) * timePerMillisecond);
}

/// The lead is least when the ring is nearly empty, which is when this moment's sound goes to the device.
bool MidiService::send(int port, const MidiBytes& bytes) {
    if (port >= 0 && port < maxPorts)
        usedOutputs_.set(static_cast<std::size_t>(port));
    const bool fitsTick = tickMidi_.sent.size() < TickMidi::capacity;
    if (const Scheduler& time = engine_.scheduler(); tickMidi_.isCarried && fitsTick)
        tickMidi_.sent.push_back({std::llround((time.now() - tickMidi_.start) / time.timePerSample()), port, bytes});
    return (link_ == nullptr || link_->send({logicalMilliseconds() - lead_.least, port, bytes})) && fitsTick;
}

void MidiService::releaseInputs() {
    for (std::size_t channel = 0; channel < heldNotes_.size(); ++channel) {
        const auto held = std::exchange(heldNotes_[channel], {});
        for (std::size_t pitch = 0; held.any() && pitch < held.size(); ++pitch)
            if (held[pitch])
                announceMidi(names_.note, static_cast<int>(pitch), 0, static_cast<int>(channel) + 1);
    }
}

void MidiService::silenceOutputs() {
    constexpr std::array<std::uint8_t, 3> controllers{64, 123, 120};
    for (int port = 0; port < maxPorts; ++port)
        for (int channel = 0; channel < 16 && usedOutputs_[static_cast<std::size_t>(port)]; ++channel)
            for (const std::uint8_t controller : controllers)
                send(port, {{static_cast<std::uint8_t>(midi_status::control | channel), controller, 0}, 3});
}

void MidiService::play(std::vector<MidiFileEvent> events) {
    events_ = std::move(events);
    nextEvent_ = 0;
    playStart_ = engine_.scheduler().now();
    eventClock_.unset();
    if (!events_.empty())
        eventClock_.setAfter(events_.front().milliseconds);
}

void MidiService::playNextEvent() {
    const MidiFileEvent& event = events_[nextEvent_++];
    receive(event.port, event.bytes);
    if (nextEvent_ < events_.size())
        eventClock_.setAt(playStart_ + events_[nextEvent_].milliseconds * timePerMillisecond);
}

void MidiService::receive(int port, std::span<const std::uint8_t> bytes) {
    if (port < 0 || port >= maxPorts)
        return;
    MidiParser& parser = parsers_[static_cast<std::size_t>(port)];
    for (const std::uint8_t byte : bytes) {
        if (byte >= midi_status::firstRealTime)
            announceMidi(names_.realTime, port + 1, byte);
        else
            announceMidi(names_.raw, byte, port);
        if (parser.continuesSysex(byte))
            announceMidi(names_.sysex, byte, port);
        if (const std::optional<MidiBytes> message = parser.feed(byte))
            dispatch(port, *message);
    }
}

void MidiService::dispatch(int port, const MidiBytes& message) {
    const int channel = 16 * port + (message.data[0] & 0x0F) + 1;
    const int first = message.data[1];
    const int second = message.data[2];
    const int status = message.data[0] & 0xF0;
    if (status == midi_status::noteOn || status == midi_status::noteOff)
        heldNotes_[static_cast<std::size_t>(channel - 1)][message.data[1]] =
            status == midi_status::noteOn && second > 0;
    switch (status) {
    case midi_status::noteOff: return announceMidi(names_.note, first, 0, channel);
    case midi_status::noteOn: return announceMidi(names_.note, first, second, channel);
    case midi_status::keyPressure: return announceMidi(names_.keyPressure, first, second, channel);
    case midi_status::program: return announceMidi(names_.program, first + 1, channel);
    case midi_status::channelPressure: return announceMidi(names_.pressure, first, channel);
    case midi_status::bend: return announceMidi(names_.bend, first + 128 * second, channel);
    case midi_status::control:
        if (controlObserver_)
            controlObserver_(channel, first, second);
        return announceMidi(names_.control, first, second, channel);
    default: return;
    }
}

} // namespace cordage::objects
