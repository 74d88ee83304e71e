#include "core/formula/ifl/Translation.h"

#include "core/dsp/jit/Architecture.h"
#include "core/formula/Functions.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <span>

namespace cordage::formula::ifl {
namespace {

struct Spelling {
    std::string_view function, onIntegers, onReals{};
};

constexpr std::array<Spelling, 6> comparisons{{{"<", "slt", "olt"},
                                               {">", "sgt", "ogt"},
                                               {"<=", "sle", "ole"},
                                               {">=", "sge", "oge"},
                                               {"==", "eq", "oeq"},
                                               {"!=", "ne", "une"}}};
constexpr std::array<Spelling, 4> wrapping{{{"int+", "add"}, {"int-", "sub"}, {"int*", "mul"}, {"int<<", "shl"}}};
constexpr std::array<Spelling, 4> bitwise{{{"&", "and"}, {"|", "or"}, {"^", "xor"}, {"int>>", "ashr"}}};

const Spelling* spellingIn(std::span<const Spelling> table, std::string_view function) {
    const auto found = std::ranges::find(table, function, &Spelling::function);
    return found != table.end() ? &*found : nullptr;
}

std::string_view nameOf(Type type) {
    return type == Type::Integer ? "i64" : "double";
}

/// Gives each register a variable on the stack, which LLVM's passes then turn into values.
class Translator {
public:
    explicit Translator(const Program& program) : program_(program), registers_(program.formula.registers) {}

    Translation run() {
        const std::vector<Instruction>& code = program_.formula.code;
        begin();
        for (std::size_t index = 0; index < code.size(); ++index) {
            line("br label %at{0}\nat{0}:", index);
            perform(code[index], index + 1);
        }
        line("br label %at{0}\nat{0}:", code.size());
        end();
        return std::move(result_);
    }

private:
    template <class... Values> void line(fmt::format_string<Values...> text, Values&&... values) {
        result_.ir += fmt::vformat(text, fmt::make_format_args(values...)) + '\n';
    }

    template <class... Values> std::string define(fmt::format_string<Values...> text, Values&&... values) {
        std::string name = fmt::format("%v{}", ++names_);
        line("{} = {}", name, fmt::vformat(text, fmt::make_format_args(values...)));
        return name;
    }

    Type typeOf(Place place) const { return registers_[place].type; }

    /// Whatever becomes an integer here is a whole number, so neither way loses anything.
    std::string converted(const std::string& value, Type from, Type to) {
        if (from == to)
            return value;
        return to == Type::Real ? define("sitofp i64 {} to double", value) : define("fptosi double {} to i64", value);
    }

    std::string read(Place place, Type type) {
        const Register& held = registers_[place];
        if (!held.isConstant)
            return converted(define("load {}, ptr %r{}", nameOf(held.type), place), held.type, type);
        return type == Type::Integer ? std::to_string(static_cast<std::int64_t>(held.number))
                                     : fmt::format("0x{:016X}", std::bit_cast<std::uint64_t>(held.number));
    }
    std::string real(Place place) { return read(place, Type::Real); }
    std::string integer(Place place) { return read(place, Type::Integer); }

    void write(Place place, Type type, const std::string& value) {
        line("store {} {}, ptr %r{}", nameOf(typeOf(place)), converted(value, type, typeOf(place)), place);
    }

    void begin() {
        line("declare double @llvm.fabs.f64(double)\ndeclare float @llvm.fabs.f32(float)\n"
             "declare double @llvm.sqrt.f64(double)\ndeclare i32 @llvm.fptosi.sat.i32.f64(double)");
        line("define void @{}(ptr noalias %numbers, ptr noalias %memory, ptr noalias %input, ptr noalias %output, "
             "i64 %frames, ptr noalias %callees) nounwind {} {{\nentry:",
             Translation::functionName, dsp::jit::attributesFor(dsp::jit::architecture.baseline));
        for (Place place = 0; place < registers_.size(); ++place)
            if (!registers_[place].isConstant)
                line("%r{} = alloca {}", place, nameOf(typeOf(place)));
        for (const Place place : program_.state) {
            line("%kept{0} = getelementptr double, ptr %numbers, i64 {0}", place);
            write(place, Type::Real, define("load double, ptr %kept{}", place));
        }
        line("br label %sample\nsample:\n%frame = phi i64 [0, %entry], [%next, %at{}]", program_.formula.code.size());
        const std::string sample = define("load float, ptr {}", define("getelementptr float, ptr %input, i64 %frame"));
        write(program_.signal, Type::Real, define("fpext float {} to double", sample));
    }

    void end() {
        const std::string sample = define("fptrunc double {} to float", real(program_.signal));
        const std::string size = define("call float @llvm.fabs.f32(float {})", sample);
        const std::string isFinite = define("fcmp olt float {}, 0x7FF0000000000000", size);
        const std::string safe = define("select i1 {}, float {}, float 0.0", isFinite, sample);
        line("store float {}, ptr {}", safe, define("getelementptr float, ptr %output, i64 %frame"));
        line("%next = add nuw i64 %frame, 1");
        line("br i1 {}, label %sample, label %done\ndone:", define("icmp ult i64 %next, %frames"));
        for (const Place place : program_.state)
            line("store double {}, ptr %kept{}", real(place), place);
        line("ret void\n}}");
    }

    std::string operate(std::string_view operation, Type type, Place a, Place b) {
        const std::string left = read(a, type);
        return define("{} {} {}, {}", operation, nameOf(type), left, read(b, type));
    }

    /// Register 0 is the constant 0.
    std::string compare(std::string_view sign, Place a, Place b = 0) {
        const Spelling& spelling = *spellingIn(comparisons, sign);
        if (typeOf(a) == Type::Integer && typeOf(b) == Type::Integer)
            return operate(fmt::format("icmp {}", spelling.onIntegers), Type::Integer, a, b);
        return operate(fmt::format("fcmp {}", spelling.onReals), Type::Real, a, b);
    }

    void select(Place target, const std::string& test, Place first, Place second) {
        const Type type = typeOf(target);
        const std::string chosen = read(first, type);
        write(target, type, define("select i1 {0}, {1} {2}, {1} {3}", test, nameOf(type), chosen, read(second, type)));
    }

    void jump(const std::string& test, std::size_t to, std::size_t next) {
        line("br i1 {0}, label %at{1}, label %before{2}\nbefore{2}:", test, to, next);
    }

    void perform(const Instruction& step, std::size_t next) {
        const Type type = typeOf(step.target);
        switch (step.op) {
        case Op::Add:
            return write(step.target, type, operate(type == Type::Real ? "fadd" : "add", type, step.a, step.b));
        case Op::Subtract: return write(step.target, type, operate("fsub", type, step.a, step.b));
        case Op::Multiply: return write(step.target, type, operate("fmul", type, step.a, step.b));
        case Op::Copy: return write(step.target, type, read(step.a, type));
        case Op::Select: return select(step.target, compare("!=", step.a), step.b, step.c);
        case Op::SkipIfZero: return jump(compare("==", step.a), next + step.count, next);
        case Op::Repeat:
            write(step.target, type, define("sub i64 {}, {}", integer(step.target), step.count));
            return jump(compare(">", step.target), next - step.count, next);
        case Op::Delay: return delay(step);
        case Op::Call: return call(step);
        default: throw std::logic_error("a program has an instruction that only formulas have");
        }
    }

    void delay(const Instruction& step) {
        const std::string position = integer(step.b);
        const std::string ring = define("getelementptr inbounds double, ptr %memory, i64 {}", step.count);
        const std::string cell = define("getelementptr inbounds double, ptr {}, i64 {}", ring, position);
        write(step.target, Type::Real, define("load double, ptr {}", cell));
        line("store double {}, ptr {}", real(step.a), cell);
        const std::string moved = define("add i64 {}, 1", position);
        const std::string wraps = define("icmp eq i64 {}, {}", moved, integer(step.c));
        write(step.b, Type::Integer, define("select i1 {}, i64 0, i64 {}", wraps, moved));
    }

    void call(const Instruction& step) {
        const std::string_view name = step.function->name;
        if (name == "min")
            select(step.target, compare("<", step.b, step.a), step.b, step.a);
        else if (name == "max")
            select(step.target, compare("<", step.a, step.b), step.b, step.a);
        else if (const std::string whole = integerCall(name, step); !whole.empty())
            write(step.target, Type::Integer, whole);
        else
            write(step.target, Type::Real, realCall(name, step));
    }

    /// Empty if the function is not one of the operators that give an integer.
    std::string integerCall(std::string_view name, const Instruction& step) {
        if (spellingIn(comparisons, name) != nullptr)
            return define("zext i1 {} to i64", compare(name, step.a, step.b));
        if (name == "(int)")
            return define("sext i32 {} to i64", define("call i32 @llvm.fptosi.sat.i32.f64(double {})", real(step.a)));
        if (name == "int/" || name == "%") {
            const std::string isZero = compare("==", step.b);
            const std::string divisor = define("select i1 {}, i64 1, i64 {}", isZero, integer(step.b));
            const std::string result = define("{} i64 {}, {}", name == "%" ? "srem" : "sdiv", integer(step.a), divisor);
            return define("select i1 {}, i64 0, i64 {}", isZero, result);
        }
        const Spelling* wraps = spellingIn(wrapping, name);
        const Spelling* spelling = wraps != nullptr ? wraps : spellingIn(bitwise, name);
        if (spelling == nullptr)
            return {};
        const bool shifts = name == "int<<" || name == "int>>";
        const std::string right = shifts ? define("and i64 {}, 31", integer(step.b)) : integer(step.b);
        const std::string result = define("{} i64 {}, {}", spelling->onIntegers, integer(step.a), right);
        return wraps != nullptr ? define("sext i32 {} to i64", define("trunc i64 {} to i32", result)) : result;
    }

    std::string realCall(std::string_view name, const Instruction& step) {
        if (name == "double/")
            return operate("fdiv", Type::Real, step.a, step.b);
        const std::string first = real(step.a);
        if (name == "abs" || name == "fabs" || name == "sqrt")
            return define("call double @llvm.{}.f64(double {})", name == "sqrt" ? "sqrt" : "fabs", first);

        std::vector<Callee>& callees = result_.callees;
        const auto index = std::ranges::find(callees, step.function->exact) - callees.begin();
        if (index == std::ssize(callees))
            callees.push_back(step.function->exact);
        const std::string callee = define("load ptr, ptr {}", define("getelementptr ptr, ptr %callees, i64 {}", index));
        return define("call double {}(double {}, double {}) nounwind readnone willreturn", callee, first, real(step.b));
    }

    const Program& program_;
    const std::vector<Register>& registers_;
    Translation result_;
    int names_ = 0;
};

} // namespace

Translation translate(const Program& program) {
    return Translator(program).run();
}

} // namespace cordage::formula::ifl
