#include "core/platform/SiblingProgram.h"

#include "core/platform/Installation.h"

#include <fmt/format.h>

namespace cordage {

std::string siblingProgram(std::string_view name) {
    const std::filesystem::path programs = installationPrefix() / "bin";
    const std::filesystem::path helpers = engineLibrary().parent_path();
    for (const auto& candidate : {helpers / name, programs / name})
        if (std::filesystem::exists(candidate))
            return candidate.string();
    throw std::runtime_error(
        fmt::format("the program {} is not installed; looked in {} and {}", name, programs.string(), helpers.string()));
}

} // namespace cordage
