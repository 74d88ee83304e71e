#pragma once

#include "core/message/Symbol.h"

#include <cstdint>
#include <stdexcept>
#include <vector>

namespace cordage::formula {

struct Function;
struct TextFunction;

/// The place of a value: an index into Formula::registers.
using Place = std::uint32_t;

enum class Type : std::uint8_t {
    Integer,
    Real,
    Either, ///< a choice between an integer and a real, which is made as the formula runs
    Text,
};

struct Register {
    Type type = Type::Real;
    bool isConstant = false;
    double number = 0;
    Symbol text{};
};

/// Arrays and variables are named by the text in `a`.
enum class Op : std::uint8_t {
    Add,
    Subtract,
    Multiply,
    Divide,     ///< 0 if b is 0
    Call,       ///< function(a, b)
    CallText,   ///< textFunction(a, b, c)
    Select,     ///< a ? b : c
    SelectText, ///< the same
    SkipIfZero, ///< passes over the next `count` instructions if a is 0
    Past,       ///< history number `count` at index a, which is 0 or less
    Random,     ///< from a up to b
    Load,
    Store,      ///< b
    ReadArray,  ///< at b
    ReadCubic,  ///< at b
    WriteArray, ///< c at b
    Size,
    Sum,     ///< from b to c
    Average, ///< from b to c
    // Only programs have these, and only they write a register more than once.
    Copy,
    Repeat, ///< takes `count` from its target and, if anything is left, goes back by that many instructions
    Delay,  ///< a, as it was c runs ago. Its ring begins at `count` in the delay memory, and b keeps its position.
};

/// Skips only save work and hold effects back: a back end for formulas with no effects may ignore them.
struct Instruction {
    Op op = Op::Add;
    /// It is carried out for the first sample of a block, and its result serves for the others.
    bool oncePerBlock = false;
    Place target = 0;
    Place a = 0, b = 0, c = 0;
    std::uint32_t count = 0;
    const Function* function = nullptr;
    const TextFunction* textFunction = nullptr;
};

struct Input {
    enum class Kind { Real, Integer, Text, Signal };
    Kind kind = Kind::Real;
    Place place = 0;
};

/// One expression: a run of instructions, and where it leaves its result.
struct Output {
    std::size_t begin = 0;
    std::size_t end = 0;
    Place place = 0;
};

/// The past samples of an input or an output.
struct HistorySpec {
    bool ofOutput = false;
    std::size_t port = 0;
    /// How far back the constant indices go.
    std::size_t depth = 0;
    bool hasComputedIndex = false;
};

/// What every front end makes and every back end takes: typed registers, and a flat list of instructions.
struct Formula {
    /// Register 0 is the constant 0, and stands for the operands that an instruction does not have.
    std::vector<Register> registers{Register{.type = Type::Integer, .isConstant = true}};
    std::vector<Instruction> code;
    std::vector<Input> inputs;
    std::vector<Output> outputs;
    std::vector<HistorySpec> histories;
    /// In samples, for all the rings of Op::Delay.
    std::size_t delayMemory = 0;
};

class SyntaxError : public std::runtime_error {
public:
    SyntaxError(std::size_t offset, const std::string& cause) : std::runtime_error(cause), offset_(offset) {}
    /// In bytes, from the start of the source.
    std::size_t offset() const { return offset_; }

private:
    std::size_t offset_;
};

} // namespace cordage::formula
