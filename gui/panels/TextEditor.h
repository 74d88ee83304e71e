#pragma once

#include "gui/panels/BoxWindow.h"

class QLabel;
class QPlainTextEdit;

namespace cordage {

class ProgramMarks;

/// Edits the text of [text define], [qlist], [textfile] or [ifl~]. It follows the patch's changes until the user types.
class TextEditor : public BoxWindow {
public:
    TextEditor(Workspace& workspace, Address box, QWidget* parent);

    /// Closing applies what was typed, unless that has been discarded.
    void done(int result) override;

private:
    void present(const Property& view) override;
    void showText(std::string_view text);
    void apply();

    QPlainTextEdit* text_;
    QLabel* hint_;
    ProgramMarks* marks_ = nullptr;
    QString stored_;
};

} // namespace cordage
