#include "gui/model/PatchTrust.h"

#include "core/patch/PatchFile.h"
#include "core/patch/TrustedFiles.h"
#include "gui/model/ConsoleLog.h"
#include "gui/model/Document.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"

namespace cordage {

void rememberTrust(Workspace& workspace, const QString& file) {
    try {
        trustFile(file.toStdString());
    } catch (const FileError& error) {
        workspace.console().add({false, std::string("trust in the patch ends when it is closed: ") + error.what()});
    }
}

void trust(Workspace& workspace, const Document& document) {
    workspace.link().send(request::Trust{document.root()});
    if (!document.file().isEmpty() && !document.hasChangedOnDisk())
        rememberTrust(workspace, document.file());
}

} // namespace cordage
