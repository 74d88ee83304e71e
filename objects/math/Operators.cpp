#include "objects/math/Math.h"
#include "objects/math/Whole.h"

#include <cmath>

namespace cordage::objects {
namespace {

class BinaryOperator : public Object {
public:
    using Operation = double (*)(double left, double right);

    BinaryOperator(const Setup& setup, Operation operation)
        : Object(setup), operation_(operation), right_(setup.number(0)) {}

    static Class declare(std::string_view name, std::string_view description, Operation operation) {
        return Declare<BinaryOperator>(name, description, operation)
            .argument("right", Arg::Number, "The first right operand.")
            .inlet("left", "The left operand.")
            .on<&BinaryOperator::take>("float", "Is stored, and the result is sent.")
            .on("bang", "Sends the result for the stored operands.",
                [](BinaryOperator& self) { self.take(self.left_); })
            .numberInlet<&BinaryOperator::right_>("right", "The right operand.")
            .outlet("result", "The result.");
    }

    /// What `take` does, with the operation built in.
    template <class Operate> static void takeQuickly(Object& object, int /*inlet*/, double left) {
        auto& self = static_cast<BinaryOperator&>(object);
        self.outlet().send(Operate()(self.left_ = left, self.right_));
    }

private:
    void take(double left) { outlet().send(operation_(left_ = left, right_)); }

    Operation operation_;
    double left_ = 0;
    double right_;
};

double truth(bool holds) {
    return holds ? 1 : 0;
}

std::int64_t divisorFrom(double number) {
    const std::int64_t magnitude = std::abs(toWhole(number));
    return magnitude == 0 ? 1 : magnitude;
}

constexpr auto modulo = [](double left, double right) -> double {
    // Counters make this the usual case, and many processors divide 32 bits several times faster than 64.
    if (left >= 0 && left < 0x1p31 && right >= 1 && right < 0x1p31) {
        const int count = static_cast<int>(left);
        const int period = static_cast<int>(right);
        if ((period & (period - 1)) == 0)
            return count & (period - 1);
        return count < period ? count : count % period;
    }
    const std::int64_t divisor = divisorFrom(right);
    const std::int64_t remainder = toWhole(left) % divisor;
    return static_cast<double>(remainder < 0 ? remainder + divisor : remainder);
};

constexpr auto divideDown = [](double left, double right) -> double {
    const std::int64_t dividend = toWhole(left);
    const std::int64_t divisor = divisorFrom(right);
    const std::int64_t quotient = dividend / divisor - (dividend % divisor < 0 ? 1 : 0);
    return static_cast<double>(quotient);
};

constexpr auto power = [](double base, double exponent) -> double {
    const bool undefined = (base == 0 && exponent < 0) || (base < 0 && exponent != std::trunc(exponent));
    return undefined ? 0 : std::pow(base, exponent);
};

constexpr auto logarithm = [](double number, double base) -> double {
    if (number <= 0)
        return -1000;
    // The two usual bases have functions that are exact at their powers.
    if (base == 2 || base == 10)
        return base == 2 ? std::log2(number) : std::log10(number);
    return base <= 0 ? std::log(number) : std::log(number) / std::log(base);
};

constexpr auto shiftLeft = [](double bits, double count) -> double {
    return static_cast<std::int32_t>(static_cast<std::uint32_t>(toWhole(bits)) << (toWhole(count) & 31));
};

} // namespace

void addOperators(Registry& registry) {
    const auto add = [&]<class Operate>(std::string_view name, std::string_view description, Operate operate) {
        Class declaration = BinaryOperator::declare(name, description, operate);
        declaration.inlets[0].onNumber = BinaryOperator::takeQuickly<Operate>;
        registry.add(std::move(declaration));
    };
    add("+", "Adds two numbers.", [](double a, double b) { return a + b; });
    add("-", "Subtracts the right number from the left.", [](double a, double b) { return a - b; });
    add("*", "Multiplies two numbers.", [](double a, double b) { return a * b; });
    add("/", "Divides the left number by the right. Dividing by 0 gives 0.",
        [](double a, double b) { return b != 0 ? a / b : 0; });
    add("max", "Gives the greater of two numbers.", [](double a, double b) { return a > b ? a : b; });
    add("min", "Gives the lesser of two numbers.", [](double a, double b) { return a < b ? a : b; });
    add("pow", "Raises the left number to the power of the right. Gives 0 where that has no real value.", power);
    add("log", "Gives the logarithm to the base on the right, or to e if that is 0. Input of 0 or less gives -1000.",
        logarithm);
    add("atan2", "Gives the angle, from -pi to pi, of the point whose y is on the left and x on the right.",
        [](double y, double x) { return y == 0 && x == 0 ? 0 : std::atan2(y, x); });

    add("mod", "Gives the remainder of dividing whole numbers. It is never negative.", modulo);
    add("div", "Divides whole numbers, rounding down. The divisor's sign is ignored.", divideDown);
    add("%", "Gives the remainder of dividing whole numbers, with the sign of the left one.",
        [](double a, double b) { return static_cast<double>(toWhole(a) % divisorFrom(b)); });

    add("==", "Gives 1 if the numbers are equal, or else 0.", [](double a, double b) { return truth(a == b); });
    add("!=", "Gives 1 if the numbers differ, or else 0.", [](double a, double b) { return truth(a != b); });
    add(">", "Gives 1 if the left number is greater, or else 0.", [](double a, double b) { return truth(a > b); });
    add("<", "Gives 1 if the left number is less, or else 0.", [](double a, double b) { return truth(a < b); });
    add(">=", "Gives 1 if the left number is greater or equal, or else 0.",
        [](double a, double b) { return truth(a >= b); });
    add("<=", "Gives 1 if the left number is less or equal, or else 0.",
        [](double a, double b) { return truth(a <= b); });

    add("&&", "Gives 1 if the whole parts of both numbers are nonzero, or else 0.",
        [](double a, double b) { return truth(toWhole(a) != 0 && toWhole(b) != 0); });
    add("||", "Gives 1 if the whole part of either number is nonzero, or else 0.",
        [](double a, double b) { return truth(toWhole(a) != 0 || toWhole(b) != 0); });
    add("&", "Keeps the bits that are set in both whole numbers.",
        [](double a, double b) { return static_cast<double>(toWhole(a) & toWhole(b)); });
    add("|", "Keeps the bits that are set in either whole number.",
        [](double a, double b) { return static_cast<double>(toWhole(a) | toWhole(b)); });
    add("<<", "Shifts a 32-bit whole number left by the number of bits on the right.", shiftLeft);
    add(">>", "Shifts a whole number right by the number of bits on the right, keeping its sign.",
        [](double a, double b) { return static_cast<double>(toWhole(a) >> (toWhole(b) & 31)); });
}

} // namespace cordage::objects
