#include "core/engine/canvas/Canvas.h"

#include "core/engine/Interleaver.h"
#include "core/engine/canvas/Abstractions.h"
#include "core/engine/canvas/BlockControl.h"
#include "core/engine/canvas/Container.h"
#include "core/engine/canvas/Factory.h"
#include "core/engine/canvas/InstanceNumbers.h"
#include "core/engine/data/Handover.h"
#include "core/engine/data/Panel.h"
#include "core/engine/data/StateKeeper.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/message/Text.h"
#include "core/patch/model/BoxData.h"

#include <algorithm>

namespace cordage {
namespace {

std::unique_ptr<Scope> makeScope(Engine& engine, const Object* owner, const Patch& patch, const std::string& file,
                                 AtomSpan arguments, std::shared_ptr<Permissions> permissions) {
    const Scope* parent = owner != nullptr ? &owner->canvas().scope() : nullptr;
    auto scope = std::make_unique<Scope>(Scope{
        .engine = engine,
        .parent = parent,
        .file = file,
        .instanceNumber = owner != nullptr ? engine.service<InstanceNumbers>().take() : engine.nextInstanceNumber(),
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
    Interleaver& interleaver = engine().interleaver();
    interleaver.releaseIfLarge(std::exchange(byId_, {}));
    // Newest first, and one at a time, so that a destructor never meets a half-destroyed neighbour in objects().
    while (!objects_.empty()) {
        if (isRetired_)
            interleaver.pause();
        objects_.take(objects_.size() - 1);
    }
    if (isFile() && owner_ != nullptr)
        engine().service<InstanceNumbers>().giveBack(scope_->instanceNumber);
    if (source_.use_count() == 1 && source_->boxes.size() >= Interleaver::manyElements)
        interleaver.release(std::move(source_));
}

void Canvas::build(const std::shared_ptr<const Patch>& patch) {
    const Abstractions::Loading loading(engine());
    source_ = patch;
    properties_ = patch->properties;
    controller_ = makeHiddenObject(*this, "#canvas");
    objects_.reserve(patch->boxes.size());
    byId_.reserve(patch->boxes.size());
    Interleaver& interleaver = engine().interleaver();
    const Properties inside = owner_ != nullptr ? owner_->box().properties[data_key::inside].fields() : Properties();
    awaitsSettings_ = !inside.entries().empty();
    for (const Box& box : patch->boxes) {
        const Property& data =
            awaitsSettings_ && inside[box.id].isNull() ? inside[settingKey(*this, box)] : inside[box.id];
        insert({patch, &box}, edit::atEnd, data.fields()); // all copies of an abstraction share its boxes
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

/// The data is in the box only while the object is made, so the canvas stays equal to the editor's copy and to its
/// file.
Object& Canvas::insert(const std::shared_ptr<const Box>& box, std::size_t index, const Properties& data) {
    const bool hasData = !data.entries().empty();
    std::unique_ptr<Object> made = makeObject(*this, hasData ? std::make_shared<const Box>(withData(*box, data)) : box);
    Object& object = *made;
    const Property state = object.box().properties[data_key::saved];
    if (hasData) {
        engine().discard(std::const_pointer_cast<Box>(object.box_));
        object.box_ = isBroken(object) ? std::make_shared<const Box>(holdingOnTo(*box, data)) : box;
    }
    objects_.insert(index, std::move(made));
    byId_.emplace(object.box().id, &object);
    // A pause may have deleted this canvas while the box was being made.
    if (isRetired_) {
        retire(object);
        return object;
    }
    engine().signals().added(object);
    restoreKeptState(object, state.list());
    return object;
}

std::size_t Canvas::remove(Object& object) {
    engine().signals().removing(object);
    retire(object);
    byId_.erase(object.box().id);
    // From the back, where clearing a canvas takes its boxes from.
    const auto all = objects();
    const auto index = static_cast<std::size_t>(all.rend() - std::ranges::find(all.rbegin(), all.rend(), &object,
                                                                               &std::unique_ptr<Object>::get)) -
                       1;
    engine().discard(objects_.take(index));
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
    object.engine().signals().forget(object);
    std::ranges::for_each(object.outlets(), Cords::silence);
    for (const auto& inner : object.canvases())
        inner->retire();
    BlockControl*& control = object.canvas().blockControl_;
    if (control != nullptr && &control->box == &object)
        control = nullptr;
}

void Canvas::retire() {
    isRetired_ = true;
    if (controller_)
        retire(*controller_);
    for (const auto& object : objects())
        retire(*object);
    engine().signals().forget(*this);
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

} // namespace cordage
