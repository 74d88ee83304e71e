#include "core/server/Server.h"

#include "core/engine/hosts/LiveEngine.h"
#include "core/io/Worker.h"
#include "core/io/midi/MidiPorts.h"
#include "core/server/Chores.h"
#include "core/server/EngineRequests.h"
#include "core/server/LongJobs.h"
#include "core/server/Session.h"
#include "objects/Builtins.h"
#include "objects/midi/MidiService.h"

namespace cordage {
namespace {

using WallClock = std::chrono::steady_clock;

} // namespace

/// Hands each request to the thread that serves it, and serves those for the devices itself.
struct Server::Parts {
    explicit Parts(const ServerSettings& settings)
        : session(outbox, [this] { live.announceHold(); }),
          live(builtinObjects(), session, engineSettingsFor(settings), AudioSettings{.enabled = false},
               [this](Engine& engine) {
                   lastFrame = WallClock::now();
                   session.frame(engine);
               }) {}

    ~Parts() {
        post({.work = [this](Engine& engine) { session.detach(engine); }});
    }

    void post(Session::Task task) {
        session.enqueue(std::move(task));
        live.post([this](Engine& engine) { session.serveOne(engine); });
    }

    template <class Kind> void route(RequestId id, Kind& request) {
        if constexpr (requires { control(request); }) {
            outbox.answerAside(id, [&] { return control(request); });
        } else if constexpr (requires { doChore(request); }) {
            chores.post(
                [this, id, chore = std::move(request)] { outbox.answerAside(id, [&] { return doChore(chore); }); });
        } else if constexpr (requires { jobs.start(id, request); }) {
            jobs.start(id, std::move(request));
        } else {
            post({{id, std::move(request)}});
        }
    }

    void control(const request::Interrupt&) { live.interrupt(); }
    void control(const request::SetAudio& request) { live.setAudioSettings(request.audio); }
    void control(const request::SetVolume& request) { live.setVolume(request.gain); }
    void control(const request::SetTestTone& request) { live.setTestTone(request.isOn); }
    void control(request::PlayClip& request) { live.playClip(std::move(request.clip.ticks)); }
    void control(const request::Cancel& request) { jobs.cancel(request.job); }
    report::Objects control(const request::ListBuiltins&) { return describeBuiltins(); }

    report::Done control(const request::StartRecording& request) {
        live.startRecording(request.file);
        return {};
    }

    report::Done control(const request::StopRecording&) {
        if (const std::string fault = live.stopRecording(); !fault.empty())
            throw std::runtime_error(fault);
        return {};
    }

    /// The ports are open before any later request is served, so that a loadbang can send to them.
    void control(const request::SetMidi& request) {
        if (!midiPorts && !request.midi.enabled)
            return;
        if (!midiPorts) {
            midiPorts = std::make_shared<MidiPorts>();
            post({.work = [ports = midiPorts](Engine& engine) {
                engine.service<objects::MidiService>().connect(ports);
            }});
        }
        for (const std::string& fault : midiPorts->open(request.midi))
            outbox.sendAside(0, report::Console{{{ConsoleLine::Kind::Warning, fault}}});
    }

    report::Status status() {
        LiveStatus now = live.status();
        return {.hasDevice = now.hasDevice,
                .device = std::move(now.device),
                .fault = std::move(now.fault),
                .warning = std::move(now.warning),
                .sampleRate = now.sampleRate,
                .latency = now.latency,
                .underruns = now.underruns,
                .load = now.load,
                .longestTick = now.longestTick,
                .longestCallback = now.longestCallback,
                .lateCallbacks = now.lateCallbacks,
                .hasRealTimePriority = now.hasRealTimePriority,
                .isRecording = now.isRecording,
                .recordedSeconds = now.recordedSeconds,
                .peaks = live.takePeaks().output,
                .silence = std::chrono::duration<double, std::milli>(WallClock::now() - lastFrame.load()).count()};
    }

    Outbox outbox;
    Session session;
    std::atomic<WallClock::time_point> lastFrame = WallClock::now();
    std::shared_ptr<MidiPorts> midiPorts;
    LiveEngine live;
    Worker chores;
    LongJobs jobs{outbox};
};

Server::Server(const ServerSettings& settings) : parts_(std::make_unique<Parts>(settings)) {}

Server::~Server() = default;

void Server::send(Tagged<Request> request) {
    std::visit([&](auto& kind) { parts_->route(request.id, kind); }, request.body);
}

std::vector<Tagged<Report>> Server::takeReports() {
    std::vector<Tagged<Report>> reports = parts_->outbox.take();
    reports.push_back({0, parts_->status()});
    return reports;
}

void Server::reachIntoEngineForTest(std::function<void(Engine&)> work) {
    parts_->post({.work = std::move(work)});
}

} // namespace cordage
