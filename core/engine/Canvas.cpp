#include "core/engine/Canvas.h"

#include "core/engine/Abstractions.h"
#include "core/engine/BlockControl.h"
#include "core/engine/Container.h"
#include "core/engine/Factory.h"
#include "core/engine/Interleaver.h"
#include "core/engine/SignalEngine.h"
#include "core/engine/StateKeeper.h"
#include "core/message/Text.h"

#include <algorithm>

namespace cordage {
namespace {

std::unique_ptr<Scope> makeScope(Engine& engine, const Object* owner, const Patch& patch, const std::string& file,
                                 AtomSpan arguments, std::shared_ptr<Permissions> permissions) {
    const Scope* parent = owner != nullptr ? &owner->canvas().scope() : nullptr;
    auto scope =
        std::make_unique<Scope>(Scope{.engine = engine,
                                      .parent = parent,
                                      .file = file,
                                      .instanceNumber = engine.nextInstanceNumber(),
                                      .arguments = {arguments.begin(), arguments.end()},
                                      .permissions = parent != nullptr ? parent->permissions : std::move(permissions),
                                      .pdDialect = patch.properties["dialect"].text() == "pd"});
    applyDeclarations(*scope, patch);
    return scope;
}

} // namespace

Canvas::Canvas(Engine& engine, Object* owner, const std::shared_ptr<const Patch>& patch, const std::string& file,
               AtomSpan arguments, std::shared_ptr<Permissions> permissions)
    : ownScope_(makeScope(engine, owner, *patch, file, arguments, std::move(permissions))), scope_(ownScope_.get()),
      owner_(owner), name_(std::string_view(file).substr(file.rfind('/') + 1)) {
    build(patch);
}

Canvas::Canvas(Object& owner, const std::shared_ptr<const Patch>& patch, Symbol name)
    : scope_(&owner.canvas().scope()), owner_(&owner), name_(name) {
    build(patch);
}

Canvas::~Canvas() {
    byId_.clear();
    // Newest first, and one at a time, so that a destructor never meets a half-destroyed neighbour in objects().
    while (!objects_.empty()) {
        if (objects_.back()->retired())
            engine().interleaver().pause();
        const std::unique_ptr<Object> newest = std::move(objects_.back());
        objects_.pop_back();
    }
}

void Canvas::build(const std::shared_ptr<const Patch>& patch) {
    const Abstractions::Loading loading(engine());
    properties_ = patch->properties;
    controller_ = makeHiddenObject(*this, "#canvas");
    objects_.reserve(patch->boxes.size());
    byId_.reserve(patch->boxes.size());
    Interleaver& interleaver = engine().interleaver();
    for (const Box& box : patch->boxes) {
        insert({patch, &box}, edit::atEnd); // all copies of an abstraction share its boxes
        interleaver.pause();
    }
    for (const Cord& cord : patch->cords) {
        interleaver.pause();
        Object* from = find(cord.from.box);
        Object* to = find(cord.to.box);
        if (from != nullptr && to != nullptr)
            cords_.insert({from, cord.from.index, to, cord.to.index, cord.properties}, edit::atEnd);
    }
}

Object& Canvas::insert(const std::shared_ptr<const Box>& box, std::size_t index) {
    std::unique_ptr<Object> made = makeObject(*this, box);
    Object& object = *made;
    objects_.insert(objects_.begin() + static_cast<std::ptrdiff_t>(std::min(index, objects_.size())), std::move(made));
    byId_.emplace(object.box().id, &object);
    if (dynamic_cast<SignalObject*>(&object) != nullptr)
        engine().signals().invalidate();
    restoreKeptState(object);
    return object;
}

std::size_t Canvas::remove(Object& object) {
    retire(object);
    byId_.erase(object.box().id);
    // From the back, where clearing a canvas takes its boxes from.
    const auto position =
        std::ranges::find(objects_.rbegin(), objects_.rend(), &object, &std::unique_ptr<Object>::get).base() - 1;
    const auto index = static_cast<std::size_t>(position - objects_.begin());
    engine().discard(std::move(*position));
    objects_.erase(position);
    return index;
}

void Canvas::setBox(Object& object, Box box) {
    byId_.erase(object.box().id);
    // A caller up the stack may still be reading the old one.
    engine().discard(std::const_pointer_cast<Box>(object.box_));
    object.box_ = std::make_shared<const Box>(std::move(box));
    byId_.emplace(object.box().id, &object);
}

void Canvas::retire(Object& object) {
    object.retired_ = true;
    std::ranges::for_each(object.outlets(), Cords::silence);
    for (const auto& inner : object.canvases())
        inner->retire();
    BlockControl*& control = object.canvas().blockControl_;
    if (control != nullptr && &control->box == &object)
        control = nullptr;
    if (dynamic_cast<SignalObject*>(&object) != nullptr)
        object.engine().signals().invalidate();
}

void Canvas::retire() {
    if (controller_)
        retire(*controller_);
    for (const auto& object : objects_)
        retire(*object);
}

Canvas* Canvas::parent() const {
    return owner_ != nullptr ? &owner_->canvas() : nullptr;
}

Object* Canvas::find(std::string_view id) const {
    const auto found = byId_.find(id);
    return found == byId_.end() ? nullptr : found->second;
}

BoxId Canvas::freshId() {
    for (;;)
        if (BoxId id = 'd' + std::to_string(++freshIds_); find(id) == nullptr)
            return id;
}

Address Canvas::address() const {
    if (owner_ == nullptr)
        return {scope_->instanceNumber};
    Address address = addressOf(*owner_);
    if (holdsCopies(*owner_)) {
        const auto copies = owner_->canvases();
        address.path.push_back(
            std::to_string(std::ranges::find(copies, this, &std::unique_ptr<Canvas>::get) - copies.begin()));
    }
    return address;
}

Address addressOf(const Object& object) {
    Address address = object.canvas().address();
    if (!object.box().id.empty())
        address.path.push_back(object.box().id);
    return address;
}

dsp::Format Canvas::format() const {
    const dsp::Format outer = owner_ != nullptr ? parent()->format() : dsp::Format{engine().settings().sampleRate};
    return blockControl_ != nullptr ? blockControl_->blocking.inside(outer) : outer;
}

Patch Canvas::document(bool withState) const {
    Patch patch{.boxes = {}, .cords = {}, .properties = properties_};
    patch.boxes.reserve(objects_.size());
    for (const auto& object : objects_) {
        Box& box = patch.boxes.emplace_back(object->box());
        if (box.type == box_type::subpatch && !object->canvases().empty())
            box.patch = std::make_shared<const Patch>(object->canvases()[0]->document(withState));
    }
    // Saving may send messages, as [savestate] does, and those may edit this canvas.
    for (std::size_t index = 0; withState && index < patch.boxes.size(); ++index)
        if (Object* object = find(patch.boxes[index].id)) {
            object->save(patch.boxes[index]);
            saveKeptState(*object, patch.boxes[index]);
        }
    if (withState && controller_) {
        Box own{.id = {}, .properties = std::move(patch.properties)};
        controller_->save(own);
        patch.properties = std::move(own.properties);
    }
    for (const LiveCord& cord : cords_.all())
        patch.cords.push_back({{cord.from->box().id, cord.outlet}, {cord.to->box().id, cord.inlet}, cord.properties});
    return patch;
}

} // namespace cordage
