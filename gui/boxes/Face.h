#pragma once

#include "core/message/Atom.h"
#include "core/patch/model/Edit.h"
#include "gui/boxes/Ink.h"
#include "gui/boxes/Metrics.h"

#include <functional>

namespace cordage {
class CanvasModel;
class Document;
enum class Merge;
struct Address;
struct BoxInfo;
} // namespace cordage

namespace cordage::canvas {

/// Where the values of arrays and data structures fall on a canvas.
struct Plot {
    /// The part of the canvas that a graph fills; empty on an ordinary canvas.
    QRectF area;
    QPointF zero;
    QPointF pixelsPerUnit{1, 1};

    QPointF toPixels(QPointF value) const;
    QPointF toValue(QPointF pixel) const;
    bool operator==(const Plot&) const = default;
};

/// Works one box in the engine. It stays safe to use after the box has gone.
struct Remote {
    std::shared_ptr<CanvasModel> model;
    BoxId box;

    void send(Atoms gesture) const;
    /// Sends typed text as the value of a box of this type. Text that is no such value is ignored.
    void sendValue(std::string_view boxType, const std::string& text) const;
};

struct FaceSetup {
    Remote remote;
    const Box& box;
    /// Null until the engine has reported the box.
    const BoxInfo* info;
    const Metrics& metrics;
    const Plot& plot;
    /// Tells the scene that the face looks different, and perhaps has another size.
    std::function<void()> changed;
};

struct Look {
    bool isSelected = false;
    /// In edit mode, where handles and other aids show.
    bool isEditable = false;
    /// Its text is being typed over it.
    bool isBlank = false;
};

struct Touch {
    /// Relative to the box.
    QPointF at;
    /// Alt is down, or Ctrl in run mode.
    bool isAlternative = false;
    /// The document of the view, whose Undo takes back what is drawn.
    Document* history = nullptr;
};

/// A place where a value can be typed.
struct Entry {
    QRectF field;
    /// The present value.
    QString text;
    /// Empty text repeats the value.
    std::function<void(const std::string& text)> enter;
};

/// What follows a press on a box in run mode. The functions hold all that they need, since the face may be gone.
struct Play {
    /// Is given the distance from the press.
    std::function<void(QPointF moved, bool isFine)> drag{};
    std::function<void()> release{};
    /// For a value that is typed afterwards.
    std::optional<Entry> entry{};
};

/// How one box looks and plays. Its coordinates are relative to the box's place.
class Face {
public:
    explicit Face(const FaceSetup& setup) : remote_(setup.remote), changed_(setup.changed) {}
    Face(const Face&) = delete;
    Face& operator=(const Face&) = delete;
    virtual ~Face() = default;

    /// The body, on whose edges the ports sit.
    const QRectF& bounds() const { return bounds_; }
    /// All that it paints.
    virtual QRectF extent() const { return bounds_; }
    /// Empty if it has no label.
    virtual QRectF labelArea() const { return {}; }
    /// The part by which it is selected.
    virtual QRectF grip() const { return bounds_; }
    virtual bool hidesInlets() const { return false; }
    virtual bool hidesOutlets() const { return false; }
    virtual bool showsOnParent() const { return true; }
    /// Arrays and data structures stand where their values put them, whatever the place of their box.
    virtual bool isPlotted() const { return false; }

    virtual void paint(Ink& ink, const Look& look) const = 0;
    /// Takes the engine's latest view of the box.
    virtual void show(const Property& /*view*/) {}
    /// Its present value in words, for screen readers.
    virtual QString value() const { return {}; }

    virtual bool isPlayable(QPointF /*at*/) const { return false; }
    /// The widget that a press here would play, which may be on a panel inside.
    virtual std::optional<Address> widgetAt(QPointF at) const;
    /// Called only where isPlayable.
    virtual Play press(const Touch& /*touch*/) { return {}; }

    /// For a plotted face, which no Edit can move. Returns whether it has made a step in the history.
    virtual bool displace(QPointF /*pixels*/, Merge /*merge*/) { return false; }
    virtual void selected(bool /*isSelected*/) {}

    /// The change that gives the box about this size, with a path relative to its canvas. Empty if it has no say.
    virtual Edit resized(const Box& /*box*/, QSizeF /*size*/) const { return {}; }

protected:
    void setBounds(const QRectF& bounds) { bounds_ = bounds; }
    const Remote& remote() const { return remote_; }
    void changed() const { changed_(); }

private:
    Remote remote_;
    std::function<void()> changed_;
    QRectF bounds_;
};

std::unique_ptr<Face> makeFace(const FaceSetup& setup);

/// One number of a list property. It is always finite, and small enough to draw with.
double numberAt(const Property& list, std::size_t index, double fallback = 0);

} // namespace cordage::canvas
