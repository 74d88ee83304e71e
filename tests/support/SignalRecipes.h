#pragma once

#include <span>
#include <string>
#include <vector>

namespace cordage::test {

/// How to put one box to work, for the tests that sweep the registry.
struct SignalRecipe {
    std::string text;
    /// Sent to its left inlet every few blocks.
    std::vector<std::string> messages{};
    /// Boxes that it needs beside it. They are fed too, and listened to if the box has no outlet.
    std::vector<std::string> companions{};
    /// Sent once, before the first block.
    std::vector<std::string> preparation{};
};

/// At least one for each class that has to do with signals. They may use SignalBench's arrays and files.
std::span<const SignalRecipe> signalRecipes();

} // namespace cordage::test
