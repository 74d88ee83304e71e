#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

namespace cordage {

/// Folders to look in, nearest first.
struct SearchPath {
    std::vector<std::filesystem::path> folders;

    /// An absolute name, or one that begins with `~/`, is not searched for.
    std::optional<std::filesystem::path> findFile(std::string_view name) const;
    /// In each folder: NAME.json, NAME.pd, NAME/NAME.json, NAME/NAME.pd.
    std::optional<std::filesystem::path> findAbstraction(std::string_view name) const;
};

/// The folder that holds patches/ and abstractions/, found from where the running program is.
std::filesystem::path dataFolder();

} // namespace cordage
