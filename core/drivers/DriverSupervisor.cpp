#include "core/drivers/DriverSupervisor.h"

#include "core/drivers/JackDriver.h"
#include "core/drivers/PortAudioDriver.h"

#include <utility>

namespace cordage::drivers {
namespace {

using namespace std::chrono_literals;

AudioFormat formatOf(const AudioSettings& settings) {
    return {settings.sampleRate, settings.inputChannels, settings.outputChannels};
}

} // namespace

DriverSupervisor::DriverSupervisor(DriverClient& client, AudioSettings settings)
    : client_(client), settings_(std::move(settings)), status_{.sampleRate = settings_.sampleRate} {
    startTimer(formatOf(settings_), !settings_.enabled);
    isChanged_ = settings_.enabled;
    thread_ = std::thread([this] { run(); });
}

DriverSupervisor::~DriverSupervisor() {
    {
        const std::scoped_lock lock(mutex_);
        isStopping_ = true;
    }
    wake_.notify_one();
    thread_.join();
}

void DriverSupervisor::reopen(const AudioSettings& settings) {
    {
        const std::scoped_lock lock(mutex_);
        settings_ = settings;
        isChanged_ = true;
        status_ = {.sampleRate = settings.sampleRate, .underruns = status_.underruns};
    }
    wake_.notify_one();
}

DeviceStatus DriverSupervisor::status() const {
    const std::scoped_lock lock(mutex_);
    return status_;
}

void DriverSupervisor::publish(DeviceStatus status) {
    status.underruns += earlierUnderruns_;
    const std::scoped_lock lock(mutex_);
    if (!isChanged_)
        status_ = std::move(status);
}

bool DriverSupervisor::pause(std::chrono::milliseconds time) {
    std::unique_lock lock(mutex_);
    return !wake_.wait_for(lock, time, [this] { return isChanged_ || isStopping_; });
}

void DriverSupervisor::startTimer(const AudioFormat& format, bool keepsTime) {
    timer_.emplace(format, keepsTime).start(client_);
}

void DriverSupervisor::run() {
    std::unique_lock lock(mutex_);
    while (true) {
        wake_.wait(lock, [this] { return isChanged_ || isStopping_; });
        if (isStopping_)
            return;
        isChanged_ = false;
        const AudioSettings settings = settings_;
        lock.unlock();
        if (settings.enabled)
            keepOpen(settings);
        else
            startTimer(formatOf(settings));
        lock.lock();
    }
}

void DriverSupervisor::keepOpen(AudioSettings settings) {
    constexpr auto firstRetry = 250ms;
    // A try may start a process, so a device that has never been there is asked for less often than a lost one.
    auto slowestRetry = 16000ms;
    std::chrono::milliseconds retry = firstRetry;
    AudioFormat format = formatOf(settings);
    bool isFirstTry = true;
    do {
        try {
            const std::unique_ptr<Driver> device = open(settings);
            // The engine keeps this rate if the device is lost, since it will most likely return with it.
            format = device->format();
            retry = firstRetry;
            slowestRetry = 4000ms;
            play(*device, patienceFor(settings.latency));
        } catch (const std::runtime_error& error) {
            if (isFirstTry || !timer_)
                startTimer(format);
            publish({.fault = error.what(), .sampleRate = format.sampleRate});
        }
        isFirstTry = false;
    } while (pause(std::exchange(retry, std::min(retry * 2, slowestRetry))));
}

std::unique_ptr<Driver> DriverSupervisor::open(AudioSettings& settings) {
    const auto isWanted = [this] { return pause(0ms); };
    const bool isAutomatic = settings.driver == AudioDriver::Automatic;
    if (settings.driver == AudioDriver::Jack || (isAutomatic && isJackDevice(settings.outputDevice)))
        return openJack(settings, isWanted);
    if (isAutomatic && settings.outputDevice.empty() &&
        (settings.inputDevice.empty() || isJackDevice(settings.inputDevice))) {
        try {
            std::unique_ptr<Driver> jack = openJack(settings, isWanted);
            // Taking the card when the server has gone would keep it from starting again.
            settings.driver = AudioDriver::Jack;
            return jack;
        } catch (const std::runtime_error&) { // NOLINT(bugprone-empty-catch): most machines run no server
        }
    }
    return std::make_unique<PortAudioDriver>(settings, isWanted);
}

void DriverSupervisor::play(Driver& device, std::chrono::milliseconds patience) {
    constexpr auto step = 50ms;
    const auto standIn = [&] {
        device.stop();
        startTimer(device.format());
        const DeviceStatus last = device.status();
        publish({.fault = last.device + " has stopped", .sampleRate = last.sampleRate, .underruns = last.underruns});
    };
    auto silence = 0ms;
    do {
        if (silence <= patience && timer_) {
            timer_.reset();
            device.start(client_);
        }
        if (silence <= patience)
            publish(device.status());
        else if (!timer_)
            standIn();
        silence = device.takeSignOfLife() ? 0ms : silence + step;
    } while (pause(step) && !device.isLost(silence));
    if (!timer_)
        standIn();
    earlierUnderruns_ += device.status().underruns;
}

} // namespace cordage::drivers
