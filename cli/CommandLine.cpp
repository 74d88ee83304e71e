#include "cli/CommandLine.h"

#include "cli/CommandSummary.h"
#include "core/dsp/jit/Status.h"
#include "core/engine/compiled/CompiledObjectEntry.h"
#include "core/message/Text.h"
#include "core/patch/PatchFile.h"
#include "core/patch/UserFolders.h"

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include <filesystem>

namespace cordage::cli {
namespace {

using Command = Options::Command;

/// Each option is read as text and checked here. That keeps errors plain, and CLI11's templates out of the build.
class OptionList {
public:
    explicit OptionList(CLI::App& app) : app_(app) {}

    CLI::Option* each(const std::string& name, const std::string& value, const std::string& help,
                      const std::function<void(const std::string&)>& take) {
        const auto takeAll = [take](const CLI::results_t& words) {
            std::ranges::for_each(words, take);
            return true;
        };
        return app_.add_option(name, CLI::callback_t(takeAll), help)->type_name(value)->take_last();
    }
    CLI::Option* text(const std::string& name, const std::string& value, std::string& to, const std::string& help) {
        return each(name, value, help, [&to](const std::string& word) { to = word; })
            ->multi_option_policy(CLI::MultiOptionPolicy::Throw);
    }
    CLI::Option* repeated(const std::string& name, const std::string& value, Words& to, const std::string& help) {
        return each(name, value, help, [&to](const std::string& word) { to.push_back(word); })->take_all();
    }
    CLI::Option* files(const std::string& name, Words& to, const std::string& help) {
        return repeated(name, "", to, help)->expected(1, -1)->allow_extra_args();
    }
    template <class Number, class Target>
    CLI::Option* number(const std::string& name, const std::string& value, Target& to, Number low, Number high,
                        const std::string& help) {
        return each(name, value, help, [=, &to](const std::string& word) {
            const std::optional<double> number = parseNumber(word);
            if (!number || *number < low || *number > high || static_cast<Number>(*number) != *number)
                throw UsageError(fmt::format("{} takes a {}number from {} to {}, not \"{}\"", name,
                                             std::integral<Number> ? "whole " : "", low, high, word));
            to = static_cast<Number>(*number);
        });
    }
    void flag(const std::string& name, bool& to, bool value, const std::string& help) {
        app_.add_flag_callback(
            name, [&to, value] { to = value; }, help);
    }

private:
    CLI::App& app_;
};

dsp::Options::Jit jitNamed(const std::string& word) {
    using Jit = dsp::Options::Jit;
    if (word != "on" && word != "off" && word != "wait")
        throw UsageError(fmt::format("--jit takes on, off or wait, not \"{}\"", word));
    return word == "on" ? Jit::Background : word == "off" ? Jit::Off : Jit::Wait;
}

void chooseDriver(AudioSettings& audio, const std::string& word) {
    if (word != "jack" && word != "portaudio" && word != "none")
        throw UsageError(fmt::format("--driver takes jack, portaudio or none, not \"{}\"", word));
    if (word == "none")
        audio.enabled = false;
    else
        audio.driver = word == "jack" ? AudioDriver::Jack : AudioDriver::PortAudio;
}

void addPathOption(OptionList list, Options& options) {
    list.repeated("--path", "DIR", options.engine.searchPaths,
                  "Another folder of abstractions, sounds and compiled objects");
}

void addSettingsOption(OptionList list, Options& options) {
    list.flag("--no-settings", options.usesSettings, false, "Ignore the saved settings and the personal folder");
}

void addPatchOptions(OptionList list, Options& options) {
    list.number("--rate", "HZ", options.audio.sampleRate, 1000, 768000, "Sample rate (48000)");
    list.number("--channels", "N", options.audio.outputChannels, 1, AudioSettings::maxChannels, "Output channels (2)");
    list.number("--threads", "N", options.engine.threads, 0, 256, "Threads for signals (0: chosen by the machine)");
    list.flag("--trust", options.engine.trustsPatches, true,
              "Let patches write anywhere, reach any host and load compiled objects");
    addPathOption(list, options);
}

void addRunOptions(OptionList list, Options& options) {
    addPatchOptions(list, options);
    list.repeated("--send", "\"[MS] RECEIVER MESSAGE\"", options.sends, "Send a message, after loading or at MS");
    list.flag("--allow-remote", options.engine.listenBeyondLoopback, true,
              "Let other machines reach the ports that are opened");
}

void addHeadlessOptions(OptionList list, Options& options) {
    addRunOptions(list, options);
    list.text("--args", "\"WORDS\"", options.patchArguments, "The patch's arguments, $1 onward");
    list.text("--midi", "FILE", options.midiFile, "A MIDI file for the MIDI input objects");
    list.each("--jit", "on|off|wait", "Machine code: when it is ready, never, or from the first block",
              [&options](const std::string& word) { options.dsp.jit = jitNamed(word); });
    list.flag("--no-banks", options.dsp.banks, false, "Do not run like boxes together in vector lanes");
    list.flag("--strict", options.strict, true, "Fail if the patch reports an error");
    list.flag("--stderr", options.printToStderr, true, "Send [print] to stderr");
}

void addDeviceOptions(OptionList list, Options& options) {
    list.each("--driver", "jack|portaudio|none", "Audio driver (JACK if a server is running and no device is named)",
              [&options](const std::string& word) { chooseDriver(options.audio, word); });
    list.text("--device", "NAME", options.audio.outputDevice, "Audio output, by a part of its name");
    list.text("--input-device", "NAME", options.audio.inputDevice, "Audio input");
    list.number("--input-channels", "N", options.audio.inputChannels, 0, AudioSettings::maxChannels,
                "Input channels (2)");
    list.number("--latency", "MS", options.audio.latency, 1.0, AudioSettings::maxLatency,
                "How far ahead of the device to work (JACK: not at all; otherwise 25)");
    list.flag("--no-connect", options.audio.connectsPorts, false, "Leave the JACK ports unconnected");
    list.flag("--no-audio", options.audio.enabled, false, "Open no audio device");
    list.repeated("--midi-in", "NAME", options.midi.inputs, "The next MIDI input port (every device on port 1)");
    list.repeated("--midi-out", "NAME", options.midi.outputs, "The next MIDI output port");
    list.number("--midi-ports", "N", options.audio.midiPorts, 0, AudioSettings::maxMidiPorts,
                "JACK MIDI ports each way (1)");
    list.flag("--no-midi", options.midi.enabled, false, "Open no MIDI device");
}

void addCommands(CLI::App& app, Options& options) {
    constexpr double longestDuration = 1e7;
    const auto add = [&](Command command, const std::string& name, const std::string& help) {
        return OptionList(
            *app.add_subcommand(name, help)->callback([&options, command] { options.command = command; }));
    };

    OptionList play = add(Command::Play, "play", "Play patches live, without a window");
    play.files("PATCH", options.patches, ".json or .pd")->required();
    play.number("--duration", "SECONDS", options.duration, 0.0, longestDuration, "Stop after this long");
    play.text("--record", "FILE", options.output, "Record the output too");
    play.flag("--batch", options.batch, true, "Use no device, and run as fast as possible until `; pd quit`");
    play.flag("--watch", options.watch, true, "Take up changes to the patch's files, without a gap");
    play.number("--port", "PORT", options.port, 1, 65535, "Send OSC and FUDI messages from this port to receivers");
    addHeadlessOptions(play, options);
    addDeviceOptions(play, options);

    OptionList render = add(Command::Render, "render", "Compute a patch's sound into a file");
    render.repeated("PATCH", "", options.patches, ".json or .pd")->required();
    render
        .text("-o,--output", "OUT", options.output,
              "The sound file, of the type that its extension names; - for a pipe")
        ->required();
    render.number("--duration", "SECONDS", options.duration, 0.0, longestDuration, "Its length")->required();
    render.text("--input", "SOUND", options.inputSound, "A sound file for adc~");
    render.text("--format", "F", options.format, "int16, int24, int32, float (default) or double, or a file type");
    render.flag("--normalize", options.normalize, true, "Scale the peak to 1");
    render.flag("--no-dither", options.dither, false, "Round integer samples without dither");
    render.flag("--profile", options.profile, true, "Rank boxes and subpatches by their share of the time");
    addHeadlessOptions(render, options);

    OptionList convert = add(Command::Convert, "convert", "Convert between .pd and .json, by extension");
    convert.repeated("IN", "", options.patches, "The patch to read")->required();
    convert.text("OUT", "", options.output, "The patch to write")->required();

    OptionList check = add(Command::Check, "check", "List broken boxes and cords, loops and missing files");
    check.files("PATCH", options.patches, ".json or .pd; no loadbang is sent")->required();
    addPatchOptions(check, options);

    OptionList collect = add(Command::Collect, "collect", "Copy a patch, and the files that it needs, into a folder");
    collect.repeated("PATCH", "", options.patches, ".json or .pd")->required();
    collect.text("-o,--output", "DIR", options.output, "A new or empty folder")->required();
    addPathOption(collect, options);

    OptionList picture = add(Command::Picture, "picture", "Draw a patch as PNG or SVG, with no display");
    picture.repeated("PATCH", "", options.patches, ".json or .pd")->required();
    picture.text("-o,--output", "OUT", options.output, "A .png or .svg file")->required();
    picture.number("--scale", "N", options.scale, 0.1, 16.0, "Pixels of a PNG for each of the canvas (2)");
    picture.number("--after", "SECONDS", options.duration, 0.0, 600.0,
                   "First send loadbang, and play this long unheard");
    picture.flag("--dark", options.dark, true, "In the dark theme");
    addPatchOptions(picture, options);

    OptionList objects =
        add(Command::Objects, "objects", "List the objects and standard abstractions, or describe one");
    objects
        .each("NAME", "", "Such as osc~ or list append",
              [&name = options.objectName](const std::string& word) { name += (name.empty() ? "" : " ") + word; })
        ->take_all()
        ->expected(1, -1)
        ->allow_extra_args();
    objects.flag("--json", options.json, true, "As JSON");
    objects.flag("--markdown", options.markdown, true, "The whole reference, as Markdown");
    addPathOption(objects, options);

    add(Command::Devices, "devices", "List the audio and MIDI devices");
}

/// `files` takes the words that are not part of a command.
void defineCommandLine(CLI::App& app, Options& options, Words& files) {
    app.name("cordage");
    app.description("Cordage: visual dataflow patching for sound. With no command, it opens the editor.");
    app.footer("`cordage COMMAND --help` lists a command's options, and `man cordage` all of them.\n"
               "Pd's flags, such as -nogui and -open, work too.");
    app.set_version_flag("--version", [] {
        return fmt::format("cordage {}\nplug-in interface {}\n{}\n"
                           "MIT licence. This program is linked with FFTW, and so under the GPL.",
                           CORDAGE_VERSION, CORDAGE_INTERFACE_VERSION, dsp::jit::describeMachineCode());
    });
    app.require_subcommand(0, 1);
    app.get_formatter()->column_width(34);
    app.get_formatter()->label("SUBCOMMAND", "COMMAND");
    app.group("Commands");
    addCommands(app, options);
    for (CLI::App* command : app.get_subcommands({})) {
        command->footer(std::string());
        addSettingsOption(OptionList(*command), options);
    }
    OptionList editor(app);
    editor.files("FILE", files, "Patches to open in the editor");
    addRunOptions(editor, options);
    addDeviceOptions(editor, options);
    addSettingsOption(editor, options);
}

CommandSummary summaryOf(const CLI::App& app) {
    CommandSummary command{app.get_name(), app.get_description()};
    for (const CLI::Option* option : app.get_options()) {
        OptionSummary summary{.value = option->get_positional() ? option->get_name(true) : option->get_type_name(),
                              .help = option->get_description(),
                              .isRequired = option->get_required(),
                              .takesMany = option->get_expected_max() > 1};
        for (const std::string& letter : option->get_snames())
            summary.names.push_back("-" + letter);
        for (const std::string& word : option->get_lnames())
            summary.names.push_back("--" + word);
        (option->get_positional() ? command.operands : command.options).push_back(std::move(summary));
    }
    for (const CLI::App* inner : app.get_subcommands({}))
        command.commands.push_back(summaryOf(*inner));
    return command;
}

} // namespace

CommandSummary summarizeCommandLine() {
    CLI::App app;
    Options options;
    Words files;
    defineCommandLine(app, options, files);
    return summaryOf(app);
}

Options parseOptions(const Words& arguments) {
    Options options;
    options.command = Command::Edit;
    CLI::App app;
    Words files;
    defineCommandLine(app, options, files);
    try {
        app.parse(Words(arguments.rbegin(), arguments.rend()));
    } catch (const CLI::Success& request) {
        app.exit(request);
        return {};
    } catch (const CLI::ParseError& error) {
        throw UsageError(error.what());
    }

    for (const std::filesystem::path file : files)
        if (std::error_code error; options.command != Command::Edit || !(file.has_extension() || exists(file, error)))
            throw UsageError(fmt::format("\"{}\" is neither a command nor a patch to open", file.string()));
    if (options.command == Command::Edit)
        options.patches = files;
    if (options.midi.inputs.empty())
        options.midi.inputs.emplace_back(MidiSettings::everyDevice);
    if (!options.midi.enabled)
        options.audio.midiPorts = 0;
    options.engine.sampleRate = options.audio.sampleRate;
    options.engine.outputChannels = options.audio.outputChannels;
    for (std::string& folder : options.engine.searchPaths)
        folder = std::filesystem::absolute(folder.empty() ? "." : folder).lexically_normal().string();
    return options;
}

Options withUserFolders(Options options) {
    if (!options.usesSettings)
        return options;
    Words saved;
    try {
        saved = savedSearchPaths();
    } catch (const FileError& error) {
        fmt::print(stderr, "warning: {}\n", error.what());
    }
    options.engine.searchPaths = joinSearchPaths(options.engine.searchPaths, saved, makePersonalFolder());
    return options;
}

} // namespace cordage::cli
