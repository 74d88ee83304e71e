#pragma once

#include "cli/CommandSummary.h"

namespace cordage::cli {

/// The sections SYNOPSIS, OPTIONS and COMMANDS, in roff.
std::string manSections(const CommandSummary& program);

std::string bashCompletion(const CommandSummary& program);
std::string zshCompletion(const CommandSummary& program);
std::string fishCompletion(const CommandSummary& program);

/// `text` with each of the `special` characters replaced by `before`, itself and `after`.
inline std::string escaped(std::string_view text, std::string_view special, std::string_view before = "\\",
                           std::string_view after = "") {
    std::string result;
    for (const char character : text)
        if (special.find(character) == std::string_view::npos)
            result += character;
        else
            result.append(before).append(1, character).append(after);
    return result;
}

} // namespace cordage::cli
