#include "cli/Subcommands.h"
#include "cli/Terminal.h"
#include "core/patch/PatchFile.h"
#include "core/patch/pd/PdLosses.h"

#include <fmt/format.h>

#include <algorithm>

namespace cordage::cli {

ExitStatus convert(const Options& options) {
    std::string extension = std::filesystem::path(options.output).extension().string();
    std::ranges::transform(extension, extension.begin(),
                           [](unsigned char letter) { return static_cast<char>(std::tolower(letter)); });
    if (extension != ".pd" && extension != ".json")
        throw UsageError(fmt::format("{}: the extension must be .pd or .json", options.output));

    Terminal terminal;
    const LoadedPatch loaded = loadPatch(options.patches.front());
    for (const std::string& warning : loaded.warnings)
        terminal.report({false, warning});
    if (extension == ".pd")
        for (const std::string& loss : lostInPd(loaded.patch))
            terminal.report({.isError = false, .text = loss, .place = options.output});
    savePatch(loaded.patch, options.output);
    return Done;
}

} // namespace cordage::cli
