#pragma once

#include <QDialog>
#include <QDir>

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;
class QLabel;
class QLineEdit;
class QProgressBar;
class QPushButton;

namespace cordage {

class Document;
class SoundExport;
class Workspace;

/// Asks what to render, and then shows the progress. Cancel stops the work.
class SoundExportDialog : public QDialog {
    Q_OBJECT

public:
    SoundExportDialog(Workspace& workspace, std::shared_ptr<Document> document, const QString& suggestedFile,
                      QWidget* parent);
    ~SoundExportDialog() override;

Q_SIGNALS:
    void exported(const QString& file);

private:
    void start();
    void finish();
    QString path() const;
    void checkFile();
    void describeFile(bool isKnown);

    Workspace& workspace_;
    std::shared_ptr<Document> document_;
    /// For a name that is typed without one.
    QDir folder_;
    QWidget* fields_;
    QLineEdit* file_;
    QDoubleSpinBox* seconds_;
    QComboBox* depth_;
    QCheckBox* normalize_;
    QLabel* note_;
    QProgressBar* progress_;
    QPushButton* startButton_;
    std::unique_ptr<SoundExport> export_;
};

} // namespace cordage
