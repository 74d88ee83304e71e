#include "core/formula/Interpreter.h"

#include "core/dsp/Cubic.h"
#include "core/formula/Functions.h"
#include "core/formula/TextFunctions.h"
#include "core/message/Atom.h"

#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace cordage::formula {
namespace {

std::size_t clippedIndex(double index, std::size_t size) {
    return std::min(static_cast<std::size_t>(std::max(toInt(index), 0)), size - 1);
}

/// From one index to another, both included, as far as the array goes.
std::span<const float> stretchOf(std::span<const float> array, double from, double to) {
    const auto begin = static_cast<std::size_t>(std::max(toInt(from), 0));
    if (toInt(to) < 0 || begin > clippedIndex(to, array.size()))
        return {};
    return array.subspan(begin, clippedIndex(to, array.size()) + 1 - begin);
}

} // namespace

Interpreter::Interpreter(const Formula& formula)
    : formula_(formula), numbers_(formula.registers.size()), delayMemory_(formula.delayMemory) {
    for (std::size_t place = 0; place < numbers_.size(); ++place) {
        const Register& initial = formula.registers[place];
        numbers_[place] = initial.number;
        if (initial.type == Type::Text) {
            texts_.resize(numbers_.size());
            texts_[place] = initial.text.text();
        }
    }
    for (const Instruction& instruction : formula.code) {
        if (instruction.op == Op::CallText) {
            texts_.resize(numbers_.size());
            rooms_.resize(numbers_.size());
            rooms_[instruction.target].reserve(maxTextLength);
        }
    }
}

void Interpreter::reset() {
    std::ranges::transform(formula_.registers, numbers_.begin(), &Register::number);
    std::ranges::fill(delayMemory_, 0.0);
}

void Interpreter::run(const Output& output, std::span<const History> histories, bool startsBlock) {
    double* const numbers = numbers_.data();
    const Instruction* const end = formula_.code.data() + output.end;
    for (const Instruction* next = formula_.code.data() + output.begin; next != end;) {
        const Instruction* const step = next++;
        if (step->oncePerBlock && !startsBlock)
            continue;
        const double a = numbers[step->a];
        const double b = numbers[step->b];
        double& result = numbers[step->target];
        switch (step->op) {
        case Op::Add: result = a + b; break;
        case Op::Subtract: result = a - b; break;
        case Op::Multiply: result = a * b; break;
        case Op::Divide:
            if (b == 0)
                surroundings_->dividedByZero();
            result = b == 0 ? 0 : a / b;
            break;
        case Op::Call: result = step->function->exact(a, b); break;
        case Op::CallText: result = callText(*step); break;
        case Op::Select: result = a != 0 ? b : numbers[step->c]; break;
        case Op::SelectText: texts_[step->target] = texts_[a != 0 ? step->b : step->c]; break;
        case Op::SkipIfZero: next += a == 0 ? step->count : 0; break;
        case Op::Past: result = histories[step->count].at(-a); break;
        case Op::Random:
            result = std::trunc(a) + std::trunc((std::trunc(b) - std::trunc(a)) * surroundings_->random());
            break;
        case Op::Copy: result = a; break;
        case Op::Repeat:
            result -= step->count;
            next -= result > 0 ? step->count : 0;
            break;
        case Op::Delay:
            result = std::exchange(delayMemory_[step->count + static_cast<std::size_t>(b)], a);
            numbers[step->b] = b + 1 == numbers[step->c] ? 0 : b + 1;
            break;
        default: result = access(*step);
        }
    }
}

double Interpreter::access(const Instruction& instruction) {
    const Surroundings::Reference reference{instruction.a, texts_[instruction.a]};
    const double b = numbers_[instruction.b];
    const double c = numbers_[instruction.c];
    if (instruction.op == Op::Load)
        return surroundings_->load(reference);
    if (instruction.op == Op::Store) {
        surroundings_->store(reference, b);
        return b;
    }
    if (instruction.op == Op::WriteArray) {
        if (const std::span<float> array = surroundings_->arrayToEdit(reference); !array.empty())
            array[clippedIndex(b, array.size())] = static_cast<float>(c);
        return c;
    }

    const std::span<const float> array = surroundings_->array(reference);
    if (array.empty() || instruction.op == Op::Size)
        return static_cast<double>(array.size());
    if (instruction.op == Op::ReadArray)
        return array[clippedIndex(b, array.size())];
    if (instruction.op == Op::ReadCubic)
        return dsp::cubicAt(array, b);
    const std::span<const float> stretch = stretchOf(array, b, c);
    const double sum = std::accumulate(stretch.begin(), stretch.end(), 0.0);
    return instruction.op == Op::Sum || stretch.empty() ? sum : sum / static_cast<double>(stretch.size());
}

double Interpreter::callText(const Instruction& instruction) {
    std::array<std::string_view, 3> texts{};
    std::array<double, 3> numbers{-1, -1, -1};
    std::size_t textCount = 0;
    std::size_t numberCount = 0;
    for (const Place place : {instruction.a, instruction.b, instruction.c}) {
        if (formula_.registers[place].type == Type::Text)
            texts[textCount++] = texts_[place];
        else
            numbers[numberCount++] = numbers_[place];
    }
    std::string& room = rooms_[instruction.target];
    room.clear();
    const double result =
        instruction.textFunction->call({texts[0], texts[1], numbers[0], numbers[1], numbers[2]}, room);
    texts_[instruction.target] = room;
    return result;
}

} // namespace cordage::formula
