#include "gui/model/PatchTrust.h"

#include "core/engine/Canvas.h"
#include "core/engine/Engine.h"
#include "core/engine/Reload.h"
#include "core/engine/Trust.h"
#include "core/patch/PatchFile.h"
#include "core/patch/TrustedFiles.h"
#include "gui/link/EngineLink.h"
#include "gui/model/ConsoleLog.h"
#include "gui/model/Document.h"
#include "gui/model/Workspace.h"

namespace cordage {
namespace {

void rememberTrust(Workspace& workspace, const QString& file) {
    try {
        trustFile(file.toStdString());
    } catch (const FileError& error) {
        workspace.console().add({false, std::string("trust in the patch ends when it is closed: ") + error.what()});
    }
}

} // namespace

bool isTrusted(Workspace& workspace, const Address& within) {
    constexpr int millisecondsToAnswer = 500;
    const auto question = [root = Address{within.patch}](Engine& engine) {
        const Canvas* canvas = engine.findCanvas(root);
        return canvas != nullptr && canvas->scope().permissions->isTrusted;
    };
    return !workspace.isStuck() && workspace.link().call(question, millisecondsToAnswer).value_or(false);
}

void trust(Workspace& workspace, const Document& document) {
    workspace.link().post([root = document.root()](Engine& engine, EditorHost&) {
        if (const Canvas* canvas = engine.findCanvas(root)) {
            canvas->scope().permissions->isTrusted = true;
            retryBrokenBoxes(engine, root.patch);
        }
    });
    if (!document.file().isEmpty() && !document.hasChangedOnDisk())
        rememberTrust(workspace, document.file());
}

void passTrustToFile(Workspace& workspace, const Document& document, const QString& file) {
    if (isTrusted(workspace, document.root()))
        rememberTrust(workspace, file);
}

} // namespace cordage
