#include "gui/recovery/UnsavedPatch.h"

#include "core/patch/PatchFile.h"
#include "core/platform/ReplaceFile.h"

namespace cordage {
namespace {

constexpr std::string_view recoveryKey = "recovery";

} // namespace

UnsavedPatch UnsavedPatch::read(const std::filesystem::path& entry) {
    Patch patch = loadPatch(entry).patch;
    const Properties origin = patch.properties[recoveryKey].fields();
    patch.properties.set(recoveryKey, {});
    return {std::move(patch), std::string(origin["file"].text()), std::string(origin["runsAs"].text("Untitled")),
            std::string(origin["fileStamp"].text())};
}

void UnsavedPatch::write(const std::filesystem::path& entry) && {
    Properties origin;
    origin.set("file", file);
    origin.set("runsAs", runsAs);
    origin.set("fileStamp", fileStamp);
    patch.properties.set(recoveryKey, std::move(origin));
    replaceFile(entry, formatPatch(patch, PatchFormat::Json));
}

} // namespace cordage
