#include "core/message/AtomBuffer.h"
#include "objects/flow/Flow.h"
#include "objects/flow/Slots.h"

#include <algorithm>

namespace cordage::objects {
namespace {

class Pack : public SlottedObject {
public:
    explicit Pack(const Setup& setup) : SlottedObject(setup, setup.arguments, 2) { layInlets(slotInlets()); }

    static Class declare() {
        return refusingLists(
            withSlotInlets(
                Declare<Pack>("pack", "Joins the values at its inlets into a list.")
                    .argument("elements", Arg::Rest,
                              "An inlet for each: a first number, or f, s or p for a type. The default is 0 0.")
                    .inlet("first", "The first element, which sends the list.")
                    .on<&Pack::takeNumber>("float", "Is stored, and the list is sent.")
                    .on<&Pack::output>("bang", "Sends the list.")
                    .on<&Pack::take>("anything", "Its words fill the elements from the left, and the list is sent."))
                .outlet("list", "All the elements."));
    }

private:
    void output() {
        if (holdsPointers_ && std::ranges::count(slots(), Atom(Pointer())) > 0)
            return error("a pointer inlet has not been given a pointer");
        outlet().sendList(AtomBuffer(slots()));
    }

    void takeNumber(double number) {
        if (!slots()[0].isNumber())
            return takeFirst(number);
        slots()[0] = number;
        output();
    }

    void takeFirst(Atom first) {
        if (!fits(0, first))
            return;
        slots()[0] = first;
        output();
    }

    void take(const Message& message) {
        const AtomBuffer buffer(message);
        const AtomSpan list = buffer;
        for (std::size_t slot = 1; slot < std::min(list.size(), slots().size()); ++slot)
            if (fits(slot, list[slot]))
                slots()[slot] = list[slot];
        takeFirst(list.empty() ? slots()[0] : list[0]);
    }

    bool holdsPointers_ = std::ranges::any_of(slots(), &Atom::isPointer);
};

class Unpack : public SlottedObject {
public:
    explicit Unpack(const Setup& setup) : SlottedObject(setup, setup.arguments, 2) { repeatOutlet(0, slots().size()); }

    static Class declare() {
        return Declare<Unpack>("unpack", "Sends each element of a list from an outlet of its own, from right to left.")
            .argument("types", Arg::Rest, "An outlet for each: f or a number, s, or p. The default is f f.")
            .inlet("list", "The list to take apart.")
            .on<&Unpack::split>("list", "Elements beyond the last outlet are dropped.")
            .on("anything", "The selector counts as the first element.",
                [](Unpack& self, const Message& message) { self.split(AtomBuffer(message)); })
            .outlet("element", "The element in this position, if the list is long enough.");
    }

private:
    void split(AtomSpan list) {
        for (std::size_t slot = std::min(list.size(), slots().size()); slot-- > 0;)
            if (fits(slot, list[slot]))
                outlet(slot).sendAtom(list[slot]);
    }
};

} // namespace

void addPacking(Registry& registry) {
    registry.add(Pack::declare());
    registry.add(Unpack::declare());
}

} // namespace cordage::objects
