#include "gui/export/SoundExportDialog.h"

#include "gui/export/SoundExport.h"
#include "gui/model/ConsoleLog.h"
#include "gui/model/Document.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"
#include "gui/style/Controls.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QProgressBar>
#include <QPushButton>

namespace cordage {

SoundExportDialog::SoundExportDialog(Workspace& workspace, std::shared_ptr<Document> document,
                                     const QString& suggestedFile, QWidget* parent)
    : QDialog(parent), workspace_(workspace), document_(std::move(document)), folder_(QFileInfo(suggestedFile).dir()),
      fields_(new QWidget), file_(new QLineEdit(suggestedFile)), seconds_(new QDoubleSpinBox), depth_(new QComboBox),
      normalize_(new QCheckBox("Raise the peak to full scale")), note_(paragraph({})), progress_(new QProgressBar),
      startButton_(new QPushButton("Export")) {
    using Depth = SoundTarget::Depth;
    setWindowTitle("Export Sound");
    setAttribute(Qt::WA_DeleteOnClose);
    seconds_->setRange(0.01, 86400);
    seconds_->setValue(10);
    seconds_->setSuffix(" s");
    depth_->addItem("24 bits", static_cast<int>(Depth::Int24));
    depth_->addItem("16 bits", static_cast<int>(Depth::Int16));
    depth_->addItem("32-bit float, never clipped", static_cast<int>(Depth::Float));
    progress_->setRange(0, 1000);
    progress_->hide();
    auto* browse = new QPushButton("Choose…");
    auto* cancel = new QPushButton("Cancel");
    browse->setAutoDefault(false);
    cancel->setAutoDefault(false);
    startButton_->setDefault(true);

    QBoxLayout* fileRow = row();
    fileRow->addWidget(file_, 1);
    fileRow->addWidget(browse);
    auto* form = new QFormLayout(fields_);
    form->setContentsMargins({});
    form->setHorizontalSpacing(14);
    form->addRow("File", fileRow);
    form->addRow("Length", seconds_);
    form->addRow("Depth", depth_);
    form->addRow("", normalize_);
    QBoxLayout* buttons = row();
    buttons->addWidget(progress_, 100);
    buttons->addStretch(1);
    buttons->addWidget(cancel);
    buttons->addWidget(startButton_);
    QBoxLayout* layout = column(this, 16, 12);
    layout->addWidget(fields_);
    layout->addWidget(note_);
    layout->addLayout(buttons);
    setMinimumWidth(480);
    // Typing replaces the name, and keeps the folder and the format.
    const QFileInfo suggested(suggestedFile);
    file_->setSelection(static_cast<int>(suggestedFile.size() - suggested.fileName().size()),
                        static_cast<int>(suggested.completeBaseName().size()));
    file_->setFocus();

    connect(browse, &QPushButton::clicked, this, [this] {
        const QString chosen = QFileDialog::getSaveFileName(this, windowTitle(), path(), soundFileFilter, nullptr,
                                                            QFileDialog::DontConfirmOverwrite);
        if (!chosen.isEmpty())
            file_->setText(chosen);
    });
    connect(file_, &QLineEdit::textChanged, this, &SoundExportDialog::checkFile);
    connect(cancel, &QPushButton::clicked, this, &QDialog::reject);
    connect(startButton_, &QPushButton::clicked, this, &SoundExportDialog::start);
    connect(this, &QDialog::rejected, this, [this] { export_.reset(); });
    checkFile();
}

SoundExportDialog::~SoundExportDialog() = default;

QString SoundExportDialog::path() const {
    return folder_.absoluteFilePath(file_->text());
}

void SoundExportDialog::checkFile() {
    workspace_.link().ask(request::IsSoundName{file_->text().toStdString()}, this, [this](report::Verdict known) {
        if (!export_)
            describeFile(known.isSo);
    });
}

void SoundExportDialog::describeFile(bool isKnown) {
    const bool exists = QFileInfo::exists(path());
    startButton_->setEnabled(isKnown);
    startButton_->setText(exists ? "Replace" : "Export");
    setRole(*note_, "quiet");
    note_->setText(!isKnown ? "The name must end in .wav, .aiff, .flac, .ogg, .opus or .mp3."
                   : exists ? "There is a file of that name already."
                            : "The patch starts afresh, with its widgets as they are now.");
}

void SoundExportDialog::start() {
    const auto depth = static_cast<SoundTarget::Depth>(depth_->currentData().toInt());
    export_ = std::make_unique<SoundExport>(
        workspace_, *document_, SoundTarget{path().toStdString(), seconds_->value(), depth, normalize_->isChecked()});
    connect(export_.get(), &SoundExport::progressed, this,
            [this] { progress_->setValue(toInt(export_->news().progress * progress_->maximum())); });
    connect(export_.get(), &SoundExport::finished, this, &SoundExportDialog::finish);
    progress_->setValue(0);
    fields_->setEnabled(false);
    startButton_->setEnabled(false);
    progress_->show();
}

void SoundExportDialog::finish() {
    const std::unique_ptr<SoundExport> done = std::move(export_);
    if (!done)
        return;
    for (const Problem& problem : done->news().problems)
        workspace_.console().add(problem);
    if (done->news().failure.empty()) {
        Q_EMIT exported(path());
        return accept();
    }
    fields_->setEnabled(true);
    startButton_->setEnabled(true);
    progress_->hide();
    setRole(*note_, "error");
    note_->setText(toQString(done->news().failure));
}

} // namespace cordage
