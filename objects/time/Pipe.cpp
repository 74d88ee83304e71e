#include "core/message/AtomBuffer.h"
#include "objects/flow/Slots.h"
#include "objects/time/Postponed.h"
#include "objects/time/Time.h"

namespace cordage::objects {
namespace {

class Pipe : public SlottedObject {
public:
    explicit Pipe(const Setup& setup)
        : SlottedObject(setup, setup.arguments.first(std::max<std::size_t>(setup.arguments.size(), 1) - 1), 1) {
        if (!setup.arguments.empty())
            setDelay(setup.arguments.back());
        std::vector<std::size_t> declared = slotInlets();
        declared.push_back(delayInlet);
        layInlets(declared);
        repeatOutlet(0, slots().size());
    }

    static Class declare() {
        return refusingLists(
            withSlotInlets(
                Declare<Pipe>("pipe", "Sends values later. Any number of them can be on their way at once.")
                    .argument("elements... delay", Arg::Rest,
                              "An inlet and an outlet for each first number, f, s or p (one number by default), "
                              "and last the delay in milliseconds.")
                    .inlet("first", "The first element, which sets all of them on their way.")
                    .on<&Pipe::take>("list", "Fills the elements from the left; one more sets the delay. "
                                             "A bang sends the stored ones again.")
                    .on("flush", "Sends all that is waiting now, the newest first.",
                        [](Pipe& self) { self.waiting_.flush(); })
                    .on("clear", "Forgets all that is waiting.", [](Pipe& self) { self.waiting_.clear(); }))
                .numberInlet<&Pipe::delay_>("delay", "Milliseconds, for values that come in from now on.")
                .outlet("element", "The element in this position, once its time has come."));
    }

private:
    static constexpr std::size_t delayInlet = 4;

    void setDelay(const Atom& delay) {
        if (delay.isNumber())
            delay_ = delay.number();
        else
            error("the delay must be a number, not '{}'", delay.symbol().text());
    }

    void take(AtomSpan list) {
        if (list.size() > slots().size())
            setDelay(list[slots().size()]);
        for (std::size_t index = 0; index < std::min(list.size(), slots().size()); ++index) {
            Atom& slot = slots()[index];
            if (slot.isNumber())
                slot = list[index].number();
            else if (slot.isSymbol())
                slot = list[index].isSymbol() ? list[index].symbol() : selectors::number;
            else if (fits(index, list[index]))
                slot = list[index];
        }
        waiting_.add(delay_).assign(slots().begin(), slots().end());
    }

    void deliver(const Atoms& stored) {
        AtomBuffer elements(stored);
        for (std::size_t index = elements.size(); index-- > 0;)
            outlet(index).sendAtom(elements[index]);
    }

    double delay_ = 0;
    Postponed<Atoms> waiting_{*this, [this](const Atoms& stored) { deliver(stored); }};
};

} // namespace

void addPipe(Registry& registry) {
    registry.add(Pipe::declare());
}

} // namespace cordage::objects
