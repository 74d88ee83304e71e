#pragma once

#include "gui/panels/BoxWindow.h"

class QPlainTextEdit;

namespace cordage {

/// Edits the contents of [text define], [qlist] or [textfile]. It follows the patch's changes until the user types.
class TextEditor : public BoxWindow {
public:
    TextEditor(Workspace& workspace, Address box, QWidget* parent);

    /// Closing applies what was typed, unless that has been discarded.
    void done(int result) override;

private:
    void present(const Property& view) override;
    void apply();

    QPlainTextEdit* text_;
    QString stored_;
};

} // namespace cordage
