#pragma once

#include "core/patch/model/Patch.h"

class QString;

namespace cordage {

class Document;

/// What the user should know about where values have gone, now that `written` is in the file. `leavesSettings` says
/// that the document is a copy of an abstraction whose panel has settings of its own.
std::vector<std::string> notesOnSaving(const Document& document, const Patch& written, const QString& file,
                                       bool leavesSettings);

} // namespace cordage
