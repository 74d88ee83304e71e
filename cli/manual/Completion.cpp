#include "cli/manual/Manual.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cordage::cli {
namespace {

enum class Offer { Nothing, Patches, Files, Folders, Objects, Choices };

/// What to offer follows from what the value is called.
Offer offerFor(const OptionSummary& option) {
    const std::string& value = option.value;
    if (option.names.empty() && value == "NAME")
        return Offer::Objects;
    if (option.names.empty() && (value == "PATCH" || value == "FILE"))
        return Offer::Patches;
    if (option.names.empty() || value == "FILE" || value == "OUT" || value == "SOUND")
        return Offer::Files;
    if (value == "DIR")
        return Offer::Folders;
    return value.find('|') != std::string::npos ? Offer::Choices : Offer::Nothing;
}

std::string choicesOf(const OptionSummary& option) {
    std::string choices = option.value;
    std::ranges::replace(choices, '|', ' ');
    return choices;
}

/// A command that prints the first word of each object's name.
constexpr std::string_view objectNames = R"(cordage objects 2>/dev/null | sed -n "s/^  \([^ ]*\).*/\1/p")";

std::string bashReply(const OptionSummary& option) {
    switch (offerFor(option)) {
    case Offer::Patches: return "_cordage_paths -f -X '!*.@(json|pd)' -o plusdirs";
    case Offer::Files: return "_cordage_paths -f";
    case Offer::Folders: return "_cordage_paths -d";
    case Offer::Objects: return fmt::format("_cordage_words \"$({})\"", objectNames);
    case Offer::Choices: return fmt::format("_cordage_words '{}'", choicesOf(option));
    case Offer::Nothing: break;
    }
    return ":";
}

std::string bashBranch(const CommandSummary& command) {
    std::string values;
    std::vector<std::string> names;
    for (const OptionSummary& option : command.options) {
        names.insert(names.end(), option.names.begin(), option.names.end());
        if (!option.value.empty())
            values += fmt::format("        {}) {}; return ;;\n", fmt::join(option.names, " | "), bashReply(option));
    }
    std::string operands = command.operands.empty() ? ":" : bashReply(command.operands.front());
    for (const CommandSummary& inner : command.commands)
        operands += "; _cordage_words " + inner.name;
    return fmt::format("        case $previous in\n{}        esac\n"
                       "        if [[ $current == -* ]]; then _cordage_words '{}'; else {}; fi ;;\n",
                       values, fmt::join(names, " "), operands);
}

std::string zshAction(const OptionSummary& option) {
    switch (offerFor(option)) {
    case Offer::Patches: return R"-(_files -g "*.(json|pd)")-";
    case Offer::Files: return "_files";
    case Offer::Folders: return "_files -/";
    case Offer::Objects: return "_cordage_objects";
    case Offer::Choices: return "(" + choicesOf(option) + ")";
    case Offer::Nothing: break;
    }
    return " ";
}

std::string zshQuoted(std::string_view text) {
    return "'" + escaped(text, "'", "'\\", "'") + "'";
}

std::string zshBranch(const CommandSummary& command) {
    std::string line = "        _arguments";
    for (const OptionSummary& option : command.options)
        for (const std::string& name : option.names) {
            const std::string value = fmt::format(":{}:{}", escaped(option.value, ":"), zshAction(option));
            line += " \\\n            " + zshQuoted(fmt::format("*{}[{}]{}", name, escaped(option.help, "[]\\"),
                                                                option.value.empty() ? "" : value));
        }
    if (!command.operands.empty())
        line += " \\\n            " + zshQuoted("*: :" + zshAction(command.operands.front()));
    return line + " ;;\n";
}

std::string fishQuoted(std::string_view text) {
    return "'" + escaped(text, "'\\") + "'";
}

std::string fishOffer(const OptionSummary& option) {
    switch (offerFor(option)) {
    case Offer::Patches:
    case Offer::Files: return " -F";
    case Offer::Folders: return " -f -a '(__fish_complete_directories)'";
    case Offer::Objects: return " -f -a " + fishQuoted(fmt::format("({})", objectNames));
    case Offer::Choices: return " -f -a " + fishQuoted(choicesOf(option));
    case Offer::Nothing: break;
    }
    return " -f";
}

std::string fishLines(const CommandSummary& command, const std::string& condition) {
    const std::string start = "complete -c cordage -n " + fishQuoted(condition);
    std::string lines = start + (command.operands.empty() ? " -f" : fishOffer(command.operands.front())) + "\n";
    for (const OptionSummary& option : command.options) {
        lines += start;
        for (const std::string& name : option.names)
            lines += name.starts_with("--") ? " -l " + name.substr(2) : " -s " + name.substr(1);
        lines += (option.value.empty() ? "" : " -r" + fishOffer(option)) + " -d " + fishQuoted(option.help) + "\n";
    }
    for (const CommandSummary& inner : command.commands)
        lines += fmt::format("{} -a {} -d {}\n", start, inner.name, fishQuoted(inner.help));
    return lines;
}

} // namespace

std::string bashCompletion(const CommandSummary& program) {
    std::string branches;
    for (const CommandSummary& command : program.commands)
        branches += fmt::format("    {})\n{}", command.name, bashBranch(command));
    return R"(_cordage_words() {
    local word words
    read -rd '' -a words <<<"$1"
    for word in "${words[@]}"; do
        [[ $word != "$current"* ]] || COMPREPLY+=("$word")
    done
}

_cordage_paths() {
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(shopt -s extglob; compgen "$@" -- "$current")
}

_cordage() {
    local current=$2 previous=$3 command=
    COMPREPLY=()
    ((COMP_CWORD < 2)) || command=${COMP_WORDS[1]}
    case $command in
)" + branches +
           "    *)\n" + bashBranch(program) + "    esac\n}\n\ncomplete -F _cordage cordage\n";
}

std::string zshCompletion(const CommandSummary& program) {
    std::string commands;
    std::string branches;
    for (const CommandSummary& command : program.commands) {
        commands += "\n    " + zshQuoted(command.name + ":" + command.help);
        branches += fmt::format("    {})\n        shift words; ((CURRENT--))\n{}", command.name, zshBranch(command));
    }
    return fmt::format(R"zsh(#compdef cordage

_cordage_objects() {{
    compadd -- ${{(f)"$({})"}}
}}

local -a known=({})
local chosen=
if ((CURRENT == 2)); then _describe command known; else chosen=$words[2]; fi
case $chosen in
{}    *)
{}esac
)zsh",
                       objectNames, commands, branches, zshBranch(program));
}

std::string fishCompletion(const CommandSummary& program) {
    std::string lines = fishLines(program, "__fish_use_subcommand");
    for (const CommandSummary& command : program.commands)
        lines += fishLines(command, "__fish_seen_subcommand_from " + command.name);
    return lines;
}

} // namespace cordage::cli
