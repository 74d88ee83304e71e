#pragma once

class QString;

// Commands that carry boxes elsewhere. They take along what only the engine knows, such as the contents of arrays.
namespace cordage::canvas {

class Workbench;

/// As the JSON of a patch file.
void copyToClipboard(Workbench& bench);
/// Takes JSON, or the text of a .pd file or of part of one.
void pasteFromClipboard(Workbench& bench);
void pasteReplacing(Workbench& bench);
/// The selected boxes, or else the selected cord.
void duplicate(Workbench& bench);
void removeSelection(Workbench& bench, const QString& label);

void moveToSubpatch(Workbench& bench);
void moveToAbstraction(Workbench& bench, const QString& file);
/// Asks for the file first.
void askForAbstraction(Workbench& bench);
/// Puts the contents of the selected subpatch or abstraction in its place.
void unpackSelected(Workbench& bench);

} // namespace cordage::canvas
