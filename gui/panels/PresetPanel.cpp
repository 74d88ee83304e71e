#include "gui/panels/PresetPanel.h"

#include "core/patch/PresetList.h"
#include "gui/model/Document.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"
#include "gui/style/Controls.h"
#include "gui/style/Icons.h"
#include "gui/style/ResultList.h"
#include "gui/tabs/EditorArea.h"

#include <QAction>
#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSlider>

namespace cordage {

PresetPanel::PresetPanel(EditorArea& area)
    : area_(area), nameField_(new QLineEdit), list_(new ResultList), morphing_(new QWidget), from_(new QComboBox),
      to_(new QComboBox), amount_(new QSlider(Qt::Horizontal)) {
    nameField_->setPlaceholderText("A name");
    auto* storeButton = new QPushButton("Store");
    list_->setPlaceholder("A preset keeps the value of every widget and array, and is saved with the patch.");
    list_->setEditTriggers(QAbstractItemView::EditKeyPressed);
    amount_->setRange(0, 1000);
    amount_->setSingleStep(10);
    amount_->setPageStep(100);
    amount_->setAccessibleName("Morph");

    QBoxLayout* nameRow = row(nullptr, 8);
    nameRow->addWidget(nameField_, 1);
    nameRow->addWidget(storeButton);
    QBoxLayout* endsRow = row();
    for (QComboBox* end : {from_, to_}) {
        end->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        endsRow->addWidget(end, 1);
    }
    QBoxLayout* morphColumn = column(morphing_, 12, 8);
    morphColumn->addWidget(plainLabel("Morph", "title"));
    morphColumn->addLayout(endsRow);
    morphColumn->addWidget(amount_);
    QBoxLayout* layout = column(this);
    layout->addLayout(nameRow);
    layout->addWidget(list_, 1);
    layout->addWidget(morphing_);
    setFocusProxy(nameField_);

    const auto addButton = [this](const char* iconName, const char* title, const auto& act) {
        auto* action = new QAction(icon(iconName), title, this);
        connect(action, &QAction::triggered, this, [this, act] {
            if (QListWidgetItem* item = list_->currentItem())
                act(*item);
        });
        addAction(action);
        return action;
    };
    addButton("edit", "Rename", [this](QListWidgetItem& item) { list_->editItem(&item); });
    QAction* removal = addButton("remove", "Remove", [this](const QListWidgetItem& item) {
        change("Remove Preset", [name = item.text().toStdString()](PresetList& presets) { presets.remove(name); });
    });
    removal->setShortcut(QKeySequence::Delete);
    removal->setShortcutContext(Qt::WidgetWithChildrenShortcut);

    const auto recall = [this](const QListWidgetItem* item) {
        nameField_->setText(item->text());
        morph(item->text(), item->text(), 0);
    };
    connect(list_, &QListWidget::itemClicked, this, recall);
    connect(list_, &QListWidget::itemActivated, this, recall);
    // The list is filled afresh after the change, which must wait until the item is done with.
    connect(list_, &QListWidget::itemChanged, this, [this](const QListWidgetItem* item) {
        const std::string before = names_.value(list_->row(item)).toStdString();
        const std::string after = item->text().simplified().toStdString();
        QMetaObject::invokeMethod(
            this,
            [this, before, after] {
                names_.clear();
                change("Rename Preset",
                       [&](PresetList& presets) { presets.rename(before, after.empty() ? before : after); });
                refresh();
            },
            Qt::QueuedConnection);
    });
    connect(storeButton, &QPushButton::clicked, this, &PresetPanel::store);
    connect(nameField_, &QLineEdit::returnPressed, this, &PresetPanel::store);
    connect(amount_, &QSlider::valueChanged, this, [this](int value) {
        morph(from_->currentText(), to_->currentText(), static_cast<double>(value) / amount_->maximum());
    });
    connect(&area_, &EditorArea::currentChanged, this, &PresetPanel::followDocument);
    followDocument();
}

void PresetPanel::followDocument() {
    if (document_)
        document_->disconnect(this);
    document_ = area_.currentDocument();
    if (document_) {
        connect(document_, &Document::replaced, this, &PresetPanel::refresh);
        connect(document_, &Document::changed, this, [this](const Edit& change) {
            if (std::ranges::any_of(change.steps, [](const auto& step) {
                    return std::holds_alternative<edit::SetPatchProperty>(step);
                }))
                refresh();
        });
    }
    refresh();
}

void PresetPanel::refresh() {
    QStringList names;
    for (const std::string& name : PresetList(document_ ? document_->patch().properties : Properties()).names())
        names << toQString(name);
    morphing_->setVisible(names.size() > 1);
    if (names == std::exchange(names_, names))
        return;
    const QSignalBlocker whileFilling(list_);
    list_->clear();
    for (const QString& name : names_) {
        QListWidgetItem* item = list_->add(name, {}, 0);
        item->setFlags(item->flags() | Qt::ItemIsEditable);
    }
    for (QComboBox* end : {from_, to_}) {
        const auto kept = static_cast<int>(names_.indexOf(end->currentText()));
        const bool hadChoice = end->count() > 1 && kept >= 0;
        end->clear();
        end->addItems(names_);
        end->setCurrentIndex(hadChoice ? kept : end == from_ ? 0 : 1);
    }
}

void PresetPanel::store() {
    if (!document_)
        return;
    QString name = nameField_->text().simplified();
    for (int number = 1; name.isEmpty(); ++number)
        if (!names_.contains(QString::number(number)))
            name = QString::number(number);
    nameField_->clear();
    area_.workspace().link().ask(
        request::TakeSnapshot{document_->root()}, this, [this, name, asked = document_](const report::Snapshot& now) {
            if (asked == document_)
                change("Store Preset", [&](PresetList& presets) { presets.store(name.toStdString(), now.values); });
        });
}

void PresetPanel::change(const QString& label, const std::function<void(PresetList&)>& how) {
    if (!document_)
        return;
    PresetList presets(document_->patch().properties);
    how(presets);
    if (presets.toProperty() != document_->patch().properties[PresetList::property])
        document_->edit({{}, {edit::SetPatchProperty{PresetList::property, presets.toProperty()}}}, label);
}

void PresetPanel::morph(const QString& from, const QString& to, double amount) {
    if (!document_)
        return;
    area_.workspace().link().send(request::Morph{document_->root(), from.toStdString(), to.toStdString(), amount});
}

} // namespace cordage
