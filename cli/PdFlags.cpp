#include "cli/CommandLine.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <ranges>

namespace cordage::cli {
namespace {

struct PdFlag {
    std::string_view name;
    /// Our words for it, each of which is followed by the flag's value if it takes one.
    std::array<std::string_view, 2> ours{};
    bool takesValue = false;
};

constexpr std::array pdFlags = std::to_array<PdFlag>({
    {"-r", {"--rate"}, true},
    {"-channels", {"--channels", "--input-channels"}, true},
    {"-outchannels", {"--channels"}, true},
    {"-inchannels", {"--input-channels"}, true},
    {"-audiobuf", {"--latency"}, true},
    {"-send", {"--send"}, true},
    {"-path", {"--path"}, true},
    {"-audioadddev", {"--device", "--input-device"}, true},
    {"-audioaddoutdev", {"--device"}, true},
    {"-audioaddindev", {"--input-device"}, true},
    {"-midiadddev", {"--midi-in", "--midi-out"}, true},
    {"-midiaddindev", {"--midi-in"}, true},
    {"-midiaddoutdev", {"--midi-out"}, true},
    {"-jack", {"--driver=jack"}},
    {"-nojackconnect", {"--no-connect"}},
    {"-alsa", {"--driver=portaudio"}},
    {"-pa", {"--driver=portaudio"}},
    {"-noaudio", {"--no-audio"}},
    {"-nosound", {"--no-audio"}},
    {"-noadc", {"--input-channels=0"}},
    {"-nomidi", {"--no-midi"}},
    {"-noprefs", {"--no-settings"}},
    {"-batch", {"--batch"}},
    {"-version", {"--version"}},
    {"-help", {"--help"}},
    // These ask for what happens anyway, or set what does not exist here.
    {"-nogui"},
    {"-gui"},
    {"-rt"},
    {"-nrt"},
    {"-alsamidi"},
    {"-callback"},
    {"-verbose"},
    {"-noverbose"},
    {"-nostdpath"},
    {"-blocksize", {}, true},
    {"-sleepgrain", {}, true},
});

/// What to do in place of a flag that has no counterpart; empty for any other word.
std::string_view adviceFor(std::string_view flag) {
    if (flag == "-lib")
        return "binary externals cannot be loaded; `cordage check PATCH` lists what a patch is missing";
    if (flag == "-audiodev" || flag == "-audiooutdev" || flag == "-audioindev")
        return "use --device NAME and --input-device NAME, with a name from `cordage devices`";
    if (flag == "-mididev" || flag == "-midiindev" || flag == "-midioutdev")
        return "use --midi-in NAME and --midi-out NAME, with a name from `cordage devices`";
    return {};
}

void appendFlag(Words& words, const PdFlag& flag, const std::string& value) {
    if (flag.name == "-path") {
        for (const auto folder : std::views::split(value, ':'))
            words.insert(words.end(), {"--path", std::string(folder.begin(), folder.end())});
        return;
    }
    for (const std::string_view word : flag.ours) {
        if (word.empty())
            continue;
        words.emplace_back(word);
        if (flag.takesValue)
            words.push_back(value);
    }
}

} // namespace

Words translatePdFlags(const Words& arguments) {
    const auto has = [&](std::string_view word) { return std::ranges::find(arguments, word) != arguments.end(); };
    if (has("-listdev"))
        return {"devices"};
    const bool hasCommand = has("play") || has("render");
    const bool isHeadless = hasCommand || has("-nogui") || has("-batch");

    Words words;
    if (isHeadless && !hasCommand)
        words.emplace_back("play");
    for (auto word = arguments.begin(); word != arguments.end(); ++word) {
        if (const std::string_view advice = adviceFor(*word); !advice.empty())
            throw UsageError(fmt::format("{}: {}", *word, advice));
        const auto flag = std::ranges::find(pdFlags, *word, &PdFlag::name);
        if (flag != pdFlags.end()) {
            if (flag->takesValue && ++word == arguments.end())
                throw UsageError(fmt::format("{} needs a value", flag->name));
            appendFlag(words, *flag, *word);
        } else if (*word == "-stderr") {
            if (isHeadless)
                words.emplace_back("--stderr");
        } else if (*word != "-open") {
            words.push_back(*word);
        }
    }
    return words;
}

} // namespace cordage::cli
