#include "core/io/midi/MidiPorts.h"

#include "core/io/Queue.h"
#include "core/io/midi/MidiBackEnd.h"

#include <cmath>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

namespace cordage {
namespace {

constexpr std::size_t queuedPackets = 16384;

double steadyMilliseconds() {
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

} // namespace

class MidiPorts::Devices : private MidiBackEnd::Listener {
public:
    Devices() : thread_([this] { run(); }) {}
    ~Devices() override {
        {
            const std::scoped_lock lock(mutex_);
            writeDue(HUGE_VAL); // the last note-offs
            isStopping_ = true;
        }
        wake_.notify_one();
        thread_.join();
    }

    std::vector<std::string> choose(const MidiSettings& settings) {
        const std::scoped_lock lock(mutex_);
        if (!settings.enabled)
            backEnd_.reset();
        else if (!backEnd_ && !(backEnd_ = openSequencer(*this)))
            backEnd_ = openPortMidi(*this);
        if (backEnd_)
            backEnd_->choose(settings);
        assemblers_.resize(backEnd_ ? std::max<std::size_t>(settings.outputs.size(), 1) : 0);
        isInUse = backEnd_ && backEnd_->isInUse();
        wake_.notify_one();
        return std::exchange(faults_, {});
    }

    moodycamel::ReaderWriterQueue<MidiPacket> received{queuedPackets};
    moodycamel::ReaderWriterQueue<MidiPacket> toSend{queuedPackets};
    moodycamel::ReaderWriterQueue<std::string> lateFaults;
    std::atomic<bool> isInUse = false;

private:
    void receive(int port, const MidiBytes& bytes) override {
        received.try_enqueue({steadyMilliseconds(), port, bytes});
    }
    void report(std::string fault) override { faults_.push_back(std::move(fault)); }

    void run() {
        std::unique_lock lock(mutex_);
        while (!isStopping_) {
            if (backEnd_)
                backEnd_->poll();
            writeDue(steadyMilliseconds());
            for (std::string& fault : std::exchange(faults_, {}))
                lateFaults.enqueue(std::move(fault));
            isInUse = backEnd_ && backEnd_->isInUse();
            // The engine's thread wakes nobody, so output has to be looked for.
            if (backEnd_)
                wake_.wait_for(lock, std::chrono::milliseconds(isInUse ? 1 : 50));
            else
                wake_.wait(lock);
        }
    }
    void writeDue(double now) {
        for (const MidiPacket* packet = nullptr; (packet = toSend.peek()) != nullptr && packet->time <= now;
             toSend.pop())
            if (const auto port = static_cast<std::size_t>(packet->port); port < assemblers_.size())
                for (const std::uint8_t byte : packet->bytes.span())
                    if (const auto message = assemblers_[port].feed(byte); !message.empty())
                        backEnd_->write(packet->port, message);
    }

    std::mutex mutex_;
    std::unique_ptr<MidiBackEnd> backEnd_;
    std::vector<MidiAssembler> assemblers_;
    std::vector<std::string> faults_;
    bool isStopping_ = false;
    std::condition_variable wake_;
    std::thread thread_;
};

MidiPorts::MidiPorts() : devices_(std::make_unique<Devices>()) {}

MidiPorts::~MidiPorts() = default;

std::vector<std::string> MidiPorts::open(const MidiSettings& settings) {
    return devices_->choose(settings);
}

double MidiPorts::now() const {
    return steadyMilliseconds();
}

bool MidiPorts::receive(MidiPacket& packet) {
    return devices_->received.try_dequeue(packet);
}

bool MidiPorts::send(const MidiPacket& packet) {
    return !devices_->isInUse || devices_->toSend.try_enqueue(packet);
}

bool MidiPorts::takeFault(std::string& fault) {
    return devices_->lateFaults.try_dequeue(fault);
}

MidiDevices listMidiDevices() {
    std::optional<MidiDevices> devices = listSequencerDevices();
    return devices ? std::move(*devices) : listPortMidiDevices();
}

} // namespace cordage
