#include "api/calls/Checks.h"
#include "api/calls/Subscribers.h"
#include "core/engine/compiled/CompiledObjects.h"
#include "core/io/AudioSettings.h"
#include "objects/midi/MidiService.h"

#include <filesystem>

namespace cordage::api {

static_assert(CORDAGE_TICK == dsp::tickSize);

namespace {

EngineSettings engineSettingsFrom(const cordage_settings& settings) {
    constexpr unsigned knownFlags =
        CORDAGE_REAL_TIME | CORDAGE_WHOLE_TICKS | CORDAGE_ALLOW_REMOTE | CORDAGE_TRUST_PATCHES;
    const auto isChannelCount = [](int count) { return count >= 0 && count <= AudioSettings::maxChannels; };
    require(settings.size >= sizeof settings, "the settings must start from CORDAGE_DEFAULT_SETTINGS");
    require(settings.size == sizeof settings && (settings.flags & ~knownFlags) == 0,
            "the settings are for a later version of libcordage");
    require(settings.sample_rate >= 1000 && settings.sample_rate <= 768000, "the rate must be from 1000 to 768000");
    require(isChannelCount(settings.input_channels) && isChannelCount(settings.output_channels),
            "there can be from 0 to 64 channels");
    require(settings.threads >= 0 && settings.threads <= 256, "there can be from 0 to 256 threads");
    return {.sampleRate = settings.sample_rate,
            .inputChannels = settings.input_channels,
            .outputChannels = settings.output_channels,
            .threads = settings.threads,
            .offline = (settings.flags & CORDAGE_REAL_TIME) == 0,
            .listenBeyondLoopback = (settings.flags & CORDAGE_ALLOW_REMOTE) != 0,
            .trustsPatches = (settings.flags & CORDAGE_TRUST_PATCHES) != 0};
}

} // namespace

const char* version() {
    return CORDAGE_VERSION;
}

cordage_status create(const cordage_settings* settings, cordage_engine** engine) {
    return attempt([&] {
        static constexpr cordage_settings defaults = CORDAGE_DEFAULT_SETTINGS;
        const cordage_settings& wanted = settings != nullptr ? *settings : defaults;
        *nonNull(engine, "the place for the engine") = nullptr;
        const EngineSettings checked = engineSettingsFrom(wanted);
        auto made = std::make_unique<cordage_engine>(checked, (wanted.flags & CORDAGE_WHOLE_TICKS) != 0);
        made->engine.service<objects::MidiService>(); // now, so that the first note allocates nothing
        *engine = made.release();
    });
}

cordage_status destroy(cordage_engine* engine) {
    if (engine == nullptr)
        return CORDAGE_OK;
    const auto silenceCallbacks = [&](Engine& inner) {
        inner.service<objects::MidiService>().connect(nullptr);
        inner.service<Subscribers>().clear();
        engine->log.setCallback(nullptr, nullptr);
    };
    const cordage_status status = onEngineThread(engine, silenceCallbacks, InCallbacks::Refused);
    if (status == CORDAGE_OK)
        delete engine;
    return status;
}

cordage_status addPath(cordage_engine* engine, const char* folder) {
    return onEngineThread(engine, [&](Engine& inner) {
        const std::string path = std::filesystem::absolute(nonNull(folder, "the folder")).lexically_normal().string();
        std::vector<std::string> paths = inner.settings().searchPaths;
        if (std::ranges::find(paths, path) == paths.end())
            paths.push_back(path);
        inner.setSearchPaths(std::move(paths));
        inner.service<FoldersFromPatches>().folders.erase(path);
    });
}

cordage_status onLog(cordage_engine* engine, cordage_log_callback callback, void* user) {
    return onEngineThread(engine, [&](Engine& /*inner*/) { engine->log.setCallback(callback, user); });
}

cordage_status process(cordage_engine* engine, const float* input, float* output, size_t frames) {
    const auto compute = [&](Engine& inner) {
        require(output != nullptr || frames == 0 || inner.settings().outputChannels == 0, "the output is null");
        require(engine->frames.accepts(frames), "with CORDAGE_WHOLE_TICKS, the frames must be a multiple of 64");
        engine->frames.process(input, output, frames);
    };
    return onEngineThread(engine, compute, InCallbacks::Refused);
}

cordage_status interrupt(cordage_engine* engine) {
    return attempt([&] { nonNull(engine, "the engine")->engine.interrupt(); });
}

} // namespace cordage::api
