#pragma once

#include "core/protocol/Addresses.h"

#include <QWidget>

class QBoxLayout;

namespace cordage {

class CanvasModel;
class CanvasView;

/// The contents of one tab: a canvas, under the breadcrumbs that lead to it.
class Page : public QWidget {
    Q_OBJECT

public:
    explicit Page(std::shared_ptr<CanvasModel> model);
    ~Page() override;

    CanvasView& view() const { return *view_; }
    CanvasModel& model() const { return *model_; }
    const Address& address() const;
    /// The file's name or the subpatch's.
    QString title() const;
    /// As if the user had clicked the last breadcrumb but one.
    void chooseParent();

Q_SIGNALS:
    /// The title, or the modified flag of the document.
    void titleChanged();
    void ancestorChosen(const cordage::Address& canvas);

private:
    struct Crumb {
        Address canvas;
        QString name;
    };

    void followDocument();
    void askForCrumbs();
    void showCrumbs(std::vector<Crumb> crumbs);

    std::shared_ptr<CanvasModel> model_;
    CanvasView* view_;
    QWidget* crumbBar_;
    QBoxLayout* crumbRow_;
    std::vector<Crumb> crumbs_;
    QMetaObject::Connection documentConnection_;
};

} // namespace cordage
