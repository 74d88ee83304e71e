#pragma once

#include "core/engine/object/Name.h"
#include "objects/data/DataList.h"

namespace cordage::objects {

/// Takes the messages that are sent to a canvas, with which a patch edits itself.
class CanvasController : public Object {
public:
    explicit CanvasController(const Setup& setup);
    static Class declare();

    /// The host says `visible 1` or `visible 0` when the canvas's window opens or closes.
    void gesture(const Message& message) override;
    /// The properties of `box` are those of the canvas.
    void save(Box& box) override { scalars_.saveTemplates(box.properties); }
    bool isVisible() const { return visible_; }

private:
    void rename(Symbol name);
    void askHost(const Message& message);

    void addBox(const Message& record);
    void setWidth(int width);
    void connect(int from, int outletIndex, int to, int inletIndex);
    void disconnect(int from, int outletIndex, int to, int inletIndex);
    /// Reports a number that no box has.
    Object* numbered(int number) const;

    void selectAll();
    void find(Symbol text, double wholeWords);
    void findAgain();
    void removeSelection();

    void setProperties(std::vector<Properties::Entry> properties);
    void setCoordinates(AtomSpan arguments);
    void setFromDialog(AtomSpan arguments);
    void setShownArea(AtomSpan arguments);
    void setMarks(const Message& message);

    Subscription subscription_{*this};
    /// A patch that was converted to JSON goes on answering to the name of its .pd file.
    Subscription formerName_{*this};
    Publication<Canvas> publication_;
    DataList scalars_{*this};
    /// What `cut` removes. It has nothing to do with the selection in a window.
    std::vector<BoxId> selection_;
    Symbol sought_;
    bool seeksWholeWords_ = false;
    std::size_t matchesPassed_ = 0;
    bool visible_ = false;
};

} // namespace cordage::objects
