#include "cli/BrokenBoxes.h"
#include "cli/Performance.h"
#include "cli/PipedOutput.h"
#include "cli/Profile.h"
#include "cli/Subcommands.h"
#include "cli/Terminal.h"
#include "core/engine/hosts/OfflineRender.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/io/sound/ResampledReader.h"
#include "objects/Builtins.h"
#include "objects/flow/StandardOutput.h"

#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>

namespace cordage::cli {
namespace {

SoundFormat outputFormat(const Options& options) {
    constexpr std::string_view fileTypes = "wav, aiff, caf, flac, ogg, opus, mp3, rf64, w64, au or raw";
    SoundFormat format;
    std::optional<SoundFormat::Container> container = SoundFormat::containerOf(options.output);
    if (const auto samples = SoundFormat::samplesNamed(options.format)) {
        format.samples = *samples;
    } else if (!options.format.empty()) {
        container = SoundFormat::containerNamed(options.format);
        if (!container)
            throw UsageError(fmt::format("--format takes int8, int16, int24, int32, float or double, or {}, not \"{}\"",
                                         fileTypes, options.format));
    }
    if (!container && std::filesystem::path(options.output).has_extension())
        throw UsageError(fmt::format("{}: the extension, or --format, must be {}", options.output, fileTypes));
    format.container = container.value_or(SoundFormat::Container::Wave);
    return format;
}

} // namespace

ExitStatus render(const Options& options) {
    RenderJob job{options.output, outputFormat(options), options.duration.value_or(0), options.normalize,
                  options.dither};
    const bool isPiped = options.output == standardOutput;
    if (isPiped && isatty(STDOUT_FILENO) != 0)
        throw UsageError("-o - writes sound to standard output, which must be a pipe or a file");
    if (isPiped && options.profile)
        throw UsageError("--profile prints to standard output, so it cannot go with -o -");
    Terminal terminal(options.printToStderr || isPiped);
    Performance performance(options, terminal);
    job.hasQuit = &terminal.hasQuit();

    EngineSettings settings = options.engine;
    std::unique_ptr<ResampledReader> input;
    if (!options.inputSound.empty()) {
        input = std::make_unique<ResampledReader>(options.inputSound, settings.sampleRate);
        settings.inputChannels = input->channels();
        job.input = input.get();
    }
    Engine engine(builtinObjects(), terminal, settings);
    if (isPiped)
        engine.service<objects::StandardOutput>().stream = stderr;
    performance.start(engine);
    BrokenBoxes broken;
    broken.addFrom(engine);

    Profile profile;
    engine.signals().setProfiling(options.profile);
    job.progress = [&](double fraction) {
        if (options.profile)
            profile.add(engine.signals().takeCosts());
        terminal.showProgress(fraction);
        return true;
    };
    std::optional<PipedOutput> pipe;
    if (isPiped)
        pipe.emplace(job, settings.outputChannels, settings.sampleRate);
    renderToFile(engine, job);
    if (pipe)
        pipe->finish();
    if (options.profile)
        profile.print(engine.signals());
    broken.addFrom(engine);
    if (!broken.empty())
        terminal.report({.text = fmt::format("{} is incomplete: {} could not be made{}",
                                             isPiped ? "the sound" : options.output, broken.describe(),
                                             options.strict ? "" : ". With --strict, the exit status would be 1")});
    return terminal.exitStatus(options.strict);
}

} // namespace cordage::cli
