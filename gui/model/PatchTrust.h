#pragma once

class QString;

// The editor's side of core/engine/Trust.h.
namespace cordage {

class Document;
class Workspace;
struct Address;

/// Whether the patch that holds this canvas or box is trusted.
bool isTrusted(Workspace& workspace, const Address& within);

/// From now on, and when its file is next opened. Plug-ins that were refused are loaded.
void trust(Workspace& workspace, const Document& document);

/// After a save: the file is trusted if the patch is.
void passTrustToFile(Workspace& workspace, const Document& document, const QString& file);

} // namespace cordage
