#pragma once

#include "core/patch/model/Patch.h"
#include "core/protocol/Addresses.h"

#include <QDialog>

namespace cordage {

class CanvasModel;
class Workspace;

/// A window on what one box holds. It tells the box when it closes, and closes when the box goes.
class BoxWindow : public QDialog {
public:
    const Address& box() const { return box_; }
    void done(int result) override;

protected:
    BoxWindow(Workspace& workspace, Address box, QWidget* parent);
    ~BoxWindow() override;

    /// Object::view, as it comes. Call start() once this can be called.
    virtual void present(const Property& view) = 0;
    void start();
    void gesture(Atoms message);
    CanvasModel& model() const { return *model_; }
    /// Whether the box's contents are saved with the patch.
    bool isKept() const;

private:
    void follow();

    Address box_;
    std::shared_ptr<CanvasModel> model_;
};

} // namespace cordage
