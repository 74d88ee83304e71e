#include "core/engine/canvas/Canvas.h"
#include "core/message/AtomBuffer.h"
#include "objects/data/DataList.h"
#include "objects/data/Definitions.h"
#include "objects/data/Scalar.h"
#include "objects/data/Structures.h"
#include "objects/patching/CanvasController.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {
namespace {

/// What the [vpointer]s of each name hold, for as long as there is one.
struct SharedPointers : Service {
    std::shared_ptr<Pointer> named(Symbol name) {
        std::shared_ptr<Pointer> pointer = held[name].lock();
        if (pointer == nullptr)
            held[name] = pointer = std::make_shared<Pointer>();
        return pointer;
    }
    std::unordered_map<Symbol, std::weak_ptr<Pointer>> held;
};

class PointerBox : public Object {
public:
    PointerBox(const Setup& setup, bool isShared)
        : Object(setup), store_(DataStore::of(*this)),
          pointer_(isShared && !setup.symbol(0).empty() ? engine().service<SharedPointers>().named(setup.symbol(0))
                                                        : std::make_shared<Pointer>()) {
        for (const Atom& name : after(setup.arguments, isShared ? 1 : 0))
            templates_.push_back(name.symbol());
        repeatOutlet(0, templates_.size());
    }

    static Class declare(std::string_view name, std::string_view description, bool isShared) {
        using Self = PointerBox;
        Declare<Self> declaration(name, description, isShared);
        if (isShared)
            declaration.argument("name", Arg::Symbol, "All that have this name hold the same pointer.");
        return declaration.argument("templates", Arg::Rest, "Each gets an outlet for the pointers to its scalars.")
            .inlet("control", "Moves and outputs the pointer.")
            .on<&Self::output>("bang", "Outputs the pointer.")
            .on<&Self::moveTo>("pointer", "Stores a pointer and outputs it.")
            .on<&Self::traverse>("traverse canvas", "Goes to the head of a canvas's list, named as in pd-data.")
            .on<&Self::rewind>("rewind", "Goes to the head of the present list, and outputs that.")
            .on("next", "Goes to the next scalar, and outputs it.", [](Self& self) { self.next(0); })
            .on<&Self::next>("vnext selected", "The same; with 1, to the next one that is selected.")
            .on<&Self::nearest>("nearest x y", "Goes to the scalar of the list that is closest to a point.")
            .on<&Self::remove>("delete", "Deletes the scalar, and goes to the next.")
            .on<&Self::compare>("equal pointer",
                                "Outputs the pointer if it is the same, or else bangs the last outlet.")
            .on<&Self::get>("get fields", "Outputs these number or symbol fields, as a list.")
            .on<&Self::set>("set field value", "Sets a number or symbol field. More pairs may follow.")
            .on<&Self::sendTo>("send receiver", "Sends the pointer to a name.")
            .on<&Self::sendToCanvas>("send-window message", "Sends a message to the canvas that holds the scalar.")
            .inlet("pointer", "Stores a pointer.")
            .on("pointer", "Stores it without output.", [](Self& self, Pointer pointer) { *self.pointer_ = pointer; })
            .outlet("matching", "Pointers to scalars of the template named in this place.")
            .outlet("pointer", "All other pointers.")
            .outlet("end", "A bang at the end of the list, after which the pointer is empty.");
    }

private:
    Place place() const {
        const Place found = store_.resolve(*pointer_);
        if (!found.isValid())
            error("the pointer is empty or stale");
        return found;
    }

    Outlet& outletFor(const Place& place) {
        const auto found =
            place.records != nullptr ? std::ranges::find(templates_, place.records->type().name()) : templates_.end();
        return outlet(static_cast<std::size_t>(found - templates_.begin()));
    }

    void output() {
        if (const Place found = place(); found.isValid())
            outletFor(found).sendAtom(*pointer_);
    }

    void moveTo(Pointer pointer) {
        *pointer_ = pointer;
        output();
    }

    void moveToScalar(const Scalar* scalar) {
        if (scalar != nullptr)
            return moveTo(scalar->pointer());
        *pointer_ = {};
        outlet(templates_.size() + 1).bang();
    }

    /// Calls `act(list, scalar)`, where `scalar` is null at the head.
    template <class Act> void inList(Act act) {
        const Place found = place();
        if (found.head != nullptr)
            act(*found.head, nullptr);
        else if (const Scalar* scalar = Scalar::at(found))
            act(*store_.listOf(scalar->canvas()), scalar);
        else if (found.records != nullptr)
            error("the pointer is not into a canvas's list of scalars");
    }

    void traverse(Symbol name) {
        if (const Canvas* target = nameIn(*this, name).find<Canvas>())
            *pointer_ = store_.listOf(*target)->head();
        else
            error("there is no canvas named '{}'", name.text());
    }

    void rewind() {
        inList([this](DataList& list, const Scalar* /*scalar*/) { moveTo(list.head()); });
    }

    void next(double onlySelected) {
        if (const Place found = store_.resolve(*pointer_);
            found.records != nullptr && !found.records->isArray() && Scalar::at(found) == nullptr)
            return moveToScalar(nullptr); // the scalar of a [text define] or the like stands alone
        inList([&](DataList& list, const Scalar* scalar) {
            const auto* window = dynamic_cast<const CanvasController*>(&list.controller());
            if (onlySelected != 0 && (window == nullptr || !window->isVisible()))
                return error("nothing can be selected while the canvas's window is closed");
            do
                scalar = list.next(scalar);
            while (scalar != nullptr && onlySelected != 0 && !scalar->isSelected());
            moveToScalar(scalar);
        });
    }

    void nearest(double x, double y) {
        inList([&](DataList& list, const Scalar* /*scalar*/) {
            const auto distance = [&](const Scalar* to) {
                return std::hypot(to->position().x - x, to->position().y - y);
            };
            const Scalar* best = list.next(nullptr);
            for (const Scalar* scalar = best; scalar != nullptr; scalar = list.next(scalar))
                if (distance(scalar) < distance(best))
                    best = scalar;
            moveToScalar(best);
        });
    }

    void remove() {
        inList([this](DataList& list, const Scalar* scalar) {
            if (scalar == nullptr)
                return error("the head of a list cannot be deleted");
            const Scalar* following = list.next(scalar);
            list.remove(*scalar);
            moveToScalar(following);
        });
    }

    void compare(Pointer other) {
        if (!place().isValid())
            return;
        if (!store_.resolve(other).isValid())
            error("the pointer to compare is empty or stale");
        else if (other == *pointer_)
            output();
        else
            outlet(templates_.size() + 1).bang();
    }

    void get(AtomSpan names) {
        const Place found = store_.record(*this, *pointer_, {});
        if (found.records == nullptr)
            return;
        AtomBuffer values;
        for (const Atom& name : names) {
            const auto field = found.records->requirePlain(*this, name.symbol());
            values.append(field ? found.records->plain(found.index, *field) : Atom());
        }
        outletFor(found).sendList(values);
    }

    void set(AtomSpan pairs) {
        const Place found = store_.record(*this, *pointer_, {});
        for (; found.records != nullptr && pairs.size() >= 2; pairs = after(pairs, 2)) {
            const auto type = pairs[1].isSymbol() ? Field::Type::Symbol : Field::Type::Number;
            if (const auto field = found.records->require(*this, pairs[0].symbol(), type))
                found.records->setPlain(found.index, *field, pairs[1]);
        }
    }

    void sendTo(Symbol receiver) {
        if (place().isValid())
            sendPointerTo(*this, receiver, *pointer_);
    }

    void sendToCanvas(AtomSpan words) {
        const Place found = place();
        if (!found.isValid())
            return;
        const Object& inside = found.head != nullptr ? found.head->controller() : *found.records->datum().owner();
        if (found.head == nullptr && dynamic_cast<const Scalar*>(&inside) == nullptr)
            return error("the pointer is not into a canvas's list of scalars");
        inside.canvas().controller()->receiveByName(Message::from(words));
    }

    DataStore& store_;
    std::shared_ptr<Pointer> pointer_;
    std::vector<Symbol> templates_;
};

} // namespace

void addPointers(Registry& registry) {
    registry.add(PointerBox::declare("pointer", "Holds a place in a data structure, and walks along lists.", false));
    registry.add(PointerBox::declare("vpointer", "A pointer that is shared by name.", true));
}

} // namespace cordage::objects
