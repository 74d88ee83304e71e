#pragma once

#include "core/dsp/kernel/Op.h"

#include <set>
#include <span>
#include <string>

namespace cordage::dsp::jit {

class IrWriter;

/// A value in LLVM IR: as many lanes as the IrWriter is set to, seen as floats or as integers.
struct Register {
    Register() = default;
    Register(IrWriter& owner, std::string text, bool holdsIntegers)
        : ir(&owner), name(std::move(text)), isInteger(holdsIntegers) {}
    explicit Register(float constant);
    static Register integer(std::int32_t constant);

    /// Null for a constant.
    IrWriter* ir = nullptr;
    std::string name;
    bool isInteger = false;
    std::int32_t bits = 0;
};

/// Collects the text of one LLVM function.
class IrWriter {
public:
    explicit IrWriter(bool fusesMulAdd) : fusesMulAdd_(fusesMulAdd) {}

    /// The lanes of the values that follow.
    void setLanes(std::size_t lanes) { lanes_ = lanes; }
    std::size_t lanes() const { return lanes_; }
    bool fusesMulAdd() const { return fusesMulAdd_; }
    /// `float`, `<16 x i32>` and the like.
    std::string typeOf(std::string_view element) const;
    std::string typeOf(bool isInteger) const { return typeOf(std::string_view(isInteger ? "i32" : "float")); }

    std::string freshName();
    void line(std::string_view text);
    /// Writes `NAME = expression` and returns the name.
    std::string define(std::string_view expression);
    /// The text for a value as an operand of the given type.
    std::string use(const Register& value, bool asInteger);
    Register callIntrinsic(std::string_view name, std::span<const Register> operands);

    /// Writes one sample of an instruction, as Operations-inl.h defines it.
    void perform(const Instruction& instruction, const Register* in, Register* state, Register* out);

    /// Hands over the lines so far, so that they can be put elsewhere.
    std::string takeLines();
    std::string declarations() const;

private:
    Register callFunction(float (*function)(float, float), const Register& a, const Register& b);

    std::string lines_;
    std::set<std::string> declarations_;
    std::size_t lanes_ = 1;
    int names_ = 0;
    bool fusesMulAdd_;
};

} // namespace cordage::dsp::jit
