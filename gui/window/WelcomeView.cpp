#include "gui/window/WelcomeView.h"

#include "gui/library/LibraryItemList.h"
#include "gui/library/Listener.h"
#include "gui/style/Controls.h"
#include "gui/window/Files.h"

#include <QBoxLayout>
#include <QFileInfo>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QTimer>
#include <QToolButton>

namespace cordage {

WelcomeView::WelcomeView(Workspace& workspace, Files& files)
    : files_(files), recentRow_(row(nullptr, 0, 2)),
      examples_(new LibraryItemList(LibraryItemDelegate::Shape::Card, *new Listener(workspace, this))) {
    setObjectName("welcome");
    setAttribute(Qt::WA_StyledBackground);
    auto* create = new QPushButton("New patch");
    auto* open = new QPushButton("Open…");
    QLineEdit* field = examples_->makeSearchField("Search the examples");
    field->setMaximumWidth(260);

    QBoxLayout* top = row(nullptr, 0, 8);
    top->addWidget(plainLabel("Cordage", "headline"));
    top->addSpacing(12);
    top->addWidget(create);
    top->addWidget(open);
    top->addStretch(1);
    top->addWidget(field, 2);
    QBoxLayout* header = column(nullptr, 12, 8);
    header->addLayout(top);
    header->addLayout(recentRow_);
    QBoxLayout* layout = column(this);
    layout->setContentsMargins(12, 8, 4, 0);
    layout->addLayout(header);
    layout->addWidget(examples_, 1);
    setFocusProxy(field);

    connect(create, &QPushButton::clicked, &files, &Files::create);
    connect(open, &QPushButton::clicked, &files, &Files::askToOpen);
    connect(field, &QLineEdit::textChanged, examples_, &LibraryItemList::search);
    connect(examples_, &LibraryItemList::chosen, &files,
            [&files](const LibraryItem& example) { files.openCopy(example.file); });
}

void WelcomeView::showEvent(QShowEvent* /*event*/) {
    // It also shows for an instant before a patch opens, which should not have to wait for it.
    QTimer::singleShot(0, this, [this] {
        if (isVisible())
            fill();
    });
}

void WelcomeView::fill() {
    constexpr int mostShown = 4;
    if (examples_->count() == 0)
        examples_->setLibraryItems(shelvedExamples());
    while (const std::unique_ptr<QLayoutItem> item{recentRow_->takeAt(0)})
        delete item->widget();
    for (const QString& file : Files::recent()) {
        if (!QFileInfo::exists(file) || recentRow_->count() > mostShown)
            continue;
        if (recentRow_->count() == 0)
            recentRow_->addWidget(plainLabel("Recent ", "quiet"));
        auto* button = new QToolButton;
        button->setText(asCaption(fontMetrics().elidedText(QFileInfo(file).fileName(), Qt::ElideMiddle, 150)));
        button->setToolTip(asToolTip(file));
        connect(
            button, &QToolButton::clicked, &files_, [this, file] { files_.open(file); }, Qt::QueuedConnection);
        recentRow_->addWidget(button);
    }
    recentRow_->addStretch();
}

} // namespace cordage
