#include "core/drivers/JackSession.h"

#include "core/platform/RealTime.h"

#include <algorithm>
#include <optional>
#include <thread>
#include <utility>

namespace cordage::drivers {
namespace {

using namespace std::chrono_literals;

constexpr const char* noAnswer = "the JACK server does not answer";

/// Sessions that have been given up and whose threads still wait. Another would only wait behind them.
std::atomic<int> stuckSessions = 0;

} // namespace

struct JackSession::Client {
    void run(const AudioSettings& settings);
    void open(jack_client_t* client, const AudioSettings& settings);
    void process(jack_nframes_t frames);

    const audio::JackLibrary& jack = audio::JackLibrary::get();
    std::promise<void> opened;
    std::promise<void> unwanted;
    /// Set by whichever comes first of the thread's end and its being given up.
    std::atomic<bool> isSettled = false;

    // Written before it has opened.
    jack_client_t* handle = nullptr;
    std::optional<JackPorts> ports;
    std::string warning;
    jack_nframes_t sampleRate = 0;

    std::atomic<Listener*> listener = nullptr;
    std::atomic<bool> isInCallback = false;
    std::atomic<bool> hasCalledBack = false;
    std::atomic<bool> isLost = false;
    std::atomic<bool> isRealTime = false;
    std::atomic<unsigned> xruns = 0;
    std::atomic<jack_nframes_t> addedLatency = 0;
    bool isFirstCallback = true;
};

void JackSession::Client::run(const AudioSettings& settings) {
    const std::future<void> end = unwanted.get_future();
    const std::unique_ptr<jack_client_t, int (*)(jack_client_t*)> client(
        jack.client_open("Cordage", JackNoStartServer, nullptr), jack.client_close);
    try {
        open(client.get(), settings);
    } catch (const std::exception&) {
        return opened.set_exception(std::current_exception());
    }
    opened.set_value();
    for (jack_nframes_t reported = 0; end.wait_for(100ms) != std::future_status::ready;)
        if (const jack_nframes_t added = addedLatency; std::exchange(reported, added) != added && !isLost)
            jack.recompute_total_latencies(handle);
}

void JackSession::Client::open(jack_client_t* client, const AudioSettings& settings) {
    if (client == nullptr)
        throw std::runtime_error("no JACK server is running");
    handle = client;
    sampleRate = jack.get_sample_rate(client);
    ports.emplace(client, settings);

    static constexpr auto self = [](void* context) { return static_cast<Client*>(context); };
    const auto onPeriod = [](jack_nframes_t frames, void* context) {
        self(context)->process(frames);
        return 0;
    };
    const auto onRate = [](jack_nframes_t rate, void* context) {
        if (rate != self(context)->sampleRate)
            self(context)->isLost = true;
        return 0;
    };
    const auto onXrun = [](void* context) {
        ++self(context)->xruns;
        return 0;
    };
    const auto onLatency = [](jack_latency_callback_mode_t mode, void* context) {
        self(context)->ports->reportLatency(mode, self(context)->addedLatency);
    };
    const auto onShutdown = [](void* context) { self(context)->isLost = true; };
    jack.set_process_callback(client, onPeriod, this);
    jack.set_sample_rate_callback(client, onRate, this);
    jack.set_xrun_callback(client, onXrun, this);
    jack.set_latency_callback(client, onLatency, this);
    jack.on_shutdown(client, onShutdown, this);
    if (jack.activate(client) != 0)
        throw std::runtime_error("the JACK server would not start the client");
    if (settings.connectsPorts)
        warning = ports->connect(settings);
}

void JackSession::Client::process(jack_nframes_t frames) {
    isInCallback = true;
    if (std::exchange(isFirstCallback, false))
        isRealTime = keepPriorityFromNewThreads();
    const Period period = ports->beginPeriod(frames);
    if (Listener* present = listener)
        present->process(*ports, period, jack.frames_since_cycle_start(handle));
    else
        for (float* output : period.outputs)
            std::fill_n(output, frames, 0.0F);
    hasCalledBack = true;
    isInCallback = false;
}

JackSession::JackSession(const AudioSettings& settings, const std::function<bool()>& isWanted)
    : client_(std::make_shared<Client>()) {
    if (stuckSessions > 0)
        throw std::runtime_error(noAnswer);
    std::future<void> opened = client_->opened.get_future();
    std::packaged_task<void()> life([client = client_, settings] {
        client->run(settings);
        if (client->isSettled.exchange(true))
            --stuckSessions;
    });
    closed_ = life.get_future();
    std::thread(std::move(life)).detach();
    try {
        for (const auto deadline = WallClock::now() + 10s; opened.wait_for(20ms) != std::future_status::ready;)
            if (WallClock::now() > deadline || !isWanted())
                throw std::runtime_error(noAnswer);
        opened.get();
    } catch (...) {
        close();
        throw;
    }
}

JackSession::~JackSession() {
    setListener(nullptr);
    close();
}

void JackSession::close() {
    client_->unwanted.set_value();
    if (closed_.wait_for(2s) != std::future_status::ready && !client_->isSettled.exchange(true))
        ++stuckSessions;
}

void JackSession::setListener(Listener* listener) {
    if (client_->listener.exchange(listener) != nullptr)
        while (client_->isInCallback)
            std::this_thread::sleep_for(100us);
}

void JackSession::setAddedLatency(std::size_t frames) {
    client_->addedLatency = static_cast<jack_nframes_t>(frames);
}

DeviceStatus JackSession::status() const {
    const Client& client = *client_;
    const jack_nframes_t frames = client.addedLatency + (client.isLost ? 0 : client.ports->playbackLatency());
    return {.device = client.ports->deviceName(),
            .warning = client.warning,
            .sampleRate = static_cast<double>(client.sampleRate),
            .latency = 1000.0 * frames / client.sampleRate,
            .underruns = client.xruns,
            .hasRealTimePriority = client.isRealTime};
}

/// A patch that holds up the callback is no fault of the server's.
bool JackSession::takeSignOfLife() {
    const bool isInCallback = client_->isInCallback;
    return client_->hasCalledBack.exchange(false) || isInCallback;
}

bool JackSession::isLost() const {
    return client_->isLost;
}

} // namespace cordage::drivers
