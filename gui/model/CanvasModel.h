#pragma once

#include "core/protocol/BoxInfo.h"
#include "gui/model/Document.h"

#include <QObject>

namespace cordage {

class Probe;
class Workspace;

/// One live canvas as the editor sees it: its boxes and cords, and what the engine says about them. The engine watches
/// a canvas only while it has a model. Workspace::canvas gives one, and views of the same canvas share it.
///
/// Edits show in patch() at once. All that comes from the engine follows a frame later, with a signal.
class CanvasModel : public QObject {
    Q_OBJECT

public:
    CanvasModel(Workspace& workspace, Address address);

    Workspace& workspace() const { return workspace_; }
    const Address& address() const { return address_; }
    Address addressOf(const BoxId& box) const;
    /// The canvas inside a subpatch, an abstraction or one copy of a clone.
    Address addressInside(const BoxId& box, int copy = 0) const;

    /// Any change to the document may move it, and the boxes in it. It is empty while there is no document().
    const Patch& patch() const;
    /// The file that the canvas is part of. Inside an abstraction it is null until the first reset().
    Document* document() const { return document_.get(); }
    /// The way from the top of that file.
    const CanvasPath& path() const { return path_; }
    /// The file came from Pd, and keeps Pd's layout.
    bool isPdDialect() const;

    /// Document::edit for this canvas. A box that is inserted or retyped gets its loadbang after the last step.
    bool edit(std::vector<edit::Step> steps, const QString& label, Merge merge = Merge::No);

    /// Null for a box that the engine has not reported yet. Workspace::settle waits for that.
    const BoxInfo* info(const BoxId& box) const;
    const CanvasInfo& canvasInfo() const { return info_; }
    /// The latest Object::view, or null.
    const Property& view(const BoxId& box) const;

    /// Object::gesture, with the atoms read as a message box reads them.
    void gesture(const BoxId& box, Atoms message);
    void send(const BoxId& box, int inlet, Atoms message);

    std::unique_ptr<Probe> probe(const Port& outlet);

    bool hasBreakpoint(const Cord& cord) const;
    void setBreakpoint(const Cord& cord, bool on);
    /// The cord here that the paused message is on, if it is on one.
    std::optional<Cord> pausedCord() const;

    /// The share of one core that a box's signal work takes, with all that is inside it. It is measured only while
    /// Workspace::isProfiling.
    double cost(const BoxId& box) const;

Q_SIGNALS:
    /// The steps have been applied to this canvas: by an edit, by undo, or by the running patch.
    void changed(const std::vector<cordage::edit::Step>& steps);
    /// Something has changed inside this subpatch, at any depth.
    void changedInside(const cordage::BoxId& box);
    /// Everything may have changed.
    void reset();
    void infoChanged(const std::vector<cordage::BoxId>& boxes);
    void viewsChanged(const std::vector<cordage::BoxId>& boxes);
    void costsChanged();
    /// A breakpoint has been set or cleared, or the engine has paused or gone on.
    void breakpointsChanged();
    /// The canvas no longer exists: its box was deleted, or its patch closed.
    void gone();

private:
    void attach(std::shared_ptr<Document> document);
    void documentChanged(const Edit& change);
    void announceReset();
    void take(report::CanvasNews report);

    Workspace& workspace_;
    Address address_;
    Lease watch_;
    std::shared_ptr<Document> document_;
    CanvasPath path_;
    bool isGone_ = false;
    /// Finding a subpatch is a search, so the result is kept until the document changes.
    mutable const Patch* patch_ = nullptr;
    mutable std::optional<unsigned> patchRevision_;
    CanvasInfo info_;
    std::unordered_map<BoxId, Property> views_;
    std::unordered_map<BoxId, double> costs_;
};

} // namespace cordage
