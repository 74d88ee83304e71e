#pragma once

class QString;

// The editor's side of core/engine/Trust.h.
namespace cordage {

class Document;
class Workspace;

/// From now on, and when its file is next opened. Compiled objects that were refused are loaded.
void trust(Workspace& workspace, const Document& document);

/// For when the file, as it stands, is next opened.
void rememberTrust(Workspace& workspace, const QString& file);

} // namespace cordage
