#pragma once

#include "core/dsp/Format.h"
#include "core/engine/canvas/Cords.h"
#include "core/engine/canvas/ObjectList.h"
#include "core/engine/canvas/Scope.h"
#include "core/engine/object/Host.h"
#include "core/patch/model/Edit.h"

#include <unordered_map>

namespace cordage {

class BlockControl;

/// A live patch or subpatch: an object for every box, comments and broken boxes included, and their cords.
class Canvas {
public:
    /// The top canvas of a file: a patch if there is no `owner`, or else an abstraction, which has its owner's
    /// permissions.
    Canvas(Engine& engine, Object* owner, const std::shared_ptr<const Patch>& patch, const std::string& file,
           AtomSpan arguments, std::shared_ptr<Permissions> permissions = {});
    /// A subpatch.
    Canvas(Object& owner, const std::shared_ptr<const Patch>& patch, Symbol name);
    Canvas(const Canvas&) = delete;
    Canvas& operator=(const Canvas&) = delete;
    ~Canvas();

    Engine& engine() const { return scope_->engine; }
    Scope& scope() const { return *scope_; }
    /// The box that holds this canvas; null for a top-level patch.
    Object* owner() const { return owner_; }
    Canvas* parent() const;
    bool isFile() const { return ownScope_ != nullptr; }
    /// The subpatch's name or the file's. The canvas is known to messages as `pd-NAME`.
    Symbol name() const { return name_; }
    /// The hidden object that takes those messages, if the registry has the class `#canvas`.
    Object* controller() const { return controller_.get(); }
    Address address() const;

    /// In creation order.
    std::span<const std::unique_ptr<Object>> objects() const { return objects_.items(); }
    Object* find(std::string_view id) const;
    /// An id that no box here has, and that the editor will not choose.
    BoxId freshId();
    const Cords& cords() const { return cords_; }
    const Properties& properties() const { return properties_; }

    /// Makes the changes in order and tells the host. A step that does not fit is reported and skipped.
    /// New boxes get no loadbang. They begin with what `data` has under their ids: see Handover.h.
    void apply(std::vector<edit::Step> steps, const Properties& data = {});
    /// The canvas as plain data. With `withState`, objects add what they keep in a saved file. The Interleaver may
    /// pause, but the boxes and cords are those of one moment.
    Patch document(bool withState) const;
    /// One of its boxes, as document(true) would have it.
    static Box savedBox(Object& object);

    /// Abstractions first, then subpatches, then this canvas's own boxes.
    void loadbang();
    /// The same for one new box.
    static void loadbang(Object& object);
    /// Cuts every box inside off from names and clocks, before the canvas is discarded.
    void retire();

    /// The rate and block size of the tilde objects here, whether or not DSP is on.
    dsp::Format format() const;
    /// The block~ or switch~ here, if there is one.
    BlockControl* blockControl() const { return blockControl_; }
    void setBlockControl(BlockControl* control) { blockControl_ = control; }

    /// For a box whose ports have changed since it was made: joins its cords up again.
    void relink(Object& object) {
        cords_.relink(object);
        cords_.settle();
    }

private:
    friend class CanvasEditor;
    void build(const std::shared_ptr<const Patch>& patch);
    Object& insert(const std::shared_ptr<const Box>& box, std::size_t index, const Properties& data);
    std::size_t remove(Object& object);
    void setBox(Object& object, Box box);
    static void retire(Object& object);
    void loadbangAbstractions();
    void loadbangOwnBoxes();

    std::unique_ptr<Scope> ownScope_;
    Scope* scope_;
    Object* owner_;
    Symbol name_;
    BlockControl* blockControl_ = nullptr;
    /// What it was built from. Boxes point into this.
    std::shared_ptr<const Patch> source_;
    Properties properties_;
    std::unique_ptr<Object> controller_;
    ObjectList objects_;
    std::unordered_map<std::string_view, Object*> byId_;
    Cords cords_;
    int freshIds_ = 0;
    bool isRetired_ = false;
    /// It was built with data, whose widgets have yet to output their settings.
    bool awaitsSettings_ = false;
    /// Changes with every edit here, or in a canvas inside.
    unsigned revision_ = 0;
};

Address addressOf(const Object& object);

/// Why the box could not be made; empty if it works.
std::string_view faultOf(const Object& object);

} // namespace cordage
