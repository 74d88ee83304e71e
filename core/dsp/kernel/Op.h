#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace cordage::dsp {

/// The operations that kernels are made of. Operations-inl.h gives each its meaning.
enum class Op : std::uint8_t {
    // Without memory.
    Copy,
    Add,
    Subtract,
    Multiply,
    Divide,
    MulAdd,
    Abs,
    Sqrt,
    Floor,
    Trunc,
    Round,
    Min,
    Max,
    IfLess,
    IfLessOrEqual,
    IfEqual,
    Cosine,
    CosineOfPhase,
    Exp2,
    Log2,
    PhaseStep,
    ToInteger,
    FromInteger,
    IntegerAdd,
    IntegerMultiply,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    // With memory.
    Previous,
    Keep,
    Delay,
    OnePole,
    TwoPole,
    TwoPoleWithHistory,
    ComplexPole,
    Hold,
    Phase,
    Countdown,
    Congruential,
    // These have no entry in Operations-inl.h.
    Call,
    Input,
    Parameter,
    Constant,
};

inline constexpr std::size_t definedOps = static_cast<std::size_t>(Op::Call);
inline constexpr std::size_t maxOperands = 4;
inline constexpr std::size_t maxStates = 2;
inline constexpr std::size_t maxResults = 3;

struct OpShape {
    std::size_t operands = 0;
    /// Roughly the processor cycles for one vector. It steers choices of speed only.
    float cost = 1;
    std::size_t states = 0;
    std::size_t results = 1;
    bool integerState = false;
};

constexpr OpShape shapeOf(Op op) {
    using enum Op;
    switch (op) {
    case Input:
    case Parameter:
    case Constant: return {0, 0};
    case Copy:
    case Abs:
    case Floor:
    case Trunc:
    case Round:
    case FromInteger: return {1};
    case ToInteger:
    case PhaseStep: return {1, 2};
    case Sqrt:
    case Cosine:
    case CosineOfPhase: return {1, 4};
    case Exp2:
    case Log2: return {1, 6};
    case Divide: return {2, 3};
    case Call: return {2, 400};
    case MulAdd: return {3, 1.5F};
    case IfLess:
    case IfLessOrEqual:
    case IfEqual: return {4, 2};
    case Previous: return {0, 1, 1};
    case Keep: return {1, 1, 1, 0};
    case Delay: return {1, 1, 1};
    case OnePole: return {2, 2, 1};
    case TwoPole: return {3, 2, 2};
    case TwoPoleWithHistory: return {3, 3, 2, 3};
    case ComplexPole: return {4, 4, 2, 2};
    case Hold: return {3, 2, 1};
    case Phase: return {1, 1, 1, 1, true};
    case Countdown: return {0, 1, 1, 1, true};
    case Congruential: return {2, 2, 1, 1, true};
    default: return {2};
    }
}

/// One result of an instruction.
struct Operand {
    int instruction = -1;
    int result = 0;
};

struct Instruction {
    Op op = Op::Constant;
    /// It holds still for a whole block.
    bool steady = false;
    std::array<Operand, maxOperands> operands{};
    /// The first state slot, the parameter's slot, the input's index, or the constant's bits.
    std::int32_t immediate = 0;
    float (*function)(float, float) = nullptr;

    /// The operands that the operation has.
    std::span<const Operand> used() const { return std::span(operands).first(shapeOf(op).operands); }
    std::span<Operand> used() { return std::span(operands).first(shapeOf(op).operands); }
};

} // namespace cordage::dsp
