#include "core/dsp/jit/Emitter.h"

#include "core/dsp/jit/Architecture.h"
#include "core/dsp/jit/IrWriter.h"
#include "core/dsp/jit/Passes.h"
#include "core/dsp/plan/Ordering.h"

#include <algorithm>
#include <fmt/format.h>
#include <map>
#include <optional>

namespace cordage::dsp::jit {
namespace {

class Emitter {
public:
    Emitter(const Routine& routine, Shape shape, const simd::Operations& target)
        : routine_(routine), shape_(shape), out_(target.fusesMulAdd), pass_(splitIntoPasses(routine, shape)) {}

    std::string body() {
        out_.line("entry:");
        for (int port = 0; port < routine_.inputs + routine_.outputs; ++port) {
            const std::string slot = out_.define(fmt::format("getelementptr ptr, ptr %ports, i64 {}", port));
            ports_.push_back(offset(out_.define("load ptr, ptr " + slot), "%first"));
        }
        reserveHandovers();
        if (shape_ == Shape::Lanes || shape_ == Shape::WideLanes)
            emitColumns(shape_ == Shape::Lanes ? simd::groupSize : 2 * simd::groupSize);
        else
            emitPasses();
        out_.line("ret void");
        return text_ + out_.takeLines();
    }
    std::string declarations() const { return out_.declarations(); }

private:
    using Key = std::pair<int, int>; // an Operand
    struct State {
        std::string address;
        Register initial;
        std::string phi;
        Register latest;
    };
    /// The loop being written. Loads of what is steady go in front of it.
    struct Loop {
        std::string rows;
        /// The present sample's offset in a port, and in a handover.
        std::string position;
        std::string handoverPosition;
        std::map<Key, Register> values{};
        std::map<int, State> states{};
    };

    std::string offset(const std::string& address, std::string_view samples) {
        return out_.define(fmt::format("getelementptr float, ptr {}, i64 {}", address, samples));
    }
    std::string rowAddress(const Loop& loop, int row) {
        return offset(loop.rows, out_.define(fmt::format("mul i64 %width, {}", row)));
    }
    Register load(const std::string& address, bool isInteger = false) {
        return {out_, out_.define(fmt::format("load {}, ptr {}, align 4", out_.typeOf(isInteger), address)), isInteger};
    }
    void store(const Register& value, const std::string& address) {
        out_.line(fmt::format("store {} {}, ptr {}, align 4", out_.typeOf(value.isInteger), value.name, address));
    }
    /// Ends the present basic block with a jump to a new one, and returns its label.
    std::string beginBlock() {
        std::string label = out_.freshName();
        out_.line(fmt::format("br label {}\n{}:", label, label.substr(1)));
        return label;
    }

    /// A value that a later pass needs is handed over through its port, or else through the stack. One of the
    /// routine's temporaries holds one value at a time only if the instructions run in their order, as passes of
    /// lanes do; there it keeps the stack small.
    void reserveHandovers() {
        const bool inLanes = shape_ == Shape::Lanes || shape_ == Shape::WideLanes;
        const std::size_t samples = maxCodeFrames * (inLanes ? 2 * simd::groupSize : 1);
        std::map<Key, std::string> rooms;
        for (std::size_t index = routine_.varyingBegin; index < routine_.code.size(); ++index) {
            for (const Operand operand : routine_.code[index].used()) {
                const Routine::Place place = routine_.placeOf(operand);
                if (place.area != Routine::Place::Area::Temporary || pass_[at(operand.instruction)] == pass_[index])
                    continue;
                const Key value(operand.instruction, operand.result);
                std::string& room = rooms[inLanes ? Key(place.index, 0) : value];
                if (room.empty())
                    room = out_.define(fmt::format("alloca [{} x float], align 64", samples));
                handovers_[value] = room;
            }
        }
    }

    /// Where the present sample of a value is in memory, if it is there at all.
    std::optional<std::string> addressOf(const Loop& loop, Operand operand) {
        if (const Routine::Place place = routine_.placeOf(operand); place.area == Routine::Place::Area::Port)
            return offset(ports_[at(place.index)], loop.position);
        if (const auto found = handovers_.find({operand.instruction, operand.result}); found != handovers_.end())
            return offset(found->second, loop.handoverPosition);
        return std::nullopt;
    }

    void emitPasses() {
        for (int pass = 0; pass <= *std::ranges::max_element(pass_); ++pass) {
            out_.setLanes(shape_ == Shape::Time && pass % 2 == 0 ? simd::groupSize : 1);
            emitLoop(pass, "%rows", "0", std::to_string(out_.lanes()), "%frames");
        }
    }

    void emitColumns(std::size_t lanes) {
        out_.setLanes(lanes);
        const std::string end = out_.define("mul i64 %frames, %width");
        out_.line("br label %column\ncolumn:\n%lane = phi i64 [0, %entry], [%nextLane, %columnEnd]");
        const std::string rows = offset("%rows", "%lane");
        for (int pass = 0; pass <= *std::ranges::max_element(pass_); ++pass)
            emitLoop(pass, rows, "%lane", "%width", end);
        out_.line(fmt::format("br label %columnEnd\ncolumnEnd:\n%nextLane = add i64 %lane, {}", lanes));
        out_.line("%more = icmp ult i64 %nextLane, %width\nbr i1 %more, label %column, label %done\ndone:");
    }

    void emitLoop(int pass, const std::string& rows, std::string_view start, std::string_view step,
                  std::string_view end) {
        std::vector<std::size_t> instructions;
        for (std::size_t index = routine_.varyingBegin; index < routine_.code.size(); ++index)
            if (pass_[index] == pass)
                instructions.push_back(index);
        if (instructions.empty())
            return;
        Loop loop{rows, out_.freshName(), out_.freshName()};
        const std::string before = beginBlock();
        for (const std::size_t index : instructions)
            loadAhead(loop, routine_.code[index]);
        const std::string label = beginBlock();
        text_ += out_.takeLines();

        for (const std::size_t index : instructions)
            emitInstruction(loop, index);
        const std::string next = out_.define(fmt::format("add i64 {}, {}", loop.position, step));
        std::string phis = fmt::format("{} = phi i64 [{}, {}], [{}, {}]\n", loop.position, start, before, next, label);
        phis += fmt::format("{} = phi i64 [0, {}], [{}, {}]\n", loop.handoverPosition, before,
                            out_.define(fmt::format("add i64 {}, {}", loop.handoverPosition, out_.lanes())), label);
        for (const auto& [row, state] : loop.states)
            phis += fmt::format("{} = phi {} [{}, {}], [{}, {}]\n", state.phi, out_.typeOf(state.initial.isInteger),
                                state.initial.name, before, out_.use(state.latest, state.initial.isInteger), label);
        const std::string more = out_.define(fmt::format("icmp ult i64 {}, {}", next, end));
        const std::string after = out_.freshName();
        out_.line(fmt::format("br i1 {}, label {}, label {}\n{}:", more, label, after, after.substr(1)));
        text_ += phis;
        for (const auto& [row, state] : loop.states)
            store(state.latest, state.address);
    }

    void loadAhead(Loop& loop, const Instruction& instruction) {
        for (const Operand operand : instruction.used()) {
            const Routine::Place place = routine_.placeOf(operand);
            if (place.area == Routine::Place::Area::Row && !loop.values.contains({operand.instruction, 0}))
                loop.values[{operand.instruction, 0}] = load(rowAddress(loop, place.index));
        }
        const OpShape shape = shapeOf(instruction.op);
        for (int row = instruction.immediate; at(row - instruction.immediate) < shape.states; ++row) {
            if (loop.states.contains(row))
                continue;
            State& state = loop.states[row];
            state.address = rowAddress(loop, row);
            state.initial = load(state.address, shape.integerState);
            state.phi = out_.freshName();
            state.latest = {out_, state.phi, shape.integerState};
        }
    }

    void emitInstruction(Loop& loop, std::size_t index) {
        const Instruction& instruction = routine_.code[index];
        const OpShape shape = shapeOf(instruction.op);
        std::array<Register, maxOperands> in;
        std::array<Register, maxStates> state;
        std::array<Register, maxResults> results;
        std::ranges::transform(instruction.used(), in.begin(), [&](Operand operand) {
            const auto [entry, isNew] = loop.values.try_emplace({operand.instruction, operand.result});
            if (isNew)
                entry->second = load(addressOf(loop, operand).value());
            return entry->second;
        });
        for (int slot = 0; at(slot) < shape.states; ++slot)
            state[at(slot)] = loop.states[instruction.immediate + slot].latest;
        out_.perform(instruction, in.data(), state.data(), results.data());
        for (int slot = 0; at(slot) < shape.states; ++slot)
            loop.states[instruction.immediate + slot].latest = state[at(slot)];
        for (int result = 0; at(result) < shape.results; ++result) {
            loop.values[{static_cast<int>(index), result}] = results[at(result)];
            if (const auto address = addressOf(loop, {static_cast<int>(index), result}))
                store(results[at(result)], *address);
        }
    }

    const Routine& routine_;
    Shape shape_;
    IrWriter out_;
    std::vector<int> pass_;
    std::vector<std::string> ports_;
    std::map<Key, std::string> handovers_;
    /// What is finished. A loop's phi lines must come first in it, but can be written only after its body.
    std::string text_;
};

} // namespace

std::string emitRoutine(const Routine& routine, Shape shape, const simd::Operations& target) {
    Emitter emitter(routine, shape, target);
    const std::string body = emitter.body();
    return fmt::format("{}define void @{}(ptr %rows, ptr %ports, i64 %first, i64 %frames, i64 %width) nounwind "
                       R"("min-legal-vector-width"="512" {} {{)"
                       "\n{}}}\n",
                       emitter.declarations(), routineName, attributesFor(target.instructionSet.features), body);
}

} // namespace cordage::dsp::jit
