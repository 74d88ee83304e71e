#pragma once

#include "core/protocol/views/ScalarView.h"
#include "objects/data/Operand.h"

namespace cordage::objects {

class CanvasDrawings;

/// What dragging one handle of a ScalarView changes.
struct Grip {
    ScalarView::Handle::Kind kind = ScalarView::Handle::Kind::Vertex;
    Pointer record{};
    /// A Width or a Number is `y`.
    Operand x{};
    Operand y{};
    /// Their coordinates when the handle was drawn; for a Number, its value.
    Point start{};
    /// How `y` answers a drag downward.
    double direction = 1;
    /// In a plot whose elements have no x, their distance apart: a sideways drag then draws across them.
    double spacing = 0;
    /// Where such a drag has got to.
    std::optional<std::size_t> lastIndex{};
    double lastCoordinate = 0;

    void drag(const DataStore& store, Point distance, double pixelsUp);
};

/// A ScalarView as it is being drawn, with a Grip for each of its handles.
class Sketch {
public:
    /// Runs the drawing instructions of the record's template.
    void addRecord(Records& records, std::size_t index, Point origin);
    void addShape(ScalarView::Shape shape);
    void addHandle(Point at, const Grip& grip, bool isElement = false);

    const ScalarView& view() const { return view_; }
    const Grip* grip(int handle) const;
    bool isElement(int handle) const { return view_.handles[static_cast<std::size_t>(handle)].isElement; }
    /// Drawing shares a thread with the sound, so there is a limit to how much of one scalar is drawn.
    bool isFull() const { return work_ > mostWork; }

private:
    static constexpr std::size_t mostWork = 50'000;

    ScalarView view_;
    std::vector<Grip> grips_;
    std::size_t work_ = 0;
};

/// An instruction that draws every scalar of the template whose [struct] is in the same canvas.
class Drawing : public Object {
public:
    explicit Drawing(const Setup& setup);
    ~Drawing() override;

    bool isVisible(const Records& records, std::size_t index) const { return visibility_.value(records, index) != 0; }
    virtual void draw(Sketch& sketch, Records& records, std::size_t index, Point origin) const = 0;

    /// Gives a declaration the flags and the inlet that they all have.
    template <class Declaration> static Declaration& withVisibility(Declaration& declaration) {
        return declaration.flag("-n", "Begins hidden.")
            .flag("-v field", "Is shown only in scalars where this field is not 0.")
            .inlet("visible", "Shows or hides this drawing in all scalars, unless there is a -v.")
            .template on<&Drawing::show>("float", "0 hides it, and any other number shows it.");
    }

protected:
    static Operand flagOperand(const Setup& setup, std::string_view flag, const Atom& fallback);
    static Operand operand(AtomSpan words, std::size_t index, double fallback = 0);
    /// As ScalarView gives it.
    static std::string colour(const Operand& digits, const Records& records, std::size_t index);

private:
    void show(double on);

    DataStore& store_;
    CanvasDrawings& all_;
    Operand visibility_;
};

} // namespace cordage::objects
