#pragma once

#include <string>
#include <vector>

namespace cordage::cli {

struct OptionSummary {
    /// As in `-o` and `--output`. An operand has none.
    std::vector<std::string> names{};
    /// What the value is called, as in `DIR` or `on|off|wait`. A flag has none.
    std::string value;
    std::string help;
    bool isRequired = false;
    bool takesMany = false;
};

struct CommandSummary {
    std::string name;
    std::string help;
    std::vector<OptionSummary> operands{};
    std::vector<OptionSummary> options{};
    std::vector<CommandSummary> commands{};
};

/// The definitions that parseOptions uses, as plain data. The man page and the shells' completion are made from it.
CommandSummary summarizeCommandLine();

} // namespace cordage::cli
