#include "core/dsp/jit/IrWriter.h"

#include <bit>
#include <fmt/format.h>
#include <utility>

namespace cordage::dsp::jit {
namespace {

using R = const Register&;

/// No operation is ever done on constants alone.
IrWriter& assemblyOf(R a, R b) {
    return *(a.ir != nullptr ? a.ir : b.ir);
}

Register binary(std::string_view operation, bool onIntegers, R a, R b) {
    IrWriter& out = assemblyOf(a, b);
    const std::string left = out.use(a, onIntegers);
    const std::string right = out.use(b, onIntegers);
    return {out, out.define(fmt::format("{} {} {}, {}", operation, out.typeOf(onIntegers), left, right)), onIntegers};
}

Register choose(std::string_view comparison, bool onIntegers, R a, R b, R then, R otherwise) {
    IrWriter& out = assemblyOf(a, b);
    const std::string condition = binary(comparison, onIntegers, a, b).name;
    const std::string first = out.use(then, onIntegers);
    const std::string second = out.use(otherwise, onIntegers);
    const std::string_view bit = "i1";
    return {out,
            out.define(fmt::format("select {0} {1}, {2} {3}, {2} {4}", out.typeOf(bit), condition,
                                   out.typeOf(onIntegers), first, second)),
            onIntegers};
}

Register convert(std::string_view operation, R a, bool toInteger) {
    IrWriter& out = *a.ir;
    const std::string value = out.use(a, !toInteger);
    return {out,
            out.define(fmt::format("{} {} {} to {}", operation, out.typeOf(!toInteger), value, out.typeOf(toInteger))),
            toInteger};
}

// clang-format off
Register operator+(R a, R b) { return binary("fadd", false, a, b); }
Register operator-(R a, R b) { return binary("fsub", false, a, b); }
Register operator*(R a, R b) { return binary("fmul", false, a, b); }
Register operator/(R a, R b) { return binary("fdiv", false, a, b); }
Register absolute(R a) { return a.ir->callIntrinsic("fabs", {&a, 1}); }
Register squareRoot(R a) { return a.ir->callIntrinsic("sqrt", {&a, 1}); }
Register roundDown(R a) { return a.ir->callIntrinsic("floor", {&a, 1}); }
Register roundToZero(R a) { return a.ir->callIntrinsic("trunc", {&a, 1}); }
Register roundToEven(R a) { return a.ir->callIntrinsic("nearbyint", {&a, 1}); }
Register ifLess(R a, R b, R x, R y) { return choose("fcmp olt", false, a, b, x, y); }
Register ifLessOrEqual(R a, R b, R x, R y) { return choose("fcmp ole", false, a, b, x, y); }
Register ifEqual(R a, R b, R x, R y) { return choose("fcmp oeq", false, a, b, x, y); }
Register lesser(R a, R b) { return ifLess(a, b, a, b); }
Register greater(R a, R b) { return ifLess(b, a, a, b); }
Register convertToInteger(R a) { return convert("fptosi", a, true); }
Register convertFromInteger(R a) { return convert("sitofp", a, false); }
Register integerAdd(R a, R b) { return binary("add", true, a, b); }
Register integerSubtract(R a, R b) { return binary("sub", true, a, b); }
Register integerMultiply(R a, R b) { return binary("mul", true, a, b); }
Register integerMax(R a, R b) { return choose("icmp sgt", true, a, b, a, b); }
Register bitAnd(R a, R b) { return binary("and", true, a, b); }
Register bitOr(R a, R b) { return binary("or", true, a, b); }
Register bitXor(R a, R b) { return binary("xor", true, a, b); }
Register shiftLeft(R a, R count) { return binary("shl", true, a, count); }
Register shiftRight(R a, R count) { return binary("ashr", true, a, count); }
// clang-format on

Register mulAdd(R a, R b, R c) {
    IrWriter& out = assemblyOf(a, b);
    return out.fusesMulAdd() ? out.callIntrinsic("fma", std::array{a, b, c}) : a * b + c;
}

#define CORDAGE_OPERATION
#include "core/dsp/kernel/Operations-inl.h"

template <std::size_t... Index> constexpr auto performers(std::index_sequence<Index...> /*unused*/) {
    return std::array{perform<static_cast<Op>(Index), Register>...};
}

} // namespace

Register::Register(float constant) : bits(std::bit_cast<std::int32_t>(constant)) {}

Register Register::integer(std::int32_t constant) {
    Register value;
    value.bits = constant;
    return value;
}

std::string IrWriter::typeOf(std::string_view element) const {
    return lanes_ == 1 ? std::string(element) : fmt::format("<{} x {}>", lanes_, element);
}

std::string IrWriter::freshName() {
    return fmt::format("%v{}", names_++);
}

void IrWriter::line(std::string_view text) {
    lines_.append(text) += '\n';
}

std::string IrWriter::define(std::string_view expression) {
    std::string name = freshName();
    line(fmt::format("{} = {}", name, expression));
    return name;
}

std::string IrWriter::use(const Register& value, bool asInteger) {
    if (value.ir != nullptr)
        return value.isInteger == asInteger
                   ? value.name
                   : define(fmt::format("bitcast {} {} to {}", typeOf(value.isInteger), value.name, typeOf(asInteger)));
    // LLVM spells a float as the bits of the equal double.
    const auto widened = std::bit_cast<std::uint64_t>(static_cast<double>(std::bit_cast<float>(value.bits)));
    std::string constant = asInteger ? std::to_string(value.bits) : fmt::format("0x{:016X}", widened);
    if (lanes_ == 1)
        return constant;
    std::string vector;
    for (std::size_t lane = 0; lane < lanes_; ++lane)
        vector += fmt::format("{}{} {}", lane == 0 ? "<" : ", ", asInteger ? "i32" : "float", constant);
    return vector + '>';
}

Register IrWriter::callIntrinsic(std::string_view name, std::span<const Register> operands) {
    const std::string type = typeOf(false);
    const std::string callee =
        fmt::format("{} @llvm.{}.{}f32", type, name, lanes_ == 1 ? "" : 'v' + std::to_string(lanes_));
    std::string types;
    std::string values;
    for (const Register& operand : operands) {
        const char* comma = types.empty() ? "" : ", ";
        types += comma + type;
        values += fmt::format("{}{} {}", comma, type, use(operand, false));
    }
    declarations_.insert(fmt::format("declare {}({})\n", callee, types));
    return {*this, define(fmt::format("call {}({})", callee, values)), false};
}

Register IrWriter::callFunction(float (*function)(float, float), const Register& a, const Register& b) {
    const auto callOn = [&](const std::string& x, const std::string& y) {
        return define(fmt::format("call float inttoptr (i64 {} to ptr)(float {}, float {})",
                                  reinterpret_cast<std::uintptr_t>(function), x, y));
    };
    const std::string first = use(a, false);
    const std::string second = use(b, false);
    if (lanes_ == 1)
        return {*this, callOn(first, second), false};
    const std::string type = typeOf(false);
    std::string result = "undef";
    for (std::size_t lane = 0; lane < lanes_; ++lane) {
        const std::string x = define(fmt::format("extractelement {} {}, i32 {}", type, first, lane));
        const std::string y = define(fmt::format("extractelement {} {}, i32 {}", type, second, lane));
        result = define(fmt::format("insertelement {} {}, float {}, i32 {}", type, result, callOn(x, y), lane));
    }
    return {*this, result, false};
}

void IrWriter::perform(const Instruction& instruction, const Register* in, Register* state, Register* out) {
    static constexpr auto table = performers(std::make_index_sequence<definedOps>());
    if (instruction.op == Op::Call)
        out[0] = callFunction(instruction.function, in[0], in[1]);
    else
        table[static_cast<std::size_t>(instruction.op)](in, state, out);
}

std::string IrWriter::takeLines() {
    return std::exchange(lines_, {});
}

std::string IrWriter::declarations() const {
    std::string text;
    for (const std::string& declaration : declarations_)
        text += declaration;
    return text;
}

} // namespace cordage::dsp::jit
