#include "gui/library/Listener.h"

#include "core/dsp/Format.h"
#include "core/engine/Canvas.h"
#include "core/engine/LiveEngine.h"
#include "core/engine/SignalEngine.h"
#include "core/engine/SilentHost.h"
#include "core/patch/PatchFile.h"
#include "gui/link/EngineLink.h"
#include "gui/model/ConsoleLog.h"
#include "gui/model/Workspace.h"

namespace cordage {
namespace {

constexpr std::chrono::seconds openingLength(8);

std::vector<float> renderOpening(const Registry& registry, const std::string& file, double rate,
                                 const std::stop_token& stop) {
    constexpr std::size_t tickSamples = std::size_t{2} * dsp::tickSize;
    EngineSettings settings;
    settings.sampleRate = rate;
    settings.outputChannels = 2;
    settings.offline = true;
    settings.threads = 1;
    SilentHost host;
    Engine engine(registry, host, settings);
    engine.open(loadPatch(file).patch, file).loadbang();
    engine.signals().setOn(true);
    std::vector<float> ticks(static_cast<std::size_t>(rate * openingLength.count() / dsp::tickSize) * tickSamples);
    for (std::size_t at = 0; at < ticks.size() && !stop.stop_requested(); at += tickSamples)
        engine.tick({}, std::span(ticks).subspan(at, tickSamples));
    return ticks;
}

} // namespace

Listener::Listener(Workspace& workspace, QObject* parent) : QObject(parent), workspace_(workspace) {
    end_.setSingleShot(true);
    connect(&end_, &QTimer::timeout, this, &Listener::stop);
}

void Listener::toggle(const QString& file) {
    const bool wasPlaying = file == file_;
    stop();
    if (wasPlaying)
        return;
    file_ = file;
    Q_EMIT changed();
    const double rate = workspace_.link().live().status().sampleRate;
    rendering_ = {};
    renderer_.post([this, file, rate, &registry = workspace_.registry(), token = rendering_.get_token()] {
        try {
            auto ticks = renderOpening(registry, file.toStdString(), rate, token);
            renderer_.reply([this, token, ticks = std::move(ticks)]() mutable {
                if (token.stop_requested())
                    return;
                workspace_.link().live().playClip(std::move(ticks));
                end_.start(openingLength);
            });
        } catch (const std::exception& error) {
            renderer_.reply([this, cause = std::string(error.what())] {
                workspace_.console().add({true, cause});
                stop();
            });
        }
    });
}

void Listener::stop() {
    if (std::exchange(file_, {}).isEmpty())
        return;
    rendering_.request_stop();
    end_.stop();
    workspace_.link().live().playClip({});
    Q_EMIT changed();
}

} // namespace cordage
