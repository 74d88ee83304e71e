#include "core/server/LongJobs.h"

#include "core/dsp/jit/Status.h"
#include "core/engine/Trust.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/hosts/OfflineRender.h"
#include "core/engine/hosts/SilentHost.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/io/midi/MidiPorts.h"
#include "core/patch/PatchFile.h"
#include "core/server/EngineRequests.h"
#include "core/server/Outbox.h"
#include "objects/Builtins.h"
#include "objects/presets/Snapshot.h"

namespace cordage {
namespace {

class ProblemCollector : public SilentHost {
public:
    void report(const Problem& problem) override {
        // Its addresses mean nothing in the running engine.
        if (problems.size() < 100)
            problems.push_back({problem.isError, "while exporting: " + problem.text, {}, problem.place});
    }

    std::vector<Problem> problems;
};

/// The values that differ from those that the patch has on loading. Sending the others again could restart things.
Properties differences(const Properties& wanted, const Properties& loaded) {
    Properties different;
    for (const auto& [key, value] : wanted.entries())
        if (value != loaded[key])
            different.set(key, value);
    return different;
}

RenderJob jobFor(const SoundTarget& target) {
    using Depth = SoundTarget::Depth;
    using Samples = SoundFormat::Samples;
    RenderJob job{.file = target.file, .seconds = target.seconds, .normalize = target.normalize};
    const auto container = SoundFormat::containerOf(target.file);
    if (!container)
        throw SoundFileError(target.file + ": its extension is that of no format of sound");
    job.format.container = *container;
    job.format.samples = target.depth == Depth::Int16   ? Samples::Int16
                         : target.depth == Depth::Int24 ? Samples::Int24
                                                        : Samples::Float;
    return job;
}

void exportSound(request::ExportSound request, Host& host, std::function<bool(double)> progress) {
    const report::Conditions& conditions = request.conditions;
    RenderJob job = jobFor(request.target);
    job.progress = std::move(progress);
    EngineSettings settings = engineSettingsFor(conditions.settings);
    settings.sampleRate = conditions.sampleRate;
    settings.inputChannels = conditions.inputChannels;
    settings.outputChannels = conditions.outputChannels;
    settings.threads = 1;
    const auto permissions = std::make_shared<Permissions>(Permissions{
        conditions.isTrusted, conditions.ownFolder, {conditions.chosenPaths.begin(), conditions.chosenPaths.end()}});

    Engine engine(builtinObjects(), host, settings);
    const Address root = engine.open(std::move(request.patch), conditions.file, {}, permissions).address();
    engine.findCanvas(root)->loadbang();
    if (Canvas* canvas = engine.findCanvas(root))
        objects::recallSnapshot(*canvas, differences(conditions.widgets, objects::takeSnapshot(*canvas)));
    engine.signals().setOn(true);
    renderToFile(engine, job);
}

report::Clip renderClip(const request::RenderClip& request, const std::stop_token& stop) {
    constexpr std::size_t tickSamples = std::size_t{2} * dsp::tickSize;
    SilentHost host;
    Engine engine(builtinObjects(), host, {.sampleRate = request.sampleRate});
    engine.open(loadPatch(request.file).patch, request.file).loadbang();
    engine.signals().setOn(true);
    const int count = std::max(0, toInt(request.sampleRate * request.seconds / dsp::tickSize));
    std::vector<float> ticks(static_cast<std::size_t>(count) * tickSamples);
    for (std::size_t at = 0; at < ticks.size() && !stop.stop_requested(); at += tickSamples)
        engine.tick({}, std::span(ticks).subspan(at, tickSamples));
    return {std::move(ticks)};
}

} // namespace

void LongJobs::start(RequestId id, request::ScanHardware /*request*/) {
    launch(id, [](const std::stop_token&) {
        auto audio = listAudioDevices();
        MidiDevices midi = listMidiDevices();
        return report::Hardware{std::move(audio), std::move(midi.inputs), std::move(midi.outputs),
                                dsp::jit::describeMachineCode()};
    });
}

void LongJobs::start(RequestId id, request::RenderClip request) {
    launch(id, [request = std::move(request)](const std::stop_token& stop) { return renderClip(request, stop); });
}

void LongJobs::start(RequestId id, request::ExportSound request) {
    launch(id, [this, id, request = std::move(request)](const std::stop_token& stop) mutable {
        constexpr double progressStep = 0.001;
        ProblemCollector host;
        report::ExportNews news;
        try {
            exportSound(std::move(request), host, [&](double fraction) {
                if (fraction >= news.progress + progressStep)
                    outbox_.sendAside(id, report::ExportNews{news.progress = fraction});
                return !stop.stop_requested();
            });
        } catch (const std::exception& error) {
            news.failure = error.what();
        }
        news.isOver = true;
        news.problems = std::move(host.problems);
        return news;
    });
}

void LongJobs::cancel(RequestId id) {
    for (Job& job : jobs_)
        if (job.id == id)
            job.thread.request_stop();
}

void LongJobs::launch(RequestId id, std::function<Report(const std::stop_token&)> work) {
    jobs_.remove_if([](const Job& job) { return job.isOver.load(); });
    Job& job = jobs_.emplace_back();
    job.id = id;
    job.thread = std::jthread([this, &job, work = std::move(work)](const std::stop_token& stop) {
        outbox_.answerAside(job.id, [&] { return work(stop); });
        job.isOver = true;
    });
}

} // namespace cordage
