#pragma once

#include <QPointer>
#include <QWidget>

class QComboBox;
class QLineEdit;
class QSlider;

namespace cordage {

class Document;
class EditorArea;
class ResultList;

class PresetList;

/// The presets of the current file: store, recall, rename, remove and morph.
class PresetPanel : public QWidget {
public:
    explicit PresetPanel(EditorArea& area);

private:
    void followDocument();
    void refresh();
    void store();
    void change(const QString& label, const std::function<void(PresetList&)>& how);
    void morph(const QString& from, const QString& to, double amount);

    EditorArea& area_;
    QPointer<Document> document_;
    QLineEdit* nameField_;
    ResultList* list_;
    QWidget* morphing_;
    QComboBox* from_;
    QComboBox* to_;
    QSlider* amount_;
    QStringList names_;
};

} // namespace cordage
