#include "core/engine/files/Collect.h"

#include "cli/Subcommands.h"
#include "cli/Terminal.h"
#include "core/patch/PatchFile.h"
#include "objects/Builtins.h"

#include <fmt/core.h>

namespace cordage::cli {

ExitStatus collect(const Options& options) {
    const std::string& file = options.patches.front();
    const LoadedPatch loaded = loadPatch(file);
    const Collection collection =
        collectPatch(loaded.patch, file, options.output, builtinObjects(), options.engine.searchPaths);
    Terminal terminal;
    for (const auto* warnings : {&loaded.warnings, &collection.warnings})
        for (const std::string& warning : *warnings)
            terminal.report({false, warning});
    fmt::print("{}, and {} other file{}\n", collection.patch.string(), collection.files,
               collection.files == 1 ? "" : "s");
    return Done;
}

} // namespace cordage::cli
