#pragma once

#include "core/patch/ObjectInfo.h"

#include <QObject>
#include <functional>

namespace cordage {

class Catalogue;
class ServerLink;

/// The help patch of a kind of box, and the file that it runs as. That need not exist.
struct BoxHelp {
    QString file;
    /// Nothing if the file is there to be read.
    std::optional<Patch> generated{};
};

/// False for comments and the like, which do nothing.
bool hasHelpPatch(const ObjectInfo& declaration);
/// NAME-help, if there is one beside the compiled object or among our own; otherwise a patch is made from the
/// declaration.
void helpForObject(const ObjectInfo& declaration, ServerLink& link, QObject* context,
                   std::function<void(BoxHelp)> then);
/// The same for an abstraction. Throws FileError if it cannot be read.
BoxHelp helpForAbstraction(const QString& file, Catalogue& catalogue);

} // namespace cordage
