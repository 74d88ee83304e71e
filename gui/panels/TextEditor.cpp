#include "gui/panels/TextEditor.h"

#include "gui/model/CanvasModel.h"
#include "gui/model/Stroke.h"
#include "gui/panels/ProgramMarks.h"
#include "gui/style/Controls.h"
#include "gui/theme/Theme.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QScrollBar>

namespace cordage {

TextEditor::TextEditor(Workspace& workspace, Address box, QWidget* parent)
    : BoxWindow(workspace, std::move(box), parent), text_(new QPlainTextEdit),
      hint_(plainLabel("A semicolon ends each message.", "quiet")) {
    text_->setFont(patchFont(13));
    text_->setFrameShape(QFrame::NoFrame);
    text_->document()->setDocumentMargin(10);
    text_->document()->setModified(false);
    auto* revert = new QPushButton("Revert");
    auto* applyButton = new QPushButton("Apply");
    applyButton->setShortcut(QKeySequence::Save);
    applyButton->setDefault(true);
    QBoxLayout* buttons = row(nullptr, 8);
    buttons->addWidget(hint_, 1);
    for (QPushButton* button : {revert, applyButton}) {
        button->setEnabled(false);
        connect(text_, &QPlainTextEdit::modificationChanged, button, &QWidget::setEnabled);
        buttons->addWidget(button);
    }
    QBoxLayout* layout = column(this);
    layout->addWidget(text_, 1);
    layout->addLayout(buttons);
    resize(520, 380);

    connect(text_, &QPlainTextEdit::modificationChanged, this, &QWidget::setWindowModified);
    connect(applyButton, &QPushButton::clicked, this, &TextEditor::apply);
    connect(revert, &QPushButton::clicked, this, [this] { text_->setPlainText(stored_); });
    start();
}

void TextEditor::done(int result) {
    apply();
    BoxWindow::done(result);
}

void TextEditor::present(const Property& view) {
    showText(view.fields()["text"].text());
    if (marks_ == nullptr && view.fields()["language"].text() == "ifl")
        marks_ = new ProgramMarks(*text_, *hint_);
    if (marks_ != nullptr)
        marks_->present(view.fields());
}

void TextEditor::showText(std::string_view text) {
    stored_ = toQString(text);
    if (text_->document()->isModified() || stored_ == text_->toPlainText())
        return;
    const int scrolled = text_->verticalScrollBar()->value();
    const int position = text_->textCursor().position();
    text_->setPlainText(stored_);
    QTextCursor cursor = text_->textCursor();
    cursor.setPosition(std::min(position, static_cast<int>(stored_.size())));
    text_->setTextCursor(cursor);
    text_->verticalScrollBar()->setValue(scrolled);
}

void TextEditor::apply() {
    if (!text_->document()->isModified())
        return;
    Atoms replacement{Symbol("replace-text"), Symbol(text_->toPlainText().toStdString())};
    // A program that is not kept in the patch is in a file, which the patch's history has no say over.
    if (marks_ != nullptr && !isKept())
        gesture(std::move(replacement));
    else
        Stroke(model(), box().path.back(), model().document(), isKept(), "Edit Text").send(std::move(replacement));
    text_->document()->setModified(false);
}

} // namespace cordage
