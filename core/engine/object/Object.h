#pragma once

#include "core/engine/object/Outlet.h"
#include "core/engine/object/Setup.h"

#include <fmt/core.h>

namespace cordage {

class Engine;
class Property;

/// A live box. It is made, used and destroyed on the engine's thread. A deleted box is first retired, which cuts its
/// cords, names and clocks, and is destroyed only when no message is under way.
class Object {
public:
    /// Gives the object one of each declared port.
    explicit Object(const Setup& setup);
    Object(const Object&) = delete;
    Object& operator=(const Object&) = delete;
    virtual ~Object();

    /// Finds the method for a message, by Pd's rules for converting between bang, float, symbol and list.
    void receive(int inlet, const Message& message);
    /// A message sent to a name that the object subscribes to.
    virtual void receiveByName(const Message& message);
    /// Hands a list's elements to the inlets, the first one last. Lists with no method of their own come here.
    void distribute(AtomSpan list);

    virtual void loadbang() {}
    /// Writes what only the live object knows, such as an array's contents, into the box that is about to be saved.
    virtual void save(Box& /*box*/) {}
    /// An Edit has changed one of the box's properties.
    virtual void propertyChanged(std::string_view /*name*/) {}
    /// The canvases inside the box: one for a subpatch or an abstraction, one for each copy in a clone.
    virtual std::span<const std::unique_ptr<Canvas>> canvases() const { return {}; }

    /// What the editor shows of the object's state. It is asked for at screen rate, once viewVersion has moved.
    virtual Property view() const;
    virtual unsigned viewVersion() const { return viewVersion_; }
    /// The user works the box in run mode: `click`, or whatever its type defines.
    virtual void gesture(const Message& /*message*/) {}

    Engine& engine() const { return *engine_; }
    Canvas& canvas() const { return *canvas_; }
    const Class& declaration() const { return *declaration_; }
    const Box& box() const { return *box_; }
    bool retired() const { return retired_; }

    std::span<const InletSpec* const> inlets() const { return inlets_; }
    std::span<Outlet> outlets() { return outlets_; }
    std::span<const Outlet> outlets() const { return outlets_; }
    Outlet& outlet(std::size_t index = 0) { return outlets_[index]; }

    /// Reports a problem with this box. The file, the place and the box's text are added.
    template <class... Values> void error(fmt::format_string<Values...> text, Values&&... values) const {
        report(true, text, fmt::make_format_args(values...));
    }
    template <class... Values> void warn(fmt::format_string<Values...> text, Values&&... values) const {
        report(false, text, fmt::make_format_args(values...));
    }

protected:
    /// For constructors: makes `count` ports, perhaps none, out of the declared port with this index.
    void repeatInlet(std::size_t declared, std::size_t count);
    void repeatOutlet(std::size_t declared, std::size_t count);
    /// For constructors: the ports from left to right, each given by the index of its declaration.
    void layInlets(std::span<const std::size_t> declared);
    void layOutlets(std::span<const std::size_t> declared);

    void viewChanged() { ++viewVersion_; }

private:
    friend class Canvas;
    void dispatch(const InletSpec& spec, int inlet, const Message& message);
    void report(bool isError, fmt::string_view text, fmt::format_args values) const;

    std::vector<Outlet> outlets_;
    std::vector<const InletSpec*> inlets_;
    Engine* engine_;
    Canvas* canvas_;
    const Class* declaration_;
    std::shared_ptr<const Box> box_;
    unsigned viewVersion_ = 0;
    bool retired_ = false;
};

} // namespace cordage
