#include "gui/panels/BoxWindow.h"

#include "core/patch/BoxTraits.h"
#include "core/protocol/Addresses.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Workspace.h"

namespace cordage {

BoxWindow::BoxWindow(Workspace& workspace, Address box, QWidget* parent)
    : QDialog(parent), box_(std::move(box)), model_(workspace.canvas(parentOf(box_))) {
    setAttribute(Qt::WA_DeleteOnClose);
}

BoxWindow::~BoxWindow() = default;

void BoxWindow::start() {
    connect(model_.get(), &CanvasModel::viewsChanged, this, [this](const std::vector<BoxId>& boxes) {
        if (std::ranges::count(boxes, box_.path.back()) > 0)
            follow();
    });
    connect(model_.get(), &CanvasModel::changed, this, [this] {
        if (model_->patch().find(box_.path.back()) == nullptr)
            BoxWindow::done(Rejected);
    });
    connect(model_.get(), &CanvasModel::gone, this, [this] { BoxWindow::done(Rejected); });
    follow();
}

void BoxWindow::done(int result) {
    gesture({Symbol("close")});
    QDialog::done(result);
}

void BoxWindow::gesture(Atoms message) {
    model_->gesture(box_.path.back(), std::move(message));
}

bool BoxWindow::isKept() const {
    const Box* shown = model_->patch().find(box_.path.back());
    const bool saysSo = model_->view(box_.path.back()).fields()["isKept"].flag();
    return saysSo || (shown != nullptr && shown->text.find(" -k") != std::string::npos);
}

void BoxWindow::follow() {
    if (const Box* shown = model_->patch().find(box_.path.back()))
        setWindowTitle(QString::fromStdString(captionOf(*shown)).replace("[*]", "[*][*]") + " [*]");
    present(model_->view(box_.path.back()));
}

} // namespace cordage
