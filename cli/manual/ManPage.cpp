#include "cli/manual/Manual.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cordage::cli {
namespace {

/// The zero-width mark keeps a first full stop or quote from being read as a request.
std::string roff(std::string_view text) {
    return "\\&" + escaped(text, "\\-");
}

std::string usageOf(const OptionSummary& option) {
    std::vector<std::string> names;
    for (const std::string& name : option.names)
        names.push_back(fmt::format("\\fB{}\\fR", roff(name)));
    const std::string value = fmt::format("\\fI{}\\fR{}", roff(option.value), option.takesMany ? "..." : "");
    if (names.empty())
        return value;
    return fmt::format("{}{}", fmt::join(names, ", "), option.value.empty() ? "" : " " + value);
}

std::string synopsisOf(const std::string& words, const CommandSummary& command) {
    std::string line = fmt::format("\\fB{}\\fR", roff(words));
    for (const OptionSummary& operand : command.operands)
        line += operand.isRequired ? " " + usageOf(operand) : " [" + usageOf(operand) + "]";
    for (OptionSummary option : command.options) {
        option.names.resize(1);
        if (option.isRequired)
            line += " " + usageOf(option);
    }
    return line + (command.options.size() > 1 ? " [\\fIOPTION\\fR...]\n" : "\n");
}

std::string entriesOf(const CommandSummary& command, bool withHelp) {
    std::string entries;
    for (const auto* list : {&command.operands, &command.options})
        for (const OptionSummary& option : *list)
            if (withHelp || option.names.empty() || option.names.back() != "--help")
                entries += fmt::format(".TP\n{}\n{}.\n", usageOf(option), roff(option.help));
    return entries;
}

} // namespace

std::string manSections(const CommandSummary& program) {
    std::string synopsis = synopsisOf(program.name, program);
    std::string commands;
    for (const CommandSummary& command : program.commands) {
        synopsis += ".br\n" + synopsisOf(program.name + " " + command.name, command);
        commands += fmt::format(".SS {}\n{}.\n{}", roff(command.name), roff(command.help), entriesOf(command, false));
    }
    return fmt::format(".SH SYNOPSIS\n{}.SH OPTIONS\nWith no command, {} opens the editor.\n{}.SH COMMANDS\n{}",
                       synopsis, program.name, entriesOf(program, true), commands);
}

} // namespace cordage::cli
