#include "api/calls/Checks.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Arguments.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/message/Text.h"
#include "core/patch/PatchFile.h"

#include <utility>

namespace cordage::api {
namespace {

/// In the order of `cordage render`: build, loadbang, DSP.
void start(cordage_engine& handle, LoadedPatch loaded, const char* file, const char* arguments, cordage_patch* patch) {
    for (std::string& warning : loaded.warnings)
        handle.log.report({.isError = false, .text = std::move(warning)});
    const Atoms words = parseArguments(arguments != nullptr ? arguments : "");
    Canvas& canvas = handle.engine.open(std::move(loaded.patch), file, words);
    if (patch != nullptr)
        *patch = canvas.scope().instanceNumber;
    canvas.loadbang();
    if (!std::exchange(handle.hasOpenedPatch, true))
        handle.engine.signals().setOn(true);
}

} // namespace

cordage_status openFile(cordage_engine* engine, const char* file, const char* arguments, cordage_patch* patch) {
    return onEngineThread(engine, [&](Engine& /*inner*/) {
        start(*engine, loadPatch(nonNull(file, "the file")), file, arguments, patch);
    });
}

cordage_status openText(cordage_engine* engine, const char* text, const char* file, const char* arguments,
                        cordage_patch* patch) {
    return onEngineThread(engine, [&](Engine& /*inner*/) {
        require(file != nullptr && *file != '\0', "the file's name is null or empty");
        start(*engine, parsePatch(nonNull(text, "the text"), formatOf(file), file), file, arguments, patch);
    });
}

cordage_status save(cordage_engine* engine, cordage_patch patch, const char* file) {
    return onEngineThread(
        engine, [&](Engine& inner) { savePatch(patchOf(inner, patch).document(true), nonNull(file, "the file")); });
}

cordage_status close(cordage_engine* engine, cordage_patch patch) {
    return onEngineThread(engine, [&](Engine& inner) { inner.close(patchOf(inner, patch)); });
}

} // namespace cordage::api
