#include "core/engine/canvas/Abstractions.h"
#include "core/engine/canvas/BoxCount.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/canvas/Container.h"
#include "core/engine/object/UnusedChannels.h"
#include "core/message/AtomBuffer.h"
#include "objects/structure/Structure.h"

#include <fmt/format.h>

namespace cordage::objects {
namespace {

class Clone : public Container {
public:
    explicit Clone(const Setup& setup)
        : Container(setup, true), firstNumber_(toInt(atomAt(setup.flag("-s").value_or(AtomSpan()), 0).number())),
          passesNumber_(!setup.flag("-x")), spreadsInputs_(setup.flag("-d") || setup.flag("-di")),
          stacksOutputs_(setup.flag("-d") || setup.flag("-do")) {
        if (!setup.has(0))
            return;
        const std::size_t namePosition = setup.arguments[0].isNumber() ? 1 : 0; // old patches give the count first
        name_ = setup.symbol(namePosition);
        if (name_.empty() || !setup.has(1) || !setup.arguments[1 - namePosition].isNumber())
            throw BadArguments("needs the name of an abstraction and a number of copies");
        if (passesNumber_)
            arguments_.emplace_back();
        arguments_.insert(arguments_.end(), setup.arguments.begin() + 2, setup.arguments.end());
        makeCopies(toInt(setup.number(1 - namePosition)));
    }

    static Class declare() {
        Declare<Clone> type("clone", "Runs many copies of an abstraction as one box.");
        type.flag("-s first", "Numbers the copies from here instead of from 0.")
            .flag("-x", "Does not give each copy its number as `$1`.")
            .flag("-di", "Deals the channels of each signal inlet out to the copies.")
            .flag("-do", "Lays the copies' signals side by side as channels, instead of adding them.")
            .flag("-d", "Does both.")
            .argument("name", Arg::Any, "The abstraction.")
            .argument("count", Arg::Any, "How many copies.")
            .argument("arguments", Arg::Rest, "Follow the copy's number, as `$2`, `$3` and so on.");
        withRouting(type.inlet("in", "Leads to an [inlet] of the copies."));
        withRouting(type.signalInlet("signal in", "Leads to an [inlet~] of every copy."));
        return type.outlet("out", "What reaches an [outlet] of a copy, after that copy's number.")
            .signalOutlet("signal out", "The sum of the copies' signals.");
    }

    void connect(Wiring& wiring) override {
        std::vector<dsp::Signal> inputs(wiring.inputCount());
        for (std::size_t inlet = 0; spreadsInputs_ && inlet < inputs.size(); ++inlet)
            warnOfUnusedChannels(*this, inlet, wiring.cords(inlet).size(), copies());
        // For each outlet and channel, what the copies give.
        std::vector<std::vector<dsp::Signal>> terms(wiring.outputCount());
        for (std::size_t copy = 0; copy < copies(); ++copy) {
            for (std::size_t inlet = 0; inlet < inputs.size(); ++inlet) {
                const dsp::Signal& signal = wiring.input(inlet);
                inputs[inlet] = spreadsInputs_ ? dsp::Signal{signal[copy % signal.size()]} : signal;
            }
            const std::vector<dsp::Signal> outputs = connectCanvas(copy, wiring.graph(), inputs);
            for (std::size_t index = 0; index < outputs.size(); ++index) {
                std::size_t channel = stacksOutputs_ ? terms[index].size() : 0;
                terms[index].resize(std::max(terms[index].size(), channel + outputs[index].size()));
                for (const dsp::Wire wire : outputs[index])
                    terms[index][channel++].push_back(wire);
            }
        }
        for (std::size_t index = 0; index < terms.size(); ++index) {
            dsp::Signal output;
            for (dsp::Signal& channel : terms[index])
                output.push_back(wiring.graph().addSum(std::move(channel), static_cast<const Object*>(this)));
            wiring.output(index, std::move(output));
        }
    }

    void leave(std::size_t copy, std::size_t outletIndex, const Message& message) override {
        AtomBuffer list;
        list.append(numberOf(copy));
        list.append(message);
        outlet(outletIndex).sendList(list);
    }

private:
    static constexpr int maxCopies = 100'000;

    static void withRouting(Declare<Clone>& type) {
        type.on<&Clone::toNumbered>("list copy message", "Sends the rest to the copy with that number.")
            .on<&Clone::toNext>("next message", "Steps to the next copy, round and round, and sends to it.")
            .on<&Clone::toCurrent>("this message", "Sends to the copy that `next` last chose.")
            .on<&Clone::toAll>("all message", "Sends to every copy.")
            .on("set index", "Chooses the copy for `this`, counting from 0.",
                [](Clone& self, int index) { self.current_ = index > 0 && self.exists(index) ? index : 0; })
            .on<&Clone::show>("vis copy open", "Opens or closes the window of one copy.")
            .on<&Clone::resize>("resize count", "Changes the number of copies.");
    }

    std::size_t copies() const { return canvases().size(); }
    bool exists(double index) const { return index >= 0 && index < static_cast<double>(copies()); }
    double numberOf(std::size_t copy) const { return static_cast<double>(copy) + firstNumber_; }

    void makeCopies(int count) {
        if (count < 1 || count > maxCopies)
            throw BadArguments(fmt::format("the number of copies must be from 1 to {}, not {}", maxCopies, count));
        const Abstractions::Loading loading(engine());
        const auto abstraction = engine().service<Abstractions>().find(canvas().scope(), name_, true);
        if (!abstraction)
            throw BadArguments(Abstractions::describeMissing(canvas().scope(), name_));
        while (copies() > static_cast<std::size_t>(count))
            removeLastCanvas();
        addCopies(*abstraction, static_cast<std::size_t>(count));
        updatePorts();
    }

    /// Makes all of them or none. The first ones show how many boxes the rest will need.
    void addCopies(const Abstraction& abstraction, std::size_t count) {
        const auto& boxes = engine().service<BoxCount>();
        const std::size_t copiesBefore = copies();
        const std::size_t boxesBefore = boxes.live;
        try {
            for (std::size_t made = 0; copies() < count; ++made) {
                boxes.requireRoomFor(made > 0 ? (boxes.live - boxesBefore) / made * (count - copies()) : 1);
                if (passesNumber_)
                    arguments_[0] = numberOf(copies());
                addCanvas(std::make_unique<Canvas>(engine(), this, abstraction.patch, abstraction.file, arguments_));
            }
        } catch (const BadArguments&) {
            // A new box is about to be destroyed with its copies, so it must not leave them to be discarded later.
            for (std::size_t copy = copiesBefore; copy < copies(); ++copy)
                canvases()[copy]->retire();
            while (copiesBefore > 0 && copies() > copiesBefore)
                removeLastCanvas();
            throw;
        }
    }

    void resize(int count) {
        const std::size_t before = copies();
        try {
            makeCopies(count);
        } catch (const std::runtime_error& failure) {
            return error("{}", failure.what());
        }
        for (std::size_t copy = before; copy < copies(); ++copy)
            canvases()[copy]->loadbang();
    }

    /// The index of the copy with this number; reported if there is none.
    std::optional<std::size_t> indexOf(int number) const {
        const double index = static_cast<double>(number) - firstNumber_;
        if (exists(index))
            return static_cast<std::size_t>(index);
        error("there is no copy {}; they are numbered {} to {}", number, firstNumber_, numberOf(copies() - 1));
        return std::nullopt;
    }

    void toNumbered(Inlet inlet, AtomSpan list) {
        if (list.empty() || !list[0].isNumber())
            return error("a message must begin with a copy's number, or with next, this or all");
        if (const auto copy = indexOf(toInt(list[0].number())))
            enter(*copy, inlet.index, Message::from(list.subspan(1)));
    }

    void toNext(Inlet inlet, AtomSpan message) {
        current_ = exists(current_ + 1) ? current_ + 1 : 0;
        toCurrent(inlet, message);
    }

    void toCurrent(Inlet inlet, AtomSpan message) {
        enter(exists(current_) ? static_cast<std::size_t>(current_) : copies() - 1, inlet.index,
              Message::from(message));
    }

    void toAll(Inlet inlet, AtomSpan message) {
        for (std::size_t copy = 0; copy < copies(); ++copy)
            enter(copy, inlet.index, Message::from(message));
    }

    void show(int number, double open) {
        const auto copy = indexOf(number);
        const Atom state(open);
        if (Object* controller = copy ? canvases()[*copy]->controller() : nullptr)
            controller->receiveByName({Symbol("vis"), {&state, 1}});
    }

    Symbol name_;
    Atoms arguments_;
    int firstNumber_;
    int current_ = -1;
    bool passesNumber_;
    bool spreadsInputs_;
    bool stacksOutputs_;
};

} // namespace

void addClone(Registry& registry) {
    registry.add(Clone::declare());
}

} // namespace cordage::objects
