#include "core/io/Program.h"

#include <fmt/core.h>

#include <filesystem>

namespace cordage {

std::string siblingProgram(std::string_view name) {
    const std::filesystem::path folder = std::filesystem::read_symlink("/proc/self/exe").parent_path();
    for (const auto& candidate : {folder / name, folder.parent_path() / "bin" / name})
        if (std::filesystem::exists(candidate))
            return candidate.string();
    throw std::runtime_error(fmt::format("the program {} is missing from {}", name, folder.string()));
}

} // namespace cordage
