#include "gui/tabs/Page.h"

#include "gui/canvas/CanvasView.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"
#include "gui/style/Controls.h"

#include <QBoxLayout>
#include <QLabel>
#include <QToolButton>

namespace cordage {
namespace {

constexpr int widestCrumb = 180;

} // namespace

Page::Page(std::shared_ptr<CanvasModel> model)
    : model_(std::move(model)), view_(new CanvasView(model_)), crumbBar_(namedBar("breadcrumbs")),
      crumbRow_(row(crumbBar_, 2, 0)) {
    QBoxLayout* layout = column(this);
    layout->addWidget(crumbBar_);
    layout->addWidget(view_, 1);
    crumbBar_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    crumbRow_->setContentsMargins(6, 2, 6, 3);
    crumbBar_->setVisible(!address().path.empty());
    setFocusProxy(view_);
    connect(model_.get(), &CanvasModel::reset, this, &Page::followDocument);
    followDocument();
}

Page::~Page() = default;

const Address& Page::address() const {
    return model_->address();
}

QString Page::title() const {
    const Document* document = model_->document();
    if (document != nullptr && model_->path().empty())
        return document->name();
    return crumbs_.empty() ? QString("…") : crumbs_.back().name;
}

void Page::chooseParent() {
    if (crumbs_.size() > 1)
        Q_EMIT ancestorChosen(crumbs_[crumbs_.size() - 2].canvas);
}

void Page::followDocument() {
    disconnect(documentConnection_);
    if (const Document* document = model_->document())
        documentConnection_ = connect(document, &Document::titleChanged, this, &Page::askForCrumbs);
    askForCrumbs();
}

void Page::askForCrumbs() {
    Q_EMIT titleChanged();
    if (address().path.empty())
        return;
    model_->workspace().link().ask(request::GetTrail{address()}, this, [this](const report::Trail& trail) {
        std::vector<Crumb> crumbs;
        for (const auto& [canvas, name] : trail.canvases)
            crumbs.push_back({canvas, QString::fromStdString(name).simplified()});
        showCrumbs(std::move(crumbs));
    });
}

void Page::showCrumbs(std::vector<Crumb> crumbs) {
    if (crumbs.empty())
        return;
    crumbs_ = std::move(crumbs);
    if (const auto top = model_->workspace().documentHolding(crumbs_.front().canvas))
        crumbs_.front().name = top->name();
    while (const std::unique_ptr<QLayoutItem> item{crumbRow_->takeAt(0)})
        delete item->widget();
    for (const Crumb& crumb : crumbs_) {
        const bool isLast = &crumb == &crumbs_.back();
        auto* button = new QToolButton;
        button->setText(asCaption(fontMetrics().elidedText(crumb.name, Qt::ElideMiddle, widestCrumb)));
        button->setProperty("role", isLast ? "" : "quiet");
        button->setFocusPolicy(Qt::NoFocus);
        connect(button, &QToolButton::clicked, this, [this, canvas = crumb.canvas] { Q_EMIT ancestorChosen(canvas); });
        crumbRow_->addWidget(button);
        if (!isLast)
            crumbRow_->addWidget(plainLabel("›", "quiet"));
    }
    crumbRow_->addStretch();
    if (const Document* document = model_->document(); document != nullptr && document->isAbstraction())
        crumbRow_->addWidget(plainLabel("Saving changes every copy of " + document->name() + " ", "quiet"));
    Q_EMIT titleChanged();
}

} // namespace cordage
